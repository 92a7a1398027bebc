#include "numerics/optimisation/least_squares.h"

#include "numerics/linear/symmetric.h"

namespace retort {
namespace {

constexpr int maxMarquardtIterations = 200;
constexpr double initialDamping = 1e-2;
constexpr Range dampingRange{1e-11, 1e8};
/// The residuals come from an integrator, whose error a shorter step would magnify.
constexpr double differenceStep = 1e-4;
/// Eigenvalues of the scaled J'J below this are lost in the error of the finite differences.
constexpr double rankTolerance = 1e-9;

Matrix jacobianAt(const LeastSquaresProblem& problem, const Vector& point, const Vector& residuals) {
    Matrix jacobian = Matrix::Zero(residuals.size(), point.size());
    for (int j = 0; j < point.size(); ++j) {
        const double step = differenceStep * std::max(std::abs(point[j]), 1e-3 * problem.typicalSizes[j]);
        const auto side = [&](double offset) {
            Vector moved = point;
            moved[j] = std::clamp(point[j] + offset, problem.bounds[j].low, problem.bounds[j].high);
            const Vector there = moved[j] == point[j] ? residuals : problem.residuals(moved);
            return there.allFinite() ? std::pair(moved[j], there) : std::pair(point[j], residuals);
        };
        const auto [below, low] = side(-step);
        const auto [above, high] = side(step);
        if (above > below) {
            jacobian.col(j) = (high - low) / (above - below);
        }
    }
    return jacobian;
}

/// The Jacobian without the unknowns that the gradient presses against a bound.
Matrix freeColumns(const LeastSquaresProblem& problem, const LeastSquaresSolution& at) {
    Matrix jacobian = at.jacobian;
    for (int j = 0; j < at.point.size(); ++j) {
        const double derivative = jacobian.col(j).dot(at.residuals);
        if (derivative > 0 ? at.point[j] <= problem.bounds[j].low : at.point[j] >= problem.bounds[j].high) {
            jacobian.col(j).setZero();
        }
    }
    return jacobian;
}

/// The fraction of the sum of squares that a Gauss-Newton step would remove if the problem were linear.
double predictedReduction(const Matrix& jacobian, const Vector& residuals) {
    const Matrix scaled = jacobian * jacobian.colwise().norm().cwiseMax(1e-150).cwiseInverse().asDiagonal();
    const Vector gradient = scaled.transpose() * residuals;
    const Matrix normal =
        scaled.transpose() * scaled + rankTolerance * Matrix::Identity(gradient.size(), gradient.size());
    return gradient.dot(Vector(solvePositive(normal, gradient))) / std::max(residuals.squaredNorm(), 1e-300);
}

bool isStepNegligible(const Vector& from, const Vector& to) {
    return ((to - from).array().abs() <= 1e-9 * from.array().abs()).all();
}

/// Whether a lightly damped step has gained next to nothing, or a step has failed that was heavily damped or predicted
/// next to nothing. The search has then reached the error of the residuals themselves.
bool hasReachedNoise(double reduction, double predicted, double damping) {
    return reduction > 0 ? reduction < 1e-12 && damping < 1 : damping > dampingRange.high || predicted < 1e-6;
}

} // namespace

LeastSquaresSolution solveLeastSquares(const LeastSquaresProblem& problem, const Vector& start,
                                       const std::function<bool()>& shouldStop) {
    LeastSquaresSolution at{start, problem.residuals(start)};
    at.jacobian = jacobianAt(problem, at.point, at.residuals);
    // Moré's scaling: the largest norm that each column has had, so an unknown whose effect fades takes no huge step.
    Vector scales = Vector::Constant(start.size(), 1e-150);
    double damping = initialDamping;
    for (int iteration = 0; iteration < maxMarquardtIterations && !at.hasConverged && !shouldStop(); ++iteration) {
        scales = scales.cwiseMax(at.jacobian.colwise().norm().transpose());
        const Matrix scaled = freeColumns(problem, at) * scales.cwiseInverse().asDiagonal();
        const double predicted = predictedReduction(scaled, at.residuals);
        if (predicted < problem.reductionTolerance) {
            at.hasConverged = true;
            break;
        }
        const Matrix normal = scaled.transpose() * scaled + damping * Matrix::Identity(start.size(), start.size());
        Vector next = at.point - Vector(solvePositive(normal, scaled.transpose() * at.residuals)).cwiseQuotient(scales);
        for (int j = 0; j < next.size(); ++j) {
            next[j] = std::clamp(next[j], problem.bounds[j].low, problem.bounds[j].high);
        }
        const Vector residuals = problem.residuals(next);
        const double reduction = 1 - residuals.squaredNorm() / at.residuals.squaredNorm();
        at.hasConverged = isStepNegligible(at.point, next) || hasReachedNoise(reduction, predicted, damping);
        if (reduction > 0) {
            at.point = next;
            at.residuals = residuals;
            at.jacobian = jacobianAt(problem, next, residuals);
        }
        damping = reduction > 0 ? std::max(damping / 8, dampingRange.low) : damping * 10;
    }
    return at;
}

UnscaledCovariance unscaledCovarianceOf(const Matrix& jacobian, const Vector& negligible) {
    const Vector lengths = jacobian.colwise().norm();
    const Vector scales = (lengths.array() > negligible.array()).select(lengths.cwiseInverse(), 0);
    const Matrix scaled = jacobian * scales.asDiagonal();
    const EigenPairs pairs = symmetricEigenPairs(scaled.transpose() * scaled);
    UnscaledCovariance curvature{.rank = static_cast<int>((pairs.values.array() > rankTolerance).count())};
    const Matrix basis = scales.asDiagonal() * pairs.vectors.leftCols(curvature.rank);
    curvature.inverse = basis * pairs.values.head(curvature.rank).cwiseInverse().asDiagonal() * basis.transpose();
    for (int j = 0; j < lengths.size(); ++j) {
        if (pairs.vectors.row(j).tail(lengths.size() - curvature.rank).norm() > 1e-2) {
            curvature.inverse.row(j).setConstant(notANumber);
            curvature.inverse.col(j).setConstant(notANumber);
        }
    }
    return curvature;
}

} // namespace retort
