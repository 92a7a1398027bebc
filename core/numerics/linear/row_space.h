#pragma once

#include "numerics/linear/echelon.h"

#include <memory>

namespace retort {

/// The space that independent sparse rows U span, through the Cholesky factors of U U'. Rows that come out of an
/// elimination with large pivots keep that matrix well conditioned, however unequal their entries (Peters and
/// Wilkinson 1970). One thread at a time may use it.
class RowSpace {
public:
    /// Throws MethodError if the rows are not independent.
    RowSpace(const std::vector<SparseRow>& rows, int columns);
    RowSpace(const RowSpace&) = delete;
    RowSpace& operator=(const RowSpace&) = delete;
    ~RowSpace();

    /// The weights of the rows whose combination v is the shortest with U v = `products`.
    Vector weightsFor(const Vector& products) const;
    Vector combination(const Vector& weights) const;
    Vector projection(const Vector& vector) const;

    /// The squared norm of a vector's projection on the space, and its squared distance from the space. The first is
    /// exactly zero where only rounding error is left. Their cost depends on the vector's entries, not on the size of
    /// the space.
    double squaredProjection(const SparseRow& vector) const;
    double squaredDistance(const SparseRow& vector) const;

private:
    struct Factors;
    std::unique_ptr<Factors> factors_;
};

} // namespace retort
