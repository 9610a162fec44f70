/* The engine's own bounded revised simplex. It keeps its factorisation from one solve to the next,
 * and finds for itself what was added to the model or changed in it. */
#ifndef CLEAVE_ENGINE_LP_NATIVE_H
#define CLEAVE_ENGINE_LP_NATIVE_H

#include "solver/engine/lp/model.h"

typedef struct Simplex Simplex;

/* Lives in the model's arena. */
Simplex *native_create(Model *model);

/* To be called when someone else changes the basis, or deletes rows. */
void native_forget_basis(Simplex *simplex);

/* To be called before the model loses these columns. */
void native_delete_columns(Simplex *simplex, const bool *doomed);

/* Makes the model's basis a regular one of the right size, with as few changes as it can. */
void native_mend_basis(Simplex *simplex);

/* Starts from the model's basis. Unless it fails, it leaves the last basis and its results there.
 */
LpStatus native_solve(Simplex *simplex, Limits limits);

#endif
