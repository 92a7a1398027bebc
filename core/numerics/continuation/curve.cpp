#include "numerics/continuation/curve.h"

#include "numerics/linear/null_space.h"
#include "numerics/scalar_root.h"

namespace retort {
namespace {

constexpr int maxCorrectorIterations = 10;
constexpr double convergedCorrection = 1e-11;
/// Corrections this small that no longer shrink are rounding noise.
constexpr double noisyCorrection = 1e-7;
constexpr double stalledContraction = 0.7; ///< A correction above this fraction of the last one has stalled.
constexpr double samePoint = 1e-6;

} // namespace

double CurveSolver::distance(const Vector& a, const Vector& b) const {
    return (a - b).cwiseQuotient(scaleAt(a)).norm();
}

double CurveSolver::angle(const Vector& position, const Vector& a, const Vector& b) const {
    const Vector scale = scaleAt(position);
    const double chord = (a.cwiseQuotient(scale).normalized() - b.cwiseQuotient(scale).normalized()).norm();
    return 2 * std::asin(std::min(1.0, 0.5 * chord));
}

const Factorisation* CurveSolver::factorBordered(const Vector& position, const Vector& scale, const Vector& border) {
    const Eigen::Index last = position.size() - 1;
    if (curve_.isSparse()) {
        const bool isRegular = curve_.evaluateSparse(position, residual_, sparseJacobian_) &&
                               borderedSolver_.factor(sparseJacobian_.square.withColumnsScaled(scale),
                                                      scale[last] * sparseJacobian_.lastColumn, border);
        return isRegular ? &borderedSolver_ : nullptr;
    }
    if (!curve_.evaluate(position, residual_, jacobian_)) {
        return nullptr;
    }
    bordered_.resize(last + 1, last + 1);
    bordered_.topRows(last) = jacobian_ * scale.asDiagonal();
    bordered_.row(last) = border;
    return linearSolver_.factor(bordered_) ? &linearSolver_ : nullptr;
}

std::optional<Vector> CurveSolver::nullDirection(const Vector& position) {
    const Vector scale = scaleAt(position);
    if (curve_.isSparse()) {
        const int size = sizeOf(position);
        const Factorisation* factors = factorBordered(position, scale, seededRandomVector(size));
        return factors == nullptr ? std::optional<Vector>()
                                  : factors->solve(Vector::Unit(size, size - 1)).normalized().cwiseProduct(scale);
    }
    if (!curve_.evaluate(position, residual_, jacobian_)) {
        return std::nullopt;
    }
    Matrix scaled = jacobian_ * scale.asDiagonal();
    equilibrateRows(scaled);
    return nullSpaces(scaled, static_cast<int>(scaled.rows())).right.col(0).cwiseProduct(scale);
}

std::optional<CurvePoint> CurveSolver::nearestPoint(const Vector& guess) {
    const std::optional<Vector> direction = nullDirection(guess);
    return direction ? correctOnHyperplane(guess, *direction, 0.1) : std::nullopt;
}

std::optional<CurvePoint> CurveSolver::correctOnHyperplane(const Vector& guess, const Vector& direction,
                                                           double maxDistance) {
    const Eigen::Index last = guess.size() - 1;
    const Vector scale = scaleAt(guess);
    const Vector border = direction.cwiseQuotient(scale).normalized();
    Vector position = guess;
    Vector rightSide = Vector::Zero(last + 1);
    double previousSize = infinity;
    double determinantAtGuess = 0;
    for (int iteration = 0; iteration < maxCorrectorIterations; ++iteration) {
        const Factorisation* factors = factorBordered(position, scale, border);
        if (factors == nullptr) {
            return std::nullopt;
        }
        determinantAtGuess = iteration == 0 ? factors->logAbsDeterminant() : determinantAtGuess;
        rightSide.head(last) = residual_;
        const Vector correction = factors->solve(rightSide);
        const double size = correction.norm();
        position -= correction.cwiseProduct(scale);
        const bool hasStalled = size > stalledContraction * previousSize;
        if (!((position - guess).cwiseQuotient(scale).norm() <= maxDistance + noisyCorrection) ||
            (hasStalled && size > noisyCorrection)) {
            return std::nullopt;
        }
        if (size < convergedCorrection || hasStalled) {
            Vector tangent = factors->solve(Vector::Unit(last + 1, last)).normalized().cwiseProduct(scale);
            return CurvePoint{std::move(position), std::move(tangent), factors->determinantSign(),
                              std::abs(factors->logAbsDeterminant() - determinantAtGuess)};
        }
        previousSize = size;
    }
    return std::nullopt;
}

Vector CurveSolver::interpolate(const CurvePoint& a, const CurvePoint& b, double fraction) const {
    const Vector scale = scaleAt(a.position);
    const Vector chord = b.position - a.position;
    const double length = chord.cwiseQuotient(scale).norm();
    const auto deviation = [&](const CurvePoint& end) -> Vector {
        return end.tangent * (length / end.tangent.cwiseQuotient(scale).norm()) - chord;
    };
    const double rest = 1 - fraction;
    return a.position + fraction * chord + fraction * rest * (rest * deviation(a) - fraction * deviation(b));
}

std::optional<CurvePoint> CurveSolver::between(const CurvePoint& a, const CurvePoint& b, double fraction) {
    return correctOnHyperplane(interpolate(a, b, fraction), b.position - a.position,
                               0.2 * distance(a.position, b.position));
}

CurvePoint CurveSolver::zeroBetween(const CurvePoint& a, const CurvePoint& b,
                                    const std::function<double(const CurvePoint&)>& test) {
    const auto testAt = [&](double fraction) {
        const std::optional<CurvePoint> point = between(a, b, fraction);
        return point ? test(*point) : notANumber;
    };
    const double fraction = findZero(testAt, {0, test(a)}, {1, test(b)}, 1e-12);
    return between(a, b, fraction).value_or(CurvePoint{interpolate(a, b, fraction), a.tangent, a.orientation});
}

CurvePoint CurveSolver::whereEquals(const CurvePoint& a, const CurvePoint& b, int unknown, double value) {
    CurvePoint point = zeroBetween(a, b, [=](const CurvePoint& other) { return other.position[unknown] - value; });
    point.position[unknown] = value;
    return point;
}

bool CurveSolver::liesBetween(const Vector& position, const CurvePoint& a, const CurvePoint& b) {
    const Vector scale = scaleAt(position);
    const Vector chord = (b.position - a.position).cwiseQuotient(scale);
    const Vector offset = (position - a.position).cwiseQuotient(scale);
    if (offset.norm() < samePoint) {
        return true;
    }
    const double fraction = offset.dot(chord) / chord.squaredNorm();
    if (!(fraction >= -0.01 && fraction <= 1.01) || (offset - fraction * chord).norm() > 0.3 * chord.norm()) {
        return false;
    }
    // Slide the guess along the chord into the plane that holds `position`.
    Vector guess = interpolate(a, b, fraction);
    guess += (b.position - a.position) * ((position - guess).cwiseQuotient(scale).dot(chord) / chord.squaredNorm());
    const std::optional<CurvePoint> point = correctOnHyperplane(guess, b.position - a.position, 0.3 * chord.norm());
    return distance(position, point ? point->position : guess) < samePoint;
}

double CurveSolver::clearance(const Vector& position, const std::vector<Range>& bounds) const {
    const Vector scale = scaleAt(position);
    double least = infinity;
    for (int i = 0; i < sizeOf(bounds); ++i) {
        least = std::min({least, (position[i] - bounds[i].low) / scale[i], (bounds[i].high - position[i]) / scale[i]});
    }
    return least;
}

CurvePoint CurveSolver::exitBetween(const CurvePoint& inside, const CurvePoint& outside,
                                    const std::vector<Range>& bounds) {
    CurvePoint exit = outside;
    const Vector scale = scaleAt(inside.position);
    for (int i = 0; i < sizeOf(bounds); ++i) {
        const double bound = std::clamp(exit.position[i], bounds[i].low, bounds[i].high);
        if (std::abs(exit.position[i] - bound) <= boundTolerance * scale[i]) {
            continue;
        }
        if (std::abs(inside.position[i] - bound) <= boundTolerance * scale[i]) {
            return inside;
        }
        exit = whereEquals(inside, exit, i, bound);
    }
    return exit;
}

} // namespace retort
