/* Products of a vector with the columns. A sparse vector goes through the rows that it touches, and
 * a full one through the price list, which holds the columns that can enter the basis. */
#include "solver/engine/lp/native/simplex.h"

enum { ROW_WORK = 8 };

void price_forget(Simplex *simplex) {
    simplex->list_is_current = false;
}

void price_admit(Simplex *simplex, int variable) {
    int column = variable - simplex->row_count;
    if (simplex->list_is_current && column >= 0 && !simplex->listed[variable]) {
        simplex->listed[variable] = true;
        price_list_add(&simplex->price_list, variable,
                       matrix_line(&simplex->model->columns.entries, column));
    }
}

KERNEL void admit_all(Simplex *simplex) {
    if (!simplex->list_is_current) {
        return;
    }
    const double *direction = simplex->direction;
    const uint8_t *listed = simplex->listed;
    int idle = 0;
    for (int v = simplex->row_count; v < simplex->variable_count; v++) {
        idle += (direction[v] == 0) & listed[v];
    }
    /* Basic columns come and go. More idle ones than those are worth a new list. */
    if (idle > simplex->row_count + simplex->variable_count / 8) {
        price_forget(simplex);
        return;
    }
    for (int v = simplex->row_count; v < simplex->variable_count; v++) {
        if (!listed[v] && direction[v] != 0) {
            price_admit(simplex, v);
        }
    }
}

VECTORISED(price_admit_all, admit_all, (Simplex * simplex), (simplex))

KERNEL int64_t count_non_zeros(const double *first, const double *second, int length) {
    int64_t count = 0;
    for (int i = 0; i < padded(length); i++) {
        count += fabs(first[i]) + fabs(second[i]) > NEGLIGIBLE;
    }
    return count;
}

/* Spends the work of the cheaper way, and gets the list ready if that is the one. */
KERNEL bool choose_list(Simplex *simplex, const double *first, const double *second) {
    int rows = simplex->row_count;
    int64_t entries = simplex->model->entry_count;
    int64_t row_work = count_non_zeros(first, second, rows) * (ROW_WORK + 3 * entries / (2 * rows));
    bool by_list = row_work > max_i64(simplex->price_list.work, entries / 4);
    if (by_list && !simplex->list_is_current) {
        price_list_clear(&simplex->price_list, rows);
        memset(simplex->listed, 0, (size_t)simplex->variable_capacity);
        simplex->list_is_current = true;
        price_admit_all(simplex);
        meter_spend(simplex->meter, 4 * entries);
    }
    meter_spend(simplex->meter, by_list ? simplex->price_list.work : row_work);
    return by_list;
}

void price_by_rows(const Simplex *simplex, const double *vector, double negligible,
                   double *products) {
    int rows = simplex->row_count;
    for (int i = 0; i < rows; i++) {
        if (fabs(vector[i]) > negligible) {
            products[i] -= vector[i];
            scatter_add(products + rows, vector[i], matrix_line(&simplex->model->rows.entries, i));
        }
    }
}

KERNEL void price_one(Simplex *simplex, const double *vector) {
    double *products = simplex->pivot_row;
    dense_clear(products, simplex->variable_count);
    if (!choose_list(simplex, vector, vector)) {
        price_by_rows(simplex, vector, NEGLIGIBLE, products);
        return;
    }
    price_list_multiply(&simplex->price_list, vector, products);
    for (int i = 0, rows = simplex->row_count; i < rows; i++) {
        products[i] = -vector[i];
    }
}

KERNEL void price_two(Simplex *simplex, const double *first, const double *second) {
    int rows = simplex->row_count;
    Pair *products = (Pair *)simplex->pivot_row;
    dense_clear(simplex->pivot_row, 2 * padded(simplex->variable_count));
    if (rows > 0 && choose_list(simplex, first, second)) {
        price_list_multiply_pair(&simplex->price_list, first, second, products);
    } else {
        for (int i = 0; i < rows; i++) {
            if (fabs(first[i]) + fabs(second[i]) > NEGLIGIBLE) {
                LpVector row = matrix_line(&simplex->model->rows.entries, i);
                Pair factor = {first[i], second[i]};
                for (int k = 0; k < row.count; k++) {
                    products[rows + row.index[k]] += row.value[k] * factor;
                }
            }
        }
    }
    for (int i = 0; i < rows; i++) {
        products[i] = -(Pair){first[i], second[i]};
    }
}

VECTORISED(price, price_one, (Simplex * simplex, const double *vector), (simplex, vector))
VECTORISED(price_pair, price_two, (Simplex * simplex, const double *first, const double *second),
           (simplex, first, second))
