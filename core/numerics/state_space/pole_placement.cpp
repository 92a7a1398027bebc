#include "numerics/state_space/pole_placement.h"

#include "numerics/linear/linear_solver.h"
#include "numerics/linear/null_space.h"
#include "numerics/linear/symmetric.h"
#include "support/basics.h"

namespace retort {
namespace {

constexpr int maxMixedVectors = 6;

/// An invariant subspace of F - GK, and the restriction of K to it.
struct Assignment {
    Matrix space; ///< Orthonormal columns.
    Matrix feedback;
};

/// Orthonormalises one or two columns (x, K x), where x has `size` rows. Nothing if they are dependent.
std::optional<Assignment> assignmentOf(Matrix vectors, Eigen::Index size) {
    for (Eigen::Index k = 0; k < vectors.cols(); ++k) {
        for (int pass = 0; pass < 2 && k > 0; ++pass) {
            vectors.col(k) -= vectors.col(0).head(size).dot(vectors.col(k).head(size)) * vectors.col(0);
        }
        vectors.col(k) /= vectors.col(k).head(size).norm();
    }
    return vectors.allFinite()
               ? std::optional(Assignment{vectors.topRows(size), vectors.bottomRows(vectors.rows() - size)})
               : std::nullopt;
}

/// A basis of the solutions (x, u) of (F - pole I) x = G u, by descending norm of x. For a complex pole, the imaginary
/// parts stand below the real ones.
Matrix eigenvectorChoices(const Matrix& f, const Matrix& g, std::complex<double> pole) {
    const Eigen::Index size = f.rows();
    const Eigen::Index width = size + g.cols();
    const Eigen::Index parts = pole.imag() == 0 ? 1 : 2;
    Matrix system = Matrix::Zero(parts * size, parts * width);
    for (Eigen::Index part = 0; part < parts; ++part) {
        system.block(part * size, part * width, size, width) << f - pole.real() * Matrix::Identity(size, size), -g;
        if (parts == 2) {
            system.block(part * size, (1 - part) * width, size, size)
                .diagonal()
                .setConstant(part == 0 ? pole.imag() : -pole.imag());
        }
    }
    equilibrateRows(system);
    const Matrix solutions = nullSpaces(system, static_cast<int>(system.rows())).right;
    Matrix gram = Matrix::Zero(solutions.cols(), solutions.cols());
    for (Eigen::Index part = 0; part < parts; ++part) {
        const Matrix x = solutions.middleRows(part * width, size);
        gram += x.transpose() * x;
    }
    return solutions * symmetricEigenPairs(gram).vectors;
}

/// The best single solution may have parallel real and imaginary parts, so sums of two are tried as well.
std::optional<Assignment> smallestGainAssignment(const Matrix& f, const Matrix& g, std::complex<double> pole) {
    const Matrix choices = eigenvectorChoices(f, g, pole);
    const Eigen::Index parts = pole.imag() == 0 ? 1 : 2;
    const Eigen::Index count = parts == 1 ? 1 : std::min<Eigen::Index>(choices.cols(), maxMixedVectors);
    std::optional<Assignment> best;
    for (Eigen::Index i = 0; i < count; ++i) {
        for (Eigen::Index j = i; j < count; ++j) {
            const Vector sum = choices.col(i) + choices.col(j);
            const std::optional<Assignment> trial = assignmentOf(sum.reshaped(sum.size() / parts, parts), f.rows());
            if (trial && (!best || trial->feedback.norm() < best->feedback.norm())) {
                best = trial;
            }
        }
    }
    return best;
}

/// Repeated eigenvalues scatter under rounding, but the characteristic polynomial does not.
bool hasPoles(const Matrix& closed, const Poles& poles) {
    LinearSolver solver;
    return std::ranges::all_of(poles, [&](std::complex<double> at) {
        double wanted = 0;
        for (const std::complex<double> pole : poles) {
            wanted += std::log(std::abs(std::abs(at) - pole));
        }
        return solver.factor(std::abs(at) * Matrix::Identity(closed.rows(), closed.rows()) - closed) &&
               solver.determinantSign() > 0 && std::abs(solver.logAbsDeterminant() - wanted) < 1e-5;
    });
}

} // namespace

std::optional<Matrix> placePoles(const Matrix& a, const Matrix& c, const Poles& poles) {
    // This solves the dual problem, F - GK, by deflation: each pole gets an eigenvector, and the remaining poles are
    // placed on its orthogonal complement.
    Matrix scaledC = c;
    const Vector sensorScales = equilibrateRows(scaledC);
    double rate = 0;
    for (const std::complex<double> pole : poles) {
        rate += std::log(std::abs(pole)) / sizeOf(poles);
    }
    rate = std::exp(rate);
    Matrix f = a.transpose() / rate;
    Matrix g = scaledC.transpose();
    Matrix basis = Matrix::Identity(a.rows(), a.rows());
    Matrix feedback = Matrix::Zero(c.rows(), a.rows());
    for (const std::complex<double> pole : poles) {
        if (pole.imag() < 0) {
            continue;
        }
        const std::optional<Assignment> next = f.allFinite() ? smallestGainAssignment(f, g, pole / rate) : std::nullopt;
        if (!next) {
            return std::nullopt;
        }
        feedback += next->feedback * (basis * next->space).transpose();
        const Matrix rest = nullSpaces(next->space, static_cast<int>(next->space.cols())).left;
        const Matrix moved = f * rest;
        f = rest.transpose() * moved;
        g = rest.transpose() * g;
        basis = basis * rest;
    }
    const Matrix gain = rate * feedback.transpose() * sensorScales.asDiagonal();
    return gain.allFinite() && hasPoles(a - gain * c, poles) ? std::optional(gain) : std::nullopt;
}

} // namespace retort
