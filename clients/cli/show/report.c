#include "clients/cli/show/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "clients/cli/reword.h"
#include "clients/cli/show/questions.h"
#include "clients/cli/show/solution.h"
#include "clients/cli/show/terminal.h"

Format format_of(const Arguments *arguments) {
    return argument(arguments, "json")  ? FORMAT_JSON
           : argument(arguments, "csv") ? FORMAT_CSV
                                        : FORMAT_TEXT;
}

bool job_has_ended(const json_t *job) {
    return !text_is(job, "state", "queued") && !text_is(job, "state", "running");
}

Exit exit_of_job(const json_t *job) {
    return text_is(job, "state", "failed")        ? EXIT_FAILED
           : text_is(job, "status", "optimal")    ? EXIT_DONE
           : text_is(job, "status", "infeasible") ? EXIT_INFEASIBLE
                                                  : EXIT_UNPROVED;
}

void report_warnings_of(const char *source, const json_t *warnings, const json_t *questions) {
    for (size_t k = 0; k < json_array_size(warnings); k++) {
        const char *warning = json_string_value(json_array_get(warnings, k));
        if (!warning || repeats_question(warning, questions)) {
            continue;
        }
        char *text = reword(warning);
        notice("warning: %s%s%s", source, *source ? ": " : "", text);
        free(text);
    }
}

void report_warnings(const json_t *job) {
    report_warnings_of("", json_object_get(job, "warnings"), json_object_get(job, "questions"));
}

void report_questions(const json_t *job) {
    show_questions("", json_object_get(job, "questions"));
}

static bool lacks_solution(const json_t *job) {
    return !json_object_get(job, "solution") && !isnan(number_at(job, "objective"));
}

void report_json(const char *text) {
    print_json(text);
    json_t *reply = object_parse(text);
    const json_t *jobs = json_object_get(reply, "jobs");
    int lacking = lacks_solution(reply);
    for (size_t k = 0; k < json_array_size(jobs); k++) {
        lacking += lacks_solution(json_array_get(jobs, k));
    }
    if (lacking > 0) {
        notice("warning: the daemon had no room for %d solution%s: 'cleave get' fetches a job's",
               lacking, lacking == 1 ? "" : "s");
    }
    json_decref(reply);
}

static const char *why_unproved(const json_t *job) {
    static const char *const REASONS[][2] = {
        {"gap", "Stopped at the gap"},
        {"time_limit", "Stopped at the time limit"},
        {"node_limit", "Stopped at the node limit"},
        {"memory_limit", "Stopped at the memory limit"},
        {"heuristic", "Stopped after the heuristic"},
        {"numerical", "Stopped by rounding errors"},
        {"cancelled", "Cancelled"},
    };
    for (size_t k = 0; k < sizeof REASONS / sizeof *REASONS; k++) {
        if (text_is(job, "stop_reason", REASONS[k][0])) {
            return REASONS[k][1];
        }
    }
    return job_has_ended(job) ? "Stopped" : text_is(job, "state", "queued") ? "Queued" : "Running";
}

static void print_headline(FILE *stream, const char *style, const char *words) {
    set_style(stream, style);
    fputs(words, stream);
    set_style(stream, "0");
    fputs(": ", stream);
}

void report_verdict(FILE *stream, const json_t *job) {
    const json_t *shortage = json_object_get(job, "shortage");
    for (size_t k = 0; k < json_array_size(shortage); k++) {
        print_clean(stream, text_or(json_array_get(shortage, k), "detail", ""));
        fputc('\n', stream);
    }
    if (json_array_size(shortage) > 0) {
        fputs("To cut what fits and list the rest, add --partial.\n", stream);
    }
    Exit status = exit_of_job(job);
    if (status == EXIT_DONE) {
        print_headline(stream, "1;32", "Optimal");
        fprintf(stream, "objective %s", figure_at(job, "objective").text);
    } else if (status == EXIT_INFEASIBLE) {
        print_headline(stream, "1;31", "Infeasible");
        fputs(text_is(job, "type", "cutting_stock") ? "the stock cannot yield all pieces"
                                                    : "no solution exists",
              stream);
    } else if (status == EXIT_FAILED) {
        print_headline(stream, "1;31", "Failed");
        print_clean(stream, text_or(json_object_get(job, "error"), "detail", ""));
    } else {
        print_headline(stream, "1;33", why_unproved(job));
        bool solved = !isnan(number_at(job, "objective"));
        fprintf(stream, "%s%s", solved ? "best " : "no solution yet",
                solved ? figure_at(job, "objective").text : "");
        if (!isnan(number_at(job, "bound"))) {
            fprintf(stream, ", bound %s", figure_at(job, "bound").text);
        }
        if (!isnan(number_at(job, "gap"))) {
            fprintf(stream, ", gap %.3g%%", 100 * number_at(job, "gap"));
        }
    }
    double seconds = number_at(json_object_get(job, "stats"), "seconds");
    fprintf(stream, " (%.*f s)\n", seconds < 1 ? 3 : 1, seconds);
}

/* The verdict comes last, where it stays in view below a long plan. */
static void print_text(const json_t *job, const char *request_text) {
    set_style(stdout, "1");
    print_clean(stdout, text_or(job, "name", ""));
    set_style(stdout, "0");
    fputs(text_at(job, "name") ? ": " : "", stdout);
    print_clean(stdout, text_or(job, "type", ""));
    puts("\n");
    if (request_text) {
        json_t *request = object_parse(request_text);
        show_solution(json_object_get(request, "problem"), json_object_get(job, "solution"));
        json_decref(request);
    }
    report_verdict(stdout, job);
}

/* A file or a pipe gets the table byte for byte, and a terminal gets it clean. */
static void print_table(const char *table) {
    if (!isatty(STDOUT_FILENO)) {
        fputs(table, stdout);
        return;
    }
    char *copy = need(strdup(table));
    char *rest = NULL;
    for (char *row = strtok_r(copy, "\n", &rest); row; row = strtok_r(NULL, "\n", &rest)) {
        print_clean(stdout, row);
        putchar('\n');
    }
    free(copy);
}

Exit report_job(Format format, const char *text, const char *detail) {
    live_clear();
    json_t *job = object_parse(text);
    Exit status = exit_of_job(job);
    report_questions(job);
    if (format == FORMAT_JSON) {
        print_json(text);
    } else if (format == FORMAT_TEXT) {
        print_text(job, detail);
    } else if (detail) {
        print_table(detail);
    }
    fflush(stdout);
    if (format == FORMAT_CSV && status != EXIT_DONE) {
        report_verdict(stderr, job);
    }
    if (format != FORMAT_JSON) {
        report_warnings(job);
    }
    json_decref(job);
    return status;
}

static void print_cell(const char *text, int width) {
    print_clean(stdout, text);
    int padding = width - clean_width(text);
    printf("%*s", 2 + (padding > 0 ? padding : 0), "");
}

void report_rows(const json_t *jobs, bool with_header) {
    int type_width = 4;
    for (size_t k = 0; k < json_array_size(jobs); k++) {
        int width = clean_width(text_or(json_array_get(jobs, k), "type", ""));
        type_width = width > type_width ? width : type_width;
    }
    if (with_header && json_array_size(jobs) > 0) {
        printf("%-36s  %-*s  %-9s  %-10s  %10s  %10s  NAME\n", "ID", type_width, "TYPE", "STATE",
               "STATUS", "OBJECTIVE", "BOUND");
    }
    for (size_t k = 0; k < json_array_size(jobs); k++) {
        const json_t *job = json_array_get(jobs, k);
        print_cell(text_or(job, "id", ""), 36);
        print_cell(text_or(job, "type", ""), type_width);
        print_cell(text_or(job, "state", ""), 9);
        print_cell(text_or(job, "status", ""), 10);
        printf("%10s  %10s  ", figure_at(job, "objective").text, figure_at(job, "bound").text);
        print_clean(stdout, text_or(job, "name", "-"));
        putchar('\n');
    }
}
