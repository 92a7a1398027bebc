#include "transition/leg.h"

#include "support/text.h"

namespace retort {
namespace {

constexpr int mostLegSteps = 10'000;
constexpr double runawayDistance = 1e6;

Tolerances tolerancesOf(const Plant& plant, double tolerance) {
    // A small move about a large value cannot be resolved beyond that value's rounding.
    const Vector rounding = 100 * machineEpsilon * plant.origin().cwiseAbs().cwiseQuotient(plant.scales());
    return {tolerance, toValues(rounding.head(plant.size()).cwiseMax(tolerance))};
}

} // namespace

LegRunner::LegRunner(const Transition& transition, const Plant& plant, double tolerance)
    : transition_(transition), size_(plant.size()), system_(transition, plant),
      integrator_(makeRosenbrock(system_, tolerancesOf(plant, tolerance))) {
    for (Moment& moment : moments_) {
        moment.position.setZero(plant.unknownCount());
    }
}

Leg LegRunner::run(const LocalLaw& law, const Vector& states, double duration, const LegWish& wish) {
    system_.setLaw(law, wish.nudged);
    hasSlopes_ = !wish.nudged.empty();
    integrator_->restart(0, spanOf(states), std::min(duration, transition_.horizon / 100));
    begin(states);
    bool goesOn = !wish.watch || wish.watch(moments_[2]);
    for (int steps = 0; goesOn && leg_.fault.empty() && leg_.duration < duration; ++steps) {
        const bool isLast = leg_.duration + 1.1 * wish.longestStep >= duration;
        leg_.fault = steps < mostLegSteps ? takeStep(isLast ? duration : leg_.duration + wish.longestStep)
                                          : "the handles or the equations switch to and fro too fast to follow";
        goesOn = !wish.watch || !leg_.fault.empty() || (wish.watch(moments_[1]) && wish.watch(moments_[2]));
    }
    finish();
    return std::move(leg_);
}

void LegRunner::begin(const Vector& states) {
    const int limits = sizeOf(transition_.pathLimits);
    Moment& now = moments_[2];
    now.time = 0;
    now.position.head(size_) = states;
    system_.complete(now, hasSlopes_);
    leg_ = {.excesses = Vector::Constant(rowsPerLimit * limits, -infinity)};
    wasRising_.assign(limits, false);
    if (hasSlopes_) {
        sensitivities_[2].setIdentity(size_, now.slopes.cols());
        leg_.slopes.setZero(size_ + 1 + leg_.excesses.size(), now.slopes.cols() + 1);
        leg_.curvature.setZero(now.slopes.cols(), now.slopes.cols());
    }
    for (int i = 0; i < limits; ++i) {
        setExcess(2 * limits + i, transition_.pathLimits[i].excessAt(now.quantities), {0, 0, 1});
    }
}

std::string LegRunner::takeStep(double stopTime) {
    const bool hasAdvanced = integrator_->step(stopTime) == StepOutcome::Advanced;
    const Eigen::Map<const Vector> states(integrator_->states().data(), size_);
    int farthest = 0;
    const double distance = states.cwiseAbs().maxCoeff(&farthest);
    if (!hasAdvanced || distance > runawayDistance) {
        const int state = distance > 100 ? farthest : integrator_->leastAccurateState();
        return inQuotes(transition_.plant.quantities()[transition_.plant.quantityOf(state)].name) +
               (distance > 100 ? " runs away" : " has a rate that is not defined, or changes too fast to follow");
    }
    const double length = integrator_->time() - leg_.duration;
    std::swap(moments_[0], moments_[2]);
    for (const int i : {1, 2}) {
        moments_[i].time = i == 1 ? leg_.duration + length / 2 : integrator_->time();
        integrator_->interpolate(moments_[i].time, spanOf(moments_[i].position).first(size_));
        system_.complete(moments_[i], hasSlopes_);
    }
    leg_.duration = integrator_->time();
    if (hasSlopes_) {
        std::ranges::transform(moments_, rateSlopes_.begin(),
                               [this](const Moment& moment) { return moment.slopes.topRows(size_); });
        sensitivities_ = sensitivityStages(sensitivities_[2], rateSlopes_, length);
    }
    addCost(length);
    for (int i = 0; i < sizeOf(transition_.pathLimits); ++i) {
        noteHump(i);
    }
    const auto isUndefined = [this](const Limit& limit) { return std::isnan(limit.excessAt(moments_[2].quantities)); };
    return std::isfinite(leg_.cost) && std::ranges::none_of(transition_.pathLimits, isUndefined)
               ? ""
               : "a let with a weight or a limit is not defined";
}

Eigen::RowVectorXd LegRunner::gradientAt(int moment, int quantity) const {
    const auto own = moments_[moment].slopes.row(size_ + quantity);
    Eigen::RowVectorXd gradient = own.head(size_).lazyProduct(sensitivities_[moment]);
    gradient.tail(own.size() - size_) += own.tail(own.size() - size_);
    return gradient;
}

void LegRunner::addCost(double length) {
    for (int i = 0; i < 3; ++i) {
        const Vector& quantities = moments_[i].quantities;
        leg_.cost += length * stepWeights[i] * transition_.costRate(quantities);
        for (int q = 0; hasSlopes_ && q < quantities.size(); ++q) {
            if (const double weight = length * stepWeights[i] * transition_.weights[q]; weight > 0) {
                const Eigen::RowVectorXd gradient = gradientAt(i, q);
                leg_.slopes.row(size_).head(gradient.size()) +=
                    2 * weight * (quantities[q] - transition_.atTarget[q]) * gradient;
                leg_.curvature.noalias() += weight * gradient.transpose() * gradient;
            }
        }
    }
}

/// The excess is that of the step's three moments in these shares.
void LegRunner::setExcess(int row, double excess, const AlongStep<double>& shares) {
    leg_.excesses[row] = excess;
    if (!hasSlopes_) {
        return;
    }
    const Limit& limit = transition_.pathLimits[row % sizeOf(transition_.pathLimits)];
    auto slopes = leg_.slopes.row(size_ + 1 + row).head(leg_.curvature.cols());
    slopes.setZero();
    for (int i = 0; i < 3; ++i) {
        if (shares[i] != 0) {
            slopes += shares[i] * limit.side / limit.width * gradientAt(i, limit.quantity);
        }
    }
}

/// Finds a maximum between the samples, on the parabola through them. Its time may move, which to first order does not
/// change its height.
void LegRunner::noteHump(int limit) {
    AlongStep<double> heights{};
    for (int i = 0; i < 3; ++i) {
        heights[i] = transition_.pathLimits[limit].excessAt(moments_[i].quantities);
    }
    const double firstSlope = -3 * heights[0] + 4 * heights[1] - heights[2];
    const double lastSlope = heights[0] - 4 * heights[1] + 3 * heights[2];
    const bool hasHump = firstSlope > 0 ? lastSlope <= 0 : wasRising_[limit];
    wasRising_[limit] = lastSlope > 0;
    const double at = hasHump && firstSlope > 0 ? firstSlope / (firstSlope - lastSlope) : 0;
    const AlongStep<double> shares{(1 - at) * (1 - 2 * at), 4 * at * (1 - at), at * (2 * at - 1)};
    const double height = shares[0] * heights[0] + shares[1] * heights[1] + shares[2] * heights[2];
    if (const int row = sizeOf(transition_.pathLimits) + limit; hasHump && height > leg_.excesses[row]) {
        setExcess(row, height, shares);
    }
}

void LegRunner::finish() {
    const int limits = sizeOf(transition_.pathLimits);
    const Moment& now = moments_[2];
    leg_.end = now.position.head(size_);
    Vector rates(size_);
    if (hasSlopes_) {
        system_.rates(0, spanOf(leg_.end), spanOf(rates));
        leg_.slopes.topRows(size_) << sensitivities_[2], rates;
        leg_.slopes.rightCols<1>()[size_] = transition_.costRate(now.quantities);
    }
    for (int i = 0; i < limits; ++i) {
        const Limit& limit = transition_.pathLimits[i];
        setExcess(i, limit.excessAt(now.quantities), {0, 0, 1});
        if (hasSlopes_) {
            leg_.slopes.rightCols<1>()[size_ + 1 + i] =
                limit.side / limit.width * now.slopes.row(size_ + limit.quantity).head(size_).dot(rates);
        }
        // A hump that forms grows out of the higher end.
        if (const int higher = leg_.excesses[i] > leg_.excesses[2 * limits + i] ? i : 2 * limits + i;
            leg_.excesses[limits + i] == -infinity) {
            leg_.excesses[limits + i] = leg_.excesses[higher];
            if (hasSlopes_) {
                leg_.slopes.row(size_ + 1 + limits + i) = leg_.slopes.row(size_ + 1 + higher);
            }
        }
    }
}

} // namespace retort
