#include "solver/spanning_tree/lp/star_columns.h"

#include <math.h>

static const double LEAST_GAIN = 1e-9;

StarColumns star_columns_create(EdgeLp *edges, Lp *lp, int vertex, int row_offset, int weight_row) {
    const Graph *graph = edges->dual->graph;
    /* A half can be covered alone, for the most that it could add to any star. */
    for (int h = graph->first_half[vertex]; h < graph->first_half[vertex + 1]; h++) {
        int64_t most = 0;
        for (int i = 0; i < graph->rows[h].count; i++) {
            most += graph->rows[h].costs[i];
        }
        lp_add_column(lp, edge_lp_cost(edges, most), 0, INFINITY,
                      (LpVector){1, &(int){h + row_offset}, &(double){-1}});
    }
    return (StarColumns){edges, lp, vertex, row_offset, weight_row, {.arena = edges->arena}};
}

void star_columns_read_prices(const StarColumns *columns, int64_t *prices) {
    const Graph *graph = columns->edges->dual->graph;
    const double *duals = lp_duals(columns->lp);
    int vertex = columns->vertex;
    for (int h = graph->first_half[vertex]; h < graph->first_half[vertex + 1]; h++) {
        prices[h] = price_near(graph, -duals[h + columns->row_offset] * columns->edges->cost_unit);
    }
}

bool star_columns_offer(StarColumns *columns, const IntVector *star, int64_t value,
                        double weight_dual) {
    EdgeLp *edges = columns->edges;
    if ((double)value / edges->cost_unit > weight_dual - LEAST_GAIN) {
        return false;
    }
    VECTOR_PUSH(edges->arena, edges->terms, (Term){columns->weight_row, 1});
    for (int i = 0; i < star->count; i++) {
        VECTOR_PUSH(edges->arena, edges->terms, (Term){star->at[i] + columns->row_offset, -1});
    }
    Sparse column = sparse_normalise(&edges->terms, 0);
    edges->terms.count = 0;
    int known = pool_size(&columns->pool);
    if (pool_add(&columns->pool, column) < known) {
        return false;
    }
    int rows[MAX_TREE_VERTICES];
    double entries[MAX_TREE_VERTICES];
    for (int i = 0; i < column.count; i++) {
        rows[i] = column.terms[i].index;
        entries[i] = (double)column.terms[i].value;
    }
    double cost = edge_lp_cost(edges, star_cost(edges->dual->graph, star->at, star->count));
    lp_add_column(columns->lp, cost, 0, INFINITY, (LpVector){column.count, rows, entries});
    edges->dual->solver->statistics.columns++;
    return true;
}
