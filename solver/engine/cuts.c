#include "solver/engine/cuts.h"

#include <math.h>

static const double LEAST_EFFICACY = 1e-4;

/* Only so many of the latest cuts are looked at again. */
enum { MOST_RECALLED = 5000, RETIRED_SHARE = 8 };

Cuts cuts_of(Solver *solver, Arena *arena, Lp *lp, const double *values) {
    return (Cuts){
        .solver = solver, .arena = arena, .lp = lp, .values = values, .pool.arena = arena};
}

static void add_row(Cuts *cuts, Sparse row, int id) {
    VECTOR_RESERVE(cuts->arena, cuts->indices, row.count);
    VECTOR_RESERVE(cuts->arena, cuts->coefficients, row.count);
    for (int i = 0; i < row.count; i++) {
        cuts->indices.at[i] = row.terms[i].index;
        cuts->coefficients.at[i] = (double)row.terms[i].value;
    }
    lp_add_row(cuts->lp, -INFINITY, (double)row.tag,
               (LpVector){row.count, cuts->indices.at, cuts->coefficients.at});
    VECTOR_PUSH(cuts->arena, cuts->rows, (CutRow){.id = id});
}

void cuts_add_lasting(Cuts *cuts, Sparse row) {
    add_row(cuts, row, LASTING_ROW);
}

bool cuts_add(Cuts *cuts, Sparse cut) {
    int id = pool_add(&cuts->pool, cut);
    if (id == cuts->in_lp.count) {
        VECTOR_PUSH(cuts->arena, cuts->in_lp, false);
    }
    if (cuts->in_lp.at[id]) {
        return false;
    }
    cuts->in_lp.at[id] = true;
    add_row(cuts, cut, id);
    return true;
}

double cuts_efficacy(const Cuts *cuts, Sparse cut) {
    double excess = (double)-cut.tag;
    double norm = 0;
    for (int i = 0; i < cut.count; i++) {
        double coefficient = (double)cut.terms[i].value;
        excess += coefficient * cuts->values[cut.terms[i].index];
        norm += coefficient * coefficient;
    }
    meter_spend(&cuts->solver->meter, 5 + 2 * (int64_t)cut.count);
    return excess > 0 && norm > 0 ? excess / sqrt(norm) : 0;
}

bool cuts_offer(Cuts *cuts, Sparse cut) {
    return cuts_efficacy(cuts, cut) > LEAST_EFFICACY && cuts_add(cuts, cut);
}

int cuts_recall(Cuts *cuts, int limit) {
    int added = 0;
    int last = pool_size(&cuts->pool) - 1;
    for (int id = last; id >= 0 && id > last - MOST_RECALLED && added < limit; id--) {
        added += !cuts->in_lp.at[id] && cuts_offer(cuts, pool_get(&cuts->pool, id));
    }
    return added;
}

void cuts_age(Cuts *cuts) {
    for (int r = 0; r < cuts->rows.count; r++) {
        CutRow *row = &cuts->rows.at[r];
        row->age = row->id != LASTING_ROW && lp_row_is_basic(cuts->lp, r) ? row->age + 1 : 0;
    }
}

void cuts_retire(Cuts *cuts, int age) {
    bool *doomed = ARENA_NEW(cuts->arena, bool, cuts->rows.count);
    int count = 0;
    for (int r = 0; r < cuts->rows.count; r++) {
        doomed[r] = cuts->rows.at[r].age > age && lp_row_is_basic(cuts->lp, r);
        count += doomed[r];
    }
    if (RETIRED_SHARE * count > cuts->rows.count) {
        lp_delete_rows(cuts->lp, doomed);
        int kept = 0;
        for (int r = 0; r < cuts->rows.count; r++) {
            if (doomed[r]) {
                cuts->in_lp.at[cuts->rows.at[r].id] = false;
            } else {
                cuts->rows.at[kept++] = cuts->rows.at[r];
            }
        }
        cuts->rows.count = kept;
    }
    arena_free(cuts->arena, doomed);
}
