/* Doubles to text and back, without loss. The results are those of strtod and printf, which are
 * called only for unusual numbers, as they take ten times as long as whole-number arithmetic. */
#ifndef CLEAVE_SCHEMA_WIRE_REAL_H
#define CLEAVE_SCHEMA_WIRE_REAL_H

#include <stddef.h>

enum { REAL_TEXT_SIZE = 32 };

/* Reads a JSON number that some other character follows, and returns its end, or NULL if it is
 * none. A number too large for a double is read as an infinity. */
const char *real_scan(const char *at, double *real);

/* Writes the shortest text that reads back as the finite `real`, and returns its length. */
size_t real_format(double real, char text[REAL_TEXT_SIZE]);

#endif
