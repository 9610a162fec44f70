#include "server/settings.h"

#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/base/parse.h"
#include "solver/support/cores.h"

enum { MAX_WORKERS = 1024, MAX_COUNT = 1000000000, BODIES_IN_MEMORY = 4 };

typedef struct ValueType {
    bool (*read)(const char *text, void *value);
    const char *expected;
} ValueType;

static bool read_text(const char *text, void *value) {
    *(const char **)value = text;
    return *text != '\0';
}

static bool read_workers(const char *text, void *value) {
    int64_t count = 0;
    bool valid = parse_count(text, 0, MAX_WORKERS, &count);
    *(int *)value = (int)count;
    return valid;
}

static bool read_size(const char *text, void *value) {
    return parse_size(text, value);
}

static bool read_count(const char *text, void *value) {
    return parse_count(text, 1, MAX_COUNT, value);
}

static bool read_time(const char *text, void *value) {
    return parse_duration(text, value);
}

static bool read_switch(const char *text, void *value) {
    bool on = strcmp(text, "true") == 0 || strcmp(text, "1") == 0;
    *(bool *)value = on;
    return on || strcmp(text, "false") == 0 || strcmp(text, "0") == 0;
}

/* As browsers send it: a scheme and a host, with no path. */
static bool is_origin(const char *text) {
    const char *mark = strstr(text, "://");
    return mark && mark > text && mark[3] && !strpbrk(mark + 3, "/*?#@\t\r\n");
}

static bool add_origins(const char *text, void *value) {
    Origins *origins = value;
    do {
        size_t length = strcspn(text, ", ");
        if (origins->count == MAX_ORIGINS || length >= ORIGIN_SIZE) {
            return false;
        }
        char *name = origins->names[origins->count++];
        snprintf(name, ORIGIN_SIZE, "%.*s", (int)length, text);
        if (!is_origin(name)) {
            return false;
        }
        text += length + strspn(text + length, ", ");
    } while (*text);
    return true;
}

static bool add_receivers(const char *text, void *value) {
    Origins given = {0};
    Origins *origins = value;
    bool is_valid = add_origins(text, &given);
    for (int k = 0; is_valid && k < given.count; k++) {
        char origin[ORIGIN_SIZE];
        is_valid = origins->count < MAX_ORIGINS && origin_of_url(given.names[k], origin);
        if (is_valid && !origins_have(origins, origin)) {
            memcpy(origins->names[origins->count++], origin, ORIGIN_SIZE);
        }
    }
    return is_valid;
}

static const ValueType TEXT = {read_text, "a value"};
static const ValueType WORKERS = {read_workers, "a whole number from 0 to 1024"};
static const ValueType SIZE = {read_size, "a size such as 4096, 512K, 64M or 2G"};
static const ValueType COUNT = {read_count, "a whole number from 1 to 1000000000"};
static const ValueType TIME = {read_time, "a time such as 90s, 15m, 12h or 30d"};
static const ValueType SWITCH = {read_switch, "true or false"};
static const ValueType ORIGINS = {
    add_origins, "up to 32 origins such as https://example.com:8443, with no path"};

static const ValueType RECEIVERS = {
    add_receivers, "up to 32 http or https origins such as https://example.com:8443, with no path"};

typedef struct Flag {
    const char *name;
    const char *variable;
    const char *placeholder; /* NULL if the flag takes no value */
    const ValueType *type;
    size_t offset;
    const char *initial; /* NULL if the help says what holds without it */
    const char *help;
} Flag;

static const Flag FLAGS[] = {
    {"listen", "CLEAVE_LISTEN", "HOST:PORT", &TEXT, offsetof(Settings, listen), "127.0.0.1:8080",
     "Where to serve. Port 0 takes any free port."},
    {"db", "CLEAVE_DB", "FILE|URL", &TEXT, offsetof(Settings, database), "cleave.db",
     "The SQLite file that holds the jobs, or a postgresql:// URL that daemons share."},
    {"lease", "CLEAVE_LEASE", "TIME", &TIME, offsetof(Settings, lease_seconds), "10s",
     "On PostgreSQL, how long a daemon may be silent before others take over its jobs."},
    {"workers", "CLEAVE_WORKERS", "N", &WORKERS, offsetof(Settings, workers), NULL,
     "Threads that all jobs share: by default one for each core. With 0, jobs are only queued."},
    {"preempt", "CLEAVE_PREEMPT", NULL, &SWITCH, offsetof(Settings, preempt), NULL,
     "Let a job that finds no free worker pause a running job of lower priority."},
    {"max-body", "CLEAVE_MAX_BODY", "SIZE", &SIZE, offsetof(Settings, max_body), "64M",
     "The largest request body."},
    {"job-memory", "CLEAVE_JOB_MEMORY", "SIZE", &SIZE, offsetof(Settings, job_memory), "2G",
     "The memory that one solve may use before it stops with its best solution."},
    {"token-file", "CLEAVE_TOKEN_FILE", "FILE", &TEXT, offsetof(Settings, token_file), NULL,
     "Who may use the API: on each line a token, a space, and read or write."},
    {"no-auth", "CLEAVE_NO_AUTH", NULL, &SWITCH, offsetof(Settings, no_auth), NULL,
     "Listen beyond loopback, and under any host name, without tokens."},
    {"cors-origin", "CLEAVE_CORS_ORIGIN", "ORIGIN", &ORIGINS, offsetof(Settings, cors_origins),
     NULL, "Let pages of this origin use the API. Repeat it, or part several by commas."},
    {"tls-cert", "CLEAVE_TLS_CERT", "FILE", &TEXT, offsetof(Settings, tls_cert), NULL,
     "Serve HTTPS with this PEM certificate chain."},
    {"tls-key", "CLEAVE_TLS_KEY", "FILE", &TEXT, offsetof(Settings, tls_key), NULL,
     "The certificate's PEM private key."},
    {"body-memory", "CLEAVE_BODY_MEMORY", "SIZE", &SIZE, offsetof(Settings, body_memory), NULL,
     "The memory for all request bodies at once: by default four times --max-body."},
    {"reply-memory", "CLEAVE_REPLY_MEMORY", "SIZE", &SIZE, offsetof(Settings, reply_memory), "128M",
     "The memory for all large replies that clients have yet to take."},
    {"max-connections", "CLEAVE_MAX_CONNECTIONS", "N", &COUNT, offsetof(Settings, max_connections),
     "10000", "The most connections that are served at once."},
    {"read-timeout", "CLEAVE_READ_TIMEOUT", "TIME", &TIME, offsetof(Settings, read_timeout_seconds),
     "10s", "The time to send a request's headers, and each 64K of its body."},
    {"max-queue", "CLEAVE_MAX_QUEUE", "N", &COUNT, offsetof(Settings, max_queue), "100000",
     "The most jobs that may wait in the queue."},
    {"max-time-limit", "CLEAVE_MAX_TIME_LIMIT", "TIME", &TIME,
     offsetof(Settings, max_time_limit_seconds), NULL,
     "The longest time limit that a job may have: by default any."},
    {"max-attempts", "CLEAVE_MAX_ATTEMPTS", "N", &COUNT, offsetof(Settings, max_attempts), "5",
     "How often the daemon may die while it runs a job, before that job fails."},
    {"retention", "CLEAVE_RETENTION", "TIME", &TIME, offsetof(Settings, retention_seconds), NULL,
     "Remove jobs this long after their end: by default never."},
    {"webhook-allow", "CLEAVE_WEBHOOK_ALLOW", "ORIGIN", &RECEIVERS,
     offsetof(Settings, webhook_origins), NULL,
     "Let a job's callback_url have this origin. Repeat it, or part several by commas."},
    {"webhook-secret-file", "CLEAVE_WEBHOOK_SECRET_FILE", "FILE", &TEXT,
     offsetof(Settings, webhook_secret_file), NULL,
     "The key that signs webhooks: whsec_ and its bytes in base64."},
    {"webhook-ca-file", "CLEAVE_WEBHOOK_CA_FILE", "FILE", &TEXT,
     offsetof(Settings, webhook_ca_file), NULL,
     "The PEM certificates to trust for https webhooks, in place of the system's."},
    {"copy-from", "CLEAVE_COPY_FROM", "FILE", &TEXT, offsetof(Settings, copy_from), NULL,
     "Copy every job of this SQLite file into the PostgreSQL of --db, and exit."},
};

/* What getopt_long returns for each flag: its index, and then these. */
enum { FLAG_COUNT = sizeof FLAGS / sizeof *FLAGS, FLAG_HELP = 'h', FLAG_VERSION = 'V' };

static _Noreturn void show_help(void) {
    puts("Usage: cleaved [FLAG]...\n"
         "Takes optimisation jobs over HTTP, keeps them on disk, and solves them exactly.\n");
    for (const Flag *flag = FLAGS; flag < FLAGS + FLAG_COUNT; flag++) {
        printf("  --%s%s%s  (%s%s%s)\n      %s\n", flag->name, flag->placeholder ? " " : "",
               flag->placeholder ? flag->placeholder : "", flag->variable,
               flag->initial ? ", default " : "", flag->initial ? flag->initial : "", flag->help);
    }
    puts("  --help, --version\n\n"
         "A flag overrides its environment variable. SIGTERM or Ctrl-C stops the daemon, and\n"
         "running jobs go on at its next start. SIGHUP reads the token file again.");
    exit(EXIT_SUCCESS);
}

static _Noreturn void exit_with_hint(void) {
    fputs("Try 'cleaved --help'.\n", stderr);
    exit(EXIT_USAGE);
}

static void set(Settings *settings, const Flag *flag, const char *text, bool by_flag) {
    if (!flag->type->read(text, (char *)settings + flag->offset)) {
        fprintf(stderr, "cleaved: %s%s takes %s, not '%s'\n", by_flag ? "--" : "",
                by_flag ? flag->name : flag->variable, flag->type->expected, text);
        exit_with_hint();
    }
}

static void require(bool condition, const char *mistake) {
    if (!condition) {
        fprintf(stderr, "cleaved: %s\n", mistake);
        exit_with_hint();
    }
}

static void read_arguments(int count, char **arguments, Settings *settings,
                           bool given[FLAG_COUNT]) {
    struct option options[FLAG_COUNT + 3] = {{"help", no_argument, NULL, FLAG_HELP},
                                             {"version", no_argument, NULL, FLAG_VERSION}};
    for (int k = 0; k < FLAG_COUNT; k++) {
        options[k + 2] = (struct option){
            FLAGS[k].name, FLAGS[k].placeholder ? required_argument : no_argument, NULL, k};
    }
    for (int found = 0; (found = getopt_long(count, arguments, "h", options, NULL)) != -1;) {
        if (found == FLAG_HELP) {
            show_help();
        } else if (found == FLAG_VERSION) {
            printf("cleaved %s (opens database formats 1 to %d)\n", CLEAVE_VERSION,
                   DATABASE_FORMAT);
            exit(EXIT_SUCCESS);
        } else if (found >= FLAG_COUNT) {
            exit_with_hint();
        }
        given[found] = true;
        set(settings, &FLAGS[found], optarg ? optarg : "true", true);
    }
    if (optind < count) {
        require(!strstr(arguments[optind], "://"), "a database's URL must follow --db");
        fprintf(stderr, "cleaved: unexpected argument '%s'\n", arguments[optind]);
        exit_with_hint();
    }
}

Settings settings_read(int count, char **arguments) {
    Settings settings = {.workers = count_cores(),
                         .max_time_limit_seconds = INFINITY,
                         .retention_seconds = INFINITY};
    bool given[FLAG_COUNT] = {0};
    read_arguments(count, arguments, &settings, given);
    for (int k = 0; k < FLAG_COUNT; k++) {
        const char *inherited = getenv(FLAGS[k].variable);
        const char *text = inherited && *inherited ? inherited : FLAGS[k].initial;
        if (text && !given[k]) {
            set(&settings, &FLAGS[k], text, false);
        }
    }
    if (settings.body_memory == 0 &&
        __builtin_mul_overflow(settings.max_body, BODIES_IN_MEMORY, &settings.body_memory)) {
        settings.body_memory = SIZE_MAX;
    }
    require(settings.body_memory >= settings.max_body, "--body-memory is less than --max-body");
    require(settings.lease_seconds >= 1 && settings.lease_seconds <= 3600,
            "--lease takes a time from 1s to 1h");
    require(!settings.tls_cert == !settings.tls_key, "--tls-cert and --tls-key need each other");
    require(!settings.token_file || !settings.no_auth, "give --token-file or --no-auth, not both");
    require(settings.webhook_origins.count == 0 || settings.webhook_secret_file,
            "--webhook-allow needs --webhook-secret-file");
    require(!settings.copy_from || strstr(settings.database, "://"),
            "--copy-from needs --db postgresql://...");
    return settings;
}
