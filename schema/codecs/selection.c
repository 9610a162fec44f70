#include "schema/codecs/selection.h"

#include <stdlib.h>

Solution selection_read(const Value *value, const WireProblem *wire) {
    Value list = value_member(value, wire->codec->solution_fields->name);
    int count = value_count(&list);
    int32_t *indices = ARENA_NEW(value->reader->arena, int32_t, count);
    for (int k = 0; k < count; k++) {
        Value index = value_at(&list, k);
        indices[k] = (int32_t)value_integer(&index);
    }
    return (Solution){indices, (size_t)count * sizeof *indices};
}

void selection_write(Writer *writer, const WireProblem *wire, Solution solution,
                     const char *const *ids) {
    const int32_t *indices = solution.data;
    size_t count = solution.size / sizeof *indices;
    begin_array(writer, wire->codec->solution_fields->name);
    for (size_t k = 0; k < count; k++) {
        put_integer(writer, NULL, indices[k]);
    }
    end_array(writer);
    if (!ids) {
        return;
    }
    begin_array(writer, "ids");
    for (size_t k = 0; k < count; k++) {
        put_text_or_null(writer, NULL, ids[indices[k]]);
    }
    end_array(writer);
}

static int compare_indices(const void *a, const void *b) {
    return compare_i64(*(const int32_t *)a, *(const int32_t *)b);
}

Solution selection_tidy(Reader *reader, const WireProblem *wire, Solution solution) {
    (void)wire;
    size_t count = solution.size / sizeof(int32_t);
    int32_t *indices = ARENA_COPY(reader->arena, int32_t, solution.data, count);
    qsort(indices, count, sizeof *indices, compare_indices);
    return (Solution){indices, solution.size};
}
