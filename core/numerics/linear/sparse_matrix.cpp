#include "numerics/linear/sparse_matrix.h"

#include "numerics/linear/linear_solver.h"
#include "numerics/random.h"

namespace retort {

Vector SparseMatrix::times(const Vector& vector) const {
    Vector product = Vector::Zero(size());
    forEachEntry([&](int row, int column, double value) { product[row] += value * vector[column]; });
    return product;
}

SparseMatrix SparseMatrix::withColumnsScaled(const Vector& factors) const {
    SparseMatrix scaled = *this;
    shape->sparsity.forEachEntry([&](int entry, int /*row*/, int column) { scaled.values[entry] *= factors[column]; });
    return scaled;
}

SparseMatrix SparseMatrix::withRowsScaled(const Vector& factors) const {
    SparseMatrix scaled = *this;
    shape->sparsity.forEachEntry([&](int entry, int row, int /*column*/) { scaled.values[entry] *= factors[row]; });
    return scaled;
}

SparseMatrix SparseMatrix::inUnitsOf(const Vector& scale) const {
    // Powers of two scale without rounding, which would shift the slow eigenvalues of a stiff matrix.
    const Vector rounded = scale.unaryExpr([](double size) { return std::ldexp(1.0, std::ilogb(size)); });
    return withColumnsScaled(rounded).withRowsScaled(rounded.cwiseInverse());
}

SparseMatrix SparseMatrix::part(const std::vector<int>& kept) const {
    const Sparsity& whole = shape->sparsity;
    std::vector<int> placeOf(size(), -1);
    for (int i = 0; i < sizeOf(kept); ++i) {
        placeOf[kept[i]] = i;
    }
    Sparsity pattern;
    std::vector<double> entries;
    for (const int column : kept) {
        for (int entry = whole.columnStarts[column]; entry < whole.columnStarts[column + 1]; ++entry) {
            if (const int row = placeOf[whole.rows[entry]]; row >= 0) {
                pattern.rows.push_back(row);
                entries.push_back(values[entry]);
            }
        }
        pattern.columnStarts.push_back(pattern.entryCount());
    }
    return {std::make_shared<const SparseShape>(std::move(pattern)), toVector(entries)};
}

Matrix SparseMatrix::dense() const {
    Matrix matrix = Matrix::Zero(size(), size());
    forEachEntry([&matrix](int row, int column, double value) { matrix(row, column) = value; });
    return matrix;
}

double conditionOf(const SparseMatrix& matrix, const Factorisation& factors, const Vector& sizes) {
    return scaledMaxNorm(factors.solve(matrix.absolute().times(sizes).cwiseProduct(seededRandomVector(matrix.size()))),
                         sizes);
}

Vector seededRandomVector(int size, int seed) {
    RandomStream random(seed);
    Vector vector(size);
    for (double& component : vector) {
        component = random.between(-1, 1);
    }
    return vector;
}

} // namespace retort
