#include "server/model/search.h"

#include <jansson.h>
#include <stdio.h>
#include <string.h>

#include "schema/wire/utf8.h"
#include "server/base/hash.h"

/* Three bytes stay below the first, and the terms of labels lie from the second to twice as much.
 */
static const uint32_t FIRST_NUMBER_TERM = 1U << 24;
static const uint32_t FIRST_LABEL_TERM = 1U << 30;

/* More of a long name would not narrow the search. */
enum { MOST_SOUGHT_BYTES = 40 };

static void add_term(Buffer *terms, uint32_t term) {
    char text[16];
    buffer_add(terms, text, (size_t)snprintf(text, sizeof text, "%u ", term));
}

/* There are only a thousand triples of digits, too few to tell a million order numbers apart. */
static void add_numbers(Buffer *terms, const char *text) {
    uint32_t last_five = 0;
    for (int digits = 0; *text; text++) {
        digits = *text >= '0' && *text <= '9' ? digits + 1 : 0;
        last_five = digits ? (last_five * 10 + (uint32_t)(*text - '0')) % 100000 : 0;
        if (digits >= 5) {
            add_term(terms, FIRST_NUMBER_TERM + last_five);
        }
    }
}

static void add_name(Buffer *terms, const char *folded) {
    add_numbers(terms, folded);
    for (const unsigned char *at = (const unsigned char *)folded; at[0] && at[1] && at[2]; at++) {
        add_term(terms, (uint32_t)at[0] << 16 | (uint32_t)at[1] << 8 | at[2]);
    }
}

static void add_label(Buffer *terms, uint32_t hash) {
    add_term(terms, FIRST_LABEL_TERM + hash % FIRST_LABEL_TERM);
}

void add_job_terms(Buffer *terms, const char *name, const char *labels) {
    char folded[FOLDED_NAME_SIZE];
    utf8_fold(name ? name : "", folded, sizeof folded);
    add_name(terms, folded);
    json_t *map = labels ? json_loads(labels, 0, NULL) : NULL;
    terms->failed |= labels && !map;
    for (void *at = json_object_iter(map); at; at = json_object_iter_next(map, at)) {
        const char *value = json_string_value(json_object_iter_value(at));
        uint32_t key = hash_text(hash_text(EMPTY_HASH, json_object_iter_key(at)), "=");
        add_label(terms, hash_text(key, value ? value : ""));
    }
    json_decref(map);
}

void add_search_terms(Buffer *terms, const Search *search) {
    size_t size = strlen(search->name);
    add_name(terms, search->name + (size > MOST_SOUGHT_BYTES ? size - MOST_SOUGHT_BYTES : 0));
    for (int k = 0; k < search->label_count; k++) {
        add_label(terms, hash_text(EMPTY_HASH, search->labels[k]));
    }
}

bool search_wants_labels(const Search *search, const char *labels) {
    json_t *map = labels && search->label_count > 0 ? json_loads(labels, 0, NULL) : NULL;
    bool has_all = true;
    for (int k = 0; k < search->label_count && has_all; k++) {
        const char *label = search->labels[k];
        size_t key_size = strcspn(label, "=");
        const char *value = json_string_value(json_object_getn(map, label, key_size));
        has_all = value && strcmp(value, label + key_size + 1) == 0;
    }
    json_decref(map);
    return has_all;
}

bool search_wants_name(const Search *search, const char *name) {
    char folded[FOLDED_NAME_SIZE];
    utf8_fold(name && *search->name ? name : "", folded, sizeof folded);
    return strstr(folded, search->name) != NULL;
}
