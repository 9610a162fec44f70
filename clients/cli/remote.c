/* The commands that talk to a daemon. */
#include <inttypes.h>
#include <stdlib.h>
#include <sys/random.h>

#include "clients/cli/commands.h"
#include "clients/cli/daemon.h"
#include "clients/cli/input.h"
#include "clients/cli/show/report.h"
#include "clients/cli/show/terminal.h"

enum { KEY_SIZE = 33, DEFAULT_LISTED = 20, LARGEST_PAGE = 1000 };

/* Takes the job's text, and frees it. */
static Exit show_job(Daemon *daemon, const Arguments *arguments, const char *id, char *text) {
    Format format = format_of(arguments);
    json_t *job = object_parse(text);
    char *detail = NULL;
    if (json_is_object(json_object_get(job, "solution")) && format != FORMAT_JSON) {
        Call table = {
            .id = id, .part = "solution", .query = &(Parameter){"format", "csv"}, .query_count = 1};
        Call request = {.id = id, .part = "request"};
        detail = daemon_call(daemon, format == FORMAT_CSV ? table : request);
    }
    json_decref(job);
    Exit status = report_job(format, text, detail);
    free(detail);
    free(text);
    return status;
}

/* Each poll stands alone, so a restart of the daemon is only a call that takes longer. */
static Exit follow(Daemon *daemon, const Arguments *arguments, const char *id) {
    catch_interrupt();
    Parameter wait = {"wait", live_is_shown() ? "0.25" : "1"};
    for (;;) {
        char *text = daemon_call(daemon, (Call){.id = id, .query = &wait, .query_count = 1});
        json_t *job = object_parse(text);
        const json_t *stats = json_object_get(job, "stats");
        bool ended = job_has_ended(job);
        if (!ended) {
            live_show((Pulse){text_is(job, "state", "queued") ? "queued" : "running",
                              number_at(job, "objective"), number_at(job, "bound"),
                              number_at(stats, "seconds"), number_at(stats, "nodes")});
        }
        json_decref(job);
        if (ended || interrupted()) {
            Exit status = show_job(daemon, arguments, id, text);
            if (!ended) {
                notice("the job goes on; to stop it: cleave cancel %s", id);
            }
            return status;
        }
        free(text);
    }
}

static void make_key(char key[KEY_SIZE]) {
    uint64_t noise[2];
    if (getrandom(noise, sizeof noise, 0) != (ssize_t)sizeof noise) {
        fail(EXIT_FAILED, "the system gives no random bytes: pass --key");
    }
    snprintf(key, KEY_SIZE, "%016" PRIx64 "%016" PRIx64, noise[0], noise[1]);
}

/* The file goes as it is, so that the job keeps the warnings of reading it. */
static Exit submit(const Arguments *arguments, const Input *input) {
    char fresh[KEY_SIZE];
    const char *key = argument(arguments, "key");
    if (!key) {
        make_key(fresh);
        key = fresh;
    }
    Daemon *daemon = daemon_open(arguments);
    char *text =
        daemon_call(daemon, (Call){"POST", .query = input->parameters, .query_count = input->count,
                                   .key = key, .body = input->body, .size = input->size});
    json_t *job = object_parse(text);
    const char *id = text_or(job, "id", "");
    Exit status = EXIT_DONE;
    if (argument(arguments, "watch") || argument(arguments, "csv")) {
        notice("submitted job %s", id);
        status = follow(daemon, arguments, id);
    } else if (argument(arguments, "json")) {
        puts(text);
    } else {
        report_warnings(job);
        print_clean(stdout, id);
        putchar('\n');
    }
    json_decref(job);
    free(text);
    daemon_close(daemon);
    return status;
}

Exit command_submit(const Arguments *arguments) {
    return input_run(arguments, submit);
}

Exit command_watch(const Arguments *arguments) {
    Daemon *daemon = daemon_open(arguments);
    Exit status = follow(daemon, arguments, arguments->operands[0]);
    daemon_close(daemon);
    return status;
}

Exit command_get(const Arguments *arguments) {
    Daemon *daemon = daemon_open(arguments);
    const char *id = arguments->operands[0];
    Exit status = show_job(daemon, arguments, id, daemon_call(daemon, (Call){.id = id}));
    daemon_close(daemon);
    return status;
}

static char *fetch_page(Daemon *daemon, const Arguments *arguments, int64_t wanted,
                        const char *cursor) {
    Figure limit = figure((double)(wanted < LARGEST_PAGE ? wanted : LARGEST_PAGE));
    Parameter query[] = {{"limit", limit.text},
                         {"state", argument(arguments, "state")},
                         {"type", argument(arguments, "type")},
                         {"cursor", cursor}};
    int count = 0;
    for (size_t k = 0; k < sizeof query / sizeof *query; k++) {
        query[count] = query[k];
        count += query[k].value != NULL;
    }
    return daemon_call(daemon, (Call){.query = query, .query_count = count});
}

Exit command_list(const Arguments *arguments) {
    int64_t limit = argument_integer(arguments, "limit", DEFAULT_LISTED, 1, INT32_MAX);
    Daemon *daemon = daemon_open(arguments);
    json_t *page = NULL;
    int64_t listed = 0;
    do {
        char *text = fetch_page(daemon, arguments, limit - listed, text_at(page, "next"));
        json_decref(page);
        page = object_parse(text);
        const json_t *jobs = json_object_get(page, "jobs");
        if (argument(arguments, "json")) {
            puts(text);
        } else {
            report_rows(jobs, listed == 0);
        }
        listed += (int64_t)json_array_size(jobs);
        free(text);
    } while (listed < limit && text_at(page, "next"));
    if (!argument(arguments, "json") && (listed == 0 || text_at(page, "next"))) {
        fflush(stdout);
        notice("%s", listed ? "there are older jobs: raise --limit to see them" : "no jobs");
    }
    json_decref(page);
    daemon_close(daemon);
    return EXIT_DONE;
}

Exit command_cancel(const Arguments *arguments) {
    Daemon *daemon = daemon_open(arguments);
    for (int k = 0; k < arguments->operand_count; k++) {
        char *text =
            daemon_call(daemon, (Call){"POST", arguments->operands[k], "cancel", .body = ""});
        json_t *job = object_parse(text);
        if (argument(arguments, "json")) {
            puts(text);
        } else {
            report_verdict(stdout, job);
        }
        json_decref(job);
        free(text);
    }
    daemon_close(daemon);
    return EXIT_DONE;
}

Exit command_delete(const Arguments *arguments) {
    Daemon *daemon = daemon_open(arguments);
    for (int k = 0; k < arguments->operand_count; k++) {
        free(daemon_call(daemon, (Call){"DELETE", .id = arguments->operands[k]}));
    }
    daemon_close(daemon);
    return EXIT_DONE;
}
