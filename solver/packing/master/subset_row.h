/* Subset-row cuts (Jepsen, Petersen, Spoorendonk and Pisinger). Of three items that are each wanted
 * once, at most one bar holds two or more. */
#ifndef CLEAVE_PACKING_SUBSET_ROW_H
#define CLEAVE_PACKING_SUBSET_ROW_H

/* The Separator whose state is a Master. */
int separate_subset_rows(void *state);

#endif
