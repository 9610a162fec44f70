/* One reading of a user's input: its memory, its warnings, and the way out when it is refused.
 *
 * A refusal unwinds to reader_run, and so does a lack of memory. Code that reads therefore checks
 * no results and frees nothing. That goes for jansson too: during a run its values come from a pool
 * with a budget, are never NULL, and vanish together at the end. */
#ifndef CLEAVE_SCHEMA_WIRE_READER_H
#define CLEAVE_SCHEMA_WIRE_READER_H

#include <jansson.h>
#include <setjmp.h>
#include <stdarg.h>

#include "schema/schema.h"

enum { PARSER_BUDGET_MIB = 896, MAX_WARNINGS = 10 };

/* Files and query parameters are turned into JSON values, so that one piece of code validates all
 * three. An origin remembers what the user really wrote, for messages. */
typedef struct Origin {
    const json_t *json;
    int line;                   /* of a file, or 0 */
    const char *sheet;          /* of a workbook, or NULL */
    const Parameter *parameter; /* or NULL */
} Origin;

typedef struct Reader {
    Arena *arena;      /* for what outlives a run */
    bool is_unlimited; /* by the parser's budget */

    /* The rest serves one run. */
    Arena *scratch;
    Fault *fault;
    jmp_buf exit;
    struct {
        char *next;
        size_t room;
        size_t taken;
        bool is_large;
    } pool;
    const char *sheet;       /* of a workbook, while it is being read; lines are then its rows */
    struct ListTrace *trace; /* or NULL */
    VECTOR(Origin) origins;
    VECTOR(struct Table) tables; /* in the order of their stand-ins' addresses */
    VECTOR(struct Question *) questions;
    const char *warnings[MAX_WARNINGS];
    int64_t warning_count; /* those past MAX_WARNINGS are only counted */
} Reader;

/* Hands jansson's allocation to the readers. Outside a run it still uses malloc. */
void reader_install(void);

/* NULL, with a fault, if memory ran out. */
Reader *reader_create(Fault *fault);
void reader_destroy(Reader *reader);

/* Whether `read` returned. If not, the fault says why. */
typedef void Reading(Reader *reader, void *context);
bool reader_run(Reader *reader, Reading *read, void *context, Fault *fault);

/* Within a run: whether `read` returned. After a refusal the run goes on, and keeps its memory. */
bool reader_try(Reader *reader, Reading *read, void *context);

/* For a long loop: ends the run after schema_interrupt. */
void reader_poll(Reader *reader);

/* Writes `line 3: `, or in a workbook `sheet "Parts", line 3: `. */
size_t line_write_place(char text[FAULT_TEXT_SIZE], const char *sheet, int line);

/* A `line` other than 0 is named in front of the message. */
_Noreturn void reader_refuse(Reader *reader, int status, int line, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Ends the run with the fault as the caller has filled it in. */
_Noreturn void reader_unwind(Reader *reader);

/* Valid UTF-8 in the scratch arena, even where a precision has cut a character. */
char *reader_format(Reader *reader, const char *format, ...) __attribute__((format(printf, 2, 3)));
char *reader_format_list(Reader *reader, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

void reader_warn(Reader *reader, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The run's warnings as a JSON array that lives in the arena. */
const char *reader_warnings(Reader *reader);

/* Has a new arena free a text from malloc. NULL stands for a lack of memory, and ends the run. */
const char *reader_keep_text(Reader *reader, Arena *owner, char *text);

/* Notes the origin and returns `json`. What lies within a value shares its origin. */
json_t *reader_from_line(Reader *reader, json_t *json, int line);
json_t *reader_from_parameter(Reader *reader, json_t *json, const Parameter *parameter);

/* NULL if none was noted. It searches, so it is for messages alone. */
const Origin *reader_origin(const Reader *reader, const json_t *json);

void fault_no_memory(Fault *fault);

#endif
