/* The layout of Billionnet and Soutif, "An exact method based on Lagrangian decomposition for the
 * 0-1 quadratic knapsack problem": a name, the number of items, their profits, the upper triangle
 * of the pairs' profits by rows, 0, the capacity, the weights, and comments. */
#ifndef CLEAVE_SCHEMA_FILES_PAIRWISE_BILLIONNET_H
#define CLEAVE_SCHEMA_FILES_PAIRWISE_BILLIONNET_H

#include "schema/wire/text.h"

/* The fields of the problem, which may have up to `most_items`. */
json_t *billionnet_read(Reader *reader, Text text, int most_items);

#endif
