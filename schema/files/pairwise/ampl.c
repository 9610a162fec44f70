#include "schema/files/pairwise/ampl.h"

#include <stdio.h>
#include <string.h>

enum { MAX_STATEMENTS = 8, MAX_HEAD_WORD = 16 };

#define MARKS ":=;,()[]"

/* Moves past the head and its `:=`, if they are next. */
static bool accept_head(Words *words, const char *head) {
    Words ahead = *words;
    for (Text rest = {head, strlen(head)}; rest.size > 0;) {
        Text part = text_take_word(&rest);
        char word[MAX_HEAD_WORD];
        snprintf(word, sizeof word, "%.*s", (int)part.size, part.at);
        if (!words_accept(&ahead, word)) {
            return false;
        }
    }
    if (!words_accept(&ahead, ":") || !words_accept(&ahead, "=")) {
        return false;
    }
    *words = ahead;
    return true;
}

/* The first statement that is still to come, or else the end of the list. */
static const Statement *first_missing(const Statement *statements, const int *lines) {
    int k = 0;
    while (statements[k].head && lines[k] > 0) {
        k++;
    }
    return &statements[k];
}

static _Noreturn void refuse_instead_of(const Words *words, const Statement *missing) {
    char wanted[MESSAGE_SIZE] = "the end of the file";
    if (missing->head) {
        snprintf(wanted, sizeof wanted, "the AMPL statement \"%s :=\"", missing->head);
    }
    words_refuse(words, wanted);
}

/* Published files leave out the `;` after a single number, where nothing can have been cut off. */
static void end_statement(Words *words) {
    Words ahead = *words;
    if (!words_accept(words, ";") && !words_accept(&ahead, "param") &&
        !words_accept(&ahead, "set")) {
        words_refuse(words, "\";\"");
    }
}

/* `lines` has the line of each statement that has been read. */
static void read_statement(Words *words, const Statement *statements, int *lines, void *context) {
    const Statement *missing = first_missing(statements, lines);
    int line = words->line;
    for (int k = 0; statements[k].head; k++) {
        const Statement *statement = &statements[k];
        bool other = statement->other_head && accept_head(words, statement->other_head);
        if (!other && !accept_head(words, statement->head)) {
            continue;
        }
        if (lines[k] > 0) {
            reader_refuse(words->reader, FAULT_UNREADABLE, line, "\"%s\" is also on line %d",
                          statement->head, lines[k]);
        }
        if (missing->stage < statement->stage) {
            reader_refuse(words->reader, FAULT_UNREADABLE, line, "\"%s\" must come after \"%s\"",
                          statement->head, missing->head);
        }
        lines[k] = line;
        (other ? statement->read_other : statement->read)(words, context);
        end_statement(words);
        return;
    }
    refuse_instead_of(words, missing);
}

void ampl_read(Reader *reader, Text text, const Statement *statements, void *context) {
    Words words = words_start(reader, text, MARKS);
    int lines[MAX_STATEMENTS] = {0};
    if (words_accept(&words, "data")) {
        end_statement(&words);
    }
    while (first_missing(statements, lines)->head) {
        read_statement(&words, statements, lines, context);
    }
    if (words_accept(&words, "end")) {
        words_accept(&words, ";");
    }
    if (!words_ended(&words)) {
        words_refuse(&words, "the end of the file");
    }
}

bool ampl_has_entry(Words *words) {
    /* A comma may set entries apart, unless it could be a decimal one. */
    bool before_digit = words->rest.size > 0 && *words->rest.at >= '0' && *words->rest.at <= '9';
    if (!before_digit) {
        words_accept(words, ",");
    }
    if (words_ended(words)) {
        words_refuse(words, "another entry or \";\"");
    }
    return *words->word.at != ';';
}

void ampl_key(Words *words, int64_t *key, int count, const char *what) {
    int line = words->line;
    const char *close = words_accept(words, "(") ? ")" : words_accept(words, "[") ? "]" : NULL;
    for (int k = 0; k < count; k++) {
        if (k > 0) {
            words_accept(words, ",");
        }
        /* Without brackets, only the line shows that a number is missing. */
        if (!close && words->line != line) {
            reader_refuse(words->reader, FAULT_UNREADABLE, line,
                          "an entry is cut short: expected %s", what);
        }
        key[k] = words_whole(words, what);
    }
    if (close && !words_accept(words, close)) {
        words_refuse(words, "a closing bracket");
    }
}
