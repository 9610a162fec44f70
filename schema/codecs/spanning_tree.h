/* The codec of the adjacent quadratic spanning tree. */
#ifndef CLEAVE_SCHEMA_CODECS_SPANNING_TREE_H
#define CLEAVE_SCHEMA_CODECS_SPANNING_TREE_H

#include "schema/codec.h"

extern const Codec QUADRATIC_SPANNING_TREE_CODEC;

#endif
