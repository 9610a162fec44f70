/* The codec of sums of linear ratios. */
#ifndef CLEAVE_SCHEMA_CODECS_RATIOS_H
#define CLEAVE_SCHEMA_CODECS_RATIOS_H

#include "schema/codec.h"

extern const Codec SUM_OF_RATIOS_CODEC;

#endif
