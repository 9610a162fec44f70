/* The way from a problem's stock to an instance's bars, and back. */
#ifndef CLEAVE_PACKING_STOCK_H
#define CLEAVE_PACKING_STOCK_H

#include "solver/packing/model/model.h"

/* Sets the instance's bars and the model's cost unit and stock. The kinds must be known. */
void stock_to_bars(Model *model);

/* The plan with each pattern's tag a kind of stock, within the quantities of each. */
Plan stock_assign(const Model *model, const Plan *plan, Arena *arena);

#endif
