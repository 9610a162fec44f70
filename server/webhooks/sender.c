#include "server/webhooks/sender.h"

#include <curl/curl.h>
#include <inttypes.h>
#include <pthread.h>
#include <stdlib.h>

#include "schema/version.h"
#include "server/base/date.h"
#include "server/model/render.h"
#include "solver/support/thread.h"

enum { CONNECT_MILLISECONDS = 5000, ANSWER_MILLISECONDS = 15000, IDLE_MILLISECONDS = 60000 };

enum { STATUS_GONE = 410 };

struct Sender {
    const Webhooks *webhooks;
    void (*done)(void *context);
    void *context;
    CURLM *transfers;
    pthread_t thread;
    Delivery *under_way; /* the thread's own */

    pthread_mutex_t mutex;
    Delivery *posted;
    bool is_stopping;
};

/* The status is the whole answer. A body that goes on is cut off. */
static size_t skip_body(const char *bytes, size_t size, size_t count, void *transfer) {
    enum { MOST_BYTES = 64 << 10 };
    (void)bytes;
    curl_off_t received = 0;
    curl_easy_getinfo(transfer, CURLINFO_SIZE_DOWNLOAD_T, &received);
    return received > MOST_BYTES ? 0 : size * count;
}

static bool add_header(Delivery *delivery, const char *name, const char *value) {
    char line[SIGNATURES_SIZE + 32];
    snprintf(line, sizeof line, "%s: %s", name, value);
    struct curl_slist *headers = curl_slist_append(delivery->headers, line);
    delivery->headers = headers ? headers : delivery->headers;
    return headers != NULL;
}

/* The id is the same in every attempt, so that a receiver can tell a repeat. */
static bool write_message(const Sender *sender, Delivery *delivery) {
    Writer writer = {0};
    render_job_ended(&writer, delivery->job);
    delivery->body = writer_finish(&writer);
    int64_t seconds = date_now() / 1000;
    char id[sizeof "msg_" + JOB_ID_SIZE];
    char timestamp[NUMBER_TEXT_SIZE];
    char signatures[SIGNATURES_SIZE];
    snprintf(id, sizeof id, "msg_%s", delivery->job->id);
    snprintf(timestamp, sizeof timestamp, "%" PRId64, seconds);
    return delivery->body &&
           sign_message(&sender->webhooks->keys, id, seconds, delivery->body, signatures) &&
           add_header(delivery, "Content-Type", "application/json") &&
           add_header(delivery, "Expect", "") && add_header(delivery, "webhook-id", id) &&
           add_header(delivery, "webhook-timestamp", timestamp) &&
           add_header(delivery, "webhook-signature", signatures);
}

/* Only the allowed origin is ever reached: there is no proxy, and no redirect is followed. */
static bool configure(CURL *transfer, Delivery *delivery) {
    curl_easy_setopt(transfer, CURLOPT_PRIVATE, delivery);
    curl_easy_setopt(transfer, CURLOPT_POSTFIELDS, delivery->body);
    curl_easy_setopt(transfer, CURLOPT_HTTPHEADER, delivery->headers);
    curl_easy_setopt(transfer, CURLOPT_USERAGENT, "cleaved/" CLEAVE_VERSION);
    curl_easy_setopt(transfer, CURLOPT_WRITEFUNCTION, skip_body);
    curl_easy_setopt(transfer, CURLOPT_WRITEDATA, transfer);
    curl_easy_setopt(transfer, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(transfer, CURLOPT_CONNECTTIMEOUT_MS, (long)CONNECT_MILLISECONDS);
    curl_easy_setopt(transfer, CURLOPT_TIMEOUT_MS, (long)ANSWER_MILLISECONDS);
#if CURL_AT_LEAST_VERSION(7, 87, 0)
    /* Or else giving up on a name would wait for its resolver, and hold up all others. */
    curl_easy_setopt(transfer, CURLOPT_QUICK_EXIT, 1L);
#endif
    return curl_easy_setopt(transfer, CURLOPT_PROXY, "") == CURLE_OK &&
           curl_easy_setopt(transfer, CURLOPT_URL, delivery->job->callback_url->bytes) == CURLE_OK;
}

/* libcurl may have been built with a folder of authorities too, which the file must replace. */
static bool trust_only(CURL *transfer, const char *ca_file) {
    curl_easy_setopt(transfer, CURLOPT_CAPATH, NULL);
    return curl_easy_setopt(transfer, CURLOPT_CAINFO, ca_file) == CURLE_OK;
}

static void release_transfer(Sender *sender, Delivery *delivery) {
    Delivery **link = &sender->under_way;
    while (*link && *link != delivery) {
        link = &(*link)->next;
    }
    *link = delivery->next;
    curl_multi_remove_handle(sender->transfers, delivery->transfer);
    curl_easy_cleanup(delivery->transfer);
    curl_slist_free_all(delivery->headers);
    free(delivery->body);
}

static void finish(Sender *sender, Delivery *delivery, CURLcode code) {
    long status = 0;
    curl_easy_getinfo(delivery->transfer, CURLINFO_RESPONSE_CODE, &status);
    if (status < 200) {
        SET_TEXT(delivery->failure,
                 curl_easy_strerror(code == CURLE_OK ? CURLE_GOT_NOTHING : code));
    } else if (status >= 300) {
        snprintf(delivery->failure, sizeof delivery->failure, "status %ld", status);
        curl_off_t seconds = 0;
        curl_easy_getinfo(delivery->transfer, CURLINFO_RETRY_AFTER, &seconds);
        delivery->retry_after = (double)seconds;
        delivery->is_final = status == STATUS_GONE;
    }
    release_transfer(sender, delivery);
    atomic_store(&delivery->is_done, true);
    sender->done(sender->context);
}

static void begin_transfer(Sender *sender, Delivery *delivery) {
    delivery->next = sender->under_way;
    sender->under_way = delivery;
    delivery->transfer = curl_easy_init();
    const char *ca_file = sender->webhooks->ca_file;
    if (!delivery->transfer || !write_message(sender, delivery) ||
        !configure(delivery->transfer, delivery) ||
        (ca_file && !trust_only(delivery->transfer, ca_file)) ||
        curl_multi_add_handle(sender->transfers, delivery->transfer) != CURLM_OK) {
        finish(sender, delivery, CURLE_OUT_OF_MEMORY);
    }
}

/* Returns false once the sender is to stop. */
static bool begin_posted(Sender *sender) {
    pthread_mutex_lock(&sender->mutex);
    bool goes_on = !sender->is_stopping;
    Delivery *posted = sender->posted;
    sender->posted = NULL;
    pthread_mutex_unlock(&sender->mutex);
    for (Delivery *next = NULL; goes_on && posted; posted = next) {
        next = posted->next;
        begin_transfer(sender, posted);
    }
    return goes_on;
}

static void *send_webhooks(void *context) {
    Sender *sender = context;
    while (begin_posted(sender)) {
        int count = 0;
        curl_multi_perform(sender->transfers, &count);
        for (const CURLMsg *end = NULL; (end = curl_multi_info_read(sender->transfers, &count));) {
            char *delivery = NULL;
            curl_easy_getinfo(end->easy_handle, CURLINFO_PRIVATE, &delivery);
            finish(sender, (void *)delivery, end->data.result);
        }
        curl_multi_poll(sender->transfers, NULL, 0, IDLE_MILLISECONDS, NULL);
    }
    while (sender->under_way) {
        release_transfer(sender, sender->under_way);
    }
    return NULL;
}

Sender *sender_start(const Webhooks *webhooks, void (*done)(void *context), void *context) {
    Sender *sender = malloc(sizeof *sender);
    if (!sender || curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK) {
        free(sender);
        return NULL;
    }
    *sender =
        (Sender){webhooks, done, context, curl_multi_init(), .mutex = PTHREAD_MUTEX_INITIALIZER};
    curl_multi_setopt(sender->transfers, CURLMOPT_MAXCONNECTS, (long)MAX_DELIVERIES_UNDER_WAY);
    if (!sender->transfers || !thread_start(&sender->thread, send_webhooks, sender)) {
        curl_multi_cleanup(sender->transfers);
        free(sender);
        return NULL;
    }
    pthread_setname_np(sender->thread, "webhooks");
    return sender;
}

void sender_post(Sender *sender, Delivery *delivery) {
    pthread_mutex_lock(&sender->mutex);
    delivery->next = sender->posted;
    sender->posted = delivery;
    pthread_mutex_unlock(&sender->mutex);
    curl_multi_wakeup(sender->transfers);
}

void sender_stop(Sender *sender) {
    if (sender) {
        pthread_mutex_lock(&sender->mutex);
        sender->is_stopping = true;
        pthread_mutex_unlock(&sender->mutex);
        curl_multi_wakeup(sender->transfers);
        pthread_join(sender->thread, NULL);
        curl_multi_cleanup(sender->transfers);
        free(sender);
    }
}
