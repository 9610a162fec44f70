#include "solver/engine/lp/matrix.h"

#include <string.h>

/* Takes `room` places at the end of the pool, and returns the first. */
static int claim(Matrix *matrix, int room) {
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

void matrix_clear(Matrix *matrix) {
    matrix->lines.count = 0;
    matrix->used = 0;
}

void matrix_add_line(Matrix *matrix, int room) {
    VECTOR_PUSH(matrix->arena, matrix->lines, (Line){claim(matrix, room), 0, room});
}

void matrix_widen(Matrix *matrix, int line, int room) {
    Line *at = &matrix->lines.at[line];
    int start = claim(matrix, room);
    memcpy(matrix->index + start, matrix->index + at->start, (size_t)at->count * sizeof(int));
    memcpy(matrix->value + start, matrix->value + at->start, (size_t)at->count * sizeof(double));
    at->start = start;
    at->room = room;
}

void matrix_transpose(Matrix *target, const Matrix *source, int count, int spare) {
    matrix_clear(target);
    VECTOR_RESERVE(target->arena, target->lines, count);
    target->lines.count = count;
    Line *lines = target->lines.at;
    for (int i = 0; i < count; i++) {
        lines[i] = (Line){.room = spare};
    }
    for (int j = 0; j < source->lines.count; j++) {
        LpVector line = matrix_line(source, j);
        for (int k = 0; k < line.count; k++) {
            lines[line.index[k]].room++;
        }
    }
    for (int i = 0; i < count; i++) {
        lines[i].start = claim(target, lines[i].room);
    }
    for (int j = 0; j < source->lines.count; j++) {
        LpVector line = matrix_line(source, j);
        for (int k = 0; k < line.count; k++) {
            matrix_push(target, line.index[k], j, line.value[k]);
        }
    }
}
