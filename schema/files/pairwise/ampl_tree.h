/* A quadratic spanning tree as AMPL data: param n, param m, set Edges, param c and param q. */
#ifndef CLEAVE_SCHEMA_FILES_PAIRWISE_AMPL_TREE_H
#define CLEAVE_SCHEMA_FILES_PAIRWISE_AMPL_TREE_H

#include "schema/wire/text.h"

/* The fields of the problem, whose vertices and edges count from 0. */
json_t *ampl_tree_read(Reader *reader, Text text, int most_vertices, int most_edges);

#endif
