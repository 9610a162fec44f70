/* Submitting requests in tests. JSON is written with ' for ", and a query as `a=1&b=2`. */
#ifndef CLEAVE_TESTS_SCHEMA_REQUESTS_H
#define CLEAVE_TESTS_SCHEMA_REQUESTS_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "schema/schema.h"

/* A group's set-up for cmocka. */
int start_schema(void **state);

/* A copy from malloc with each ' turned into ". */
char *double_quoted(const char *text);

/* Takes the bytes as they are. */
Request *submit_bytes(const char *body, size_t size, const char *query, Fault *fault);

Request *accepted(const char *body, const char *query);

/* The answer of /v1/check, or NULL with a fault. */
char *checked(const char *body, Fault *fault);

/* What the service writes for a feasible solution that it was given. */
char *rewritten(Request *request, const char *plan);

/* A refusal as it is expected. Without a pointer or a line, the fault must have none. */
typedef struct Refusal {
    const char *body;
    const char *query;
    int status;
    const char *pointer;
    int line;
    const char *words; /* a part of the detail */
} Refusal;

void assert_fault(const Fault *fault, const Refusal *expected);
void assert_refusals(const Refusal *refusals, size_t count);

#define ASSERT_REFUSALS(table) assert_refusals(table, sizeof(table) / sizeof *(table))

/* Both free `text`. */
void assert_json(char *text, const char *expected);
void assert_json_has(char *text, const char *part);

/* Compares a part of the answer of /v1/check. */
void assert_checked(const char *body, const char *part);

/* Frees the request, after comparing a part of what request_write gives. */
void assert_understood(Request *request, const char *part);

/* `head`, `count` copies of `element` with `separator` between them, and `tail`, from malloc. */
char *repeated(const char *head, const char *element, const char *separator, int count,
               const char *tail);

#endif
