/* Branch and bound on cells of ratios and denominators, under McCormick's envelopes. */
#ifndef CLEAVE_RATIOS_ENVELOPE_H
#define CLEAVE_RATIOS_ENVELOPE_H

#include "solver/ratios/descent.h"

void ratios_envelope(const Instance *instance, Descent *descent);

#endif
