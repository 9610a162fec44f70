/* The codecs of the two knapsacks. */
#ifndef CLEAVE_SCHEMA_CODECS_KNAPSACK_H
#define CLEAVE_SCHEMA_CODECS_KNAPSACK_H

#include "schema/codec.h"

extern const Codec QUADRATIC_KNAPSACK_CODEC;
extern const Codec CONFLICT_KNAPSACK_CODEC;

#endif
