#include "schema/wire/question.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "schema/wire/utf8.h"
#include "schema/wire/writer.h"

Question *question_ask(Reader *reader, int status, int line, const char *format, ...) {
    Question *question = ARENA_NEW(reader->scratch, Question, 1);
    va_list arguments;
    va_start(arguments, format);
    *question = (Question){status, line, reader->sheet,
                           .detail = reader_format_list(reader, format, arguments)};
    va_end(arguments);
    VECTOR_PUSH(reader->scratch, reader->questions, question);
    return question;
}

void question_offer(Reader *reader, Question *question, const char *label, const char *format,
                    ...) {
    va_list arguments;
    va_start(arguments, format);
    Answer answer = {reader_format(reader, "%s", label),
                     reader_format_list(reader, format, arguments)};
    va_end(arguments);
    VECTOR_PUSH(reader->scratch, question->answers, answer);
}

bool questions_offer(const Reader *reader, const char *parameter) {
    for (int k = 0; k < reader->questions.count; k++) {
        const Question *question = reader->questions.at[k];
        if (question->answers.count > 0 &&
            strncmp(question->answers.at->parameters, parameter, strlen(parameter)) == 0) {
            return true;
        }
    }
    return false;
}

/* `a=1 (one) or a=2 (two)`, for as many of the answers from `first` on as fit into `room`. */
static const char *list_answers(Reader *reader, const Question *question, int first, size_t room) {
    const char *list = "";
    for (int k = first; k < question->answers.count; k++) {
        Answer answer = question->answers.at[k];
        char *rest = reader_format(reader, "%s", answer.parameters);
        const char *longer =
            reader_format(reader, "%s%s%s", list, *list ? " or " : "", strsep(&rest, "&"));
        while (rest) {
            longer = reader_format(reader, "%s and %s", longer, strsep(&rest, "&"));
        }
        longer = reader_format(reader, "%s (%s)", longer, answer.label);
        list = strlen(longer) <= room ? longer : list;
    }
    return list;
}

/* The question for those who read only the text of a refusal or a warning. */
static void write_in_words(Reader *reader, const Question *question, bool is_assumed,
                           char text[FAULT_TEXT_SIZE]) {
    enum { LONGEST_FRAME = 40 };
    size_t used = question->line ? line_write_place(text, question->sheet, question->line) : 0;
    bool has_taken = is_assumed && question->answers.count > 0;
    snprintf(text + used, FAULT_TEXT_SIZE - used, "%s%s%s%s", question->detail,
             has_taken ? " Taken: " : "", has_taken ? question->answers.at->label : "",
             has_taken ? "." : "");
    used = strlen(text);
    size_t room = (size_t)max_i64(0, FAULT_TEXT_SIZE - LONGEST_FRAME - (int64_t)used);
    const char *answers = list_answers(reader, question, is_assumed, room);
    if (*answers) {
        snprintf(text + used, FAULT_TEXT_SIZE - used, " %s, add %s to the query",
                 is_assumed ? "If that is wrong" : "To answer", answers);
    }
    utf8_repair(text);
}

bool questions_blame(Reader *reader, bool is_strict) {
    const Question *first = NULL;
    for (int k = reader->questions.count - 1; k >= 0; k--) {
        const Question *question = reader->questions.at[k];
        bool yields = first && first->status != ASSUMED;
        if (question->status != ASSUMED || (is_strict && question->answers.count > 0 && !yields)) {
            first = question;
        }
    }
    if (first) {
        *reader->fault =
            (Fault){.status = is_strict ? FAULT_INVALID : first->status, .line = first->line};
        write_in_words(reader, first, false, reader->fault->detail);
    }
    return first != NULL;
}

void questions_settle(Reader *reader, bool is_strict) {
    if (questions_blame(reader, is_strict)) {
        reader_unwind(reader);
    }
    for (int k = 0; k < reader->questions.count; k++) {
        if (!reader->questions.at[k]->has_own_warning) {
            char text[FAULT_TEXT_SIZE];
            write_in_words(reader, reader->questions.at[k], true, text);
            reader_warn(reader, "%s", text);
        }
    }
}

static void write_answer(Writer *writer, const Answer *answer, bool is_assumed, char *parameters) {
    begin_object(writer, NULL);
    put_text(writer, "label", answer->label);
    begin_object(writer, "parameters");
    for (char *value = NULL; (value = strsep(&parameters, "&"));) {
        const char *name = strsep(&value, "=");
        put_text(writer, name, value);
    }
    end_object(writer);
    if (is_assumed) {
        put_json(writer, "assumed", "true");
    }
    end_object(writer);
}

static void write_question(Writer *writer, const Question *question, bool went_ahead) {
    begin_object(writer, NULL);
    put_text(writer, "detail", question->detail);
    if (question->line) {
        put_integer(writer, "line", question->line);
    }
    begin_array(writer, "answers");
    for (int k = 0; k < question->answers.count; k++) {
        char *parameters = strdup(question->answers.at[k].parameters);
        writer->failed |= !parameters;
        write_answer(writer, &question->answers.at[k], went_ahead && k == 0, parameters);
        free(parameters);
    }
    end_array(writer);
    end_object(writer);
}

const char *questions_write(Reader *reader, bool went_ahead) {
    Arena *owner = NULL;
    Writer writer = {0};
    for (int k = 0; k < reader->questions.count; k++) {
        if (reader->questions.at[k]->answers.count == 0) {
            continue;
        }
        if (!owner) {
            owner = arena_child(reader->arena);
            begin_array(&writer, NULL);
        }
        write_question(&writer, reader->questions.at[k], went_ahead);
    }
    if (!owner) {
        return NULL;
    }
    end_array(&writer);
    return reader_keep_text(reader, owner, writer_finish(&writer));
}
