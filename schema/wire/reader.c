#include "schema/wire/reader.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "schema/wire/utf8.h"
#include "schema/wire/writer.h"

enum { FIRST_CHUNK = 16 << 10, LARGEST_CHUNK = 4 << 20, LARGE_POOL = 64 << 20 };

/* jansson's allocator takes no context. */
static _Thread_local Reader *running;

/* Held by the one run whose pool has passed LARGE_POOL, so that budgets do not add up. */
static pthread_mutex_t large_pool_lock = PTHREAD_MUTEX_INITIALIZER;

static atomic_bool is_interrupted;

void schema_interrupt(void) {
    atomic_store(&is_interrupted, true);
}

void reader_poll(Reader *reader) {
    if (atomic_load_explicit(&is_interrupted, memory_order_relaxed)) {
        reader_refuse(reader, FAULT_UNAVAILABLE, 0, "the daemon is stopping");
    }
}

static void refill_pool(Reader *reader, size_t needed) {
    size_t size = reader->pool.taken + FIRST_CHUNK;
    size = size < LARGEST_CHUNK ? size : LARGEST_CHUNK;
    size = size > needed ? size : needed;
    if (!reader->is_unlimited && size > ((size_t)PARSER_BUDGET_MIB << 20) - reader->pool.taken) {
        reader_refuse(reader, FAULT_TOO_LARGE, 0,
                      "parsing the body takes more memory than the limit of %d MiB",
                      PARSER_BUDGET_MIB);
    }
    if (!reader->pool.is_large && reader->pool.taken + size > LARGE_POOL) {
        pthread_mutex_lock(&large_pool_lock);
        reader->pool.is_large = true;
    }
    if (reader->pool.taken >= LARGEST_CHUNK) {
        reader_poll(reader);
    }
    reader->pool.next = arena_resize(reader->scratch, NULL, size, 1);
    reader->pool.room = size;
    reader->pool.taken += size;
}

/* Unwinding through jansson is safe, since memory is all that it holds. */
static void *allocate(size_t size) {
    Reader *reader = running;
    if (!reader) {
        return malloc(size);
    }
    size = (size + alignof(json_int_t) - 1) / alignof(json_int_t) * alignof(json_int_t);
    if (size > reader->pool.room) {
        refill_pool(reader, size);
    }
    void *block = reader->pool.next;
    reader->pool.next += size;
    reader->pool.room -= size;
    return block;
}

static void release(void *block) {
    if (!running) {
        free(block);
    }
}

void reader_install(void) {
    json_set_alloc_funcs(allocate, release);
    json_object_seed(0);
}

void fault_no_memory(Fault *fault) {
    *fault = (Fault){.status = FAULT_UNAVAILABLE, .detail = "there is no memory for this just now"};
}

static void run_out(void *context) {
    Reader *reader = context;
    fault_no_memory(reader->fault);
    reader_unwind(reader);
}

Reader *reader_create(Fault *fault) {
    Reader *reader = calloc(1, sizeof *reader);
    Arena *arena = reader ? arena_create(SIZE_MAX / 2, run_out, reader) : NULL;
    if (!arena) {
        free(reader);
        fault_no_memory(fault);
        return NULL;
    }
    reader->arena = arena;
    return reader;
}

void reader_destroy(Reader *reader) {
    if (reader) {
        arena_destroy(reader->arena);
        free(reader);
    }
}

static bool attempt(Reader *reader, Reading *read, void *context) {
    if (setjmp(reader->exit) != 0) {
        return false;
    }
    reader->scratch = arena_child(reader->arena);
    read(reader, context);
    return true;
}

bool reader_run(Reader *reader, Reading *read, void *context, Fault *fault) {
    *reader =
        (Reader){.arena = reader->arena, .is_unlimited = reader->is_unlimited, .fault = fault};
    running = reader;
    bool returned = attempt(reader, read, context);
    running = NULL;
    arena_destroy(reader->scratch);
    if (reader->pool.is_large) {
        pthread_mutex_unlock(&large_pool_lock);
    }
    return returned;
}

bool reader_try(Reader *reader, Reading *read, void *context) {
    jmp_buf outer;
    memcpy(outer, reader->exit, sizeof outer);
    volatile bool returned = false;
    if (setjmp(reader->exit) == 0) {
        read(reader, context);
        returned = true;
    }
    memcpy(reader->exit, outer, sizeof outer);
    return returned;
}

void reader_unwind(Reader *reader) {
    utf8_repair(reader->fault->detail);
    utf8_repair(reader->fault->pointer);
    longjmp(reader->exit, 1);
}

size_t line_write_place(char text[FAULT_TEXT_SIZE], const char *sheet, int line) {
    return (size_t)(sheet
                        ? snprintf(text, FAULT_TEXT_SIZE, "sheet \"%.60s\", line %d: ", sheet, line)
                        : snprintf(text, FAULT_TEXT_SIZE, "line %d: ", line));
}

void reader_refuse(Reader *reader, int status, int line, const char *format, ...) {
    Fault *fault = reader->fault;
    *fault = (Fault){.status = status, .line = line};
    size_t used = line ? line_write_place(fault->detail, reader->sheet, line) : 0;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault->detail + used, FAULT_TEXT_SIZE - used, format, arguments);
    va_end(arguments);
    reader_unwind(reader);
}

char *reader_format_list(Reader *reader, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    size_t size = (size_t)vsnprintf(NULL, 0, format, again) + 1;
    va_end(again);
    char *text = ARENA_NEW(reader->scratch, char, size);
    vsnprintf(text, size, format, arguments);
    utf8_repair(text);
    return text;
}

char *reader_format(Reader *reader, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = reader_format_list(reader, format, arguments);
    va_end(arguments);
    return text;
}

void reader_warn(Reader *reader, const char *format, ...) {
    if (reader->warning_count < MAX_WARNINGS) {
        va_list arguments;
        va_start(arguments, format);
        reader->warnings[reader->warning_count] = reader_format_list(reader, format, arguments);
        va_end(arguments);
    }
    reader->warning_count++;
}

const char *reader_warnings(Reader *reader) {
    if (reader->warning_count == 0) {
        return "[]";
    }
    Arena *owner = arena_child(reader->arena);
    Writer writer = {0};
    begin_array(&writer, NULL);
    for (int k = 0; k < min_i64(reader->warning_count, MAX_WARNINGS); k++) {
        put_text(&writer, NULL, reader->warnings[k]);
    }
    if (reader->warning_count > MAX_WARNINGS) {
        char rest[MESSAGE_SIZE];
        snprintf(rest, sizeof rest, "and %" PRId64 " more", reader->warning_count - MAX_WARNINGS);
        put_text(&writer, NULL, rest);
    }
    end_array(&writer);
    return reader_keep_text(reader, owner, writer_finish(&writer));
}

const char *reader_keep_text(Reader *reader, Arena *owner, char *text) {
    if (!text) {
        run_out(reader);
    }
    arena_on_destroy(owner, free, text);
    return text;
}

json_t *reader_from_line(Reader *reader, json_t *json, int line) {
    VECTOR_PUSH(reader->scratch, reader->origins, (Origin){json, line, .sheet = reader->sheet});
    return json;
}

json_t *reader_from_parameter(Reader *reader, json_t *json, const Parameter *parameter) {
    VECTOR_PUSH(reader->scratch, reader->origins, (Origin){.json = json, .parameter = parameter});
    return json;
}

const Origin *reader_origin(const Reader *reader, const json_t *json) {
    for (int k = 0; k < reader->origins.count; k++) {
        if (reader->origins.at[k].json == json) {
            return &reader->origins.at[k];
        }
    }
    return NULL;
}
