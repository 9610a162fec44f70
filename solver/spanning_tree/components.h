/* Union and find, over the vertices. */
#ifndef CLEAVE_SPANNING_TREE_COMPONENTS_H
#define CLEAVE_SPANNING_TREE_COMPONENTS_H

#include <stdbool.h>

static inline void components_reset(int *parent, int count) {
    for (int v = 0; v < count; v++) {
        parent[v] = v;
    }
}

static inline int component_of(int *parent, int vertex) {
    while (parent[vertex] != vertex) {
        vertex = parent[vertex] = parent[parent[vertex]];
    }
    return vertex;
}

/* Returns whether the two were apart. */
static inline bool components_join(int *parent, int a, int b) {
    a = component_of(parent, a);
    b = component_of(parent, b);
    parent[a] = b;
    return a != b;
}

#endif
