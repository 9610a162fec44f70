/* Markowitz's rule with threshold pivoting, searching a few of the shortest lines as in Suhl and
 * Suhl, "Computing sparse LU factorizations for large-scale linear programming bases". Singletons
 * cost nothing by that rule, and so go first. */
#include "solver/engine/lp/native/lu.h"

#include <math.h>

#include "solver/support/numbers.h"

enum { LONGEST_RANKED = 32, LINES_SEARCHED = 2 };

/* A pivot is at least this share of the largest entry in its column. */
static const double THRESHOLD = 0.1;
static const double SMALLEST_PIVOT = 1e-9;
/* What is left is inverted as a dense matrix once it is this full. */
static const double CORE_DENSITY = 0.15;

typedef struct Link {
    int previous;
    int next;
} Link;

/* Lines in rings by their length. The ring of length k has its head at `heads` + k. */
typedef struct Ranking {
    VECTOR(Link) links;
    int heads;
} Ranking;

/* The active submatrix. Its columns are numbered as they were given. */
struct Elimination {
    Matrix columns;
    Matrix rows; /* the pattern alone */
    Ranking column_ranking;
    Ranking row_ranking;
    int64_t entry_count;
    int size;
    IntVector where; /* a row's place in the column at hand, if it is in that column */
    IntVector core_columns;
    VECTOR(double) scratch;
};

typedef struct Pivot {
    int row;
    int column;
    int64_t fill;
} Pivot;

static void unrank(Ranking *ranking, int line) {
    Link *links = ranking->links.at;
    Link link = links[line];
    links[link.previous].next = link.next;
    links[link.next].previous = link.previous;
}

static void rank(Ranking *ranking, const Matrix *matrix, int line) {
    Link *links = ranking->links.at;
    int head = ranking->heads + min_int(matrix->lines.at[line].count, LONGEST_RANKED);
    int next = links[head].next;
    links[line] = (Link){head, next};
    links[next].previous = links[head].next = line;
}

static void rank_all(Ranking *ranking, const Matrix *matrix) {
    ranking->heads = matrix->lines.count;
    VECTOR_RESERVE(matrix->arena, ranking->links, ranking->heads + LONGEST_RANKED + 1);
    for (int head = ranking->heads; head <= ranking->heads + LONGEST_RANKED; head++) {
        ranking->links.at[head] = (Link){head, head};
    }
    for (int line = 0; line < matrix->lines.count; line++) {
        rank(ranking, matrix, line);
    }
}

/* A basic row is the column -e_i. It is pivoted at once, and its entries go straight to U. */
static void load(Lu *lu, const Model *model, const uint8_t *row_place, const int *columns,
                 int count) {
    Elimination *active = lu->elimination;
    int row_count = model->rows.count;
    VECTOR_RESERVE(model->arena, lu->scale, row_count);
    VECTOR_RESERVE(model->arena, lu->pivot_rows, count);
    VECTOR_RESERVE(model->arena, active->where, row_count);
    for (int i = 0; i < row_count; i++) {
        lu->scale.at[i] = row_place[i] == IN_BASIS ? -1 : 1;
        active->where.at[i] = 0;
    }
    lu->lower.count = lu->upper.count = 0;
    matrix_clear(&active->columns);
    active->entry_count = 0;
    active->size = count;
    for (int j = 0; j < count; j++) {
        LpVector column = matrix_line(&model->columns.entries, columns[j]);
        matrix_add_line(&active->columns, column.count + 8);
        for (int k = 0; k < column.count; k++) {
            if (row_place[column.index[k]] == IN_BASIS) {
                VECTOR_PUSH(model->arena, lu->upper, (Step){column.index[k], j, column.value[k]});
            } else {
                matrix_push(&active->columns, j, column.index[k], column.value[k]);
                active->entry_count++;
            }
        }
        lu->pivot_rows.at[j] = -1;
    }
    matrix_transpose(&active->rows, &active->columns, row_count, 8);
    rank_all(&active->column_ranking, &active->columns);
    rank_all(&active->row_ranking, &active->rows);
}

/* Offers the entries of a column, or just the one in `only_row` if that is not -1. */
static void offer_column(const Elimination *active, int j, int only_row, Pivot *best) {
    LpVector column = matrix_line(&active->columns, j);
    double floor = SMALLEST_PIVOT;
    for (int k = 0; k < column.count; k++) {
        floor = larger(floor, THRESHOLD * fabs(column.value[k]));
    }
    for (int k = 0; k < column.count; k++) {
        int i = column.index[k];
        int64_t fill = (int64_t)(column.count - 1) * (active->rows.lines.at[i].count - 1);
        if ((only_row < 0 || i == only_row) && fill < best->fill &&
            fabs(column.value[k]) >= floor) {
            *best = (Pivot){i, j, fill};
        }
    }
}

static void offer_row(const Elimination *active, int i, Pivot *best) {
    LpVector row = matrix_line(&active->rows, i);
    for (int k = 0; k < row.count; k++) {
        int others = active->columns.lines.at[row.index[k]].count - 1;
        if ((int64_t)others * (row.count - 1) < best->fill) {
            offer_column(active, row.index[k], i, best);
        }
    }
}

/* Its row is -1 if no entry will do. */
static Pivot find_pivot(const Elimination *active) {
    Pivot best = {-1, -1, INT64_MAX};
    const Ranking *rankings[] = {&active->column_ranking, &active->row_ranking};
    int searched = 0;
    for (int length = 1; length <= LONGEST_RANKED; length++) {
        for (int by_row = 0; by_row < 2; by_row++) {
            const Link *links = rankings[by_row]->links.at;
            int head = rankings[by_row]->heads + length;
            for (int line = links[head].next; line != head; line = links[line].next) {
                if (by_row) {
                    offer_row(active, line, &best);
                } else {
                    offer_column(active, line, -1, &best);
                }
                if (best.row >= 0 &&
                    (++searched >= LINES_SEARCHED || best.fill <= (length - 1) * (length - 1))) {
                    return best;
                }
            }
        }
    }
    return best;
}

/* Runs a pivot's steps on column j, whose entry in the pivot row was `value`. */
static void update_column(Elimination *active, int j, double value, const Step *steps, int count) {
    int *where = active->where.at;
    LpVector before = matrix_line(&active->columns, j);
    for (int k = 0; k < before.count; k++) {
        where[before.index[k]] = k;
    }
    for (int s = 0; s < count; s++) {
        int i = steps[s].target;
        double change = steps[s].factor * value;
        Line line = active->columns.lines.at[j];
        int place = line.start + where[i];
        if (where[i] >= line.count || active->columns.index[place] != i) {
            matrix_push(&active->columns, j, i, change);
            matrix_push(&active->rows, i, j, 0);
            active->entry_count++;
        } else if (fabs(active->columns.value[place] += change) < NEGLIGIBLE * fabs(change)) {
            where[active->columns.index[line.start + line.count - 1]] = where[i];
            matrix_remove(&active->columns, j, i);
            matrix_remove(&active->rows, i, j);
            active->entry_count--;
        }
    }
}

/* Returns the work done. */
static int64_t eliminate(Lu *lu, Arena *arena, Pivot pivot) {
    Elimination *active = lu->elimination;
    double inverse = 1 / matrix_remove(&active->columns, pivot.column, pivot.row);
    matrix_remove(&active->rows, pivot.row, pivot.column);
    unrank(&active->column_ranking, pivot.column);
    unrank(&active->row_ranking, pivot.row);
    lu->scale.at[pivot.row] = inverse;
    lu->pivot_rows.at[pivot.column] = pivot.row;

    LpVector column = matrix_line(&active->columns, pivot.column);
    int width = active->rows.lines.at[pivot.row].count;
    VECTOR_RESERVE(arena, lu->lower, lu->lower.count + column.count + 1);
    VECTOR_RESERVE(arena, lu->upper, lu->upper.count + width);
    Step *steps = lu->lower.at + lu->lower.count;
    lu->lower.count += column.count;
    for (int k = 0; k < column.count; k++) {
        steps[k] = (Step){column.index[k], pivot.row, -column.value[k] * inverse};
        matrix_remove(&active->rows, column.index[k], pivot.column);
    }
    for (int k = 0; k < width; k++) {
        int j = matrix_line(&active->rows, pivot.row).index[k];
        double value = matrix_remove(&active->columns, j, pivot.row);
        lu->upper.at[lu->upper.count++] = (Step){pivot.row, j, -value * inverse};
        if (column.count > 0) {
            update_column(active, j, value, steps, column.count);
        }
        unrank(&active->column_ranking, j);
        rank(&active->column_ranking, &active->columns, j);
    }
    for (int k = 0; k < column.count; k++) {
        unrank(&active->row_ranking, steps[k].target);
        rank(&active->row_ranking, &active->rows, steps[k].target);
    }
    active->columns.lines.at[pivot.column].count = active->rows.lines.at[pivot.row].count = 0;
    active->entry_count -= 1 + column.count + width;
    active->size--;
    return 60 + 25 * (column.count + width) + 6 * (int64_t)column.count * width;
}

static void list_active_lines(const Matrix *matrix, IntVector *list) {
    list->count = 0;
    for (int line = 0; line < matrix->lines.count; line++) {
        if (matrix->lines.at[line].count > 0) {
            VECTOR_PUSH(matrix->arena, *list, line);
        }
    }
}

static void invert_core(Lu *lu, Arena *arena, Meter *meter) {
    Elimination *active = lu->elimination;
    list_active_lines(&active->columns, &active->core_columns);
    list_active_lines(&active->rows, &lu->core_rows);
    int lines = active->core_columns.count;
    int length = lu->core_rows.count;
    for (int place = 0; place < length; place++) {
        active->where.at[lu->core_rows.at[place]] = place;
    }
    dense_shape(&lu->core, arena, lines, length);
    for (int line = 0; line < lines; line++) {
        double *entries = dense_line(&lu->core, line);
        dense_clear(entries, length);
        LpVector column = matrix_line(&active->columns, active->core_columns.at[line]);
        for (int k = 0; k < column.count; k++) {
            entries[active->where.at[column.index[k]]] = column.value[k];
        }
    }
    VECTOR_RESERVE(arena, lu->core_inputs, lines);
    VECTOR_RESERVE(arena, active->scratch, length);
    int *inputs = lu->core_inputs.at;
    dense_invert(&lu->core, lines, length, inputs, active->scratch.at, meter);
    for (int line = 0; line < lines; line++) {
        if (inputs[line] >= 0) {
            inputs[line] = lu->core_rows.at[inputs[line]];
            lu->pivot_rows.at[active->core_columns.at[line]] = inputs[line];
            active->size--;
        }
    }
}

bool lu_factorise(Lu *lu, const Model *model, const uint8_t *row_place, const int *columns,
                  int count) {
    if (!lu->elimination) {
        lu->elimination = ARENA_NEW(model->arena, Elimination, 1);
        lu->elimination->columns.arena = lu->elimination->rows.arena = model->arena;
    }
    Elimination *active = lu->elimination;
    Meter *meter = &model->solver->meter;
    int64_t start = meter->work;
    load(lu, model, row_place, columns, count);
    meter_spend(meter, 500 + 10 * (model->rows.count + active->entry_count + lu->upper.count));
    for (Pivot pivot = find_pivot(active); pivot.row >= 0; pivot = find_pivot(active)) {
        double full = (double)active->size * active->size;
        if (pivot.fill > 0 && (double)active->entry_count > CORE_DENSITY * full) {
            break;
        }
        meter_spend(meter, eliminate(lu, model->arena, pivot));
    }
    invert_core(lu, model->arena, meter);
    for (int k = 0; k < lu->upper.count; k++) {
        lu->upper.at[k].source = lu->pivot_rows.at[lu->upper.at[k].source];
    }
    lu->work = meter->work - start;
    int open_rows = 0;
    for (int i = 0; i < model->rows.count; i++) {
        open_rows += row_place[i] != IN_BASIS;
    }
    return active->size == 0 && open_rows == count;
}
