/* For the local search: the items in one bar, or the loose ones, and the trades between two such.
 */
#ifndef CLEAVE_PACKING_HOLDER_H
#define CLEAVE_PACKING_HOLDER_H

#include "solver/packing/model/instance.h"
#include "solver/support/meter.h"

typedef struct Piece {
    int kind;
    double weight;
} Piece;

/* The item of some set that arrives last, and what it may stick out of an open end by. */
typedef struct Latest {
    int arrival;
    int64_t overhang;
} Latest;

/* Up to two of a holder's pieces. */
typedef struct Lot {
    int count;
    int places[2]; /* falling */
    int64_t size;
    double weight;
    Latest own;
    Latest others; /* among the holder's other pieces */
} Lot;

typedef struct Holder {
    VECTOR(Piece) pieces;
    VECTOR(Lot) lots; /* the first is empty */
    int64_t load;
} Holder;

/* What all holders share. */
typedef struct Market {
    const Instance *instance;
    Arena *arena;
    Meter *meter;
    ClassTally classes;
} Market;

/* Call after the pieces or their weights change. */
void holder_list_lots(Market *market, Holder *holder);

/* The bar's waste if it gave `out` and got `in`, classes aside. It is negative if that is no bar.
 */
static inline int64_t waste_after(const Instance *instance, const Holder *bar, const Lot *out,
                                  const Lot *in) {
    Latest last = in->own.arrival > out->others.arrival ? in->own : out->others;
    int64_t room = instance->bars->capacity - bar->load + out->size - in->size + last.overhang;
    return instance->rule == RULE_COVER ? -room : room;
}

/* Whether the bar's classes would be few enough if it gave `out` and got `in` from `source`. */
bool classes_allow(Market *market, const Holder *bar, const Lot *out, const Holder *source,
                   const Lot *in);

void holders_trade(Market *market, Holder *first, const Lot *from_first, Holder *second,
                   const Lot *from_second);

#endif
