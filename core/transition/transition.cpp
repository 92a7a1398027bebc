#include "transition/transition.h"

#include "transition/manifold.h"

#include <utility>

namespace retort {
namespace {

/// The scale of each unknown is its change, or if that is small, a fraction of its size.
Vector scalesBetween(const Plant& plant, const Vector& from, const Vector& to, const std::vector<Range>& ranges) {
    Vector floors = plant.scales().cwiseMax(from.cwiseAbs()).cwiseMax(to.cwiseAbs());
    for (int j = 0; j < floors.size(); ++j) {
        floors[j] = 0.02 * std::min(floors[j], 5 * ranges[plant.quantityOf(j)].width());
    }
    const Vector changes = (to - from).cwiseAbs();
    return changes.cwiseMax(std::min(1.0, scaledMaxNorm(changes, floors)) * floors);
}

Vector spansOf(Plant& plant, const Vector& atStart, const Vector& atTarget) {
    Vector values;
    Matrix jacobian;
    plant.linearise(Vector::Zero(plant.unknownCount()), values, jacobian);
    const Vector reaches = jacobian.bottomRows(plant.quantityCount()).cwiseAbs().rowwise().maxCoeff();
    const Vector spans = reaches.cwiseMax((atStart - atTarget).cwiseAbs());
    return (spans.array() > 0 && spans.array().isFinite()).select(spans, 1);
}

} // namespace

double Transition::deviation(const Vector& by, const Vector& quantities) const {
    return (by.array() > 0).select(by.array() * (quantities - atTarget).array().square(), 0).sum();
}

double Transition::changeOf(int quantity) const {
    const double change = std::abs(atTarget[quantity] - atStart[quantity]);
    return change > 0.01 * spans[quantity] ? change : spans[quantity];
}

double Transition::costScale(const Matrix& costToGo) const {
    const Vector from = startStates();
    return std::max(from.dot(costToGo * from), 1e-6 * costToGo.trace());
}

std::vector<Limit> Transition::limitsOf(const std::vector<Range>& given) const {
    std::vector<Limit> limits;
    for (int i = 0; i < sizeOf(given); ++i) {
        // Limits that are far apart would make tolerances, which are fractions of the width, coarse.
        const double width = given[i].isBounded() ? std::min(given[i].width(), 10 * spans[i]) : spans[i];
        for (Limit limit : {Limit{i, -1, given[i].low, width}, Limit{i, 1, given[i].high, width}}) {
            limit.room = std::max(0.0, -std::max(limit.excessAt(atStart), limit.excessAt(atTarget)));
            if (std::isfinite(limit.value)) {
                limits.push_back(limit);
            }
        }
    }
    return limits;
}

Transition transitionBetween(Plant plant, const Vector& start, const Vector& target, std::vector<Range> ranges,
                             const Monitor& monitor) {
    const Vector atStart = plant.quantitiesAt(start);
    const Vector atTarget = plant.quantitiesAt(target);
    const Vector from = plant.origin() + start.cwiseProduct(plant.scales());
    const Vector to = plant.origin() + target.cwiseProduct(plant.scales());
    plant.rescale(to, scalesBetween(plant, from, to, ranges));
    std::vector<Vector> route = findRoute(plant, plant.positionOf(atStart), plant.positionOf(atTarget), monitor);
    // Around a fold an input goes beyond its end values, and with too small a scale the fold would be a sharp corner.
    Vector extent = Vector::Ones(from.size());
    for (const Vector& position : route) {
        extent = extent.cwiseMax(position.cwiseAbs()).cwiseMin(10);
    }
    for (Vector& position : route) {
        position.array() /= extent.array();
    }
    plant.rescale(to, plant.scales().cwiseProduct(extent));
    Transition transition{.plant = plant,
                          .start = plant.positionOf(atStart),
                          .route = std::move(route),
                          .atStart = atStart,
                          .atTarget = atTarget,
                          .spans = spansOf(plant, atStart, atTarget),
                          .ranges = ranges};
    for (int j = plant.size(); j < plant.unknownCount(); ++j) {
        const Range range = std::exchange(ranges[plant.quantityOf(j)], {});
        transition.inputs.push_back(
            {{(range.low - to[j]) / plant.scales()[j], (range.high - to[j]) / plant.scales()[j]}});
    }
    transition.pathLimits = transition.limitsOf(ranges);
    return transition;
}

} // namespace retort
