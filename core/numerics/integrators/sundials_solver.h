#pragma once

#include "numerics/integrators/integrator.h"

#include <sundials/sundials_linearsolver.h>

namespace retort::sundials {

/// The linear solver of CVODES and IDAS, for a dense or a sparse matrix of this pattern. The caller frees it, and what
/// it is given must outlive it. It differs from those of SUNDIALS in two ways:
/// - It chooses its pivots anew at each factorisation. SUNDIALS keeps KLU's first ones, and fails if one turns zero.
/// - It measures each unknown by its tolerance at `states`. Otherwise the pivot of a tiny state may be taken from the
///   row of a large one, whose rounding then swamps it.
SUNLinearSolver makeLinearSolver(const Sparsity& sparsity, const Tolerances& tolerances, N_Vector states,
                                 SUNContext context);

} // namespace retort::sundials
