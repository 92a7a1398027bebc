#pragma once

#include "numerics/linear/matrix.h"

namespace retort {

/// A proper orthogonal decomposition.
struct PodBasis {
    Vector mean;
    Vector energies; ///< The variance along each mode, descending. Modes lost in rounding error are left out.
    Matrix modes;    ///< The columns are orthonormal in the weighted inner product.
};

/// Each column of `snapshots` is one snapshot.
PodBasis podOf(const Matrix& snapshots, const Vector& weights);

} // namespace retort
