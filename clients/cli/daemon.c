#include "clients/cli/daemon.h"

#include <curl/curl.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

#include "clients/cli/input.h"
#include "clients/cli/json.h"
#include "clients/cli/reword.h"
#include "clients/cli/show/terminal.h"
#include "schema/version.h"
#include "solver/support/clock.h"

/* A daemon that never answered is probably not there, while one that did may be restarting. */
enum { FIRST_PATIENCE = 2, LATER_PATIENCE = 60, CONNECT_SECONDS = 10, SILENT_SECONDS = 60 };

struct Daemon {
    CURL *curl;
    const char *url;
    int64_t patience; /* seconds, or negative for the default */
    bool reached;
    char error[CURL_ERROR_SIZE];
};

typedef struct Reply {
    CURLcode code;
    long status;
    char *body;
} Reply;

static void require_printable(const char *text, const char *what) {
    for (const char *at = text; *at; at++) {
        if (*at < ' ' || *at > '~') {
            fail(EXIT_BAD_INPUT, "%s must be printable ASCII", what);
        }
    }
    if (!*text) {
        fail(EXIT_BAD_INPUT, "%s is empty", what);
    }
}

/* The token is the file's first word, so that a line of the daemon's own file serves too. */
static void use_token(CURL *curl, const Arguments *arguments) {
    const char *path = argument(arguments, "token-file");
    const char *inherited = getenv("CLEAVE_TOKEN");
    if (!path && !(inherited && *inherited)) {
        return;
    }
    char *text = path ? file_read(path, &(size_t){0}) : need(strdup(inherited));
    char *token = text + strspn(text, " \t\r\n");
    token[strcspn(token, " \t\r\n")] = '\0';
    require_printable(token, "the token");
    curl_easy_setopt(curl, CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
    curl_easy_setopt(curl, CURLOPT_XOAUTH2_BEARER, token);
    free(text);
}

Daemon *daemon_open(const Arguments *arguments) {
    Daemon *daemon = need(calloc(1, sizeof *daemon));
    const char *url = argument_or_variable(arguments, "url", "CLEAVE_URL");
    const char *authorities = argument_or_variable(arguments, "ca-file", "CLEAVE_CA_FILE");
    daemon->url = url ? url : "http://127.0.0.1:8080";
    daemon->patience = argument_integer(arguments, "retry", -1, 0, 1000000);
    CURL *curl = daemon->curl = need(curl_easy_init());
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(curl, CURLOPT_USERAGENT, "cleave/" CLEAVE_VERSION);
    curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, daemon->error);
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, (long)CONNECT_SECONDS);
    curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, 1L);
    curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, (long)SILENT_SECONDS);
    if (authorities) {
        curl_easy_setopt(curl, CURLOPT_CAINFO, authorities);
    }
    use_token(curl, arguments);
    return daemon;
}

void daemon_close(Daemon *daemon) {
    curl_easy_cleanup(daemon->curl);
    free(daemon);
}

static void print_escaped(FILE *stream, const char *prefix, const char *text) {
    char *escaped = need(curl_easy_escape(NULL, text, 0));
    fprintf(stream, "%s%s", prefix, escaped);
    curl_free(escaped);
}

static void aim(Daemon *daemon, const Call *call) {
    char *url = NULL;
    size_t size = 0;
    FILE *stream = need(open_memstream(&url, &size));
    int length = (int)strlen(daemon->url);
    length -= length > 0 && daemon->url[length - 1] == '/';
    fprintf(stream, "%.*s/v1/%s", length, daemon->url, call->is_on_batch ? "batches" : "jobs");
    if (call->id) {
        if (!call->id[strspn(call->id, ".")]) { /* which would name another route */
            fail(EXIT_BAD_INPUT, "'%s' is not the id of a job", call->id);
        }
        print_escaped(stream, "/", call->id);
    }
    if (call->part) {
        print_escaped(stream, "/", call->part);
    }
    for (int k = 0; k < call->query_count; k++) {
        print_escaped(stream, k ? "&" : "?", call->query[k].name);
        print_escaped(stream, "=", call->query[k].value);
    }
    fclose(stream);
    curl_easy_setopt(daemon->curl, CURLOPT_URL, (char *)need(url));
    free(url);
}

static struct curl_slist *headers_of(const Call *call) {
    struct curl_slist *headers = NULL;
    if (call->key) {
        require_printable(call->key, "--key");
        char *line = NULL;
        line = need(asprintf(&line, "Idempotency-Key: %s", call->key) < 0 ? NULL : line);
        headers = need(curl_slist_append(NULL, line));
        headers = need(curl_slist_append(headers, "Content-Type: application/octet-stream"));
        free(line);
    }
    return headers;
}

static Reply attempt(Daemon *daemon, const Call *call) {
    CURL *curl = daemon->curl;
    aim(daemon, call);
    struct curl_slist *headers = headers_of(call);
    Reply reply = {0};
    size_t size = 0;
    FILE *stream = need(open_memstream(&reply.body, &size));
    curl_easy_setopt(curl, CURLOPT_HTTPGET, 1L);
    if (call->body) {
        curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)call->size);
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, call->body);
    }
    curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, call->method);
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, stream);
    reply.code = curl_easy_perform(curl);
    fclose(stream);
    curl_slist_free_all(headers);
    long sent = 0;
    curl_easy_getinfo(curl, CURLINFO_REQUEST_SIZE, &sent);
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &reply.status);
    daemon->reached |= sent > 0;
    return reply;
}

static bool may_pass(const Reply *reply) {
    switch (reply->code) {
    case CURLE_OK:
        return reply->status == 429 || (reply->status >= 502 && reply->status <= 504);
    case CURLE_COULDNT_RESOLVE_HOST:
    case CURLE_COULDNT_CONNECT:
    case CURLE_OPERATION_TIMEDOUT:
    case CURLE_SEND_ERROR:
    case CURLE_RECV_ERROR:
    case CURLE_GOT_NOTHING:
    case CURLE_PARTIAL_FILE:
        return true;
    default:
        return false;
    }
}

static _Noreturn void give_up(const Daemon *daemon, const Call *call, const Reply *reply) {
    if (reply->code != CURLE_OK) {
        bool mistyped = reply->code == CURLE_URL_MALFORMAT ||
                        reply->code == CURLE_UNSUPPORTED_PROTOCOL ||
                        reply->code == CURLE_SSL_CACERT_BADFILE;
        if (call->key && daemon->reached) {
            notice("the job may have arrived: submit it again with --key %s", call->key);
        }
        fail(mistyped ? EXIT_BAD_INPUT : EXIT_UNREACHABLE, "cannot reach the daemon: %s%s",
             *daemon->error ? daemon->error : curl_easy_strerror(reply->code),
             reply->code == CURLE_COULDNT_CONNECT ? ". Start cleaved, or check --url" : "");
    }
    long status = reply->status;
    json_t *problem = json_loads(reply->body, 0, NULL);
    char *reworded = reword(text_or(problem, "detail", "the reply gives no reason"));
    char detail[FAULT_TEXT_SIZE];
    snprintf(detail, sizeof detail, "%s", reworded);
    bool foreign = !text_at(problem, "detail");
    free(reworded);
    json_decref(problem);
    if (status == 401 || status == 403) {
        fail(EXIT_DENIED, "access denied: %s (see CLEAVE_TOKEN and --token-file)", detail);
    }
    Exit ending = foreign || may_pass(reply) ? EXIT_UNREACHABLE
                  : status < 500             ? EXIT_BAD_INPUT
                                             : EXIT_FAILED;
    fail(ending, "%s%s%s (HTTP %ld)", call->id ? call->id : "", call->id ? ": " : "", detail,
         status);
}

/* Waits before the next attempt. False if patience has run out, or at Ctrl-C. */
static bool back_off(const Daemon *daemon, int failures, double since) {
    double patience = daemon->patience >= 0 ? (double)daemon->patience
                      : daemon->reached     ? LATER_PATIENCE
                                            : FIRST_PATIENCE;
    double left = since + patience - clock_now();
    if (left <= 0 || interrupted()) {
        return false;
    }
    if (failures == 0 && patience > FIRST_PATIENCE) {
        notice("the daemon is away or busy; trying for up to %.0f s", patience);
    }
    curl_off_t asked = 0;
    curl_easy_getinfo(daemon->curl, CURLINFO_RETRY_AFTER, &asked);
    double pause = fmin(left, fmax((double)asked, fmin(1, ldexp(0.05, failures))));
    nanosleep(&(struct timespec){(time_t)pause, (long)(fmod(pause, 1) * 1e9)}, NULL);
    return true;
}

static char *call_patiently(Daemon *daemon, Call call) {
    Reply reply = attempt(daemon, &call);
    double since = clock_now();
    int failures = 0;
    for (; may_pass(&reply) && back_off(daemon, failures, since); failures++) {
        free(reply.body);
        reply = attempt(daemon, &call);
    }
    if (call.may_be_missing && reply.code == CURLE_OK && reply.status == 404) {
        free(reply.body);
        return NULL;
    }
    /* A deletion whose reply was lost finds nothing the second time. */
    bool deleted =
        failures > 0 && reply.status == 404 && call.method && strcmp(call.method, "DELETE") == 0;
    if (reply.code != CURLE_OK || (reply.status / 100 != 2 && !deleted)) {
        give_up(daemon, &call, &reply);
    }
    return need(reply.body);
}

/* A reply that the daemon has no room for has only the Location of the job or batch. */
char *daemon_call(Daemon *daemon, Call call) {
    char *body = call_patiently(daemon, call);
    struct curl_header *location = NULL;
    if (!body || *body ||
        curl_easy_header(daemon->curl, "Location", 0, CURLH_HEADER, -1, &location) != CURLHE_OK) {
        return body;
    }
    free(body);
    char *id = need(strdup(basename(location->value)));
    notice("%s: done, but the daemon had no room for its reply, which is fetched anew", id);
    body = call_patiently(daemon, (Call){.id = id, .is_on_batch = call.is_on_batch});
    free(id);
    return body;
}

char *submission_key(const Arguments *arguments) {
    if (argument(arguments, "key")) {
        return need(strdup(argument(arguments, "key")));
    }
    uint64_t noise[2];
    if (getrandom(noise, sizeof noise, 0) != (ssize_t)sizeof noise) {
        fail(EXIT_FAILED, "the system gives no random bytes: pass --key");
    }
    char *key = NULL;
    return need(asprintf(&key, "%016" PRIx64 "%016" PRIx64, noise[0], noise[1]) < 0 ? NULL : key);
}
