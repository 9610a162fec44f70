/* The stars of one vertex as columns of an LP, whose weights sum to at most 1. Each half has a row
 * in which its stars have -1, so that they must cover its edge. Covering an edge more than that
 * never pays, since pair costs are not negative. */
#ifndef CLEAVE_SPANNING_TREE_STAR_COLUMNS_H
#define CLEAVE_SPANNING_TREE_STAR_COLUMNS_H

#include "solver/spanning_tree/lp/edge_lp.h"

typedef struct StarColumns {
    EdgeLp *edges;
    Lp *lp;
    int vertex;
    int row_offset; /* a half's row is its number plus this */
    int weight_row;
    Pool pool;
} StarColumns;

/* The rows must exist. It adds columns that keep them feasible. */
StarColumns star_columns_create(EdgeLp *edges, Lp *lp, int vertex, int row_offset, int weight_row);

/* Sets the prices of the vertex's halves from the LP's duals. */
void star_columns_read_prices(const StarColumns *columns, int64_t *prices);

/* Adds a star of this value if it is new and its reduced cost is negative, where the weight row has
 * the dual `weight_dual`. Returns whether it did. */
bool star_columns_offer(StarColumns *columns, const IntVector *star, int64_t value,
                        double weight_dual);

#endif
