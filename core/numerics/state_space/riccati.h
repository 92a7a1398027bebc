#pragma once

#include "numerics/linear/matrix.h"

#include <optional>

namespace retort {

/// The stabilising solution P of the algebraic Riccati equation A'P + PA - PGP + Q = 0, for which A - GP is stable.
/// Nothing if there is none. With G = 0 this is Lyapunov's equation.
std::optional<Matrix> solveRiccati(const Matrix& a, const Matrix& g, const Matrix& q);

} // namespace retort
