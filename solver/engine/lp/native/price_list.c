#include "solver/engine/lp/native/price_list.h"

enum { EXACT_CLASSES = 32 };

/* Short columns have a shelf for each length, and long ones are padded to a power of 2. */
static int class_of(int length) {
    if (length <= EXACT_CLASSES) {
        return length;
    }
    return EXACT_CLASSES + 32 - __builtin_clz((unsigned)(length - 1) / EXACT_CLASSES);
}

static int length_of(int class) {
    return class <= EXACT_CLASSES ? class : EXACT_CLASSES << (class - EXACT_CLASSES);
}

void price_list_clear(PriceList *list, int row_count) {
    for (uint64_t used = list->used_shelves; used != 0; used &= used - 1) {
        Shelf *shelf = &list->shelves[__builtin_ctzll(used)];
        shelf->blocks.count = shelf->column_count = 0;
    }
    list->used_shelves = 0;
    list->products.count = 0;
    list->row_count = row_count;
    list->work = row_count;
}

static void add_block(PriceList *list, int class) {
    IntVector *blocks = &list->shelves[class].blocks;
    int size = ABREAST * (1 + length_of(class));
    VECTOR_RESERVE(list->arena, *blocks, blocks->count + size);
    int *block = blocks->at + blocks->count;
    for (int k = 0, zero = list->row_count; k < size; k++) {
        block[k] = zero;
    }
    memset(block, 0, ABREAST * sizeof *block);
    blocks->count += size;
    list->used_shelves |= (uint64_t)1 << class;
    list->work += size / 2;
}

void price_list_add(PriceList *list, int variable, LpVector column) {
    int class = class_of(column.count);
    Shelf *shelf = &list->shelves[class];
    int lane = shelf->column_count++ % ABREAST;
    if (lane == 0) {
        add_block(list, class);
    }
    int *entry = shelf->blocks.at + shelf->blocks.count - ABREAST * (1 + length_of(class)) + lane;
    *entry = variable;
    for (int k = 0; k < column.count; k++) {
        entry += ABREAST;
        *entry = column.index[k];
        if (column.value[k] != 1) {
            *entry = list->row_count + 1 + list->products.count;
            VECTOR_PUSH(list->arena, list->products,
                        (Step){*entry, column.index[k], column.value[k]});
            list->work++;
        }
    }
}

static const Pair *make_terms(PriceList *list, const double *first, const double *second) {
    int rows = list->row_count;
    Steps products = list->products;
    VECTOR_RESERVE(list->arena, list->terms, rows + 1 + products.count);
    Pair *terms = list->terms.at;
    dense_zip(terms, first, second, rows);
    terms[rows] = (Pair){0, 0};
    for (int k = 0; k < products.count; k++) {
        terms[products.at[k].target] = products.at[k].factor * terms[products.at[k].source];
    }
    return terms;
}

/* Writes `width` numbers for each variable. */
static inline void multiply(const PriceList *list, const Pair *terms, double *products,
                            size_t width) {
    for (uint64_t used = list->used_shelves; used != 0; used &= used - 1) {
        int class = __builtin_ctzll(used);
        int size = ABREAST * (1 + length_of(class));
        IntVector blocks = list->shelves[class].blocks;
        for (const int *block = blocks.at; block < blocks.at + blocks.count; block += size) {
            Pair sums[ABREAST] = {{0}};
            for (const int *entry = block + ABREAST; entry < block + size; entry += ABREAST) {
                for (int lane = 0; lane < ABREAST; lane++) {
                    sums[lane] += terms[entry[lane]];
                }
            }
            for (int lane = 0; lane < ABREAST; lane++) {
                Pair sum = sums[lane];
                memcpy(products + width * (size_t)block[lane], &sum, width * sizeof(double));
            }
        }
    }
}

void price_list_multiply(PriceList *list, const double *vector, double *products) {
    multiply(list, make_terms(list, vector, vector), products, 1);
}

void price_list_multiply_pair(PriceList *list, const double *first, const double *second,
                              Pair *products) {
    multiply(list, make_terms(list, first, second), (double *)products, 2);
}
