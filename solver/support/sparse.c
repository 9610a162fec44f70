#include "solver/support/sparse.h"

#include <stdlib.h>
#include <string.h>

#include "solver/support/numbers.h"

enum { FEW_TERMS = 32, LEAST_CHUNK = 64, MOST_CHUNK = 16384 };

static int by_index(const void *a, const void *b) {
    return compare_i64(((const Term *)a)->index, ((const Term *)b)->index);
}

static void sort_terms(Term *terms, int count) {
    if (count > FEW_TERMS) {
        qsort(terms, (size_t)count, sizeof *terms, by_index);
        return;
    }
    for (int i = 1; i < count; i++) {
        Term term = terms[i];
        int hole = i;
        for (; hole > 0 && term.index < terms[hole - 1].index; hole--) {
            terms[hole] = terms[hole - 1];
        }
        terms[hole] = term;
    }
}

Sparse sparse_normalise(TermVector *terms, int64_t tag) {
    Term *at = terms->at;
    sort_terms(at, terms->count);
    int kept = 0;
    for (int i = 0; i < terms->count;) {
        Term sum = {.index = at[i].index};
        for (; i < terms->count && at[i].index == sum.index; i++) {
            sum.value += at[i].value;
        }
        if (sum.value != 0) {
            at[kept++] = sum;
        }
    }
    terms->count = kept;
    return (Sparse){at, kept, tag};
}

Sparse sparse_copy(Arena *arena, TermVector *terms, Sparse vector) {
    VECTOR_RESERVE(arena, *terms, vector.count);
    terms->count = vector.count;
    for (int i = 0; i < vector.count; i++) {
        terms->at[i] = vector.terms[i];
    }
    return (Sparse){terms->at, vector.count, vector.tag};
}

int64_t sparse_value(Sparse vector, int index) {
    for (int i = 0; i < vector.count && vector.terms[i].index <= index; i++) {
        if (vector.terms[i].index == index) {
            return vector.terms[i].value;
        }
    }
    return 0;
}

bool sparse_equal(Sparse a, Sparse b) {
    if (a.count != b.count || a.tag != b.tag) {
        return false;
    }
    for (int i = 0; i < a.count; i++) {
        if (a.terms[i].index != b.terms[i].index || a.terms[i].value != b.terms[i].value) {
            return false;
        }
    }
    return true;
}

Sparse sparse_list_add(Arena *arena, SparseList *list, Sparse vector) {
    if (vector.count > list->spare_count) {
        int chunk = min_int(MOST_CHUNK, LEAST_CHUNK + 2 * list->vectors.count);
        list->spare_count = max_int(chunk, vector.count);
        list->spare = arena_resize(arena, NULL, (size_t)list->spare_count, sizeof(Term));
    }
    if (vector.count > 0) {
        vector.terms = memcpy(list->spare, vector.terms, (size_t)vector.count * sizeof(Term));
        list->spare += vector.count;
        list->spare_count -= vector.count;
    }
    VECTOR_PUSH(arena, list->vectors, vector);
    return vector;
}
