#include "clients/cli/interview.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/cli/exit.h"
#include "clients/cli/show/questions.h"

static bool input_has_ended;

/* A job in the background would be stopped by reading its terminal. */
static bool is_attended(FILE *keyboard) {
    pid_t foreground = tcgetpgrp(fileno(keyboard));
    return isatty(fileno(keyboard)) && (foreground < 0 || foreground == getpgrp());
}

/* The number that was typed, 1 for an empty line, and 0 for anything else. */
static size_t number_of(const char *line) {
    static const char BLANKS[] = " \t\r\n";
    char *end = NULL;
    size_t number = strtoul(line, &end, 10);
    return end[strspn(end, BLANKS)] ? 0 : end == line ? 1 : number;
}

/* NULL at the end of the input. */
static const json_t *choose(FILE *keyboard, const json_t *offered) {
    const json_t *chosen = NULL;
    char *line = NULL;
    size_t room = 0;
    while (!chosen && !input_has_ended) {
        fputs("Number of the answer (Enter for 1, Ctrl-C to stop): ", stderr);
        input_has_ended = getline(&line, &room, keyboard) < 0;
        size_t number = input_has_ended ? 0 : number_of(line);
        chosen = number > 0 ? json_array_get(offered, number - 1) : NULL;
    }
    free(line);
    fputc('\n', stderr);
    return chosen;
}

static bool ask_each(FILE *keyboard, const char *source, const json_t *questions, json_t *answers) {
    json_t *before = need(json_copy(answers));
    for (size_t k = 0; k < json_array_size(questions) && !input_has_ended; k++) {
        const json_t *question = json_array_get(questions, k);
        show_question(source, question, false);
        const json_t *chosen = choose(keyboard, json_object_get(question, "answers"));
        if (chosen && json_object_update(answers, json_object_get(chosen, "parameters")) != 0) {
            need(NULL);
        }
    }
    bool has_changed = !json_equal(before, answers);
    json_decref(before);
    return has_changed;
}

bool interview(const char *source, const json_t *questions, json_t *answers, bool is_piped) {
    FILE *keyboard = !isatty(STDERR_FILENO) ? NULL : is_piped ? fopen("/dev/tty", "r") : stdin;
    bool has_changed =
        keyboard && is_attended(keyboard) && ask_each(keyboard, source, questions, answers);
    if (keyboard && is_piped) {
        fclose(keyboard);
    }
    return has_changed;
}
