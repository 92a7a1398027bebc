#include "numerics/linear/eigenvalues.h"

#include "numerics/eigenvalues/lapack.h"
#include "numerics/linear/linear_solver.h"
#include "numerics/random.h"
#include "support/basics.h"

namespace retort {
namespace {

using Eigenvalues = std::vector<std::complex<double>>;

/// The eigenvalues of a balanced matrix by rising modulus.
Eigenvalues byModulus(const Matrix& matrix) {
    const ComplexVector found = lapack::eigenvalues(matrix).value_or(ComplexVector());
    Eigenvalues values(found.begin(), found.end());
    std::ranges::sort(values, {}, [](std::complex<double> value) { return std::abs(value); });
    return values;
}

/// The QR iteration errs by a rounding of the largest eigenvalue, which can swamp the smallest. Those are the largest
/// of the inverse, so they are taken from there.
void refineSlowModes(const Matrix& matrix, Eigenvalues& values) {
    const double slow = 1e-7 * std::abs(values.back());
    LinearSolver solver;
    if (std::abs(values.front()) >= slow || !solver.factor(matrix)) {
        return;
    }
    Matrix inverse = solver.inverse();
    if (!inverse.allFinite()) {
        return;
    }
    balance(inverse);
    const Eigenvalues reciprocals = byModulus(inverse);
    if (reciprocals.empty()) {
        return;
    }
    const double equallyAccurate = std::sqrt(std::abs(values.back()) / std::abs(reciprocals.back()));
    for (int i = 0; i < sizeOf(values); ++i) {
        const std::complex<double> refined = 1.0 / reciprocals[sizeOf(values) - 1 - i];
        if (!(std::abs(refined) < std::min(slow, equallyAccurate))) {
            break;
        }
        values[i] = refined;
    }
}

} // namespace

Vector balance(Matrix& matrix) {
    Vector scales = Vector::Ones(matrix.rows());
    bool changed = true;
    for (int sweep = 0; changed && sweep < 50; ++sweep) {
        changed = false;
        for (Eigen::Index i = 0; i < matrix.rows(); ++i) {
            // Counting the diagonal shrinks a one-way coupling down to it, and no further.
            const double column = matrix.col(i).lpNorm<1>();
            const double row = matrix.row(i).lpNorm<1>();
            if (column == 0 || row == 0 || (column < 4 * row && row < 4 * column)) {
                continue;
            }
            // A power of two scales without rounding.
            const double factor = std::exp2(std::round(0.5 * (std::log2(row) - std::log2(column))));
            matrix.col(i) *= factor;
            matrix.row(i) /= factor;
            scales[i] *= factor;
            changed = true;
        }
    }
    return scales;
}

Eigenvalues sortedEigenvalues(Matrix matrix) {
    if (!matrix.allFinite()) {
        return {};
    }
    balance(matrix);
    Eigenvalues values = byModulus(matrix);
    if (!values.empty()) {
        refineSlowModes(matrix, values);
    }
    sortRightmostFirst(values);
    return values;
}

void sortRightmostFirst(Eigenvalues& values) {
    std::ranges::sort(values, [](std::complex<double> a, std::complex<double> b) {
        return a.real() != b.real() ? a.real() > b.real() : a.imag() > b.imag();
    });
}

ComplexVector eigenvectorOf(Matrix matrix, std::complex<double> eigenvalue, double size) {
    RandomStream random(1);
    ComplexVector vector(matrix.rows());
    for (std::complex<double>& component : vector) {
        component = {random.uniform(), random.uniform()};
    }
    // Inverse iteration; the shift misses the eigenvalue slightly so that the system stays solvable.
    matrix.diagonal().array() -= eigenvalue.real() + 1e-9 * size;
    for (int iteration = 0; iteration < 2; ++iteration) {
        vector = solveShifted(matrix, -eigenvalue.imag(), vector).normalized();
    }
    return vector;
}

} // namespace retort
