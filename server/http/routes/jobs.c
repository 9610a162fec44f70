/* The routes that list, show, cancel and delete jobs. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "schema/wire/spelling.h"
#include "schema/wire/utf8.h"
#include "server/base/parse.h"
#include "server/http/query.h"
#include "server/http/reply.h"
#include "server/http/routes/lookup.h"
#include "server/http/routes/routes.h"
#include "server/model/render.h"
#include "server/store/listing.h"
#include "solver/support/clock.h"

enum { DEFAULT_LIST_LIMIT = 100, MAX_LIST_LIMIT = 1000 };

/* Returns false if it has replied with an error. */
static bool read_list_query(Exchange *exchange, ListQuery *query) {
    query->state = query_text(exchange, "state");
    query->type = query_text(exchange, "type");
    Fault fault = {0};
    JobState state = JOB_QUEUED;
    if (query->state && !job_state_parse(query->state, &state)) {
        fault_unknown_name(&fault, "state", query->state, JOB_STATE_NAMES);
    }
    if (fault.status != 0 || (query->type && !catalogue_has_type(query->type, &fault))) {
        reply_fault(exchange, &fault, NULL);
        return false;
    }
    const char *cursor = query_text(exchange, "cursor");
    if (cursor && !parse_count(cursor, 1, INT64_MAX, &query->cursor)) {
        reply_error(exchange, 422, "cursor must be the \"next\" of a page, not \"%.60s\"", cursor);
        return false;
    }
    int64_t limit = DEFAULT_LIST_LIMIT;
    bool valid = query_count(exchange, "limit", 1, MAX_LIST_LIMIT, &limit);
    query->limit = (int)limit;
    return valid;
}

/* Returns false if it has replied with an error. */
static bool read_search(Exchange *exchange, Search *search) {
    for (int k = 0; k < exchange->parameter_count; k++) {
        const Parameter *parameter = &exchange->parameters[k];
        if (strcmp(parameter->name, "label") != 0) {
            continue;
        }
        if (!strchr(parameter->value, '=') || search->label_count == MAX_LABELS) {
            reply_error(exchange, 422, "label takes KEY=VALUE, up to %d times, not \"%.60s\"",
                        MAX_LABELS, parameter->value);
            return false;
        }
        search->labels[search->label_count++] = parameter->value;
    }
    const char *name = query_text(exchange, "name");
    utf8_fold(name ? name : "", search->name, sizeof search->name);
    return true;
}

static void add_to_list(void *writer, const Job *job) {
    render_job(writer, job, false);
}

/* A page of the list, while it is being filled. */
typedef struct Page {
    Search search;
    Listing listing;
    Writer writer;
} Page;

/* Returns the page's text, as writer_finish does. */
static char *close_page(Page *page) {
    int64_t next = listing_finish(&page->listing);
    char cursor[NUMBER_TEXT_SIZE];
    snprintf(cursor, sizeof cursor, "\"%" PRId64 "\"", next);
    end_array(&page->writer);
    put_json(&page->writer, "next", next ? cursor : "null");
    end_object(&page->writer);
    char *text = writer_finish(&page->writer);
    free(page);
    return text;
}

/* Passes the exchange on for its next slice, and returns NULL, or else the reason why not. */
static const char *yield_page(Exchange *exchange) {
    if (atomic_load(&exchange->is_abandoned)) {
        return "its client has closed the connection";
    }
    if (!exchange_hold_reply(exchange, exchange->page->writer.size)) {
        return "the replies under way would pass what --reply-memory allows";
    }
    return exchange_yield(exchange) ? NULL : "the daemon is stopping";
}

static void fill_page(Exchange *exchange) {
    Page *page = exchange->page;
    StoreStatus status = listing_advance(&page->listing, exchange->store);
    if (status != STORE_OK) {
        free(close_page(page));
        reply_store_failure(exchange, status);
    } else if (page->listing.is_complete) {
        cache_settle(exchange->service->cache);
        reply_json(exchange, MHD_HTTP_OK, close_page(page), NULL);
    } else {
        const char *obstacle = yield_page(exchange);
        if (obstacle) {
            free(close_page(page));
            reply_error(exchange, 503, "the search was given up: %s", obstacle);
        }
    }
}

void route_list(Exchange *exchange) {
    Page *page = exchange->page = calloc(1, sizeof *page);
    if (!page) {
        reply_refusal(exchange, OUTCOME_NO_MEMORY);
        return;
    }
    ListQuery query = {.search = &page->search,
                       .cursor = INT64_MAX,
                       .visit = add_to_list,
                       .context = &page->writer};
    if (!read_list_query(exchange, &query) || !read_search(exchange, &page->search)) {
        free(page);
        return;
    }
    page->listing = listing_start(query);
    begin_object(&page->writer, NULL);
    begin_array(&page->writer, "jobs");
    if (!exchange_read(exchange, fill_page)) {
        free(close_page(page));
        reply_refusal(exchange, OUTCOME_STOPPING);
    }
}

void route_job(Exchange *exchange) {
    if (query_wait(exchange)) {
        lookup_job(exchange, reply_job_if_changed);
    }
}

static void show_request(Exchange *exchange) {
    Blob *text = NULL;
    StoreStatus status = exchange->store->type->read_request(exchange->store, exchange->id, &text);
    if (status == STORE_OK) {
        reply_json(exchange, MHD_HTTP_OK, strdup(text->bytes), NULL);
    } else {
        reply_store_failure(exchange, status);
    }
    blob_release(text);
}

void route_request(Exchange *exchange) {
    lookup_in_store(exchange, show_request);
}

/* The job's name is the user's text, so the file is named by the job's id. */
static void reply_csv(Exchange *exchange, char *csv) {
    char disposition[sizeof "attachment; filename=\"solution-.csv\"" + JOB_ID_SIZE];
    snprintf(disposition, sizeof disposition, "attachment; filename=\"solution-%s.csv\"",
             exchange->job->id);
    reply_text(exchange, MHD_HTTP_OK,
               (Content){csv, csv ? strlen(csv) : 0, "text/csv; charset=utf-8"},
               (Header[]){{"Content-Disposition", disposition}, {0}});
}

/* The rows repeat sizes from the problem, which only the stored request has. */
static void show_csv(Exchange *exchange) {
    Blob *text = NULL;
    StoreStatus status = exchange->store->type->read_request(exchange->store, exchange->id, &text);
    if (status != STORE_OK) {
        reply_store_failure(exchange, status);
        return;
    }
    Fault fault = {0};
    Request *request = request_restore(text->bytes, text->size, &fault);
    blob_release(text);
    const Blob *stored = exchange->job->solution;
    Solution solution;
    if (request && solution_read(request, stored->bytes, stored->size, &solution, &fault)) {
        reply_csv(exchange, solution_write_csv(request, solution));
    } else {
        reply_fault(exchange, &fault, NULL);
    }
    request_free(request);
}

static void show_solution(Exchange *exchange) {
    const Job *job = exchange->job;
    const char *format = query_text(exchange, "format");
    if (job->solution && format && strcmp(format, "csv") == 0) {
        lookup_in_store(exchange, show_csv);
    } else if (job->solution) {
        reply_json(exchange, MHD_HTTP_OK, strdup(job->solution->bytes), NULL);
    } else {
        reply_error(exchange, 404, "the job has no solution: it is %s, with status %s",
                    JOB_STATE_NAMES[job->progress.state], job->progress.status);
    }
}

void route_solution(Exchange *exchange) {
    const char *format = query_text(exchange, "format");
    static const char *const formats[] = {"json", "csv", NULL};
    if (format && name_index(format, formats) < 0) {
        Fault fault = {0};
        fault_unknown_name(&fault, "format", format, formats);
        reply_fault(exchange, &fault, NULL);
        return;
    }
    lookup_job(exchange, show_solution);
}

static void reply_cancelled(Exchange *exchange) {
    if (job_has_ended(exchange->job)) {
        reply_job(exchange, MHD_HTTP_OK);
    } else {
        reply_error(exchange, 503, "the job has been stopped, but that is not yet on disk");
    }
}

static void after_cancel(Exchange *exchange) {
    if (exchange->command.outcome != OUTCOME_DONE) {
        reply_refusal(exchange, exchange->command.outcome);
        return;
    }
    exchange->deadline = clock_now() + CANCEL_SECONDS;
    lookup_job(exchange, reply_cancelled);
}

void route_cancel(Exchange *exchange) {
    if (lookup_watch(exchange)) {
        command_job(exchange, COMMAND_CANCEL, after_cancel);
    }
}

static void after_delete(Exchange *exchange) {
    if (exchange->command.outcome == OUTCOME_DONE) {
        reply_empty(exchange, MHD_HTTP_NO_CONTENT, NULL);
    } else {
        reply_refusal(exchange, exchange->command.outcome);
    }
}

void route_delete(Exchange *exchange) {
    command_job(exchange, COMMAND_DELETE, after_delete);
}
