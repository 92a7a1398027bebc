#include "numerics/linear/shift_invert.h"

#include "numerics/eigenvalues/lapack.h"
#include "numerics/linear/sparse_solver.h"

namespace retort {
namespace {

using Complex = std::complex<double>;

constexpr int firstSteps = 14;
constexpr double convergedResidual = 1e-8;
constexpr double trustedShare = 0.9;
/// An eigenvalue that is this much nearer than the others drowns them in its rounding.
constexpr double swampingRatio = 1e5;

/// An approximate eigenvalue of the inverse.
struct RitzValue {
    Complex value;
    double residual = 0;
};

/// By falling modulus. `remainder` is the entry below the last column.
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
        } else if (const double reach = trustedShare / (std::abs(value) + error); reach < disc.radius) {
            disc.radius = reach;
            disc.nearestRough = centre + 1.0 / value;
        }
    }
    return disc;
}

Vector removeOverlaps(const Matrix& basis, int count, Vector& vector) {
    Vector overlaps = basis.leftCols(count).transpose() * vector;
    vector -= basis.leftCols(count) * overlaps;
    return overlaps;
}

/// On real and imaginary parts side by side, since Eigen's real products are several times faster than its complex
/// ones.
ComplexVector removeOverlaps(const ComplexMatrix& basis, int count, ComplexVector& vector) {
    const Eigen::Index size = 2 * vector.size();
    const Eigen::Map<const Matrix> parts(reinterpret_cast<const double*>(basis.data()), size, count);
    Eigen::Map<Vector> own(reinterpret_cast<double*>(vector.data()), size);
    Vector turned(size);
    for (Eigen::Index i = 0; i < size; i += 2) {
        turned[i] = own[i + 1];
        turned[i + 1] = -own[i];
    }
    const Vector real = parts.transpose() * own;
    const Vector imaginary = parts.transpose() * turned;
    own -= parts * real;
    turned = parts * imaginary;
    for (Eigen::Index i = 0; i < size; i += 2) {
        own[i] += turned[i + 1];
        own[i + 1] -= turned[i];
    }
    ComplexVector overlaps(count);
    overlaps.real() = real;
    overlaps.imag() = imaginary;
    return overlaps;
}

template <class Scalar, class Solver>
class Arnoldi {
public:
    Arnoldi(const Solver& solver, int size, int mostSteps)
        : solver_(solver), basis_(size, mostSteps + 1), hessenberg_(Block::Zero(mostSteps + 1, mostSteps)) {
        basis_.col(0) = solver.solve(genericVector(size).cast<Scalar>()).normalized();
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
        // Once leaves errors as large as what was cancelled; twice is enough.
        for (int pass = 0; pass < 2; ++pass) {
            hessenberg_.col(steps_).head(steps_ + 1) += removeOverlaps(basis_, steps_ + 1, next);
        }
        const double rest = next.norm();
        hessenberg_(steps_ + 1, steps_) = rest;
        isInvariant_ = !(rest > 1e-30 * size);
        basis_.col(++steps_) = next * (1 / rest);
    }

    const Solver& solver_;
    Block basis_;
    Block hessenberg_;
    int steps_ = 0;
    bool isInvariant_ = false;
};

/// A disc of no radius, with a better centre, if the shift is on an eigenvalue or too near one.
template <class Solver, class Scalar>
EigenvalueDisc search(const SparseMatrix& matrix, Scalar shift, int mostSteps,
                      const std::function<bool(const EigenvalueDisc&)>& isEnough) {
    EigenvalueDisc aside{
        shift + 1e-13 * matrix.values.cwiseAbs().maxCoeff() + 1e-3 * std::abs(shift), 0, {}, notANumber};
    Solver solver;
    if (!solver.factor(matrix, shift)) {
        return aside;
    }
    Arnoldi<Scalar, Solver> arnoldi(solver, matrix.size(), std::min(mostSteps, matrix.size()));
    for (int steps = firstSteps;; steps *= 2) {
        const std::vector<RitzValue> values = arnoldi.ritzValuesAfter(steps);
        if (values.empty()) {
            return aside;
        }
        const double third = std::abs(values[std::min(2, sizeOf(values) - 1)].value);
        if (std::abs(values.front().value) > swampingRatio * third) {
            aside.centre = shift + 0.03 / third;
            return aside;
        }
        if (EigenvalueDisc disc = discOf(values, shift); arnoldi.hasEnded() || isEnough(disc)) {
            return disc;
        }
    }
}

} // namespace

EigenvalueDisc eigenvaluesAround(const SparseMatrix& matrix, Complex shift, int mostSteps,
                                 const std::function<bool(const EigenvalueDisc&)>& isEnough) {
    EigenvalueDisc disc{shift};
    for (int attempt = 0; attempt < 5 && disc.radius == 0; ++attempt) {
        disc = shift.imag() == 0 ? search<SparseSolver>(matrix, disc.centre.real(), mostSteps, isEnough)
                                 : search<ComplexSparseSolver>(matrix, disc.centre, mostSteps, isEnough);
    }
    return disc;
}

} // namespace retort
