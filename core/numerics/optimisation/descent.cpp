#include "numerics/optimisation/descent.h"

#include <utility>

namespace retort {
namespace {

constexpr double slackPenalty = 300; ///< The scaled cost of a unit of slack.
/// The penalty on violations when the next start is chosen. Steps along a curved constraint violate it slightly, and at
/// the full penalty a run that ends there would be wasted.
constexpr double restartPenalty = 30;
/// SLSQP's line search ignores a constraint that was far from active. A step that violates one by this much may have
/// reached a runaway, from which no gradient leads back, so it is rejected.
constexpr double maxViolationGrowth = 0.1;

/// The elastic problem has one more unknown: the slack by which its soft inequalities may be violated.
class ElasticProblem {
public:
    explicit ElasticProblem(const DescentProblem& problem) : problem_(problem), size_(sizeOf(problem.bounds)) {}

    bool moveTo(const Vector& point) {
        if (!rows_.update(problem_.evaluate, point)) {
            return rows_.isFinite;
        }
        const Vector allowed = problem_.allowances.size() == 0 ? Vector::Zero(inequalities()) : problem_.allowances;
        const Merit merit{rows_.values[0],
                          inequalities() == 0 ? 0 : (rows_.values.tail(inequalities()) - allowed).maxCoeff()};
        descent.best = merit.isBetterThan(descent.best) ? merit : descent.best;
        if (penalised(merit) < penalised(descent.last)) {
            descent.last = merit;
            nextStart = point;
        }
        problem_.onEvaluation(merit_ = merit);
        return true;
    }

    bool evaluate(const Vector& point, Vector& values, Matrix& gradients) {
        if (!moveTo(point.head(size_)) ||
            merit_.violation > std::max(0.0, descent.best.violation) + maxViolationGrowth) {
            return false;
        }
        const int softCount = inequalities() - problem_.hardConstraints;
        values = rows_.values;
        gradients.setZero(values.size(), size_ + 1);
        gradients.leftCols(size_) = rows_.gradients;
        values[0] = values[0] / problem_.costScale + slackPenalty * point[size_];
        gradients.row(0) /= problem_.costScale;
        gradients(0, size_) = slackPenalty;
        values.tail(softCount).array() -= point[size_];
        gradients.col(size_).tail(softCount).setConstant(-1);
        return true;
    }

    /// With the Hessian that SLSQP starts from, the first step would gain less than the tolerance.
    bool isStationary() const {
        return descent.best.isFeasible() &&
               (rows_.gradients.row(0) / problem_.costScale).squaredNorm() < 0.01 * problem_.costTolerance;
    }

    bool isNearNextStart() const { return rows_.isFinite && penalised(merit_) < penalised(descent.last) + 1e-2; }

    int inequalities() const { return static_cast<int>(rows_.values.size()) - 1; }

    Descent descent;
    Vector nextStart;

private:
    double penalised(const Merit& merit) const {
        return merit.cost / problem_.costScale + restartPenalty * std::max(0.0, merit.violation);
    }

    const DescentProblem& problem_;
    int size_;
    CachedRows rows_;
    Merit merit_;
};

} // namespace

bool Merit::improvesOn(const Merit& other, double fraction) const {
    // A violation that cannot be removed must not hide a reduction of the cost.
    const bool violatesEqually =
        !isFeasible() && !other.isFeasible() && std::abs(violation - other.violation) <= feasibilityTolerance;
    if (violatesEqually || (isFeasible() && other.isFeasible())) {
        return cost < (1 - fraction) * other.cost;
    }
    return isFeasible() || violation < (1 - fraction) * other.violation;
}

TrustRegion::Next TrustRegion::after(const Descent& descent) {
    const bool hasImproved = descent.best.improvesOn(best_, minReduction_);
    best_ = descent.best.isBetterThan(best_) ? descent.best : best_;
    const bool isPromising = descent.last.cost < (1 - minReduction_) * best_.cost;
    const bool hadStalled = std::exchange(hadStalled_, !hasImproved);
    if (!std::isfinite(best_.cost) ||
        (!hasImproved && !isPromising && descent.hasConverged && descent.last.isFeasible())) {
        return Next::Stop;
    }
    if (hasImproved || (isPromising && !hadStalled)) {
        return Next::Continue;
    }
    radius_ /= 4;
    hadStalled_ = false;
    return radius_ < minRadius_ ? Next::Stop : Next::Restart;
}

Descent descendFrom(const DescentProblem& problem, Vector& point, const Monitor& monitor) {
    ElasticProblem elastic(problem);
    if (!elastic.moveTo(point) || point.size() == 0 || elastic.isStationary()) {
        elastic.descent.hasConverged = true;
        return elastic.descent;
    }
    SlsqpProblem relaxed{.evaluate = std::bind_front(&ElasticProblem::evaluate, &elastic),
                         .bounds = problem.bounds,
                         .inequalities = elastic.inequalities(),
                         .maxEvaluations = problem.maxEvaluations,
                         .rowTolerance = feasibilityTolerance / 2,
                         .stepTolerance = 1e-8,
                         .costTolerance = problem.costTolerance,
                         .shouldStop = monitor.isCancelled};
    relaxed.bounds.push_back({0, infinity});
    Vector start(point.size() + 1);
    start << point, std::max(0.0, elastic.descent.best.violation);
    const bool hasStopped = runSlsqp(relaxed, start);
    elastic.descent.hasConverged = hasStopped && elastic.isNearNextStart();
    point = elastic.nextStart;
    return elastic.descent;
}

} // namespace retort
