#pragma once

#include "numerics/linear/matrix.h"
#include "numerics/linear/sparsity.h"

#include <memory>

namespace retort {

struct Band;

/// A pattern that includes the diagonal, with KLU's ordering of it. It may be shared between threads.
struct SparseShape {
    explicit SparseShape(Sparsity pattern);

    Sparsity sparsity;
    std::shared_ptr<void> ordering;
    std::shared_ptr<const Band> band; ///< Null unless the pattern has a narrow band.
};

struct SparseMatrix {
    std::shared_ptr<const SparseShape> shape;
    Vector values;

    int size() const { return shape->sparsity.size(); }

    /// Calls visit(row, column, value) for every entry.
    template <class Visitor>
    void forEachEntry(const Visitor& visit) const {
        shape->sparsity.forEachEntry([&](int entry, int row, int column) { visit(row, column, values[entry]); });
    }

    Vector times(const Vector& vector) const;
    SparseMatrix absolute() const { return {shape, values.cwiseAbs()}; }
    SparseMatrix withColumnsScaled(const Vector& factors) const;
    SparseMatrix withRowsScaled(const Vector& factors) const;

    /// D^-1 A D for D = diag(scale), which has the same eigenvalues.
    SparseMatrix inUnitsOf(const Vector& scale) const;

    /// The submatrix of the rows and columns with these ascending indices.
    SparseMatrix part(const std::vector<int>& kept) const;
    Matrix dense() const;
};

/// A sparse matrix with one further column, such as the Jacobian of a curve.
struct SparseJacobian {
    SparseMatrix square;
    Vector lastColumn;
};

class Factorisation;

/// An estimate of Skeel's condition number, |A^-1| |A|, for unknowns of these sizes.
double conditionOf(const SparseMatrix& matrix, const Factorisation& factors, const Vector& sizes);

/// A reproducible random vector with components in [-1, 1], such as iterations need for a start.
Vector seededRandomVector(int size, int seed = 1);

} // namespace retort
