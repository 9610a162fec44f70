/* The commands about jobs in a daemon. */
#include <stdlib.h>
#include <string.h>

#include "clients/cli/batch.h"
#include "clients/cli/commands.h"
#include "clients/cli/daemon.h"
#include "clients/cli/input.h"
#include "clients/cli/show/report.h"
#include "clients/cli/show/search_log.h"
#include "clients/cli/show/terminal.h"

enum { SHORT_ID_LENGTH = 8, DEFAULT_LISTED = 20, LARGEST_PAGE = 1000 };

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

/* Logs the points of the job's history after `seq`, and returns the last one's. */
static double log_history(Daemon *daemon, const char *id, double seq) {
    for (size_t count = 1; count > 0;) {
        Figure after = figure(seq);
        char *text = daemon_call(daemon, (Call){.id = id,
                                                .part = "progress",
                                                .query = &(Parameter){"after", after.text},
                                                .query_count = 1});
        json_t *page = object_parse(text);
        const json_t *points = json_object_get(page, "progress");
        count = json_array_size(points);
        for (size_t k = 0; k < count; k++) {
            const json_t *point = json_array_get(points, k);
            search_log_add((Pulse){"running", number_at(point, "objective"),
                                   number_at(point, "bound"), number_at(point, "seconds"),
                                   number_at(point, "nodes")},
                           NULL);
            seq = number_at(point, "seq");
        }
        json_decref(page);
        free(text);
    }
    return seq;
}

/* Each poll stands alone, so a restart of the daemon is only a call that takes longer. */
static Exit follow(Daemon *daemon, const Arguments *arguments, const char *id) {
    catch_interrupt();
    Parameter wait = {"wait", live_is_shown() ? "0.25" : "1"};
    for (double seq = 0;;) {
        char *text = daemon_call(daemon, (Call){.id = id, .query = &wait, .query_count = 1});
        seq = argument(arguments, "verbose") ? log_history(daemon, id, seq) : seq;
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

/* The file goes as it is, so that the job keeps the warnings of reading it. */
static Exit submit(const Arguments *arguments, const Input *input) {
    char *key = submission_key(arguments);
    Daemon *daemon = daemon_open(arguments);
    char *text =
        daemon_call(daemon, (Call){"POST", .query = input->parameters, .query_count = input->count,
                                   .key = key, .body = input->body, .size = input->size});
    json_t *job = object_parse(text);
    const char *id = text_or(job, "id", "");
    Exit status = EXIT_DONE;
    if (argument(arguments, "watch") || argument(arguments, "csv") ||
        argument(arguments, "verbose")) {
        notice("submitted job %s", id);
        status = follow(daemon, arguments, id);
    } else if (argument(arguments, "json")) {
        report_questions(job);
        report_json(text);
    } else {
        report_questions(job);
        report_warnings(job);
        print_clean(stdout, id);
        putchar('\n');
    }
    json_decref(job);
    free(text);
    free(key);
    daemon_close(daemon);
    return status;
}

Exit command_submit(const Arguments *arguments) {
    return input_run(arguments, submit);
}

/* With the filters among the arguments, which may be NULL. */
static char *fetch_page(Daemon *daemon, const Arguments *arguments, int64_t wanted,
                        const char *cursor) {
    Figure limit = figure((double)(wanted < LARGEST_PAGE ? wanted : LARGEST_PAGE));
    int given_count = arguments ? arguments->given_count : 0;
    Parameter *query = need(calloc((size_t)given_count + 2, sizeof *query));
    int count = 0;
    query[count++] = (Parameter){"limit", limit.text};
    if (cursor) {
        query[count++] = (Parameter){"cursor", cursor};
    }
    for (int k = 0; k < given_count; k++) {
        Given given = arguments->given[k];
        if (given.flag->group == FLAGS_LIST && strcmp(given.flag->name, "limit") != 0) {
            query[count++] = (Parameter){given.flag->name, given.value};
        }
    }
    char *text = daemon_call(daemon, (Call){.query = query, .query_count = count});
    free(query);
    return text;
}

static const char *id_that_ends_in(const json_t *jobs, const char *ending) {
    for (size_t k = 0; k < json_array_size(jobs); k++) {
        const char *id = text_or(json_array_get(jobs, k), "id", "");
        if (strlen(id) > SHORT_ID_LENGTH &&
            strcasecmp(id + strlen(id) - SHORT_ID_LENGTH, ending) == 0) {
            return id;
        }
    }
    return NULL;
}

/* The dashboard shows the end of an id, which here stands for the newest job that has it. Returns
 * the whole id, or else the word itself, from malloc. */
static char *whole_id(Daemon *daemon, const char *word) {
    json_t *page = NULL;
    const char *id = NULL;
    while (strlen(word) == SHORT_ID_LENGTH && !id && (!page || text_at(page, "next"))) {
        char *text = fetch_page(daemon, NULL, LARGEST_PAGE, text_at(page, "next"));
        json_decref(page);
        page = object_parse(text);
        free(text);
        id = id_that_ends_in(json_object_get(page, "jobs"), word);
    }
    char *whole = need(strdup(id ? id : word));
    json_decref(page);
    return whole;
}

typedef Exit Action(Daemon *daemon, const Arguments *arguments, const char *id);

/* Acts on the job or batch of each operand, and returns the last status. `on_batch` may be NULL. */
static Exit act_on_operands(const Arguments *arguments, Action *on_job, Action *on_batch) {
    Daemon *daemon = daemon_open(arguments);
    Exit status = EXIT_DONE;
    for (int k = 0; k < arguments->operand_count; k++) {
        char *id = whole_id(daemon, arguments->operands[k]);
        status = (on_batch && batch_exists(daemon, id) ? on_batch : on_job)(daemon, arguments, id);
        free(id);
    }
    daemon_close(daemon);
    return status;
}

Exit command_watch(const Arguments *arguments) {
    return act_on_operands(arguments, follow, batch_follow);
}

static Exit get_job(Daemon *daemon, const Arguments *arguments, const char *id) {
    return show_job(daemon, arguments, id, daemon_call(daemon, (Call){.id = id}));
}

Exit command_get(const Arguments *arguments) {
    return act_on_operands(arguments, get_job, batch_show);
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
            print_json(text);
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

static Exit cancel_job(Daemon *daemon, const Arguments *arguments, const char *id) {
    char *text = daemon_call(daemon, (Call){"POST", id, "cancel", .body = ""});
    json_t *job = object_parse(text);
    if (argument(arguments, "json")) {
        report_json(text);
    } else {
        report_verdict(stdout, job);
    }
    json_decref(job);
    free(text);
    return EXIT_DONE;
}

Exit command_cancel(const Arguments *arguments) {
    return act_on_operands(arguments, cancel_job, batch_cancel);
}

static Exit delete_job(Daemon *daemon, const Arguments *arguments, const char *id) {
    (void)arguments;
    free(daemon_call(daemon, (Call){"DELETE", .id = id}));
    return EXIT_DONE;
}

Exit command_delete(const Arguments *arguments) {
    return act_on_operands(arguments, delete_job, NULL);
}
