#include "clients/cli/show/questions.h"

#include <stdlib.h>
#include <string.h>

#include "clients/cli/arguments.h"
#include "clients/cli/reword.h"
#include "clients/cli/show/terminal.h"

/* In quotes, unless a shell would take it as it is. */
static void print_word(FILE *stream, const char *word) {
    static const char PLAIN[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,:/=";
    const char *quote = *word && !word[strspn(word, PLAIN)] ? "" : "'";
    fputs(quote, stream);
    for (; *word; word++) {
        fputs(*word == '\'' ? "'\\''" : (char[]){*word, '\0'}, stream);
    }
    fputs(quote, stream);
}

/* A newer daemon may name a parameter that has no flag here. */
static void print_flag(FILE *stream, const char *parameter, const char *value) {
    const Flag *flag = FLAGS;
    while (flag->name && strcmp(flag_parameter(flag), parameter) != 0) {
        flag++;
    }
    fprintf(stream, " --%s", flag->name ? flag->name : parameter);
    if (!flag->name || flag->placeholder) {
        fputc(' ', stream);
        print_word(stream, value);
    }
}

/* Ends the line with the flags, each after a blank. */
static void show_flags(json_t *parameters) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = need(open_memstream(&text, &size));
    for (void *at = json_object_iter(parameters); at; at = json_object_iter_next(parameters, at)) {
        const char *name = json_object_iter_key(at);
        print_flag(stream, name, text_or(parameters, name, ""));
    }
    fclose(stream);
    print_clean(stderr, need(text));
    fputc('\n', stderr);
    free(text);
}

void show_question(const char *source, const json_t *question, bool marks_assumed) {
    char place[sizeof "line : " + sizeof(Figure)] = "";
    if (json_object_get(question, "line")) {
        snprintf(place, sizeof place, "line %s: ", figure_at(question, "line").text);
    }
    char *detail = reword(text_or(question, "detail", ""));
    notice("question: %s%s%s%s", source, *source ? ": " : "", place, detail);
    free(detail);
    const json_t *answers = json_object_get(question, "answers");
    for (size_t k = 0; k < json_array_size(answers); k++) {
        const json_t *answer = json_array_get(answers, k);
        fprintf(stderr, "  %zu. ", k + 1);
        print_clean(stderr, text_or(answer, "label", ""));
        bool is_marked = marks_assumed && json_is_true(json_object_get(answer, "assumed"));
        fputs(is_marked ? " (assumed):" : ":", stderr);
        show_flags(json_object_get(answer, "parameters"));
    }
}

void show_questions(const char *source, const json_t *questions) {
    for (size_t k = 0; k < json_array_size(questions); k++) {
        show_question(source, json_array_get(questions, k), true);
    }
}

void show_answers_given(json_t *parameters) {
    if (json_object_size(parameters) > 0) {
        fputs("cleave: to answer in advance next time, add", stderr);
        show_flags(parameters);
    }
}

bool repeats_question(const char *warning, const json_t *questions) {
    for (size_t k = 0; k < json_array_size(questions); k++) {
        const char *detail = text_at(json_array_get(questions, k), "detail");
        if (detail && strstr(warning, detail)) {
            return true;
        }
    }
    return false;
}
