/* A sparse matrix as lines, which are its rows or its columns. Any line can grow: one that is full
 * moves to the end of the common pool. */
#ifndef CLEAVE_ENGINE_LP_MATRIX_H
#define CLEAVE_ENGINE_LP_MATRIX_H

#include "solver/engine/lp/lp.h"

typedef struct Line {
    int start;
    int count;
    int room;
} Line;

/* Zeroed but for `arena`, it is empty. */
typedef struct Matrix {
    Arena *arena;
    VECTOR(Line) lines;
    int *index;
    double *value;
    int used; /* of the pool, with the gaps */
    int capacity;
} Matrix;

/* Leaves no lines, and keeps the memory. */
void matrix_clear(Matrix *matrix);

/* Adds an empty line with room for so many entries. */
void matrix_add_line(Matrix *matrix, int room);

/* Moves a line to where it has room for so many entries. Pointers into the pool go stale. */
void matrix_widen(Matrix *matrix, int line, int room);

/* Makes `target` the transpose of `source`, with `count` lines and `spare` room in each. */
void matrix_transpose(Matrix *target, const Matrix *source, int count, int spare);

static inline LpVector matrix_line(const Matrix *matrix, int line) {
    Line at = matrix->lines.at[line];
    return (LpVector){at.count, matrix->index + at.start, matrix->value + at.start};
}

static inline void matrix_push(Matrix *matrix, int line, int index, double value) {
    Line *at = &matrix->lines.at[line];
    if (at->count == at->room) {
        matrix_widen(matrix, line, 2 * at->room + 4);
    }
    int place = at->start + at->count++;
    matrix->index[place] = index;
    matrix->value[place] = value;
}

/* Removes an entry that is there, and returns its value. The line's last entry takes its place. */
static inline double matrix_remove(Matrix *matrix, int line, int index) {
    Line *at = &matrix->lines.at[line];
    int place = at->start;
    while (matrix->index[place] != index) {
        place++;
    }
    double value = matrix->value[place];
    int last = at->start + --at->count;
    matrix->index[place] = matrix->index[last];
    matrix->value[place] = matrix->value[last];
    return value;
}

/* dense += factor * line */
static inline void scatter_add(double *dense, double factor, LpVector line) {
    for (int k = 0; k < line.count; k++) {
        dense[line.index[k]] += factor * line.value[k];
    }
}

#endif
