#pragma once

#include "numerics/linear/matrix.h"

namespace retort {

/// A proper orthogonal decomposition.
struct PodBasis {
    Vector mean;
    Vector energies; ///< The variance along each mode, falling. Those that are lost in rounding are left out.
    Matrix modes;    ///< Columns that are orthonormal in the weights.
};

/// `snapshots` has one a column.
PodBasis podOf(const Matrix& snapshots, const Vector& weights);

} // namespace retort
