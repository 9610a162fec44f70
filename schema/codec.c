#include "schema/codec.h"

void codec_limit_objective(const Value *blamed, Wide reach) {
    if (reach > MAX_EXACT) {
        value_refuse(blamed,
                     "could take the objective to %.3g of its smallest steps, and the limit is "
                     "2^53, past which JSON clients round: use a larger unit or fewer decimals",
                     (double)reach);
    }
}
