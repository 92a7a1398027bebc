#include "analyses/transition_report.h"

#include "analyses/shared_parts.h"
#include "support/text.h"

namespace retort {
namespace {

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
                nearest = {quantity.name + (limit.side < 0 ? " >= " : " <= ") + briefNumber(limit.value), quantity.unit,
                           0 - excess * limit.width, peak.time};
            }
        }
        return nearest;
    }

    /// What is wrong with a course; empty if nothing is.
    std::string faultOf(const Course& course) const {
        std::vector<std::string> faults;
        if (!course.keepsLimits()) {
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

    /// "costs 175.4 and arrives in 1.2 min".
    std::string outcomeOf(const Plan& plan) const {
        const Course& course = plan.course;
        const std::string fault = faultOf(course);
        if (!isWhole(course)) {
            return fault.empty() ? "has got as far as " + quantityText("t", course.time(), timeUnit_, 3) : fault;
        }
        const double arrival = course.arrivalTime(transition_);
        return "costs " + briefNumber(course.cost, 5) +
               (std::isnan(arrival) ? " and does not arrive" : " and arrives in " + withUnit(arrival, timeUnit_, 3)) +
               (fault.empty() ? "" : "; it " + fault);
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

/// A handle without limits may go where the plant cannot.
void warnOfFreeHandles(Result& result, const Request& request, const Transition& transition, const Course& course) {
    for (int i = transition.plant.firstHandle(); i < transition.plant.firstLet(); ++i) {
        const Parameter& handle =
            request.model
                ->parameters()[indexOfName(request.model->parameters(), transition.plant.quantities()[i].name)];
        const Range used = extentOf(
            *columnOf("", "", course.moments, [i](const Moment& moment) { return moment.quantities[i]; }).numbers());
        const bool isPositive = std::min(transition.atStart[i], transition.atTarget[i]) >= 0;
        const Range usual = handle.range.value_or(Range{isPositive ? 0 : -infinity, infinity});
        const bool isLow = used.low < usual.low && !std::isfinite(transition.ranges[i].low);
        if (isLow || (used.high > usual.high && !std::isfinite(transition.ranges[i].high))) {
            result.warnings.push_back("the plan takes " + inQuotes(handle.name) + " to " +
                                      withUnit(isLow ? used.low : used.high, handle.unit, 4) +
                                      "; if the plant cannot do that, give it 'limits'");
        }
    }
}

void judge(Result& result, const Request& request, const Transition& transition, const Reporter& reporter,
           const MethodPlan& chosen) {
    const Plan& plan = chosen.plan;
    const std::string fault = reporter.faultOf(plan.course);
    if (!plan.failure.empty() || !fault.empty()) {
        const std::string told =
            (plan.failure.empty() ? nounOf(chosen.method) : plan.failure + "; what is shown") + " " + fault;
        result.failure = {request.options.place("limits"), fault.empty() ? plan.failure : told};
    } else if (reporter.isWhole(plan.course) && std::isnan(plan.course.arrivalTime(transition))) {
        result.warnings.emplace_back("the plant is not at the target when the horizon ends; the horizon may be too "
                                     "short, or the handles too weak");
    }
    result.warnings.insert(result.warnings.end(), plan.doubt.empty() ? 0 : 1, plan.doubt);
    if (transition.route.empty() && chosen.method != TransitionMethod::Predictive) {
        result.warnings.emplace_back("no curve of steady states was found that joins start and target, so the inner "
                                     "points lie on the target's branch");
    }
    warnOfFreeHandles(result, request, transition, plan.course);
}

std::string verdictOf(const Transition& transition, const MethodPlans& plans) {
    const auto rank = [&transition](const MethodPlan& one) {
        return one.plan.succeeds(transition) ? one.plan.course.cost : infinity;
    };
    const MethodPlan& best = *std::ranges::min_element(plans, {}, rank);
    if (!std::isfinite(rank(best)) || plans.size() == 1) {
        return {};
    }
    return rank(plans.front()) <= 1.0001 * rank(best)
               ? " No other method shown does better."
               : " The least cost is " + briefNumber(rank(best), 5) + ", by " + nounOf(best.method) + ".";
}

void reportReplay(Result& result, const Request& request, const Reporter& reporter, const MethodPlans& replays) {
    NameList changes;
    for (const auto& [name, value] : request.options.get<NamedValues>("plant")) {
        changes.push_back(quantityText(name, value, ""));
    }
    const std::string where = "on the plant with " + listed(changes) + ", ";
    for (const MethodPlan& replay : replays) {
        result.findings.push_back(capitalised(where) + nounOf(replay.method) + " " + reporter.outcomeOf(replay.plan) +
                                  ".");
    }
    const Course& course = replays.front().plan.course;
    if (const std::string fault = reporter.faultOf(course); !fault.empty()) {
        result.warnings.push_back(where + nounOf(replays.front().method) + " " + fault);
    }
    result.values.push_back({"replay_cost", reporter.costOf(course)});
    result.tables.push_back(reporter.comparison("replay_methods", replays));
    result.tables.push_back(reporter.trajectory("replay", course));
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
    const bool isSafe = reporter.faultOf(course).empty() && !transition.limitsOf(transition.ranges).empty();
    result.summary = capitalised(nounOf(method)) + " " + reporter.outcomeOf(plan) +
                     (isSafe ? ", within the limits." : ".") + verdictOf(transition, plans);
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
    judge(result, request, transition, reporter, plans.front());
    std::vector<std::string> findings{endsText(transition)};
    for (const MethodPlan& other : std::span(plans).subspan(1)) {
        findings.push_back(capitalised(nounOf(other.method)) + " " + reporter.outcomeOf(other.plan) +
                           (other.plan.failure.empty() ? "" : ": " + other.plan.failure) + ".");
    }
    for (const MethodPlan& one : plans) {
        findings.insert(findings.end(), one.plan.remark.empty() ? 0 : 1, one.plan.remark);
    }
    result.findings.insert(result.findings.begin(), findings.begin(), findings.end());
    if (!replays.empty()) {
        reportReplay(result, request, reporter, replays);
    }
}

} // namespace retort
