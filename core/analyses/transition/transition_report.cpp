#include "analyses/transition/transition_report.h"

#include "analyses/api/amount_text.h"
#include "analyses/api/shared_parts.h"
#include "support/text.h"

#include <utility>

namespace retort {
namespace {

/// A replay that ends this far from the target, as a share of the change, has more than a small offset.
constexpr double lostDistance = 0.1;

std::string nounOf(TransitionMethod method) {
    return std::array{"the dynamic schedule", "the static schedule", "predictive control", "the target's law alone"}.at(
        static_cast<int>(method));
}

/// Puts courses into words.
class Reporter {
public:
    Reporter(const Request& request, const Transition& transition)
        : timeUnit_(request.timeUnit), transition_(transition), plant_(transition.plant) {}

    /// What is wrong with a course; empty if nothing is.
    std::string faultOf(const Course& course) const {
        std::vector<std::string> faults;
        if (course.worstExcess() <= 2 * keptExcess && course.sequel && course.sequel->brokenLimit >= 0) {
            faults.push_back("breaks the limit " +
                             limitText(plant_, transition_.pathLimits[course.sequel->brokenLimit]) +
                             " after the horizon, at " + quantityText("t", course.sequel->breach, timeUnit_, 3));
        } else if (!course.keepsLimits()) {
            const Approach approach = approachOf(transition_, course);
            faults.push_back("breaks the limit " + approach.limit + " by " +
                             amountText(-approach.clearance, approach.unit, 3) + " at " +
                             quantityText("t", approach.time, timeUnit_, 3));
        }
        if (!course.fault.empty()) {
            faults.push_back("stops at " + quantityText("t", course.time(), timeUnit_, 4) + ", where " + course.fault);
        }
        return joined(faults, ", and ");
    }

    bool isWhole(const Course& course) const { return course.time() >= transition_.horizon; }

    /// "T 1.02 K above the target".
    std::string offsetOf(const Moment& moment, int quantity) const {
        const double offset = moment.quantities[quantity] - transition_.atTarget[quantity];
        return plant_.quantities()[quantity].name + " " +
               amountText(std::abs(offset), plant_.quantities()[quantity].unit, 3) +
               (offset > 0 ? " above" : " below") + " the target";
    }

    /// For the quantity that ends farthest from it.
    std::string offsetOf(const Course& course) const {
        const Moment& end = course.departure ? *course.departure : course.moments.back();
        return offsetOf(end, deviationAt(transition_, end).quantity);
    }

    /// The lets that are no goals, but end far from their values at the target.
    std::string strayLetsOf(const Course& course) const {
        NameList parts;
        const Moment& end = course.moments.back();
        for (int let = plant_.firstLet(); let < plant_.quantityCount(); ++let) {
            if (std::abs(end.quantities[let] - transition_.atTarget[let]) > lostDistance * transition_.changeOf(let)) {
                parts.push_back(offsetOf(end, let));
            }
        }
        return parts.empty() ? "" : ", but with " + listed(parts);
    }

    std::string arrivalOf(const Course& course) const {
        if (course.departure) {
            return "only passes the target: after the horizon it ends with " + offsetOf(course);
        }
        if (const double arrival = course.arrivalTime(transition_); !std::isnan(arrival)) {
            return "arrives in " + amountText(arrival, timeUnit_, 3) + strayLetsOf(course);
        }
        return course.sequel && !std::isnan(course.sequel->arrival)
                   ? "arrives only after the horizon, in about " + amountText(course.sequel->arrival, timeUnit_, 2)
                   : "ends with " + offsetOf(course);
    }

    /// "costs 175.4 and arrives in 1.2 min".
    std::string outcomeOf(const Plan& plan) const {
        const Course& course = plan.course;
        const std::string fault = faultOf(course);
        if (!isWhole(course)) {
            return fault.empty() ? "has got as far as " + quantityText("t", course.time(), timeUnit_, 3) : fault;
        }
        return "costs " + briefNumber(course.cost, 5) + " and " + arrivalOf(course) +
               (fault.empty() ? "" : "; it " + fault);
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
    return "From " + textOf(transition.start) + " to " + textOf(transition.target()) + ".";
}

/// Where a quantity can be expected to stay: a handle on its slider; a state in its range, and if it changes, no
/// farther beyond either end than they lie apart.
Range expectedRange(const Request& request, const Transition& transition, int quantity) {
    const auto [low, high] = std::minmax(transition.atStart[quantity], transition.atTarget[quantity]);
    if (quantity >= transition.plant.firstHandle()) {
        const int parameter = indexOfName(request.model->parameters(), transition.plant.quantities()[quantity].name);
        return request.model->parameters()[parameter].range.value_or(Range{low > 0 ? 0 : -infinity, infinity});
    }
    const Range domain = request.setting.bounds[quantity];
    const double reach = high - low > 0.5 * transition.spans[quantity] ? high - low : infinity;
    return {std::max(domain.low, low - reach), std::min(domain.high, high + reach)};
}

/// Without a limit, the least cost may lie where the plant cannot go, or in a runaway.
void warnOfExcursions(Result& result, const Request& request, const Transition& transition, const Course& course) {
    NameList parts;
    for (int i = 0; i < transition.plant.firstLet(); ++i) {
        const Variable& quantity = transition.plant.quantities()[i];
        const Range used = course.extentOf(i);
        const Range expected = expectedRange(request, transition, i);
        const double slack = 1e-6 * transition.spans[i];
        const bool isLow = used.low < expected.low - slack && !std::isfinite(transition.ranges[i].low);
        if (isLow || (used.high > expected.high + slack && !std::isfinite(transition.ranges[i].high))) {
            parts.push_back(quantityText(quantity.name, isLow ? used.low : used.high, quantity.unit, 4));
        }
    }
    if (!parts.empty()) {
        result.warnings.push_back("on its way the plan reaches " + listed(parts) +
                                  "; if the plant must not, add to 'limits'");
    }
}

/// Of the plans that arrive and keep the limits; null if none does.
const MethodPlan* cheapestOf(const Transition& transition, const MethodPlans& plans) {
    const MethodPlan& best = *std::ranges::min_element(plans, {}, [&transition](const MethodPlan& one) {
        return one.plan.succeeds(transition) ? one.plan.course.cost : infinity;
    });
    return best.plan.succeeds(transition) ? &best : nullptr;
}

/// Empty if the plan has not failed.
std::string failureOf(const Reporter& reporter, const MethodPlan& chosen) {
    const Plan& plan = chosen.plan;
    const std::string fault = reporter.faultOf(plan.course);
    if (!fault.empty()) {
        return (plan.failure.empty() ? nounOf(chosen.method) : plan.failure + "; what is shown") + " " + fault;
    }
    const bool neverArrives = plan.failure.empty() && plan.course.sequel && std::isnan(plan.course.sequel->arrival);
    return neverArrives ? nounOf(chosen.method) + " does not arrive, even long after the horizon: it ends with " +
                              reporter.offsetOf(plan.course)
                        : plan.failure;
}

void judge(Result& result, const Request& request, const Transition& transition, const Reporter& reporter,
           const MethodPlans& plans) {
    const auto& [method, plan] = plans.front();
    if (const std::string failure = failureOf(reporter, plans.front()); !failure.empty()) {
        const MethodPlan* other = cheapestOf(transition, plans);
        result.failure = {
            request.options.place("limits"),
            failure +
                (other == nullptr ? "" : ". " + capitalised(nounOf(other->method)) + " does arrive within the limits")};
    } else if (reporter.isWhole(plan.course) && std::isnan(plan.course.arrivalTime(transition))) {
        result.warnings.push_back(
            "the horizon ends with " + reporter.offsetOf(plan.course) +
            (plan.course.sequel ? "; give a longer one" : "; the horizon may be too short, or the limits too tight"));
    }
    result.warnings.insert(result.warnings.end(), plan.doubt.empty() ? 0 : 1, plan.doubt);
    if (transition.route.empty() && method != TransitionMethod::Predictive) {
        result.warnings.emplace_back("no curve of steady states was found that joins start and target, so the inner "
                                     "points lie on the target's branch");
    }
    warnOfExcursions(result, request, transition, plan.course);
}

std::string verdictOf(const Transition& transition, const MethodPlans& plans) {
    const MethodPlan* best = cheapestOf(transition, plans);
    if (best == nullptr || plans.size() == 1) {
        return {};
    }
    const double rounding = 1e-12 * transition.weights.dot(transition.spans.cwiseAbs2()) * transition.horizon;
    const Plan& chosen = plans.front().plan;
    if (chosen.succeeds(transition) && chosen.course.cost <= 1.0001 * best->plan.course.cost + rounding) {
        return " No other method shown arrives safely for less.";
    }
    return " Of the methods that arrive safely, " + nounOf(best->method) +
           " costs least: " + briefNumber(best->plan.course.cost, 5) + ".";
}

void reportReplay(Result& result, const Request& request, Transition transition, const MethodPlans& replays) {
    // On the model an output follows the states to its target. On another plant it need not, so those shown are goals.
    const NameList shown = shownNames(request.options);
    for (int let = transition.plant.firstLet(); let < transition.plant.quantityCount(); ++let) {
        if (std::ranges::count(shown, transition.plant.quantities()[let].name) > 0) {
            transition.goals.push_back(let);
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
    const double left = deviationAt(transition, plan.course.departure.value_or(plan.course.moments.back())).share;
    if (const std::string fault = reporter.faultOf(plan.course); !fault.empty()) {
        result.warnings.push_back(where + nounOf(method) + " " + fault);
    } else if (reporter.isWhole(plan.course) && left > lostDistance) {
        result.warnings.push_back(where + nounOf(method) + " misses by " + percent(left, 2) +
                                  " of the change, and ends with " + reporter.offsetOf(plan.course));
    }
    result.values.push_back({"replay_cost", wholeCost(transition, plan.course)});
    result.tables.push_back(methodTable("replay_methods", transition, replays, request.timeUnit));
    result.tables.push_back(courseTable("replay", transition.plant, plan.course, request.timeUnit));
}

} // namespace

void reportTransition(Result& result, const Request& request, const TransitionSetup& setup, const MethodPlans& plans,
                      const MethodPlans& replays) {
    const Transition& transition = setup.transition;
    const Reporter reporter(request, transition);
    const auto& [method, plan] = plans.front();
    const Course& course = plan.course;
    const bool isSafe = plan.succeeds(transition) && !transition.pathLimits.empty();
    result.summary = capitalised(nounOf(method)) + " " + reporter.outcomeOf(plan) +
                     (isSafe ? ", within the limits." : ".") + (replays.empty() ? verdictOf(transition, plans) : "");
    result.values = {{"cost", wholeCost(transition, course)},
                     {"transition_time", course.arrivalTime(transition)},
                     {"keeps_limits", course.keepsLimits()}};
    if (method == TransitionMethod::Static) {
        result.values.push_back({"stationary_cost", plan.stationaryCost});
    }
    const std::vector<Stage> ends{{{.point = transition.start}}, {{.point = transition.target()}, 0}};
    result.tables = {methodTable("methods", transition, plans, request.timeUnit),
                     courseTable("trajectory", transition.plant, course, request.timeUnit),
                     pointTable(transition.plant, plan.stages.empty() ? ends : plan.stages, request.timeUnit)};
    if (!plan.stages.empty()) {
        result.tables.push_back(lawTable(transition, plan.stages));
    }
    judge(result, request, transition, reporter, plans);
    const std::vector<std::string> remarks = std::exchange(result.findings, {endsText(transition)});
    if (!replays.empty()) {
        reportReplay(result, request, transition, replays);
    }
    for (const MethodPlan& other : std::span(plans).subspan(1)) {
        result.findings.push_back(capitalised(nounOf(other.method)) + " " + reporter.outcomeOf(other.plan) +
                                  (other.plan.failure.empty() ? "" : ": " + other.plan.failure) + ".");
    }
    for (const MethodPlan& one : plans) {
        result.findings.insert(result.findings.end(), one.plan.remark.empty() ? 0 : 1, one.plan.remark);
    }
    std::ranges::copy(remarks, std::back_inserter(result.findings));
}

} // namespace retort
