#include "numerics/optimisation/descent.h"

#include <optional>
#include <utility>

namespace retort {
namespace {

constexpr double priceOfExcess = 300;
/// Steps along a curved limit pass a little beyond it. At the full price, a round that ends there would be lost.
constexpr double priceOfPassing = 30;
/// SLSQP's line search does not see a limit that was far off. A step that breaks one by this much may have ended in a
/// runaway, from which no slope leads back, and is refused.
constexpr double mostStraying = 0.1;

/// The problem with one more unknown: the amount by which its rows give way.
class ElasticProblem {
public:
    explicit ElasticProblem(const DescentProblem& problem) : problem_(problem), size_(sizeOf(problem.bounds)) {}

    bool moveTo(const Vector& point) {
        if (point_ && point == *point_) {
            return isDefined_;
        }
        point_ = point;
        isDefined_ = problem_.evaluate(point, values_, gradients_) && values_.allFinite() && gradients_.allFinite();
        if (!isDefined_) {
            return false;
        }
        const Vector allowed = problem_.allowances.size() == 0 ? Vector::Zero(inequalities()) : problem_.allowances;
        const Merit merit{values_[0], inequalities() == 0 ? 0 : (values_.tail(inequalities()) - allowed).maxCoeff()};
        descent.best = merit.beats(descent.best) ? merit : descent.best;
        if (penalised(merit) < penalised(descent.last)) {
            descent.last = merit;
            nextStart = point;
        }
        problem_.onVisit(merit_ = merit);
        return true;
    }

    bool evaluate(const Vector& point, Vector& values, Matrix& gradients) {
        if (!moveTo(point.head(size_)) || merit_.excess > std::max(0.0, descent.best.excess) + mostStraying) {
            return false;
        }
        const int yielding = inequalities() - problem_.firmRows;
        values = values_;
        gradients.setZero(values.size(), size_ + 1);
        gradients.leftCols(size_) = gradients_;
        values[0] = values[0] / problem_.costScale + priceOfExcess * point[size_];
        gradients.row(0) /= problem_.costScale;
        gradients(0, size_) = priceOfExcess;
        values.tail(yielding).array() -= point[size_];
        gradients.col(size_).tail(yielding).setConstant(-1);
        return true;
    }

    /// With the Hessian that SLSQP starts from, the first step would gain less than the tolerance.
    bool isSettled() const {
        return descent.best.keepsLimits() &&
               (gradients_.row(0) / problem_.costScale).squaredNorm() < 0.01 * problem_.costTolerance;
    }

    bool isNearNextStart() const { return isDefined_ && penalised(merit_) < penalised(descent.last) + 1e-2; }

    int inequalities() const { return static_cast<int>(values_.size()) - 1; }

    Descent descent;
    Vector nextStart;

private:
    double penalised(const Merit& merit) const {
        return merit.cost / problem_.costScale + priceOfPassing * std::max(0.0, merit.excess);
    }

    const DescentProblem& problem_;
    int size_;
    std::optional<Vector> point_;
    Merit merit_;
    bool isDefined_ = false;
    Vector values_;
    Matrix gradients_;
};

} // namespace

bool Merit::beats(const Merit& other) const {
    return gainsOn(other, 0);
}

bool Merit::gainsOn(const Merit& other, double share) const {
    // An excess that nothing can mend must not hide what is gained in cost.
    const bool exceedsAlike = !keepsLimits() && !other.keepsLimits() && std::abs(excess - other.excess) <= keptExcess;
    if (exceedsAlike || (keepsLimits() && other.keepsLimits())) {
        return cost < (1 - share) * other.cost;
    }
    return keepsLimits() || excess < (1 - share) * other.excess;
}

Rounds::Next Rounds::after(const Descent& descent) {
    const bool hasGained = descent.best.gainsOn(best_, share_);
    best_ = descent.best.beats(best_) ? descent.best : best_;
    const bool promises = descent.last.cost < (1 - share_) * best_.cost;
    const bool wasIdle = std::exchange(wasIdle_, !hasGained);
    if (!std::isfinite(best_.cost) || (!hasGained && !promises && descent.hasSettled && descent.last.keepsLimits())) {
        return Next::Stop;
    }
    if (hasGained || (promises && !wasIdle)) {
        return Next::GoOn;
    }
    radius_ /= 4;
    wasIdle_ = false;
    return radius_ < leastRadius_ ? Next::Stop : Next::GoBack;
}

Descent descendFrom(const DescentProblem& problem, Vector& point, const Monitor& monitor) {
    ElasticProblem elastic(problem);
    if (!elastic.moveTo(point) || point.size() == 0 || elastic.isSettled()) {
        elastic.descent.hasSettled = true;
        return elastic.descent;
    }
    SlsqpProblem relaxed{.evaluate = std::bind_front(&ElasticProblem::evaluate, &elastic),
                         .bounds = problem.bounds,
                         .inequalities = elastic.inequalities(),
                         .mostEvaluations = problem.mostEvaluations,
                         .rowTolerance = keptExcess / 2,
                         .stepTolerance = 1e-8,
                         .costTolerance = problem.costTolerance,
                         .shouldStop = monitor.isCancelled};
    relaxed.bounds.push_back({0, infinity});
    Vector start(point.size() + 1);
    start << point, std::max(0.0, elastic.descent.best.excess);
    const bool hasComeToRest = runSlsqp(relaxed, start);
    elastic.descent.hasSettled = hasComeToRest && elastic.isNearNextStart();
    point = elastic.nextStart;
    return elastic.descent;
}

} // namespace retort
