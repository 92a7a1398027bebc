#include "numerics/optimisation/least_squares.h"

#include "numerics/linear/symmetric.h"

namespace retort {
namespace {

constexpr int mostIterations = 200;
/// The residuals come from an integrator, whose error a shorter step would magnify.
constexpr double differenceStep = 1e-4;
/// A direction in which the scaled Jacobian is shorter than the root of this is lost in the error of the differences.
constexpr double leastEigenvalue = 1e-9;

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
        const double slope = jacobian.col(j).dot(at.residuals);
        if (slope > 0 ? at.point[j] <= problem.bounds[j].low : at.point[j] >= problem.bounds[j].high) {
            jacobian.col(j).setZero();
        }
    }
    return jacobian;
}

/// The share of the sum of squares that an undamped step would remove if the problem were linear.
double promisedGain(const Matrix& jacobian, const Vector& residuals) {
    const Matrix scaled = jacobian * jacobian.colwise().norm().cwiseMax(1e-150).cwiseInverse().asDiagonal();
    const Vector slopes = scaled.transpose() * residuals;
    const Matrix normal =
        scaled.transpose() * scaled + leastEigenvalue * Matrix::Identity(slopes.size(), slopes.size());
    return slopes.dot(Vector(solvePositive(normal, slopes))) / std::max(residuals.squaredNorm(), 1e-300);
}

} // namespace

LeastSquaresSolution solveLeastSquares(const LeastSquaresProblem& problem, const Vector& start,
                                       const std::function<bool()>& shouldStop) {
    LeastSquaresSolution at{start, problem.residuals(start)};
    at.jacobian = jacobianAt(problem, at.point, at.residuals);
    // The largest length that each column has had, as Moré scales: an unknown whose effect fades is not flung away.
    Vector scales = Vector::Constant(start.size(), 1e-150);
    double damping = 1e-2;
    for (int iteration = 0; iteration < mostIterations && !at.hasConverged && !shouldStop(); ++iteration) {
        scales = scales.cwiseMax(at.jacobian.colwise().norm().transpose());
        const Matrix scaled = freeColumns(problem, at) * scales.cwiseInverse().asDiagonal();
        const double promised = promisedGain(scaled, at.residuals);
        if (promised < problem.leastGain) {
            at.hasConverged = true;
            break;
        }
        const Matrix normal = scaled.transpose() * scaled + damping * Matrix::Identity(start.size(), start.size());
        Vector next = at.point - Vector(solvePositive(normal, scaled.transpose() * at.residuals)).cwiseQuotient(scales);
        for (int j = 0; j < next.size(); ++j) {
            next[j] = std::clamp(next[j], problem.bounds[j].low, problem.bounds[j].high);
        }
        const Vector residuals = problem.residuals(next);
        const double gain = 1 - residuals.squaredNorm() / at.residuals.squaredNorm();
        const bool barelyMoves = ((next - at.point).array().abs() <= 1e-9 * at.point.array().abs()).all();
        // A step that promises next to nothing, and fails, has met the error of the residuals themselves.
        at.hasConverged = barelyMoves || (gain > 0 ? gain < 1e-12 && damping < 1 : damping > 1e8 || promised < 1e-6);
        if (gain > 0) {
            at.point = next;
            at.residuals = residuals;
            at.jacobian = jacobianAt(problem, next, residuals);
        }
        damping = gain > 0 ? std::max(damping / 8, 1e-11) : damping * 10;
    }
    return at;
}

Curvature curvatureOf(const Matrix& jacobian, const Vector& negligible) {
    const Vector lengths = jacobian.colwise().norm();
    const Vector scales = (lengths.array() > negligible.array()).select(lengths.cwiseInverse(), 0);
    const Matrix scaled = jacobian * scales.asDiagonal();
    const EigenPairs pairs = symmetricEigenPairs(scaled.transpose() * scaled);
    Curvature curvature{.rank = static_cast<int>((pairs.values.array() > leastEigenvalue).count())};
    const Matrix seen = scales.asDiagonal() * pairs.vectors.leftCols(curvature.rank);
    curvature.inverse = seen * pairs.values.head(curvature.rank).cwiseInverse().asDiagonal() * seen.transpose();
    for (int j = 0; j < lengths.size(); ++j) {
        if (pairs.vectors.row(j).tail(lengths.size() - curvature.rank).norm() > 1e-2) {
            curvature.inverse.row(j).setConstant(notANumber);
            curvature.inverse.col(j).setConstant(notANumber);
        }
    }
    return curvature;
}

} // namespace retort
