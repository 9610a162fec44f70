#include "server/settings.h"

#include <getopt.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>

#include "server/base/parse.h"

enum { MAX_WORKERS = 1024 };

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

static const ValueType TEXT = {read_text, "a value"};
static const ValueType WORKERS = {read_workers, "a whole number from 0 to 1024"};
static const ValueType SIZE = {read_size, "a size such as 4096, 512K, 64M or 2G"};

typedef struct Flag {
    const char *name;
    const char *variable;
    const char *placeholder;
    const ValueType *type;
    size_t offset;
    const char *initial; /* NULL if it depends on the machine */
    const char *help;
} Flag;

static const Flag FLAGS[] = {
    {"listen", "CLEAVE_LISTEN", "HOST:PORT", &TEXT, offsetof(Settings, listen), "127.0.0.1:8080",
     "Where to serve, on loopback. Port 0 takes any free port."},
    {"db", "CLEAVE_DB", "FILE", &TEXT, offsetof(Settings, database), "cleave.db",
     "The SQLite file that holds the jobs. It is created if need be."},
    {"workers", "CLEAVE_WORKERS", "N", &WORKERS, offsetof(Settings, workers), NULL,
     "Jobs solved at once: by default one for each core. With 0, jobs are only queued."},
    {"max-body", "CLEAVE_MAX_BODY", "SIZE", &SIZE, offsetof(Settings, max_body), "64M",
     "The largest request body."},
    {"job-memory", "CLEAVE_JOB_MEMORY", "SIZE", &SIZE, offsetof(Settings, job_memory), "2G",
     "The memory that one solve may use before it stops with its best solution."},
};

/* What getopt_long returns for each flag: its index, and then these. */
enum { FLAG_COUNT = sizeof FLAGS / sizeof *FLAGS, FLAG_HELP = 'h', FLAG_VERSION = 'V' };

static _Noreturn void show_help(void) {
    puts("Usage: cleaved [FLAG]...\n"
         "Takes optimisation jobs over HTTP, keeps them on disk, and solves them exactly.\n");
    for (const Flag *flag = FLAGS; flag < FLAGS + FLAG_COUNT; flag++) {
        printf("  --%s %s  (%s%s%s)\n      %s\n", flag->name, flag->placeholder, flag->variable,
               flag->initial ? ", default " : "", flag->initial ? flag->initial : "", flag->help);
    }
    puts("  --help, --version\n\n"
         "A flag overrides its environment variable. SIGTERM or Ctrl-C stops the daemon, and\n"
         "running jobs go on at its next start.");
    exit(EXIT_SUCCESS);
}

static _Noreturn void exit_with_hint(void) {
    fputs("Try 'cleaved --help'.\n", stderr);
    exit(EXIT_USAGE);
}

static int count_cores(void) {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

static void read_arguments(int count, char **arguments, const char *given[FLAG_COUNT]) {
    struct option options[FLAG_COUNT + 3] = {{"help", no_argument, NULL, FLAG_HELP},
                                             {"version", no_argument, NULL, FLAG_VERSION}};
    for (int k = 0; k < FLAG_COUNT; k++) {
        options[k + 2] = (struct option){FLAGS[k].name, required_argument, NULL, k};
    }
    for (int found = 0; (found = getopt_long(count, arguments, "h", options, NULL)) != -1;) {
        if (found == FLAG_HELP) {
            show_help();
        } else if (found == FLAG_VERSION) {
            puts("cleaved " CLEAVE_VERSION);
            exit(EXIT_SUCCESS);
        } else if (found >= FLAG_COUNT) {
            exit_with_hint();
        }
        given[found] = optarg;
    }
    if (optind < count) {
        fprintf(stderr, "cleaved: unexpected argument '%s'\n", arguments[optind]);
        exit_with_hint();
    }
}

Settings settings_read(int count, char **arguments) {
    const char *given[FLAG_COUNT] = {0};
    read_arguments(count, arguments, given);
    Settings settings = {.workers = count_cores()};
    for (int k = 0; k < FLAG_COUNT; k++) {
        const Flag *flag = &FLAGS[k];
        const char *inherited = getenv(flag->variable);
        const char *text = given[k]                  ? given[k]
                           : inherited && *inherited ? inherited
                                                     : flag->initial;
        if (text && !flag->type->read(text, (char *)&settings + flag->offset)) {
            fprintf(stderr, "cleaved: %s%s takes %s, not '%s'\n", given[k] ? "--" : "",
                    given[k] ? flag->name : flag->variable, flag->type->expected, text);
            exit_with_hint();
        }
    }
    return settings;
}
