#pragma once

#include <sundials/sundials_nvector.h>

namespace retort::sundials {

/// Debian builds SUNDIALS without optimisation, its loops over vectors too.
/// This gives a serial vector, and all that are cloned from it, compiled ones in their place.
void speedUp(N_Vector vector);

} // namespace retort::sundials
