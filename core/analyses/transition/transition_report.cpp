#include "analyses/api/amount_text.h"
#include "analyses/api/shared_parts.h"
#include "analyses/transition/transition_views.h"
#include "support/text.h"

#include <utility>

namespace retort {
namespace {

/// A replay that ends this far from the target, as a fraction of the change, gets a warning.
constexpr double lostDistance = 0.1;

std::string nounOf(TransitionMethod method) {
    return std::array{"the dynamic schedule", "the static schedule", "predictive control", "the target's law alone"}.at(
        static_cast<int>(method));
}

MessageKind violationKindOf(const PlantTrajectory& trajectory) {
    return trajectory.keepsLimits() ? "integration-failed" : "violates-limit";
}

/// Describes trajectories in words.
class Reporter {
public:
    Reporter(const Request& request, const Transition& transition)
        : timeUnit_(request.timeUnit), transition_(transition), plant_(transition.plant) {}

    /// Describes the limits that a trajectory breaks and any early stop; empty if there is neither.
    std::string violationsOf(const PlantTrajectory& trajectory) const {
        std::vector<std::string> parts;
        if (trajectory.worstExcess() <= 2 * feasibilityTolerance && trajectory.extension &&
            trajectory.extension->brokenLimit >= 0) {
            parts.push_back("breaks the limit " +
                            limitText(plant_, transition_.pathLimits[trajectory.extension->brokenLimit]) +
                            " after the horizon, at " + quantityText("t", trajectory.extension->breach, timeUnit_, 3));
        } else if (!trajectory.keepsLimits()) {
            const ClosestApproach approach = closestApproachOf(transition_, trajectory);
            parts.push_back("breaks the limit " + approach.limit + " by " +
                            amountText(-approach.clearance, approach.unit, 3) + " at " +
                            quantityText("t", approach.time, timeUnit_, 3));
        }
        if (!trajectory.stopReason.empty()) {
            parts.push_back("stops at " + quantityText("t", trajectory.time(), timeUnit_, 4) + ", where " +
                            trajectory.stopReason);
        }
        return joined(parts, ", and ");
    }

    bool isWhole(const PlantTrajectory& trajectory) const { return trajectory.time() >= transition_.horizon; }

    /// "T 1.02 K above the target".
    std::string offsetOf(const PlantSample& sample, int quantity) const {
        const double offset = sample.quantities[quantity] - transition_.atTarget[quantity];
        return plant_.quantities()[quantity].name + " " +
               amountText(std::abs(offset), plant_.quantities()[quantity].unit, 3) +
               (offset > 0 ? " above" : " below") + " the target";
    }

    /// The offset of the quantity that ends farthest from the target.
    std::string offsetOf(const PlantTrajectory& trajectory) const {
        const PlantSample& end = trajectory.departure ? *trajectory.departure : trajectory.samples.back();
        return offsetOf(end, deviationAt(transition_, end).quantity);
    }

    /// The outputs that need not arrive, but end far from their values at the target.
    std::string strayOutputsOf(const PlantTrajectory& trajectory) const {
        NameList parts;
        const PlantSample& end = trajectory.samples.back();
        for (int index = plant_.firstAlgebraic(); index < plant_.quantityCount(); ++index) {
            if (std::abs(end.quantities[index] - transition_.atTarget[index]) >
                lostDistance * transition_.changeOf(index)) {
                parts.push_back(offsetOf(end, index));
            }
        }
        return parts.empty() ? "" : ", but with " + listed(parts);
    }

    std::string arrivalOf(const PlantTrajectory& trajectory) const {
        if (trajectory.departure) {
            return "only passes the target: after the horizon it ends with " + offsetOf(trajectory);
        }
        if (const double arrival = trajectory.arrivalTime(transition_); !std::isnan(arrival)) {
            return "arrives in " + amountText(arrival, timeUnit_, 3) + strayOutputsOf(trajectory);
        }
        return trajectory.extension && !std::isnan(trajectory.extension->arrival)
                   ? "arrives only after the horizon, in about " +
                         amountText(trajectory.extension->arrival, timeUnit_, 2)
                   : "ends with " + offsetOf(trajectory);
    }

    /// "costs 175.4 and arrives in 1.2 min".
    std::string outcomeOf(const Plan& plan) const {
        const PlantTrajectory& trajectory = plan.trajectory;
        const std::string violations = violationsOf(trajectory);
        if (!isWhole(trajectory)) {
            return violations.empty() ? "has reached " + quantityText("t", trajectory.time(), timeUnit_, 3)
                                      : violations;
        }
        return "costs " + briefNumber(trajectory.cost, 5) + " and " + arrivalOf(trajectory) +
               (violations.empty() ? "" : "; it " + violations);
    }

private:
    std::string timeUnit_;
    const Transition& transition_;
    const Plant& plant_;
};

std::string endsText(const Transition& transition) {
    Plant plant = transition.plant;
    const auto textOf = [&plant](const Vector& position) {
        return positionText(plant, position) + " (" + Spectrum{openPoles(plant, position)}.character() + ")";
    };
    return "The transition goes from " + textOf(transition.start) + " to " + textOf(transition.target()) + ".";
}

/// The range in which a quantity can be expected to stay: its declared range, and for a state that changes, no farther
/// beyond either end than the ends lie apart.
Range expectedRange(const Request& request, const Transition& transition, int quantity) {
    const auto [low, high] = std::minmax(transition.atStart[quantity], transition.atTarget[quantity]);
    if (quantity >= transition.plant.firstInput()) {
        const int parameter = indexOfName(request.model->parameters(), transition.plant.quantities()[quantity].name);
        return request.model->parameters()[parameter].range.value_or(Range{low > 0 ? 0 : -infinity, infinity});
    }
    const Range domain = request.setting.bounds[quantity];
    const double reach = high - low > 0.5 * transition.spans[quantity] ? high - low : infinity;
    return intersectionOf(domain, {low - reach, high + reach});
}

/// Without a limit, the least cost may lie where the plant cannot go, or in a runaway.
void warnOfExcursions(Result& result, const Request& request, const Transition& transition,
                      const PlantTrajectory& trajectory) {
    NameList parts;
    for (int i = 0; i < transition.plant.firstAlgebraic(); ++i) {
        const Variable& quantity = transition.plant.quantities()[i];
        const Range used = trajectory.extentOf(i);
        const Range expected = expectedRange(request, transition, i);
        const double slack = 1e-6 * transition.spans[i];
        const bool isLow = used.low < expected.low - slack && !std::isfinite(transition.ranges[i].low);
        if (isLow || (used.high > expected.high + slack && !std::isfinite(transition.ranges[i].high))) {
            parts.push_back(quantityText(quantity.name, isLow ? used.low : used.high, quantity.unit, 4));
        }
    }
    if (!parts.empty()) {
        result.warnings.emplace_back("excursion", "on its way the plan reaches " + listed(parts) +
                                                      "; if the plant must not, add to 'limits'");
    }
}

/// The cheapest of the plans that arrive and keep the limits; null if none does.
const MethodPlan* cheapestOf(const Transition& transition, const MethodPlans& plans) {
    const MethodPlan& best = *std::ranges::min_element(plans, {}, [&transition](const MethodPlan& one) {
        return one.plan.succeeds(transition) ? one.plan.trajectory.cost : infinity;
    });
    return best.plan.succeeds(transition) ? &best : nullptr;
}

std::optional<Message> failureOf(const Reporter& reporter, const MethodPlan& chosen) {
    const Plan& plan = chosen.plan;
    if (const std::string violations = reporter.violationsOf(plan.trajectory); !violations.empty()) {
        return plan.failure ? Message(plan.failure->kind, plan.failure->text + "; the plan shown " + violations)
                            : Message(violationKindOf(plan.trajectory), nounOf(chosen.method) + " " + violations);
    }
    if (!plan.failure && plan.trajectory.extension && std::isnan(plan.trajectory.extension->arrival)) {
        return Message("never-arrives", nounOf(chosen.method) +
                                            " does not arrive, even long after the horizon: it ends with " +
                                            reporter.offsetOf(plan.trajectory));
    }
    return plan.failure;
}

void addVerdict(Result& result, const Request& request, const Transition& transition, const Reporter& reporter,
                const MethodPlans& plans) {
    const auto& [method, plan] = plans.front();
    if (std::optional<Message> failure = failureOf(reporter, plans.front())) {
        const MethodPlan* other = cheapestOf(transition, plans);
        failure->text +=
            other == nullptr ? "" : ". " + capitalised(nounOf(other->method)) + " does arrive within the limits";
        result.failure = {request.options.place("limits"), *failure};
    } else if (reporter.isWhole(plan.trajectory) && std::isnan(plan.trajectory.arrivalTime(transition))) {
        result.warnings.emplace_back("horizon-too-short",
                                     "the horizon ends with " + reporter.offsetOf(plan.trajectory) +
                                         (plan.trajectory.extension
                                              ? "; give a longer one"
                                              : "; the horizon may be too short, or the limits too tight"));
    }
    std::ranges::copy(plan.warnings, std::back_inserter(result.warnings));
    if (transition.route.empty() && method != TransitionMethod::Predictive) {
        result.warnings.emplace_back("no-route",
                                     "no curve of steady states was found that joins start and target, so the inner "
                                     "points lie on the target's branch");
    }
    warnOfExcursions(result, request, transition, plan.trajectory);
}

std::string comparisonText(const Transition& transition, const MethodPlans& plans) {
    const MethodPlan* best = cheapestOf(transition, plans);
    if (best == nullptr || plans.size() == 1) {
        return {};
    }
    const double rounding = 1e-12 * transition.weights.dot(transition.spans.cwiseAbs2()) * transition.horizon;
    const Plan& chosen = plans.front().plan;
    if (chosen.succeeds(transition) && chosen.trajectory.cost <= 1.0001 * best->plan.trajectory.cost + rounding) {
        return " No other method shown arrives within the limits at a lower cost.";
    }
    return " Of the methods that arrive within the limits, " + nounOf(best->method) +
           " costs least: " + briefNumber(best->plan.trajectory.cost, 5) + ".";
}

void reportReplay(Result& result, const Request& request, Transition transition, const MethodPlans& replays) {
    // On a different plant an output need not follow the states to its target, so those shown must arrive too.
    const NameList shown = shownNames(request.options);
    for (int index = transition.plant.firstAlgebraic(); index < transition.plant.quantityCount(); ++index) {
        if (std::ranges::count(shown, transition.plant.quantities()[index].name) > 0) {
            transition.controlled.push_back(index);
        }
    }
    const Reporter reporter(request, transition);
    NameList changes;
    for (const auto& [name, value] : request.options.get<NamedValues>("plant")) {
        changes.push_back(quantityText(name, value, ""));
    }
    const std::string where = "on the plant with " + listed(changes) + ", ";
    const auto& [method, plan] = replays.front();
    result.summary += " " + capitalised(where) + "it " + reporter.outcomeOf(plan) + ".";
    for (const MethodPlan& replay : std::span(replays).subspan(1)) {
        result.findings.push_back(joined({"Replayed,", nounOf(replay.method), reporter.outcomeOf(replay.plan)}, " ") +
                                  ".");
    }
    const double left =
        deviationAt(transition, plan.trajectory.departure.value_or(plan.trajectory.samples.back())).share;
    if (const std::string violations = reporter.violationsOf(plan.trajectory); !violations.empty()) {
        result.warnings.emplace_back(violationKindOf(plan.trajectory), where + nounOf(method) + " " + violations);
    } else if (reporter.isWhole(plan.trajectory) && left > lostDistance) {
        result.warnings.emplace_back("offset", where + nounOf(method) + " has an offset of " + percent(left, 2) +
                                                   " of the change, and ends with " +
                                                   reporter.offsetOf(plan.trajectory));
    }
    result.values.push_back({"replay_cost", wholeCost(transition, plan.trajectory)});
    result.tables.push_back(methodTable("replay_methods", transition, replays, request.timeUnit));
    result.tables.push_back(trajectoryTable("replay", transition.plant, plan.trajectory, request.timeUnit));
}

} // namespace

void reportTransition(Result& result, const Request& request, const TransitionSetup& setup, const MethodPlans& plans,
                      const MethodPlans& replays) {
    const Transition& transition = setup.transition;
    const Reporter reporter(request, transition);
    const auto& [method, plan] = plans.front();
    const PlantTrajectory& trajectory = plan.trajectory;
    const bool isSafe = plan.succeeds(transition) && !transition.pathLimits.empty();
    result.summary = capitalised(nounOf(method)) + " " + reporter.outcomeOf(plan) +
                     (isSafe ? ", within the limits." : ".") +
                     (replays.empty() ? comparisonText(transition, plans) : "");
    result.values = {{"cost", wholeCost(transition, trajectory)},
                     {"transition_time", trajectory.arrivalTime(transition)},
                     {"keeps_limits", trajectory.keepsLimits()}};
    if (method == TransitionMethod::Static) {
        result.values.push_back({"stationary_cost", plan.stationaryCost});
    }
    const std::vector<Stage> ends{{{.point = transition.start}}, {{.point = transition.target()}, 0}};
    result.tables = {methodTable("methods", transition, plans, request.timeUnit),
                     trajectoryTable("trajectory", transition.plant, trajectory, request.timeUnit),
                     pointTable(transition.plant, plan.stages.empty() ? ends : plan.stages, request.timeUnit)};
    if (!plan.stages.empty()) {
        result.tables.push_back(lawTable(transition, plan.stages));
    }
    addVerdict(result, request, transition, reporter, plans);
    const std::vector<std::string> remarks = std::exchange(result.findings, {endsText(transition)});
    if (!replays.empty()) {
        reportReplay(result, request, transition, replays);
    }
    for (const MethodPlan& other : std::span(plans).subspan(1)) {
        result.findings.push_back(capitalised(nounOf(other.method)) + " " + reporter.outcomeOf(other.plan) +
                                  (other.plan.failure ? ": " + other.plan.failure->text : "") + ".");
    }
    for (const MethodPlan& one : plans) {
        if (!one.plan.remark.empty()) {
            result.findings.push_back(one.plan.remark);
        }
    }
    std::ranges::copy(remarks, std::back_inserter(result.findings));
}

} // namespace retort
