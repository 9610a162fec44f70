/* What every store promises, and what a shared one promises to two daemons. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "server/open_store.h"
#include "server/store/listing.h"
#include "solver/support/clock.h"
#include "tests/server/stores.h"

enum { JOB_COUNT = 3, LEASE_SECONDS = 60 };

static const char ODD_BYTES[] = "a\0\xff\xfe'\\";
static const char KEY[] = "k\xff'";

static bool on_postgres;
static Place place;
static Store *store;
static Store *other; /* a second daemon's, on PostgreSQL */
static Blob *text;
static Job *jobs[JOB_COUNT]; /* queued, with priorities 0, 1 and 0 */

static void commit(Store *writer) {
    assert_int_equal(writer->type->commit(writer), STORE_OK);
}

static int fill_store(void **state) {
    (void)state;
    place_create(&place, on_postgres);
    store = store_open(place.location, LEASE_SECONDS);
    other = on_postgres ? store_open(place.location, LEASE_SECONDS) : NULL;
    text = blob_copy(ODD_BYTES, sizeof ODD_BYTES);
    Request *request = sample_request();
    store->type->begin(store);
    for (int k = 0; k < JOB_COUNT; k++) {
        jobs[k] = job_create(request);
        jobs[k]->priority = k % 2;
        jobs[k]->name = blob_share(text);
        store->type->insert(store, jobs[k], text, (Keys){.of_job = k == 0 ? KEY : NULL});
    }
    request_free(request);
    return store->type->commit(store) != STORE_OK;
}

static int clean_up(void **state) {
    (void)state;
    for (int k = 0; k < JOB_COUNT; k++) {
        job_release(jobs[k]);
    }
    blob_release(text);
    store->type->close(store);
    if (other) {
        other->type->close(other);
    }
    place_remove(&place);
    return 0;
}

static void assert_is_text(const Blob *blob) {
    assert_int_equal(blob->size, text->size);
    assert_memory_equal(blob->bytes, text->bytes, text->size);
}

static void move(Store *writer, Job *job, JobState state) {
    job->progress.state = state;
    job_advance(job);
    writer->type->update(writer, job);
}

static void claim(Store *writer, Job *expected) {
    Job *job = NULL;
    assert_int_equal(writer->type->next_queued(writer, &job), STORE_OK);
    assert_string_equal(job->id, expected->id);
    job_release(job);
    expected->attempts++;
    move(writer, expected, JOB_RUNNING);
}

static void odd_bytes_are_kept_whole(void **state) {
    (void)state;
    Job *job = NULL;
    assert_int_equal(store->type->load(store, ODD_BYTES + 2, &job), STORE_MISSING);
    assert_int_equal(store->type->load(store, jobs[0]->id, &job), STORE_OK);
    assert_is_text(job->name);
    assert_true(isnan(job->progress.score.gap));
    job_release(job);
    Blob *request = NULL;
    assert_int_equal(store->type->read_request(store, jobs[0]->id, &request), STORE_OK);
    assert_is_text(request);
    blob_release(request);
    char id[JOB_ID_SIZE];
    bool same = false;
    assert_int_equal(store->type->find_key(store, KEY, text, id, &same), STORE_OK);
    assert_string_equal(id, jobs[0]->id);
    assert_true(same);
    assert_int_equal(store->type->find_key(store, KEY, jobs[0]->warnings, id, &same), STORE_OK);
    assert_false(same);
}

static void the_queue_goes_by_priority_and_arrival(void **state) {
    (void)state;
    assert_int_equal(store->type->queue_length(store), 3);
    store->type->begin(store);
    claim(store, jobs[1]);
    claim(store, jobs[0]);
    commit(store);
    assert_int_equal(store->type->queue_length(store), 1);
    store->type->begin(store);
    assert_int_equal(store->type->remove(store, jobs[2]->id), STORE_OK);
    commit(store);
    assert_int_equal(store->type->queue_length(store), 0);
}

static void expect_newest(void *left, const Job *job) {
    assert_string_equal(job->id, jobs[--*(int *)left]->id);
}

/* Returns the next page's cursor. */
static int64_t read_page(ListQuery query) {
    Listing listing = listing_start(query);
    while (!listing.is_complete) {
        assert_int_equal(listing_advance(&listing, store), STORE_OK);
    }
    return listing_finish(&listing);
}

static void pages_run_from_the_newest(void **state) {
    (void)state;
    int left = JOB_COUNT;
    ListQuery query = {"queued", "bin_packing", NULL, INT64_MAX, 2, expect_newest, &left};
    query.cursor = read_page(query);
    assert_int_equal(left, 1);
    query.cursor = read_page(query);
    assert_int_equal(left, 0);
    assert_int_equal(query.cursor, 0);
}

/* Adds them in one transaction, as newer jobs of this name and state. */
static void add_jobs(int count, const char *name, JobState state) {
    Request *request = sample_request();
    store->type->begin(store);
    for (int k = 0; k < count; k++) {
        Job *job = job_create(request);
        job->name = blob_copy(name, strlen(name));
        job->progress.state = state;
        store->type->insert(store, job, text, (Keys){0});
        job_release(job);
    }
    commit(store);
    request_free(request);
}

static void count_job(void *count, const Job *job) {
    (void)job;
    ++*(int *)count;
}

/* Returns how many rows it read to find the `expected` jobs. */
static int search_for(const char *name, const char *state, const char *type, int expected) {
    Search search = {0};
    SET_TEXT(search.name, name);
    int found = 0;
    int rows = 0;
    Listing listing =
        listing_start((ListQuery){state, type, &search, INT64_MAX, 100, count_job, &found});
    for (; !listing.is_complete; rows += listing.rows_taken) {
        assert_int_equal(listing_advance(&listing, store), STORE_OK);
        assert_in_range(listing.rows_taken, 0, 1000);
    }
    assert_int_equal(listing_finish(&listing), 0);
    assert_int_equal(found, expected);
    return rows;
}

static void a_search_goes_by_the_index_with_fewer_rows(void **state) {
    (void)state;
    add_jobs(1, "oak", JOB_FAILED);
    add_jobs(1, "elm", JOB_QUEUED);
    add_jobs(1500, "oak", JOB_QUEUED);
    add_jobs(1, "oak", JOB_FAILED);
    assert_in_range(search_for("oak", "failed", NULL, 2), 2, 110);
    assert_in_range(search_for("oak", NULL, "skiving", 0), 0, 110);
    assert_int_equal(search_for("elm", "queued", "bin_packing", 1), 1);
    assert_int_equal(search_for("el", NULL, NULL, 1), JOB_COUNT + 1503);
}

static void note_id(void *id, const Job *job) {
    memcpy(id, job->id, JOB_ID_SIZE);
}

/* Sixty names of a thousand bytes, of which one transaction indexes forty. */
static void add_long_names(void) {
    char name[1001] = "";
    snprintf(name, sizeof name, "%0997doak", 0);
    add_jobs(60, name, JOB_QUEUED);
    assert_int_equal(search_for("elm", NULL, NULL, 0), 20);
    assert_int_equal(search_for("oak", NULL, NULL, 60), 60);
}

static void long_names_are_indexed_later_and_found_meanwhile(void **state) {
    (void)state;
    add_long_names();
    char newest[JOB_ID_SIZE];
    read_page((ListQuery){NULL, NULL, NULL, INT64_MAX, 1, note_id, newest});
    store->type->begin(store);
    assert_int_equal(store->type->remove(store, newest), STORE_OK);
    commit(store);
    while (store->type->catch_up(store) == 0) {
    }
    assert_int_equal(search_for("elm", NULL, NULL, 0), 0);
    assert_int_equal(search_for("oak", NULL, NULL, 59), 59);
}

static void none_is_left_unindexed_by_a_stop(void **state) {
    (void)state;
    add_long_names();
    assert_true(store->type->close(store));
    store = store_open(place.location, LEASE_SECONDS);
    assert_int_equal(search_for("elm", NULL, NULL, 0), 0);
}

static void an_older_daemons_terms_are_written_over(void **state) {
    (void)state;
    add_long_names();
    assert_true(place_execute(&place, "UPDATE search SET terms = '{1}' WHERE terms = '{0}'"));
    while (store->type->catch_up(store) == 0) {
    }
    assert_int_equal(search_for("oak", NULL, NULL, 60), 60);
}

static void history_is_read_up_to_a_size(void **state) {
    (void)state;
    store->type->begin(store);
    for (int seq = 1; seq <= 1000; seq++) {
        Event event = {.seq = seq, .kind = EVENT_INCUMBENT, .solution = text};
        store->type->add_events(store, jobs[0]->id, &event, 1);
    }
    commit(store);
    History history = {0};
    HistoryQuery query = {jobs[0]->id, 990, EVENT_ANY, text->size + 1};
    assert_int_equal(store->type->read_history(store, query, &history), STORE_OK);
    assert_int_equal(history.count, 2);
    assert_int_equal(history.events[1].seq, 992);
    assert_is_text(history.events[1].solution);
    history_free(&history);
}

static void claims_pass_over_each_other(void **state) {
    (void)state;
    store->type->begin(store);
    other->type->begin(other);
    claim(store, jobs[1]);
    claim(other, jobs[0]);
    commit(store);
    commit(other);
    assert_int_equal(other->type->queue_length(other), 1);
    assert_int_equal(other->sharing->running_count(other), 2);
}

static void a_lapsed_lease_is_a_crash_and_fences_its_holder(void **state) {
    (void)state;
    store->type->begin(store);
    claim(store, jobs[1]);
    commit(store);
    other->type->begin(other);
    assert_int_equal(other->type->note_crash(other), 0);
    commit(other);
    assert_true(place_execute(&place, "UPDATE jobs SET lease_end = now() - interval '1 s'"));
    other->lease_seconds = 1; /* a server that has just started allows some grace */
    double deadline = clock_now() + 10;
    other->type->begin(other);
    while (other->type->note_crash(other) == 0) {
        assert_true(clock_now() < deadline);
        commit(other);
        other->type->begin(other);
    }
    Job *job = NULL;
    assert_int_equal(other->type->next_running(other, &job), STORE_OK);
    assert_int_equal(job->crashes, 1);
    assert_int_equal(job->lone_crashes, 1);
    move(other, job, JOB_QUEUED);
    commit(other);
    job_release(job);
    store->type->begin(store);
    assert_int_equal(store->sharing->renew(store, jobs[1], &(VersionStamp){0}), STORE_MISSING);
    commit(store);
}

static void commits_are_announced(void **state) {
    (void)state;
    Notice notice;
    assert_int_equal(other->sharing->await_notice(other, 0, &notice), STORE_MISSING);
    store->type->begin(store);
    move(store, jobs[2], JOB_QUEUED);
    commit(store);
    /* Other tests may be using the database's channel. */
    double deadline = clock_now() + 10;
    while (other->sharing->await_notice(other, deadline, &notice) != STORE_OK ||
           strcmp(notice.id, jobs[2]->id) != 0) {
        assert_true(clock_now() < deadline);
    }
    assert_int_equal(notice.version, 2);
    assert_true(notice.queued);
}

static void the_count_survives_many_sessions(void **state) {
    (void)state;
    assert_true(place_execute(
        &place, "INSERT INTO tallies SELECT -k, 0, 1, 0 FROM generate_series(1, 200) AS k"));
    for (int round = 0; round < 2; round++) {
        other->type->begin(other);
        commit(other);
        assert_int_equal(other->type->queue_length(other), 203);
        other->type->tidy(other, false);
    }
    assert_true(place_execute(&place, "CREATE UNIQUE INDEX one_row ON tallies ((true))"));
}

static void a_newer_format_is_refused(void **state) {
    (void)state;
    assert_true(place_execute(&place, "UPDATE cleave_format SET version = version + 1"));
    assert_null(store_open(place.location, LEASE_SECONDS));
}

#define STORE_TEST(test) cmocka_unit_test_setup_teardown(test, fill_store, clean_up)

int main(void) {
    schema_init();
    const struct CMUnitTest any_store[] = {
        STORE_TEST(odd_bytes_are_kept_whole),
        STORE_TEST(the_queue_goes_by_priority_and_arrival),
        STORE_TEST(pages_run_from_the_newest),
        STORE_TEST(a_search_goes_by_the_index_with_fewer_rows),
        STORE_TEST(long_names_are_indexed_later_and_found_meanwhile),
        STORE_TEST(none_is_left_unindexed_by_a_stop),
        STORE_TEST(history_is_read_up_to_a_size),
    };
    const struct CMUnitTest shared_store[] = {
        STORE_TEST(claims_pass_over_each_other),
        STORE_TEST(a_lapsed_lease_is_a_crash_and_fences_its_holder),
        STORE_TEST(commits_are_announced),
        STORE_TEST(the_count_survives_many_sessions),
        STORE_TEST(an_older_daemons_terms_are_written_over),
        STORE_TEST(a_newer_format_is_refused),
    };
    int failures = cmocka_run_group_tests(any_store, NULL, NULL);
    on_postgres = has_postgres();
    if (on_postgres) {
        failures += cmocka_run_group_tests(any_store, NULL, NULL);
        failures += cmocka_run_group_tests(shared_store, NULL, NULL);
    }
    return failures;
}
