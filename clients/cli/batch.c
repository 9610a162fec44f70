#include "clients/cli/batch.h"

#include <stdlib.h>
#include <string.h>

#include "clients/cli/commands.h"
#include "clients/cli/input.h"
#include "clients/cli/show/questions.h"
#include "clients/cli/show/report.h"
#include "clients/cli/show/terminal.h"
#include "schema/job.h"
#include "schema/wire/utf8.h"
#include "schema/wire/writer.h"

static const Parameter WITHOUT_SOLUTIONS = {"solutions", "false"};

bool batch_exists(Daemon *daemon, const char *id) {
    char *text = daemon_call(daemon, (Call){.id = id,
                                            .query = &WITHOUT_SOLUTIONS,
                                            .query_count = 1,
                                            .is_on_batch = true,
                                            .may_be_missing = true});
    bool exists = text != NULL;
    free(text);
    return exists;
}

/* Takes the batch's text, and frees it. */
static Exit report_batch(const Arguments *arguments, char *text) {
    json_t *batch = object_parse(text);
    const json_t *jobs = json_object_get(batch, "jobs");
    if (format_of(arguments) == FORMAT_JSON) {
        report_json(text);
    } else {
        report_rows(jobs, true);
    }
    Exit status = EXIT_DONE;
    for (size_t k = 0; k < json_array_size(jobs) && status == EXIT_DONE; k++) {
        status = exit_of_job(json_array_get(jobs, k));
    }
    json_decref(batch);
    free(text);
    return status;
}

static char *fetch(Daemon *daemon, const Arguments *arguments, const char *id, const char *wait) {
    if (format_of(arguments) == FORMAT_CSV) {
        fail(EXIT_BAD_INPUT, "%s is a batch, and --csv needs one of its jobs", id);
    }
    Parameter query[] = {{"wait", wait}, WITHOUT_SOLUTIONS};
    int count = format_of(arguments) == FORMAT_JSON ? 1 : 2;
    return daemon_call(daemon,
                       (Call){.id = id, .query = query, .query_count = count, .is_on_batch = true});
}

Exit batch_show(Daemon *daemon, const Arguments *arguments, const char *id) {
    return report_batch(arguments, fetch(daemon, arguments, id, "0"));
}

static bool has_ended(const char *text) {
    json_t *batch = object_parse(text);
    const json_t *counts = json_object_get(batch, "counts");
    bool ended = !(number_at(counts, "queued") + number_at(counts, "running") > 0);
    json_decref(batch);
    return ended;
}

/* Warns if the batch has fewer jobs than it was known to have, and returns how many it has. */
static size_t count_jobs(const char *text, size_t known) {
    json_t *batch = object_parse(text);
    size_t count = json_array_size(json_object_get(batch, "jobs"));
    if (count < known) {
        notice("warning: batch %s has lost %zu of its %zu jobs to deletion",
               text_or(batch, "id", ""), known - count, known);
    }
    json_decref(batch);
    return count;
}

static Exit follow(Daemon *daemon, const Arguments *arguments, const char *id, size_t size) {
    catch_interrupt();
    for (;;) {
        char *text = fetch(daemon, arguments, id, "1");
        size = count_jobs(text, size);
        if (has_ended(text) || interrupted()) {
            return report_batch(arguments, text);
        }
        free(text);
    }
}

Exit batch_follow(Daemon *daemon, const Arguments *arguments, const char *id) {
    return follow(daemon, arguments, id, 0);
}

Exit batch_cancel(Daemon *daemon, const Arguments *arguments, const char *id) {
    report_batch(arguments, daemon_call(daemon, (Call){"POST", id, "cancel", .body = "",
                                                       .is_on_batch = true}));
    return EXIT_DONE;
}

/* The daemon gets the request and not the file, so the file's doubts are given here. */
static void report_reading(const Input *input) {
    const Request *request = input->request;
    json_t *questions = request->questions ? json_loads(request->questions, 0, NULL) : NULL;
    json_t *warnings = json_loads(request->warnings, 0, NULL);
    show_questions(input->source, questions);
    report_warnings_of(input->source, warnings, questions);
    json_decref(warnings);
    json_decref(questions);
}

static void add_file(Writer *writer, const Arguments *arguments, const char *path) {
    Input input = input_read(arguments, path);
    char name[MAX_NAME_LENGTH + 1];
    SET_TEXT(name, basename(path));
    utf8_repair(name);
    if (!input.request->name && strcmp(path, "-") != 0) {
        input.request->name = name;
    }
    char *text = need(request_write(input.request));
    put_json(writer, NULL, text);
    free(text);
    report_reading(&input);
    input_free(&input);
}

Exit command_batch(const Arguments *arguments) {
    Writer writer = {0};
    begin_object(&writer, NULL);
    begin_array(&writer, "jobs");
    for (int k = 0; k < arguments->operand_count; k++) {
        add_file(&writer, arguments, arguments->operands[k]);
    }
    end_array(&writer);
    end_object(&writer);
    char *body = need(writer_finish(&writer));
    char *key = submission_key(arguments);
    Daemon *daemon = daemon_open(arguments);
    char *text = daemon_call(daemon, (Call){"POST", .key = key, .body = body, .size = strlen(body),
                                            .is_on_batch = true});
    json_t *batch = object_parse(text);
    const char *id = text_or(batch, "id", "");
    size_t size = count_jobs(text, (size_t)arguments->operand_count);
    Exit status = EXIT_DONE;
    if (argument(arguments, "watch")) {
        notice("submitted batch %s", id);
        status = follow(daemon, arguments, id, size);
    } else if (argument(arguments, "json")) {
        report_json(text);
    } else {
        print_clean(stdout, id);
        putchar('\n');
    }
    json_decref(batch);
    free(text);
    free(key);
    free(body);
    daemon_close(daemon);
    return status;
}
