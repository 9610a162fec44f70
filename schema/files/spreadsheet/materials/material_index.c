#include "schema/files/spreadsheet/materials/materials.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

/* A few seconds. It takes tens of thousands of rows whose cells each fit thousands of materials. */
enum { MAX_STEPS = 200000000 };

enum { ANY_KIND = 0 };

typedef struct Term {
    char text[sizeof(NameKey) + NUMBER_TEXT_SIZE];
} Term;

static Term term_of(Meanings kind, const char *cell) {
    Term term;
    snprintf(term.text, sizeof term.text, "%" PRIx64 " %s", (uint64_t)kind,
             material_key(cell).text);
    return term;
}

static void post(MaterialIndex *index, Meanings kind, const char *cell, int material) {
    Arena *arena = index->reader->scratch;
    int term = number_for_key(index->terms, term_of(kind, cell).text);
    if (term == index->postings.count) {
        VECTOR_PUSH(arena, index->postings, (IntVector){0});
    }
    assert(index->postings.at && term < index->postings.count);
    IntVector *list = &index->postings.at[term];
    if (list->count == 0 || list->at[list->count - 1] != material) {
        VECTOR_PUSH(arena, *list, material);
    }
}

MaterialIndex material_index_of(const Materials *wanted) {
    MaterialIndex index = {wanted->reader, .terms = json_object()};
    for (int m = 0; m < wanted->names.count; m++) {
        for (int k = 0; k < wanted->properties.count; k++) {
            const Property *property = &wanted->properties.at[k];
            const char *cell = property->cells[wanted->first_entry.at[m]];
            index.kinds |= property->kind;
            post(&index, property->kind, cell, m);
            post(&index, ANY_KIND, cell, m);
        }
    }
    return index;
}

static IntVector postings_of(const MaterialIndex *index, Meanings kind, const char *cell) {
    Term term = term_of(numeral_is(cell) ? kind : ANY_KIND, cell);
    const json_t *number = json_object_get(index->terms, term.text);
    return number ? index->postings.at[json_integer_value(number)] : (IntVector){0};
}

static int compare_materials(const void *one, const void *other) {
    return *(const int *)one - *(const int *)other;
}

static int compare_counts(const void *one, const void *other) {
    return ((const IntVector *)one)->count - ((const IntVector *)other)->count;
}

static void add_all(MaterialIndex *index, IntVector list) {
    index->steps += list.count;
    for (int k = 0; k < list.count; k++) {
        VECTOR_PUSH(index->reader->scratch, index->found, list.at[k]);
    }
}

static void keep_common(MaterialIndex *index, IntVector list) {
    IntVector *found = &index->found;
    index->steps += found->count;
    int kept = 0;
    for (int k = 0; k < found->count; k++) {
        if (bsearch(&found->at[k], list.at, (size_t)list.count, sizeof(int), compare_materials)) {
            found->at[kept++] = found->at[k];
        }
    }
    found->count = kept;
}

/* The shortest list goes first, since it bounds the work on all the others. */
static void intersect(MaterialIndex *index, IntVector *lists, int count) {
    qsort(lists, (size_t)count, sizeof *lists, compare_counts);
    add_all(index, lists[0]);
    for (int k = 1; k < count; k++) {
        keep_common(index, lists[k]);
    }
}

static void unite(MaterialIndex *index, const IntVector *lists, int count) {
    IntVector *found = &index->found;
    for (int k = 0; k < count; k++) {
        add_all(index, lists[k]);
    }
    if (found->count > 1) {
        qsort(found->at, (size_t)found->count, sizeof(int), compare_materials);
    }
    int kept = 0;
    for (int k = 0; k < found->count; k++) {
        if (kept == 0 || found->at[k] != found->at[kept - 1]) {
            found->at[kept++] = found->at[k];
        }
    }
    found->count = kept;
}

/* The postings of each of the entry's cells of these kinds. Returns how many there are. */
static int gather(const MaterialIndex *index, const Materials *offered, int entry, Meanings kinds,
                  IntVector *lists) {
    int count = 0;
    for (int k = 0; k < offered->properties.count; k++) {
        const Property *property = &offered->properties.at[k];
        if (property->kind & kinds && *property->cells[entry]) {
            lists[count++] = postings_of(index, property->kind, property->cells[entry]);
        }
    }
    return count;
}

IntVector material_index_search(MaterialIndex *index, const Materials *offered, int entry,
                                int line) {
    IntVector lists[MAX_COLUMNS + 1]; /* with the headings of the sections */
    assert(offered->properties.count <= MAX_COLUMNS + 1);
    index->found.count = 0;
    /* Cells of kinds that the pieces have must all agree. Without any, one of the others must. */
    int count = gather(index, offered, entry, index->kinds, lists);
    if (count > 0) {
        intersect(index, lists, count);
    } else {
        unite(index, lists, gather(index, offered, entry, ~index->kinds, lists));
    }
    reader_poll(index->reader);
    if (index->steps > MAX_STEPS) {
        reader_refuse(index->reader, FAULT_INVALID, line,
                      "matching the stock to the materials takes more comparisons than the limit "
                      "of %d: give it the same columns of material as the pieces",
                      MAX_STEPS);
    }
    return index->found;
}
