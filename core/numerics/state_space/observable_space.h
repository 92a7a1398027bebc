#pragma once

#include "numerics/linear/matrix.h"

namespace retort {

/// Orthonormal bases of what y = C x tells of the state of x' = A x, and of what it does not.
struct ObservableSpace {
    Matrix seen;
    Matrix hidden;
    bool isClear = true; ///< Otherwise rounding may have decided the rank.

    int rank() const { return static_cast<int>(seen.cols()); }
};

/// Spans C', A'C'... with orthogonal vectors, so no power of A is formed. A new direction counts if it stays put when
/// the entries of A and C change in their twelfth digit. Unlike a threshold, that test knows nothing of units, and
/// keeps a slow mode beside a fast one.
ObservableSpace observableSpaceOf(const Matrix& a, const Matrix& c);

/// Whether all motion of x' = A x within these orthonormal columns dies out, by more than rounding. The motion must
/// stay among them.
bool diesOut(const Matrix& a, const Matrix& space);

} // namespace retort
