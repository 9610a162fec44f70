#include "solver/engine/lp/sparse.h"

#include <string.h>

/* Takes `room` places at the end of the pool, and returns the first. */
static int claim(Sparse *matrix, int room) {
    size_t needed = (size_t)matrix->used + (size_t)room;
    if (needed >= (size_t)matrix->capacity) {
        matrix->index =
            arena_grow(matrix->arena, matrix->index, &matrix->capacity, needed + 1, sizeof(int));
        matrix->value =
            arena_resize(matrix->arena, matrix->value, (size_t)matrix->capacity, sizeof(double));
    }
    matrix->used += room;
    return matrix->used - room;
}

void sparse_clear(Sparse *matrix) {
    matrix->lines.count = 0;
    matrix->used = 0;
}

void sparse_add_line(Sparse *matrix, int room) {
    VECTOR_PUSH(matrix->arena, matrix->lines, (Line){claim(matrix, room), 0, room});
}

void sparse_widen(Sparse *matrix, int line, int room) {
    Line *at = &matrix->lines.at[line];
    int start = claim(matrix, room);
    memcpy(matrix->index + start, matrix->index + at->start, (size_t)at->count * sizeof(int));
    memcpy(matrix->value + start, matrix->value + at->start, (size_t)at->count * sizeof(double));
    at->start = start;
    at->room = room;
}

void sparse_transpose(Sparse *target, const Sparse *source, int count, int spare) {
    sparse_clear(target);
    VECTOR_RESERVE(target->arena, target->lines, count);
    target->lines.count = count;
    Line *lines = target->lines.at;
    for (int i = 0; i < count; i++) {
        lines[i] = (Line){.room = spare};
    }
    for (int j = 0; j < source->lines.count; j++) {
        LpVector line = sparse_line(source, j);
        for (int k = 0; k < line.count; k++) {
            lines[line.index[k]].room++;
        }
    }
    for (int i = 0; i < count; i++) {
        lines[i].start = claim(target, lines[i].room);
    }
    for (int j = 0; j < source->lines.count; j++) {
        LpVector line = sparse_line(source, j);
        for (int k = 0; k < line.count; k++) {
            sparse_push(target, line.index[k], j, line.value[k]);
        }
    }
}
