/* A knapsack with conflicts as AMPL data: param n, param c, the table `param : V : p w` and set E.
 */
#ifndef CLEAVE_SCHEMA_FILES_PAIRWISE_AMPL_KNAPSACK_H
#define CLEAVE_SCHEMA_FILES_PAIRWISE_AMPL_KNAPSACK_H

#include "schema/wire/text.h"

/* The fields of the problem, which may have up to `most_items`. */
json_t *ampl_knapsack_read(Reader *reader, Text text, int most_items);

#endif
