#include "analyses/transition_report.h"

#include "analyses/shared_parts.h"
#include "support/text.h"

#include <utility>

namespace retort {
namespace {

/// A replay that ends this far from the target, in the plant's scales, has more than an offset.
constexpr double lostDistance = 0.25;

std::string nounOf(TransitionMethod method) {
    return std::array{"the dynamic schedule", "the static schedule", "predictive control", "the target's law alone"}.at(
        static_cast<int>(method));
}

std::string withUnit(double value, const std::string& unit, int digits) {
    return briefNumber(value, digits) + (unit.empty() ? "" : " " + unit);
}

/// Where a course comes nearest to a limit, or goes farthest beyond one.
struct Approach {
    std::string limit;
    std::string unit;
    double clearance = notANumber;
    double time = notANumber;
};

class Reporter {
public:
    Reporter(const Request& request, const Transition& transition)
        : timeUnit_(request.timeUnit), transition_(transition), plant_(transition.plant) {}

    std::string textOf(const Limit& limit) const {
    return plant_.quantities()[limit.quantity].name + (limit.side < 0 ? " >= " : " <= ") + briefNumber(limit.value);
}

/// Handles often rest on their limits, so they count only where nothing else has any.
    Approach approachOf(const Course& course) const {
        const bool isOnPath = !transition_.pathLimits.empty();
        const std::vector<Limit> limits = isOnPath ? transition_.pathLimits : transition_.limitsOf(transition_.ranges);
        Approach nearest;
        double worst = -infinity;
        for (int i = 0; i < sizeOf(limits); ++i) {
            const Limit& limit = limits[i];
            const Moment& peak = *std::ranges::max_element(
                course.moments, {}, [&limit](const Moment& moment) { return limit.excessAt(moment.quantities); });
            const double excess = std::max(limit.excessAt(peak.quantities), isOnPath ? course.excesses[i] : -infinity);
            if (excess > worst) {
                const Variable& quantity = plant_.quantities()[limit.quantity];
                worst = excess;
                nearest = {textOf(limit), quantity.unit,
                           0 - excess * limit.width, peak.time};
            }
        }
        return nearest;
    }

    /// What is wrong with a course; empty if nothing is.
    std::string faultOf(const Course& course) const {
        std::vector<std::string> faults;
        if (course.worstExcess() <= 2 * keptExcess && course.sequel && course.sequel->brokenLimit >= 0) {
    faults.push_back("breaks the limit " + textOf(transition_.pathLimits[course.sequel->brokenLimit]) + " after the horizon, at " + quantityText("t", course.sequel->breach, timeUnit_, 3));
} else if (!course.keepsLimits()) {
            const Approach approach = approachOf(course);
            faults.push_back("breaks the limit " + approach.limit + " by " +
                             withUnit(-approach.clearance, approach.unit, 3) + " at " +
                             quantityText("t", approach.time, timeUnit_, 3));
        }
        if (!course.fault.empty()) {
            faults.push_back("stops at " + quantityText("t", course.time(), timeUnit_, 4) + ", where " + course.fault);
        }
        return joined(faults, ", and ");
    }

    bool isWhole(const Course& course) const { return course.time() >= transition_.horizon; }
    double costOf(const Course& course) const { return isWhole(course) ? course.cost : notANumber; }

    /// "T 1.02 K above the target", for the state that is farthest from it.
std::string offsetOf(const Course& course) const {
    int farthest = 0;
    course.moments.back().position.head(plant_.size()).cwiseAbs().maxCoeff(&farthest);
    const int state = plant_.quantityOf(farthest);
    const double offset = course.moments.back().quantities[state] - transition_.atTarget[state];
    return plant_.quantities()[state].name + " " + withUnit(std::abs(offset), plant_.quantities()[state].unit, 3) + (offset > 0 ? " above" : " below") + " the target";
}

std::string arrivalOf(const Course& course) const {
    if (const double arrival = course.arrivalTime(transition_); !std::isnan(arrival)) {
        return "arrives in " + withUnit(arrival, timeUnit_, 3);
    }
    return course.sequel && !std::isnan(course.sequel->arrival) ? "arrives only after the horizon, in about " + withUnit(course.sequel->arrival, timeUnit_, 2) : "ends with " + offsetOf(course);
}

/// "costs 175.4 and arrives in 1.2 min".
std::string outcomeOf(const Plan& plan) const {
    const Course& course = plan.course;
    const std::string fault = faultOf(course);
    if (!isWhole(course)) {
        return fault.empty() ? "has got as far as " + quantityText("t", course.time(), timeUnit_, 3) : fault;
    }
    return "costs " + briefNumber(course.cost, 5) + " and " + arrivalOf(course) + (fault.empty() ? "" : "; it " + fault);
}

Table trajectory(std::string name, const Course& course) const {
        Table table{std::move(name), {columnOf("t", timeUnit_, course.moments, &Moment::time)}};
        for (int i = 0; i < plant_.quantityCount(); ++i) {
            table.columns.push_back(columnOf(plant_.quantities()[i].name, plant_.quantities()[i].unit, course.moments,
                                             [i](const Moment& moment) { return moment.quantities[i]; }));
        }
        return table;
    }

    Table steadyPoints(const std::vector<Stage>& stages) {
        Table table{
            "steady_points",
            {columnOf("point", "", stages,
                      [&stages](const Stage& stage) { return 1 + static_cast<double>(&stage - stages.data()); }),
             columnOf("t", timeUnit_, stages, &Stage::time)}};
        for (int i = 0; i < plant_.quantityCount(); ++i) {
            table.columns.push_back(
                columnOf(plant_.quantities()[i].name, plant_.quantities()[i].unit, stages,
                         [&](const Stage& stage) { return plant_.quantitiesAt(stage.law.point)[i]; }));
        }
        table.columns.push_back(columnOf<Flags>("stable", "", stages, [this](const Stage& stage) {
            return Spectrum{openPoles(plant_, stage.law.point)}.isStable();
        }));
        return table;
    }

    /// In the user's units: the LQR's gains, or the matrix of Lin and Sontag's function.
    Table laws(const std::vector<Stage>& stages) const {
        const bool isLqr = transition_.law == LawKind::Lqr;
        const int size = plant_.size();
        std::vector<std::pair<int, int>> rows;
        for (int point = 0; point < sizeOf(stages); ++point) {
            for (int j = isLqr ? size : 0; j < (isLqr ? plant_.unknownCount() : size); ++j) {
                rows.insert(rows.end(), !isLqr || transition_.handles[j - size].isFedBack ? 1 : 0, {point, j});
            }
        }
        const auto nameOf = [this](int unknown) { return plant_.quantities()[plant_.quantityOf(unknown)].name; };
        Table table{isLqr ? "gains" : "lyapunov",
                    {columnOf("point", "", rows, [](std::pair<int, int> row) { return row.first + 1.0; }),
                     columnOf<Texts>(isLqr ? "handle" : "state", "", rows,
                                     [&](std::pair<int, int> row) { return nameOf(row.second); })}};
        const Vector& scales = plant_.scales();
        for (int i = 0; i < size; ++i) {
            table.columns.push_back(columnOf(nameOf(i), "", rows, [&](std::pair<int, int> row) {
                const LocalLaw& law = stages[row.first].law;
                const int j = row.second;
                return (isLqr ? law.gain(j - size, i) * scales[j]
                              : law.lyapunovScale * law.costToGo(j, i) / scales[j]) /
                       scales[i];
            }));
        }
        return table;
    }

    Table comparison(std::string name, const MethodPlans& plans) const {
        Table table{std::move(name),
                    {columnOf<Texts>("method", "", plans, [](const MethodPlan& one) { return keyOf(one.method); })}};
        const auto add = [&]<class Cells = Numbers>(std::string heading, std::string unit, const auto& pick,
                                                    Cells = {}) {
            table.columns.push_back(columnOf<Cells>(std::move(heading), std::move(unit), plans,
                                                    [&pick](const MethodPlan& one) { return pick(one.plan.course); }));
        };
        add("cost", "", [this](const Course& course) { return costOf(course); });
        add("transition_time", timeUnit_, [this](const Course& course) { return course.arrivalTime(transition_); });
        for (int i = plant_.firstHandle(); i < plant_.firstLet(); ++i) {
            add(plant_.quantities()[i].name + "_move", plant_.quantities()[i].unit,
                [i](const Course& course) { return largestJump(course, i); });
        }
        add(
            "nearest_limit", "", [this](const Course& course) { return approachOf(course).limit; }, Texts());
        add("clearance", "", [this](const Course& course) { return approachOf(course).clearance; });
        add("keeps_limits", "", std::mem_fn(&Course::keepsLimits), Flags());
for (int i = 0; i < plant_.quantityCount(); ++i) {
    if (const Range limits = transition_.ranges[i]; limits != Range()) {
        add(plant_.quantities()[i].name + "_clearance", plant_.quantities()[i].unit, [i, limits](const Course& course) {
            return std::min(course.extentOf(i).low - limits.low, limits.high - course.extentOf(i).high);
        });
    }
}
        return table;
    }

private:
    static double largestJump(const Course& course, int quantity) {
        double largest = 0;
        for (int i = 1; i < sizeOf(course.moments); ++i) {
            const Moment& before = course.moments[i - 1];
            const Moment& after = course.moments[i];
            if (before.time == after.time) {
                largest = std::max(largest, std::abs(after.quantities[quantity] - before.quantities[quantity]));
            }
        }
        return largest;
    }

    std::string timeUnit_;
    const Transition& transition_;
    Plant plant_;
};

std::string endsText(const Transition& transition) {
    Plant plant = transition.plant;
    const auto textOf = [&plant](const Vector& position) {
        return positionText(plant, position) + " (" + Spectrum{openPoles(plant, position)}.character() + ")";
    };
    return "From " + textOf(transition.start) + " to " + textOf(transition.target()) + ".";
}

/// Where a quantity can be expected to stay: a handle on its slider; a state in its range, and if it changes, no farther
/// beyond either end than they lie apart.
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
        result.warnings.push_back("on its way the plan reaches " + listed(parts) + "; if the plant must not, add to 'limits'");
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
    return neverArrives ? nounOf(chosen.method) + " never arrives, however long the horizon: it ends with " + reporter.offsetOf(plan.course) : plan.failure;
}

void judge(Result& result, const Request& request, const Transition& transition, const Reporter& reporter, const MethodPlans& plans) {
    const auto& [method, plan] = plans.front();
    if (const std::string failure = failureOf(reporter, plans.front()); !failure.empty()) {
        const MethodPlan* other = cheapestOf(transition, plans);
        result.failure = {request.options.place("limits"), failure + (other == nullptr ? "" : ". " + capitalised(nounOf(other->method)) + " does arrive within the limits")};
    } else if (reporter.isWhole(plan.course) && std::isnan(plan.course.arrivalTime(transition))) {
        result.warnings.push_back("the horizon ends with " + reporter.offsetOf(plan.course) +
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
    return " Of the methods that arrive safely, " + nounOf(best->method) + " costs least: " + briefNumber(best->plan.course.cost, 5) + ".";
}

void reportReplay(Result& result, const Request& request, const Transition& transition, const Reporter& reporter, const MethodPlans& replays) {
    NameList changes;
    for (const auto& [name, value] : request.options.get<NamedValues>("plant")) {
        changes.push_back(quantityText(name, value, ""));
    }
    const std::string where = "on the plant with " + listed(changes) + ", ";
    const auto& [method, plan] = replays.front();
    result.summary += " " + capitalised(where) + "it " + reporter.outcomeOf(plan) + ".";
    for (const MethodPlan& replay : std::span(replays).subspan(1)) {
        result.findings.push_back(joined({"Replayed,", nounOf(replay.method), reporter.outcomeOf(replay.plan)}, " ") + ".");
    }
    const double left = plan.course.moments.back().position.head(transition.plant.size()).lpNorm<Eigen::Infinity>();
    if (const std::string fault = reporter.faultOf(plan.course); !fault.empty()) {
        result.warnings.push_back(where + nounOf(method) + " " + fault);
    } else if (reporter.isWhole(plan.course) && left > lostDistance) {
        result.warnings.push_back(where + nounOf(method) + " misses, and ends with " + reporter.offsetOf(plan.course));
    }
    result.values.push_back({"replay_cost", reporter.costOf(plan.course)});
    result.tables.push_back(reporter.comparison("replay_methods", replays));
    result.tables.push_back(reporter.trajectory("replay", plan.course));
}

} // namespace

std::string keyOf(TransitionMethod method) {
    return std::array{"dynamic", "static", "nmpc", "target_law"}.at(static_cast<int>(method));
}

void reportTransition(Result& result, const Request& request, const TransitionSetup& setup, const MethodPlans& plans,
                      const MethodPlans& replays) {
    const Transition& transition = setup.transition;
    Reporter reporter(request, transition);
    const auto& [method, plan] = plans.front();
    const Course& course = plan.course;
    const bool isSafe = plan.succeeds(transition) && !transition.pathLimits.empty();
result.summary = capitalised(nounOf(method)) + " " + reporter.outcomeOf(plan) + (isSafe ? ", within the limits." : ".") + (replays.empty() ? verdictOf(transition, plans) : "");
result.values = {{"cost", reporter.costOf(course)},
                     {"transition_time", course.arrivalTime(transition)},
                     {"keeps_limits", course.keepsLimits()}};
    if (method == TransitionMethod::Static) {
        result.values.push_back({"stationary_cost", plan.stationaryCost});
    }
    const std::vector<Stage> ends{{{.point = transition.start}}, {{.point = transition.target()}, 0}};
    result.tables = {reporter.comparison("methods", plans), reporter.trajectory("trajectory", course),
                     reporter.steadyPoints(plan.stages.empty() ? ends : plan.stages)};
    if (!plan.stages.empty()) {
        result.tables.push_back(reporter.laws(plan.stages));
    }
    judge(result, request, transition, reporter, plans);
const std::vector<std::string> remarks = std::exchange(result.findings, {endsText(transition)});
if (!replays.empty()) {
    reportReplay(result, request, transition, reporter, replays);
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
