#include "numerics/eigenvalues/product_eigenvalues.h"

#include "support/basics.h"

namespace retort {
namespace {

/// The eigenvalues of the product of one diagonal block of each factor.
EigenvalueList ofBlock(const std::vector<Matrix>& factors, int first, int size) {
    Matrix product = Matrix::Identity(size, size);
    double logSize = 0;
    for (const Matrix& factor : factors) {
        product = factor.block(first, first, size, size) * product;
        const double largest = std::max(product.cwiseAbs().maxCoeff(), 1e-300);
        product /= largest;
        logSize += std::log(largest);
    }
    EigenvalueList values = sortedEigenvalues(product);
    for (std::complex<double>& value : values) {
        value *= std::exp(std::clamp(logSize, -690.0, 690.0));
    }
    return values;
}

/// Gram-Schmidt, done twice for each column: leaves the orthonormal factor in `matrix` and returns the triangular one.
Matrix triangularize(Matrix& matrix) {
    Matrix triangle = Matrix::Zero(matrix.cols(), matrix.cols());
    for (int column = 0; column < matrix.cols(); ++column) {
        for (int pass = 0; pass < 2 * column; ++pass) {
            const double projection = matrix.col(pass % column).dot(matrix.col(column));
            matrix.col(column) -= projection * matrix.col(pass % column);
            triangle(pass % column, column) += projection;
        }
        triangle(column, column) = matrix.col(column).norm();
        matrix.col(column) /= triangle(column, column);
    }
    return triangle;
}

/// Orthogonal iteration makes the factors triangular. The rotation from the last basis back to the first is then block
/// diagonal, with a block for each group of eigenvalues of similar modulus.
EigenvalueList byOrthogonalIteration(const std::vector<Matrix>& factors) {
    const auto size = static_cast<int>(factors.front().rows());
    std::vector<Matrix> triangles(factors.size() + 1);
    Matrix basis = Matrix::Identity(size, size) + Matrix::Constant(size, size, 0.137);
    triangularize(basis);
    for (int sweep = 0; sweep < 5; ++sweep) {
        const Matrix start = basis;
        for (int i = 0; i < sizeOf(factors); ++i) {
            basis = factors[i] * basis;
            triangles[i] = triangularize(basis);
        }
        triangles.back() = start.transpose() * basis;
    }
    EigenvalueList values;
    for (int first = 0, end = 1; end <= size; ++end) {
        if (triangles.back().bottomLeftCorner(size - end, end).norm() < 1e-10) {
            std::ranges::copy(ofBlock(triangles, first, end - first), std::back_inserter(values));
            first = end;
        }
    }
    return values;
}

} // namespace

EigenvalueList productEigenvalues(const std::vector<Matrix>& factors) {
    const auto size = static_cast<int>(factors.front().rows());
    EigenvalueList values = ofBlock(factors, 0, size);
    if (size > 1 && std::ranges::any_of(values, [](std::complex<double> value) { return std::abs(value) > 1e5; })) {
        values = byOrthogonalIteration(factors);
    }
    std::ranges::stable_sort(values, std::greater(), [](std::complex<double> value) { return std::abs(value); });
    return sizeOf(values) == size ? values : EigenvalueList();
}

} // namespace retort
