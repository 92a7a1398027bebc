#include "numerics/eigenvalues/shift_invert.h"

#include "numerics/eigenvalues/lapack.h"
#include "numerics/linear/sparse_solver.h"

namespace retort {
namespace {

using Complex = std::complex<double>;

constexpr int firstArnoldiSteps = 14;
constexpr double convergedResidual = 1e-8;
constexpr double trustedRadiusFraction = 0.9;
/// An eigenvalue that is this many times nearer to the shift than the others hides them in its rounding error.
constexpr double swampingRatio = 1e5;

/// An approximate eigenvalue of the inverse.
struct RitzValue {
    Complex value;
    double residual = 0;
};

/// The Ritz values by descending modulus. `remainder` is the entry below the last column of the Hessenberg matrix.
std::vector<RitzValue> ritzValuesOf(const ComplexMatrix& hessenberg, double remainder) {
    const auto system = lapack::hessenbergEigensystem(hessenberg);
    std::vector<RitzValue> values(system ? hessenberg.rows() : 0);
    for (int i = 0; i < sizeOf(values); ++i) {
        values[i] = {system->values[i], remainder * std::abs(system->vectors(sizeOf(values) - 1, i))};
    }
    std::ranges::sort(values, std::greater(), [](const RitzValue& ritz) { return std::abs(ritz.value); });
    return values;
}

EigenvalueDisc discOf(const std::vector<RitzValue>& values, Complex centre) {
    EigenvalueDisc disc{centre, values.empty() ? 0 : infinity, {}, notANumber};
    for (const auto& [value, residual] : values) {
        const double error = residual + 10 * machineEpsilon * std::abs(values.front().value);
        if (error <= convergedResidual * std::abs(value)) {
            disc.found.push_back(centre + 1.0 / value);
        } else if (const double reach = trustedRadiusFraction / (std::abs(value) + error); reach < disc.radius) {
            disc.radius = reach;
            disc.nearestUnconverged = centre + 1.0 / value;
        }
    }
    return disc;
}

Vector orthogonalise(const Matrix& basis, int count, Vector& vector) {
    Vector coefficients = basis.leftCols(count).transpose() * vector;
    vector -= basis.leftCols(count) * coefficients;
    return coefficients;
}

/// The complex Gram-Schmidt step works on the real and imaginary parts, since Eigen's real products are several times
/// faster than its complex ones.
ComplexVector orthogonalise(const ComplexMatrix& basis, int count, ComplexVector& vector) {
    const Eigen::Index size = 2 * vector.size();
    const Eigen::Map<const Matrix> parts(reinterpret_cast<const double*>(basis.data()), size, count);
    Eigen::Map<Vector> own(reinterpret_cast<double*>(vector.data()), size);
    Vector rotated(size);
    for (Eigen::Index i = 0; i < size; i += 2) {
        rotated[i] = own[i + 1];
        rotated[i + 1] = -own[i];
    }
    const Vector real = parts.transpose() * own;
    const Vector imaginary = parts.transpose() * rotated;
    own -= parts * real;
    rotated = parts * imaginary;
    for (Eigen::Index i = 0; i < size; i += 2) {
        own[i] += rotated[i + 1];
        own[i + 1] -= rotated[i];
    }
    ComplexVector coefficients(count);
    coefficients.real() = real;
    coefficients.imag() = imaginary;
    return coefficients;
}

template <class Scalar>
class Arnoldi {
public:
    Arnoldi(const SparseLu<Scalar>& solver, int size, int maxSteps)
        : solver_(solver), basis_(size, maxSteps + 1), hessenberg_(Block::Zero(maxSteps + 1, maxSteps)) {
        basis_.col(0) = solver.solve(seededRandomVector(size).cast<Scalar>()).normalized();
    }

    bool hasEnded() const { return steps_ == hessenberg_.cols() || isInvariant_; }

    /// Empty if the solves overflow.
    std::vector<RitzValue> ritzValuesAfter(int steps) {
        while (steps_ < steps && !hasEnded()) {
            step();
        }
        return hessenberg_.allFinite()
                   ? ritzValuesOf(hessenberg_.topLeftCorner(steps_, steps_).template cast<Complex>(),
                                  std::abs(hessenberg_(steps_, steps_ - 1)))
                   : std::vector<RitzValue>();
    }

private:
    using Block = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;
    using Column = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>;

    void step() {
        Column next = solver_.solve(basis_.col(steps_));
        const double size = next.norm();
        // One Gram-Schmidt pass leaves errors as large as what was cancelled. A second removes them.
        for (int pass = 0; pass < 2; ++pass) {
            hessenberg_.col(steps_).head(steps_ + 1) += orthogonalise(basis_, steps_ + 1, next);
        }
        const double rest = next.norm();
        hessenberg_(steps_ + 1, steps_) = rest;
        isInvariant_ = !(rest > 1e-30 * size);
        basis_.col(++steps_) = next * (1 / rest);
    }

    const SparseLu<Scalar>& solver_;
    Block basis_;
    Block hessenberg_;
    int steps_ = 0;
    bool isInvariant_ = false;
};

/// If the shift is on an eigenvalue or too near one, the disc has radius 0 and a better centre for another attempt.
template <class Scalar>
EigenvalueDisc searchDisc(const SparseMatrix& matrix, Scalar shift, int maxSteps,
                          const std::function<bool(const EigenvalueDisc&)>& isEnough) {
    EigenvalueDisc retry{
        shift + 1e-13 * matrix.values.cwiseAbs().maxCoeff() + 1e-3 * std::abs(shift), 0, {}, notANumber};
    SparseLu<Scalar> solver;
    if (!solver.factor(matrix, shift)) {
        return retry;
    }
    Arnoldi<Scalar> arnoldi(solver, matrix.size(), std::min(maxSteps, matrix.size()));
    for (int steps = firstArnoldiSteps;; steps *= 2) {
        const std::vector<RitzValue> values = arnoldi.ritzValuesAfter(steps);
        if (values.empty()) {
            return retry;
        }
        const double third = std::abs(values[std::min(2, sizeOf(values) - 1)].value);
        if (std::abs(values.front().value) > swampingRatio * third) {
            retry.centre = shift + 0.03 / third;
            return retry;
        }
        if (EigenvalueDisc disc = discOf(values, shift); arnoldi.hasEnded() || isEnough(disc)) {
            return disc;
        }
    }
}

} // namespace

EigenvalueDisc eigenvaluesAround(const SparseMatrix& matrix, Complex shift, int maxSteps,
                                 const std::function<bool(const EigenvalueDisc&)>& isEnough) {
    EigenvalueDisc disc{shift};
    for (int attempt = 0; attempt < 5 && disc.radius == 0; ++attempt) {
        disc = shift.imag() == 0 ? searchDisc(matrix, disc.centre.real(), maxSteps, isEnough)
                                 : searchDisc(matrix, disc.centre, maxSteps, isEnough);
    }
    return disc;
}

} // namespace retort
