#include "schema/files/pairwise/ampl_tree.h"

#include <inttypes.h>

#include "schema/files/pairwise/ampl.h"
#include "schema/files/pairwise/tuples.h"

/* An edge in messages, by the two numbers that the file has for it. */
#define EDGE "(%" PRId64 ",%" PRId64 ")"

typedef struct ListedEdge {
    int64_t ends[2]; /* from 1 */
    int line;
    json_t *cost; /* NULL until it is read */
} ListedEdge;

typedef struct TreeData {
    int most_vertices;
    int most_edges;
    int vertex_count;
    int edge_count;
    int edge_count_line;
    ListedEdge *edges;
    int *edge_between; /* a matrix by vertices: the edge's index plus 1, or 0 */
    Scale scale;
    json_t *pairs;
} TreeData;

static void read_vertex_count(Words *words, void *context) {
    TreeData *data = context;
    data->vertex_count = words_count(words, "the number of vertices", data->most_vertices);
    data->edge_between =
        ARENA_NEW(words->reader->scratch, int, data->vertex_count * data->vertex_count);
}

static void read_edge_count(Words *words, void *context) {
    TreeData *data = context;
    data->edge_count_line = words->line;
    data->edge_count = words_count(words, "the number of edges", data->most_edges);
    data->edges = ARENA_NEW(words->reader->scratch, ListedEdge, data->edge_count);
}

/* The cell of edge_between for two ends in either order. */
static int *cell_of(const Words *words, const TreeData *data, const int64_t ends[2]) {
    int64_t low = min_i64(ends[0], ends[1]);
    int64_t high = max_i64(ends[0], ends[1]);
    if (low < 1 || high > data->vertex_count) {
        reader_refuse(words->reader, FAULT_INVALID, words->previous_line,
                      "there is no vertex %" PRId64 ": the file has %d, from 1",
                      low < 1 ? low : high, data->vertex_count);
    }
    return &data->edge_between[(low - 1) * data->vertex_count + high - 1];
}

static int find_edge(const Words *words, const TreeData *data, const int64_t ends[2]) {
    int edge = *cell_of(words, data, ends) - 1;
    if (edge < 0) {
        reader_refuse(words->reader, FAULT_INVALID, words->previous_line,
                      EDGE " is not in set Edges", ends[0], ends[1]);
    }
    return edge;
}

static void read_edges(Words *words, void *context) {
    TreeData *data = context;
    int count = 0;
    for (; ampl_has_entry(words); count++) {
        ListedEdge edge = {.line = words->line};
        ampl_key(words, edge.ends, 2, "a vertex of an edge");
        int *cell = cell_of(words, data, edge.ends);
        if (*cell > 0 || edge.ends[0] == edge.ends[1]) {
            reader_refuse(words->reader, FAULT_INVALID, edge.line, "edge " EDGE " is %s",
                          edge.ends[0], edge.ends[1],
                          *cell > 0 ? "listed twice" : "a loop, which no tree has");
        }
        if (count == data->edge_count) {
            reader_refuse(words->reader, FAULT_UNREADABLE, edge.line,
                          "edge " EDGE " is past the %d that line %d announces", edge.ends[0],
                          edge.ends[1], count, data->edge_count_line);
        }
        data->edges[count] = edge;
        *cell = count + 1;
    }
    if (count < data->edge_count) {
        reader_refuse(words->reader, FAULT_UNREADABLE, data->edge_count_line,
                      "%d edges are announced, but %d follow", data->edge_count, count);
    }
}

static void read_costs(Words *words, void *context) {
    TreeData *data = context;
    while (ampl_has_entry(words)) {
        int64_t ends[2];
        ampl_key(words, ends, 2, "a vertex of an edge");
        ListedEdge *edge = &data->edges[find_edge(words, data, ends)];
        if (edge->cost) {
            reader_refuse(words->reader, FAULT_INVALID, words->previous_line,
                          "edge " EDGE " has a second cost", ends[0], ends[1]);
        }
        edge->cost = amount_json(words_amount(words, "an edge's cost", &data->scale));
    }
}

/* The entries of param q so far. */
typedef struct PairCosts {
    Tuples tuples;
    uint8_t *listed; /* a bit for each edge, each of its ends, and each vertex to go on to */
    int unmatched;   /* entries whose other order has not come */
} PairCosts;

/* The bit for an edge and then another, or -1 if they do not meet in exactly one vertex. */
static int64_t bit_of(const TreeData *data, int one, int other) {
    const int64_t *a = data->edges[one].ends;
    const int64_t *b = data->edges[other].ends;
    for (int side = 0; side < 2 && one != other; side++) {
        if (a[side] == b[0] || a[side] == b[1]) {
            int64_t onward = b[0] + b[1] - a[side];
            return (2 * (int64_t)one + side) * data->vertex_count + onward - 1;
        }
    }
    return -1;
}

static bool is_listed(const PairCosts *costs, int64_t bit) {
    return costs->listed[bit / 8] >> bit % 8 & 1;
}

static void read_pair_cost(Words *words, TreeData *data, PairCosts *costs) {
    int64_t ends[4];
    ampl_key(words, ends, 4, "a vertex of a pair of edges");
    int one = find_edge(words, data, ends);
    int other = find_edge(words, data, ends + 2);
    int64_t cost = words_amount(words, "a pair's cost", &data->scale);
    int64_t bit = bit_of(data, one, other);
    if (bit < 0 && cost == 0) {
        return; /* as in a file that lists the whole matrix */
    }
    const char *fault = one == other ? "are one edge, which has no cost with itself"
                        : bit < 0 ? "have no common vertex, and only the adjacent problem is solved"
                        : cost < 0              ? "have a negative cost as a pair"
                        : is_listed(costs, bit) ? "are listed twice in this order"
                                                : NULL;
    if (fault) {
        reader_refuse(words->reader, FAULT_INVALID, words->previous_line, EDGE " and " EDGE " %s",
                      ends[0], ends[1], ends[2], ends[3], fault);
    }
    costs->listed[bit / 8] |= (uint8_t)(1U << bit % 8);
    costs->unmatched += is_listed(costs, bit_of(data, other, one)) ? -1 : 1;
    tuples_add(&costs->tuples, words, one, other, cost);
}

static void read_pair_costs(Words *words, void *context) {
    TreeData *data = context;
    int line = words->previous_line;
    int bytes = 2 * data->edge_count * data->vertex_count / 8 + 1;
    PairCosts costs = {.tuples.width = 3,
                       .listed = ARENA_NEW(words->reader->scratch, uint8_t, bytes)};
    while (ampl_has_entry(words)) {
        read_pair_cost(words, data, &costs);
    }
    if (costs.unmatched > 0) {
        reader_warn(
            words->reader,
            "line %d: param q lists %d of its pairs in one order only, and these are paid once",
            line, costs.unmatched);
    }
    data->pairs = tuples_finish(&costs.tuples, words->reader, line);
}

static json_t *edges_json(Reader *reader, const TreeData *data) {
    json_t *edges = reader_from_line(reader, json_array(), data->edge_count_line);
    for (int e = 0; e < data->edge_count; e++) {
        const ListedEdge *edge = &data->edges[e];
        if (!edge->cost) {
            reader_refuse(reader, FAULT_INVALID, edge->line, "edge " EDGE " has no cost in param c",
                          edge->ends[0], edge->ends[1]);
        }
        json_array_append_new(
            edges, json_pack("[iio]", (int)edge->ends[0] - 1, (int)edge->ends[1] - 1, edge->cost));
    }
    return edges;
}

json_t *ampl_tree_read(Reader *reader, Text text, int most_vertices, int most_edges) {
    static const Statement statements[] = {
        {"param n", read_vertex_count, .stage = 0}, {"param m", read_edge_count, .stage = 0},
        {"set Edges", read_edges, .stage = 1},      {"param c", read_costs, .stage = 2},
        {"param q", read_pair_costs, .stage = 2},   {0},
    };
    TreeData data = {
        .most_vertices = most_vertices, .most_edges = most_edges, .scale = scale_start()};
    ampl_read(reader, text, statements, &data);
    return json_pack("{sisoso}", "vertices", data.vertex_count, "edges", edges_json(reader, &data),
                     "pairs", data.pairs);
}
