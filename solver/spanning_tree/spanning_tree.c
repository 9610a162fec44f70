#include "solver/spanning_tree/spanning_tree.h"

#include "solver/engine/selection.h"

static int root_of(int *parent, int vertex) {
    while (parent[vertex] != vertex) {
        vertex = parent[vertex] = parent[parent[vertex]];
    }
    return vertex;
}

static void check(const void *data, Solution solution, Arena *scratch, Verdict *verdict) {
    const SpanningTree *problem = data;
    const bool *chosen = selection_check(solution, problem->edge_count, "edge", scratch, verdict);
    int *parent = ARENA_NEW(scratch, int, problem->vertex_count);
    for (int v = 0; v < problem->vertex_count; v++) {
        parent[v] = v;
    }
    int parts = problem->vertex_count;
    for (int e = 0; e < problem->edge_count; e++) {
        if (!chosen[e]) {
            continue;
        }
        int a = root_of(parent, problem->edges[e].ends[0]);
        int b = root_of(parent, problem->edges[e].ends[1]);
        if (a == b) {
            verdict_reject(verdict, "edge %d closes a cycle", e);
        }
        parent[a] = b;
        parts -= a != b;
        verdict->objective += (double)problem->edges[e].cost;
    }
    if (parts > 1) {
        verdict_reject(verdict, "the edges leave the vertices in %d parts", parts);
    }
    for (int p = 0; p < problem->pair_count; p++) {
        EdgePair pair = problem->pairs[p];
        verdict->objective += chosen[pair.first] && chosen[pair.second] ? (double)pair.cost : 0;
    }
}

static void solve_tree(Solver *solver, const void *data) {
    (void)data;
    solver_fail(solver, STOP_ERROR, "this version has no method for spanning trees");
}

const ProblemType QUADRATIC_SPANNING_TREE = {
    .name = "quadratic_spanning_tree",
    .methods = (const char *const[]){"branch_cut_price", "branch_and_cut", NULL},
    .cut_families = (const char *const[]){"subtour", "projection", NULL},
    .check = check,
    .solve = solve_tree,
};
