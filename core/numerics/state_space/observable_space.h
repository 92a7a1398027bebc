#pragma once

#include "numerics/linear/matrix.h"

namespace retort {

/// Orthonormal bases of the observable and unobservable subspaces of x' = A x, y = C x.
struct ObservableSpace {
    Matrix observable;
    Matrix unobservable;
    bool isRankCertain = true; ///< If false, rounding error may have decided the rank.

    int rank() const { return static_cast<int>(observable.cols()); }
};

/// Builds an orthonormal basis of the Krylov space of C', A'C'..., so no power of A is formed. A new direction counts
/// if it stays the same when the entries of A and C are perturbed in their twelfth digit. Unlike a threshold, that test
/// does not depend on units, and keeps a slow mode beside a fast one.
ObservableSpace observableSpaceOf(const Matrix& a, const Matrix& c);

/// Whether x' = A x is asymptotically stable, by more than rounding error, on the invariant subspace that these
/// orthonormal columns span.
bool isStableOnSubspace(const Matrix& a, const Matrix& space);

} // namespace retort
