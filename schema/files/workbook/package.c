/* The zip archive of a workbook, and the XML of its parts, which is never held whole. */
#include <ctype.h>
#include <expat.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

#include "schema/files/workbook/workbook.h"

enum {
    CHUNK_BYTES = 16 << 10,
    MAX_DEPTH = 64,
    MAX_TAG_BYTES = 1 << 20, /* expat scans an unfinished tag anew with each chunk */
    MAX_UNPACKED_MIB = 128,
    MAX_MEMORY_MIB = 512,
};

struct Package {
    Reader *reader;
    Arena *arena;
    json_t *indices; /* of the parts, by path */
    zip_t *archive;
    size_t unpacked;
    size_t room_at_start; /* of the reader's arenas */
};

typedef struct Parse {
    Package *package;
    XmlHandler handler;
    zip_file_t *file;
    int depth;
    size_t since_event; /* bytes */
    bool is_done;
    CellText text;
} Parse;

void package_refuse_damage(const Package *package, const char *cause) {
    reader_refuse(package->reader, FAULT_UNREADABLE, 0,
                  "the workbook is damaged (%.200s): save it again, and send all of its bytes, as "
                  "curl --data-binary does",
                  cause);
}

static void close_archive(void *context) {
    zip_discard(((Package *)context)->archive);
}

const char *package_path(Reader *reader, const char *folder, const char *target) {
    const char *base = strspn(target, "/\\") > 0 ? "" : folder;
    char *path = reader_format(reader, "/%.255s/%.255s/", base, target);
    char *end = path + 1;
    char *step = end; /* where the name of a folder or a file began */
    for (const unsigned char *at = (unsigned char *)end; *at; at++) {
        bool is_escape = *at == '%' && isxdigit(at[1]) && isxdigit(at[2]);
        int code = is_escape ? (int)strtol((char[]){(char)at[1], (char)at[2], 0}, NULL, 16) : *at;
        at += is_escape ? 2 : 0;
        if (code != '/' && code != '\\') {
            *end++ = (char)tolower(code);
        } else if (end - step > 2 || strncmp(step, "..", (size_t)(end - step)) != 0) {
            step = end = mempcpy(end, "/", 1);
        } else {
            bool goes_up = end - step == 2 && step > path + 1;
            step = end = goes_up ? (char *)memrchr(path, '/', (size_t)(step - 1 - path)) + 1 : step;
        }
    }
    end[end > path + 1 ? -1 : 0] = '\0';
    return path + 1;
}

Package *package_open(Reader *reader, Text bytes) {
    Arena *arena = arena_child(reader->scratch);
    Package *package = ARENA_NEW(arena, Package, 1);
    *package = (Package){reader, arena, json_object(), .room_at_start = arena_room(arena)};
    arena_on_destroy(arena, close_archive, package);
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *source = zip_source_buffer_create(bytes.at, bytes.size, 0, &error);
    package->archive = source ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;
    bool lacks_memory = zip_error_code_zip(&error) == ZIP_ER_MEMORY;
    zip_error_fini(&error);
    if (!package->archive) {
        zip_source_free(source);
        if (lacks_memory) {
            fault_no_memory(reader->fault);
            reader_unwind(reader);
        }
        package_refuse_damage(package, "its zip archive is not whole");
    }
    for (zip_int64_t k = zip_get_num_entries(package->archive, 0) - 1; k >= 0; k--) {
        const char *name = zip_get_name(package->archive, (zip_uint64_t)k, 0);
        json_object_set_new_nocheck(package->indices, package_path(reader, "", name ? name : ""),
                                    json_integer(k));
    }
    return package;
}

bool package_has(const Package *package, const char *path) {
    return json_object_get(package->indices, path);
}

void package_count(Package *package, size_t bytes) {
    package->unpacked += bytes;
}

/* expat's allocator takes no context. With all its memory in an arena, it may be unwound. */
static _Thread_local Arena *expat_arena;

static void *expat_realloc(void *block, size_t size) {
    return arena_resize(expat_arena, block, size, 1);
}

static void *expat_malloc(size_t size) {
    return expat_realloc(NULL, size);
}

static void expat_free(void *block) {
    arena_free(expat_arena, block);
}

static const char *local_name(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *xml_attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2) {
        if (strcmp(local_name(*attributes), name) == 0 && strncmp(*attributes, "xmlns", 5) != 0) {
            return attributes[1];
        }
    }
    return "";
}

bool xml_flag(const char **attributes, const char *name) {
    const char *value = xml_attribute(attributes, name);
    return strcmp(value, "1") == 0 || strcmp(value, "true") == 0;
}

int xml_index(const char *text) {
    enum { MOST_DIGITS = 9 };
    size_t digits = strspn(text, "0123456789");
    return digits > 0 && digits <= MOST_DIGITS && !text[digits] ? (int)strtol(text, NULL, 10) : -1;
}

static void on_start(void *context, const char *name, const char **attributes) {
    Parse *parse = context;
    parse->since_event = 0;
    if (++parse->depth > MAX_DEPTH) {
        package_refuse_damage(parse->package, "its XML is nested too deeply");
    }
    cell_text_follow(&parse->text, local_name(name), attributes);
    if (parse->handler.start && !parse->is_done) {
        parse->handler.start(parse->handler.context, local_name(name), attributes);
    }
}

static void on_end(void *context, const char *name) {
    Parse *parse = context;
    parse->since_event = 0;
    parse->depth--;
    cell_text_follow(&parse->text, local_name(name), NULL);
    if (parse->handler.end && !parse->is_done) {
        parse->is_done = parse->handler.end(parse->handler.context, local_name(name), &parse->text);
    }
}

static void on_text(void *context, const char *text, int size) {
    Parse *parse = context;
    parse->since_event = 0;
    cell_text_add(&parse->text, (Text){text, (size_t)size});
}

/* Entities can only be declared there, and no spreadsheet writes one. */
static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset) {
    (void)name, (void)system, (void)public, (void)has_subset;
    reader_refuse(((Parse *)context)->package->reader, FAULT_UNREADABLE, 0,
                  "the workbook's XML has a DOCTYPE, and its entities are not read: save it again "
                  "from a spreadsheet");
}

static void close_file(void *context) {
    Parse *parse = context;
    if (parse->file) {
        zip_fclose(parse->file);
    }
}

/* The sizes that an archive states may be false, so these are counted. */
static void check_limits(const Parse *parse) {
    const Package *package = parse->package;
    reader_poll(package->reader);
    if (package->unpacked > (size_t)MAX_UNPACKED_MIB << 20 ||
        arena_room(package->arena) + ((size_t)MAX_MEMORY_MIB << 20) < package->room_at_start) {
        reader_refuse(package->reader, FAULT_TOO_LARGE, 0,
                      "the workbook unpacks to more than the limits of %d MiB of XML and %d MiB of "
                      "cells: save the list's sheet by itself",
                      MAX_UNPACKED_MIB, MAX_MEMORY_MIB);
    }
    if (parse->since_event > MAX_TAG_BYTES) {
        package_refuse_damage(package, "its XML has a tag of over 1 MiB");
    }
}

static void feed(Parse *parse, XML_Parser parser) {
    for (zip_int64_t size = 1; size > 0 && !parse->is_done;) {
        size = zip_fread(parse->file, XML_GetBuffer(parser, CHUNK_BYTES), CHUNK_BYTES);
        if (size < 0) {
            package_refuse_damage(parse->package, zip_file_strerror(parse->file));
        }
        package_count(parse->package, (size_t)size);
        parse->since_event += (size_t)size;
        check_limits(parse);
        if (XML_ParseBuffer(parser, (int)size, size == 0) != XML_STATUS_OK) {
            package_refuse_damage(parse->package, XML_ErrorString(XML_GetErrorCode(parser)));
        }
    }
}

void package_parse(Package *package, const char *path, XmlHandler handler) {
    static const XML_Memory_Handling_Suite memory = {expat_malloc, expat_realloc, expat_free};
    Arena *arena = expat_arena = arena_child(package->arena);
    Parse *parse = ARENA_NEW(arena, Parse, 1);
    *parse = (Parse){package, .handler = handler};
    arena_on_destroy(arena, close_file, parse);
    if (!package_has(package, path)) {
        package_refuse_damage(package, "a part of it is missing");
    }
    json_int_t index = json_integer_value(json_object_get(package->indices, path));
    parse->file = zip_fopen_index(package->archive, (zip_uint64_t)index, 0);
    if (!parse->file) {
        package_refuse_damage(package, zip_strerror(package->archive));
    }
    XML_Parser parser = XML_ParserCreate_MM(NULL, &memory, NULL);
    XML_SetUserData(parser, parse);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetStartDoctypeDeclHandler(parser, on_doctype);
    feed(parse, parser);
    arena_destroy(arena);
}
