#include "transition/point_chain.h"

namespace retort {
namespace {

constexpr double longestOffset = 0.5;
constexpr int mostChainRounds = 12;

/// The arc length at each position of the route, in allowed steps, but at least its true length times `density`.
std::vector<double> arcLengthOf(const Transition& transition, const Vector& mostSteps, double density) {
    Plant plant = transition.plant;
    std::vector<double> arcLength{0};
    Vector before = transition.atStart;
    for (int i = 1; i < sizeOf(transition.route); ++i) {
        const Vector& here = plant.quantitiesAt(transition.route[i]);
        const double steps =
            mostSteps.array().isFinite().select((here - before).cwiseQuotient(mostSteps), 0).cwiseAbs().maxCoeff();
        arcLength.push_back(arcLength.back() +
                            std::max(density * (transition.route[i] - transition.route[i - 1]).norm(), steps));
        before = here;
    }
    return arcLength;
}

std::vector<Vector> pointsEvery(const Transition& transition, int count, const std::vector<double>& arcLength,
                                double step) {
    std::vector<Vector> points(count, transition.target());
    points.front() = transition.start;
    for (int k = 1; k < count - 1 && k * step < arcLength.back(); ++k) {
        const auto after = std::ranges::upper_bound(arcLength, k * step) - arcLength.begin();
        const double share = (k * step - arcLength[after - 1]) / (arcLength[after] - arcLength[after - 1]);
        points[k] = (1 - share) * transition.route[after - 1] + share * transition.route[after];
    }
    return points;
}

} // namespace

int pointsAlongRoute(const Transition& transition, const Vector& mostSteps) {
    return 1 + static_cast<int>(std::min(1e6, std::ceil(arcLengthOf(transition, mostSteps, 0).back() - 1e-6)));
}

std::vector<Vector> evenPoints(const Transition& transition, const ChainSpec& spec) {
    const std::vector<double> arcLength = arcLengthOf(transition, spec.mostSteps, 1);
    return pointsEvery(transition, spec.points, arcLength, arcLength.back() / (spec.points - 1));
}

std::vector<Vector> greedyPoints(const Transition& transition, const ChainSpec& spec) {
    const std::vector<double> arcLength = arcLengthOf(transition, spec.mostSteps, 1e-9);
    return pointsEvery(transition, spec.points, arcLength, std::max(0.995, arcLength.back() / (spec.points - 1)));
}

PointChain::PointChain(const Transition& transition, ChainSpec spec, const std::vector<Vector>& points)
    : transition_(transition), spec_(std::move(spec)), plant_(transition.plant), manifold_(transition.plant),
      limits_(transition.limitsOf(spec_.ranges)), waypoints_(points.size()) {
    const int last = sizeOf(points) - 1;
    waypoints_.front() = waypointAt(Chart{points.front()}).value();
    waypoints_.back() = waypointAt(Chart{points.back()}).value();
    for (int i = last - 1; i > 0; --i) {
        const std::optional<Waypoint> waypoint = waypointAt(manifold_.chartNear(points[i]));
        waypoints_[i] =
            waypoint ? *waypoint
                     : waypointAt(manifold_.chartNear(waypoints_[i + 1].chart.position)).value_or(waypoints_[i + 1]);
    }
    std::ranges::transform(waypoints_, std::back_inserter(centres_), &Waypoint::chart);
    for (int i = 0; i < spec_.mostSteps.size(); ++i) {
        if (std::isfinite(spec_.mostSteps[i])) {
            stepped_.push_back(i);
        }
    }
    limitCount_ =
        (last - 1) * sizeOf(limits_) + last * (2 * sizeOf(stepped_) + (std::isfinite(spec_.longestSpacing) ? 1 : 0));
}

std::optional<Waypoint> PointChain::waypointAt(const std::optional<Chart>& chart) {
    std::optional<LocalLaw> law = chart ? designLaw(transition_, plant_, chart->position) : std::nullopt;
    if (!law) {
        return std::nullopt;
    }
    return Waypoint{*chart, plant_.quantitiesAt(chart->position), std::move(*law)};
}

std::vector<Stage> PointChain::stages() const {
    std::vector<Stage> stages(waypoints_.size());
    std::ranges::transform(waypoints_, stages.begin(), [](const Waypoint& waypoint) { return Stage{waypoint.law}; });
    return stages;
}

bool PointChain::moveTo(const Vector& offsets) {
    const int inputs = plant_.inputCount();
    std::vector<Waypoint> moved = waypoints_;
    for (int i = 1; i < sizeOf(waypoints_) - 1; ++i) {
        const Vector offset = offsets.segment(firstOffsetOf(i), inputs);
        std::optional<Waypoint> waypoint =
            centres_[i].directions.size() == 0 ? std::nullopt : waypointAt(manifold_.walk(centres_[i], offset));
        if (!waypoint) {
            return false;
        }
        waypoint->jacobian.resize(plant_.quantityCount(), inputs);
        for (int j = 0; j < inputs; ++j) {
            const std::optional<Waypoint> perturbed =
                waypointAt(manifold_.walk(centres_[i], offset + lawPerturbation * Vector::Unit(inputs, j)));
            if (!perturbed) {
                return false;
            }
            waypoint->perturbed.push_back(perturbed->law);
            waypoint->jacobian.col(j) = (perturbed->quantities - waypoint->quantities) / lawPerturbation;
        }
        moved[i] = std::move(*waypoint);
    }
    waypoints_ = std::move(moved);
    return true;
}

void PointChain::writeLimits(Vector& values, Matrix& gradients) const {
    Eigen::Index row = values.size() - limitCount_;
    const auto addJacobian = [&](int i, const auto& slopeOf) {
        for (int j = 0; j < sizeOf(waypoints_[i].perturbed); ++j) {
            gradients(row, firstOffsetOf(i) + j) += slopeOf(waypoints_[i], j);
        }
    };
    const auto addQuantity = [&](int i, int quantity, double factor) {
        addJacobian(i, [=](const Waypoint& waypoint, int j) { return factor * waypoint.jacobian(quantity, j); });
    };
    for (int i = 1; i < sizeOf(waypoints_); ++i) {
        const Vector step = waypoints_[i].quantities - waypoints_[i - 1].quantities;
        for (const Limit& limit : std::span(limits_).first(i < sizeOf(waypoints_) - 1 ? limits_.size() : 0)) {
            addQuantity(i, limit.quantity, limit.side / limit.width);
            values[row++] = limit.excessAt(waypoints_[i].quantities) + limit.backOff(2 * feasibilityTolerance);
        }
        for (const int quantity : stepped_) {
            for (const double factor : {-1 / spec_.mostSteps[quantity], 1 / spec_.mostSteps[quantity]}) {
                addQuantity(i, quantity, factor);
                addQuantity(i - 1, quantity, -factor);
                values[row++] = factor * step[quantity] - 1;
            }
        }
        if (std::isfinite(spec_.longestSpacing)) {
            const Vector spacing = (waypoints_[i].law.point - waypoints_[i - 1].law.point) / spec_.longestSpacing;
            const auto along = [&](const Waypoint& waypoint, int j) {
                return spacing.dot(waypoint.perturbed[j].point - waypoint.law.point) /
                       (lawPerturbation * spec_.longestSpacing);
            };
            addJacobian(i, along);
            addJacobian(i - 1, [&along](const Waypoint& waypoint, int j) { return -along(waypoint, j); });
            values[row++] = (spacing.squaredNorm() - 1) / 2;
        }
    }
}

Merit PointChain::optimise(const DescentProblem& problem, Vector rest, const Monitor& monitor) {
    Merit best;
    std::vector<Waypoint> bestWaypoints = waypoints_;
    Vector bestRest = rest;
    Vector visited;
    DescentProblem boxed = problem;
    boxed.evaluate = [&](const Vector& unknowns, Vector& values, Matrix& gradients) {
        return problem.evaluate(visited = unknowns, values, gradients);
    };
    boxed.onEvaluation = [&](const Merit& merit) {
        if (merit.isBetterThan(best)) {
            best = merit;
            bestWaypoints = waypoints_;
            bestRest = visited.tail(rest.size());
        }
        problem.onEvaluation(merit);
    };
    TrustRegion rounds(longestOffset, 50 * problem.costTolerance);
    for (int round = 0; round < mostChainRounds && !monitor.isCancelled(); ++round) {
        boxed.bounds.assign(offsetCount(), {-rounds.radius(), rounds.radius()});
        for (int i = 0; i < rest.size(); ++i) {
            const double reach = 4 * rounds.radius() * std::max(1.0, std::abs(rest[i]));
            boxed.bounds.push_back(
                {std::max(problem.bounds[i].low, rest[i] - reach), std::min(problem.bounds[i].high, rest[i] + reach)});
        }
        Vector unknowns(offsetCount() + rest.size());
        unknowns << Vector::Zero(offsetCount()), rest;
        const TrustRegion::Next next = rounds.after(descendFrom(boxed, unknowns, monitor));
        if (next == TrustRegion::Next::Stop) {
            break;
        }
        rest = unknowns.tail(rest.size());
        if (next == TrustRegion::Next::Restart || !moveTo(unknowns)) {
            waypoints_ = bestWaypoints;
            rest = bestRest;
        }
        std::ranges::transform(waypoints_, centres_.begin(), &Waypoint::chart);
    }
    waypoints_ = std::move(bestWaypoints);
    return best;
}

} // namespace retort
