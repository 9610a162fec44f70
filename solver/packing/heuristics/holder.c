#include "solver/packing/heuristics/holder.h"

enum { MOST_PAIRED = 12 /* only so many of a holder's pieces are traded in pairs */ };

static bool lot_has(const Lot *lot, int place) {
    return (lot->count > 0 && lot->places[0] == place) ||
           (lot->count > 1 && lot->places[1] == place);
}

static void add_lot(Market *market, Holder *holder, Lot lot) {
    const Instance *instance = market->instance;
    for (int i = 0; i < lot.count; i++) {
        Piece piece = holder->pieces.at[lot.places[i]];
        lot.size += size_of(instance, piece.kind);
        lot.weight += piece.weight;
    }
    lot.own.arrival = lot.others.arrival = -1;
    for (int i = 0; i < holder->pieces.count && instance->rule == RULE_OPEN_END; i++) {
        const Kind *kind = &instance->kinds.at[holder->pieces.at[i].kind];
        Latest *latest = lot_has(&lot, i) ? &lot.own : &lot.others;
        if (kind->arrival > latest->arrival) {
            *latest = (Latest){kind->arrival, kind->size - kind->foot};
        }
    }
    VECTOR_PUSH(market->arena, holder->lots, lot);
}

void holder_list_lots(Market *market, Holder *holder) {
    holder->lots.count = 0;
    holder->load = 0;
    add_lot(market, holder, (Lot){0});
    for (int first = 0; first < holder->pieces.count; first++) {
        holder->load += size_of(market->instance, holder->pieces.at[first].kind);
        add_lot(market, holder, (Lot){.count = 1, .places = {first}});
        for (int second = 0; second < first && first < MOST_PAIRED; second++) {
            add_lot(market, holder, (Lot){.count = 2, .places = {first, second}});
        }
    }
    meter_spend(market->meter, 12 * (int64_t)holder->lots.count);
}

bool classes_allow(Market *market, const Holder *bar, const Lot *out, const Holder *source,
                   const Lot *in) {
    bool allowed = true;
    for (int change = 1; change >= -1 && market->instance->rule == RULE_CLASSES; change -= 2) {
        for (int i = 0; i < bar->pieces.count; i++) {
            if (!lot_has(out, i)) {
                class_tally_change(&market->classes, market->instance, bar->pieces.at[i].kind,
                                   change);
            }
        }
        for (int i = 0; i < in->count; i++) {
            int kind = source->pieces.at[in->places[i]].kind;
            allowed &=
                class_tally_change(&market->classes, market->instance, kind, change) || change < 0;
        }
        meter_spend(market->meter, 3 * (int64_t)bar->pieces.count);
    }
    return allowed;
}

/* The later place goes first, so the earlier one does not move. */
static void take_lot(Holder *holder, const Lot *lot, Piece *pieces) {
    for (int i = 0; i < lot->count; i++) {
        pieces[i] = holder->pieces.at[lot->places[i]];
        holder->pieces.at[lot->places[i]] = holder->pieces.at[--holder->pieces.count];
    }
}

void holders_trade(Market *market, Holder *first, const Lot *from_first, Holder *second,
                   const Lot *from_second) {
    Holder *holders[] = {first, second};
    Lot lots[] = {*from_first, *from_second};
    Piece pieces[2][2];
    for (int side = 0; side < 2; side++) {
        take_lot(holders[side], &lots[side], pieces[side]);
    }
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < lots[!side].count; i++) {
            VECTOR_PUSH(market->arena, holders[side]->pieces, pieces[!side][i]);
        }
        holder_list_lots(market, holders[side]);
    }
}
