#pragma once

#include "numerics/linear/matrix.h"

#include <optional>

namespace retort {

/// The P of A'P + PA - PGP + Q = 0 that makes A - GP stable; nothing if there is none. With G = 0 this is Lyapunov's
/// equation.
std::optional<Matrix> solveRiccati(const Matrix& a, const Matrix& g, const Matrix& q);

} // namespace retort
