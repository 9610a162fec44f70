#include "schema/codecs/spanning_tree.h"

#include <stdlib.h>

#include "schema/codecs/pairs.h"
#include "schema/codecs/selection.h"
#include "schema/files/pairwise/ampl_tree.h"
#include "solver/spanning_tree/spanning_tree.h"

/* Its cost is in millionths. */
static TreeEdge read_edge(const Value *entry, int vertex_count, Scale *scale) {
    const Roster vertices = {.noun = "vertex", .count = vertex_count};
    TreeEdge edge = {0};
    for (int side = 0; side < 2; side++) {
        Value end = value_member(entry, entry->field->members[side].name);
        edge.ends[side] = roster_index(&vertices, &end);
    }
    if (edge.ends[0] == edge.ends[1]) {
        value_refuse(entry, "joins vertex %d to itself, and no tree has a loop", edge.ends[0]);
    }
    edge.cost = member_decimal(entry, "cost", scale);
    return edge;
}

static bool edges_meet(const void *edges, int one, int other) {
    const int *a = ((const TreeEdge *)edges)[one].ends;
    const int *b = ((const TreeEdge *)edges)[other].ends;
    return a[0] == b[0] || a[0] == b[1] || a[1] == b[0] || a[1] == b[1];
}

static Pairs read_pairs(const Value *list, const TreeEdge *edges, int edge_count, Scale *scale) {
    const Roster roster = {
        .noun = "edge",
        .count = edge_count,
        .may_pair = edges_meet,
        .things = edges,
        .objection = "they have no common vertex, and only the adjacent problem is solved",
    };
    return pairs_read(list, roster, scale);
}

static void read_graph(const Value *value, WireProblem *wire) {
    Arena *arena = value->reader->arena;
    Scale scale = scale_start();
    int vertex_count = (int)member_integer(value, "vertices");
    Value edge_list = value_member(value, "edges");
    int edge_count = value_count(&edge_list);
    TreeEdge *edges = ARENA_NEW(arena, TreeEdge, edge_count);
    for (int e = 0; e < edge_count; e++) {
        Value entry = value_at(&edge_list, e);
        edges[e] = read_edge(&entry, vertex_count, &scale);
    }
    Value pair_list = value_member(value, "pairs");
    Pairs given = read_pairs(&pair_list, edges, edge_count, &scale);

    Wide reach = 0;
    for (int e = 0; e < edge_count; e++) {
        edges[e].cost = scale_apply(scale, edges[e].cost);
        reach += llabs(edges[e].cost);
    }
    codec_limit_objective(&edge_list, reach);
    EdgePair *pairs = arena_resize(arena, NULL, (size_t)given.count, sizeof *pairs);
    for (int p = 0; p < given.count; p++) {
        Pair pair = given.at[p];
        pairs[p] = (EdgePair){pair.first, pair.second, scale_apply(scale, pair.value)};
        reach += pairs[p].cost;
    }
    codec_limit_objective(&pair_list, reach);

    const SpanningTree problem = {vertex_count, edge_count, edges, given.count, pairs};
    wire->problem.data = ARENA_COPY(arena, SpanningTree, &problem, 1);
    wire->objective_scale = scale_factor(scale);
}

static json_t *read_graph_file(Reader *reader, const Codec *codec, Text text) {
    (void)codec;
    return ampl_tree_read(reader, text, MAX_TREE_VERTICES, MAX_TREE_EDGES);
}

static void write_graph(Writer *writer, const WireProblem *wire) {
    const SpanningTree *graph = wire->problem.data;
    put_integer(writer, "vertices", graph->vertex_count);
    begin_array(writer, "edges");
    for (int e = 0; e < graph->edge_count; e++) {
        const TreeEdge *edge = &graph->edges[e];
        put_pair(writer, edge->ends[0], edge->ends[1], &edge->cost, wire->objective_scale);
    }
    end_array(writer);
    begin_array(writer, "pairs");
    for (int p = 0; p < graph->pair_count; p++) {
        const EdgePair *pair = &graph->pairs[p];
        put_pair(writer, pair->first, pair->second, &pair->cost, wire->objective_scale);
    }
    end_array(writer);
}

static void write_tree(Writer *writer, const WireProblem *wire, Solution solution) {
    selection_write(writer, wire, solution, NULL);
}

static void write_tree_csv(CsvWriter *csv, const WireProblem *wire, Solution solution) {
    const SpanningTree *graph = wire->problem.data;
    const int32_t *chosen = solution.data;
    row_of_headings(csv, "edge,from,to,cost");
    for (size_t k = 0; k < solution.size / sizeof *chosen; k++) {
        const TreeEdge *edge = &graph->edges[chosen[k]];
        cell_integer(csv, chosen[k]);
        cell_integer(csv, edge->ends[0]);
        cell_integer(csv, edge->ends[1]);
        cell_scaled(csv, edge->cost, wire->objective_scale);
        row_end(csv);
    }
}

static const Field EDGE_FIELDS[] = {
    INDEX_MEMBER("vertex", "A vertex, from 0."),
    INDEX_MEMBER("other vertex", "Another vertex."),
    {"cost", "What the edge costs, of either sign.", KIND_DECIMAL, .required = true,
     .least = -MAX_VALUE, .most = MAX_VALUE},
    {0},
};

static const Field PAIR_FIELDS[] = {
    INDEX_MEMBER("edge", "An edge's index, from 0."),
    INDEX_MEMBER("other edge", "Another edge, which shares a vertex with it."),
    {"cost", "What a tree with both pays on top.", KIND_DECIMAL, .required = true,
     .most = MAX_VALUE},
    {0},
};

static const Field GRAPH_FIELDS[] = {
    {"vertices", "How many there are.", KIND_INTEGER, .required = true, .most = MAX_TREE_VERTICES},
    {"edges", "Several may join the same two vertices.", KIND_LIST, .required = true,
     .most = MAX_TREE_EDGES, .element = TUPLES(EDGE_FIELDS)},
    {"pairs", "Entries for the same pair add up.", KIND_LIST, .most = MAX_PAIRS,
     .element = TUPLES(PAIR_FIELDS)},
    {0},
};

static const Field TREE_FIELDS[] = {
    SELECTION_FIELD("edges", "The indices of the tree's edges, from 0."),
    {0},
};

const Codec QUADRATIC_SPANNING_TREE_CODEC = {
    .type = &QUADRATIC_SPANNING_TREE,
    .sense = SENSE_MIN,
    .about = "Connect all vertices at the least cost, where two edges that meet may cost extra.",
    .example = "{\"name\":\"cables\",\"problem\":{\"type\":\"quadratic_spanning_tree\","
               "\"vertices\":4,\"edges\":[[0,1,2],[0,2,2],[0,3,3],[1,2,4],[2,3,3.5]],"
               "\"pairs\":[[0,1,5],[0,2,1],[1,2,2],[3,4,0.5]]}}",
    .problem_fields = GRAPH_FIELDS,
    .solution_fields = TREE_FIELDS,
    .read_problem = read_graph,
    .read_file = read_graph_file,
    .read_solution = selection_read,
    .tidy_solution = selection_tidy,
    .write_problem = write_graph,
    .write_solution = write_tree,
    .write_csv = write_tree_csv,
};
