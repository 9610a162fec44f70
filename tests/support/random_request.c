#include "tests/support/random_request.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "solver/support/random.h"

static void write_complete_graph(FILE *out, int vertices, Random *random) {
    int ends[500][2];
    int count = 0;
    fprintf(out, "\"vertices\":%d,\"edges\":[", vertices);
    for (int pair = 0; pair < vertices * vertices; pair++) {
        if (pair / vertices < pair % vertices) {
            ends[count][0] = pair / vertices;
            ends[count][1] = pair % vertices;
            fprintf(out, "%s[%d,%d,%d]", count ? "," : "", ends[count][0], ends[count][1],
                    random_below(random, 30));
            count++;
        }
    }
    fputs("],\"pairs\":[[0,1,1]", out);
    for (int e = 0; e < count; e++) {
        for (int f = 0; f < e; f++) {
            if (ends[e][0] == ends[f][0] || ends[e][0] == ends[f][1] || ends[e][1] == ends[f][1]) {
                fprintf(out, ",[%d,%d,%d]", f, e, random_below(random, 60));
            }
        }
    }
    fputs("]", out);
}

/* Returns where it stopped. */
static const char *expand(FILE *out, const char *at, Random *random) {
    while (*at && *at != '>') {
        char *end = NULL;
        long number = strtol(at + 1, &end, 10);
        if (*at == '<') {
            for (long i = 0; i < number; i++) {
                fputs(i > 0 ? "," : "", out);
                at = expand(out, end, random) + 1;
            }
        } else if (*at == '#') {
            fprintf(out, "%ld", (long)random_between(random, number, strtol(end + 1, &end, 10)));
            at = end;
        } else if (*at == '%') {
            write_complete_graph(out, (int)number, random);
            at = end;
        } else if (*at == '@') {
            for (long pair = 0, written = 0; pair < number * number; pair++) {
                if (pair / number < pair % number && random_below(random, 3) == 0) {
                    fprintf(out, "%s[%ld,%ld", written++ ? "," : "", pair / number, pair % number);
                    fprintf(out, *end == '+' ? ",%d]" : "]", random_below(random, 120) - 60);
                }
            }
            at = end + (*end == '+');
        } else {
            fputc(*at == '\'' ? '"' : *at, out);
            at++;
        }
    }
    return at;
}

Request *random_request(const char *type, const char *fields, uint64_t seed) {
    static char text[1 << 20];
    FILE *out = fmemopen(text, sizeof text, "w");
    fprintf(out, "{\"problem\":{\"type\":\"%s\",", type);
    expand(out, fields, &(Random){seed});
    fputs("}}", out);
    fclose(out);
    Fault fault;
    Request *request =
        request_read(text, strlen(text), NULL, 0, (const char *const[]){NULL}, &fault);
    if (!request) {
        fail_msg("%s: %s", type, fault.detail);
    }
    return request;
}
