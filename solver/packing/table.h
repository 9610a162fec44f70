/* The knapsack table that bounds the pricer's search: the most value that the items from some place
 * on can add to a bar with some room left, conflicts and cuts aside. */
#ifndef CLEAVE_PACKING_TABLE_H
#define CLEAVE_PACKING_TABLE_H

#include "solver/support/arena.h"
#include "solver/support/meter.h"

typedef struct TableItem {
    int64_t size;
    int64_t copies; /* the most that one pattern can hold */
    double price;
    double bonus; /* the most that side rows can add when it is taken */
    /* Rows of the table, set by table_fill. */
    const double *from;  /* with this item and the later ones; not for an empty bar */
    const double *after; /* with the later ones alone, once this one is taken */
} TableItem;

typedef struct Table {
    Arena *arena;
    int shift;    /* a cell stands for 2^shift rooms */
    double slope; /* a whole price per unit of room, which the cells leave out */
    double *cells;
    size_t capacity;
} Table;

/* Fills the table for bars of at most `capacity` that leave at most `waste` unused. Returns the
 * work that this took. */
int64_t table_fill(Table *table, TableItem *items, int count, int64_t capacity, int64_t waste,
                   Meter *meter);

/* -INFINITY if the room cannot be filled closely enough. */
static inline double table_bound(const Table *table, const double *row, int64_t room) {
    return row[room >> table->shift] + table->slope * (double)room;
}

#endif
