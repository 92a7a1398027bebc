#include "analyses/transition/transition_tables.h"

#include "analyses/api/shared_parts.h"
#include "support/text.h"

namespace retort {
namespace {

double largestJump(const Course& course, int quantity) {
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

} // namespace

std::string keyOf(TransitionMethod method) {
    return std::array{"dynamic", "static", "nmpc", "target_law"}.at(static_cast<int>(method));
}

std::string limitText(const Plant& plant, const Limit& limit) {
    return plant.quantities()[limit.quantity].name + (limit.side < 0 ? " >= " : " <= ") + briefNumber(limit.value);
}

Approach approachOf(const Transition& transition, const Course& course) {
    const Plant& plant = transition.plant;
    const bool isOnPath = !transition.pathLimits.empty();
    const std::vector<Limit> limits = isOnPath ? transition.pathLimits : transition.limitsOf(transition.ranges);
    Approach nearest;
    double worst = -infinity;
    for (int i = 0; i < sizeOf(limits); ++i) {
        const Limit& limit = limits[i];
        const Moment& peak = *std::ranges::max_element(
            course.moments, {}, [&limit](const Moment& moment) { return limit.excessAt(moment.quantities); });
        const double excess = std::max(limit.excessAt(peak.quantities), isOnPath ? course.excesses[i] : -infinity);
        if (excess > worst) {
            const Variable& quantity = plant.quantities()[limit.quantity];
            worst = excess;
            nearest = {limitText(plant, limit), quantity.unit, 0 - excess * limit.width, peak.time};
        }
    }
    return nearest;
}

double wholeCost(const Transition& transition, const Course& course) {
    return course.time() >= transition.horizon ? course.cost : notANumber;
}

Table courseTable(std::string name, const Plant& plant, const Course& course, const std::string& timeUnit) {
    Table table{std::move(name), {columnOf("t", timeUnit, course.moments, &Moment::time)}};
    for (int i = 0; i < plant.quantityCount(); ++i) {
        table.columns.push_back(columnOf(plant.quantities()[i].name, plant.quantities()[i].unit, course.moments,
                                         [i](const Moment& moment) { return moment.quantities[i]; }));
    }
    return table;
}

Table pointTable(Plant plant, const std::vector<Stage>& stages, const std::string& timeUnit) {
    Table table{"steady_points",
                {columnOf("point", "", stages,
                          [&stages](const Stage& stage) { return 1 + static_cast<double>(&stage - stages.data()); }),
                 columnOf("t", timeUnit, stages, &Stage::time)}};
    for (int i = 0; i < plant.quantityCount(); ++i) {
        table.columns.push_back(columnOf(plant.quantities()[i].name, plant.quantities()[i].unit, stages,
                                         [&](const Stage& stage) { return plant.quantitiesAt(stage.law.point)[i]; }));
    }
    table.columns.push_back(columnOf<Flags>("stable", "", stages, [&](const Stage& stage) {
        return Spectrum{openPoles(plant, stage.law.point)}.isStable();
    }));
    return table;
}

Table lawTable(const Transition& transition, const std::vector<Stage>& stages) {
    const Plant& plant = transition.plant;
    const bool isLqr = transition.law == LawKind::Lqr;
    const int size = plant.size();
    std::vector<std::pair<int, int>> rows;
    for (int point = 0; point < sizeOf(stages); ++point) {
        for (int j = isLqr ? size : 0; j < (isLqr ? plant.unknownCount() : size); ++j) {
            rows.insert(rows.end(), !isLqr || transition.handles[j - size].isFedBack ? 1 : 0, {point, j});
        }
    }
    const auto nameOf = [&](int unknown) { return plant.quantities()[plant.quantityOf(unknown)].name; };
    Table table{isLqr ? "gains" : "lyapunov",
                {columnOf("point", "", rows, [](std::pair<int, int> row) { return row.first + 1.0; }),
                 columnOf<Texts>(isLqr ? "handle" : "state", "", rows,
                                 [&](std::pair<int, int> row) { return nameOf(row.second); })}};
    const Vector& scales = plant.scales();
    for (int i = 0; i < size; ++i) {
        table.columns.push_back(columnOf(nameOf(i), "", rows, [&](std::pair<int, int> row) {
            const LocalLaw& law = stages[row.first].law;
            const int j = row.second;
            return (isLqr ? law.gain(j - size, i) * scales[j] : law.lyapunovScale * law.costToGo(j, i) / scales[j]) /
                   scales[i];
        }));
    }
    return table;
}

Table methodTable(std::string name, const Transition& transition, const MethodPlans& plans,
                  const std::string& timeUnit) {
    const Plant& plant = transition.plant;
    Table table{std::move(name),
                {columnOf<Texts>("method", "", plans, [](const MethodPlan& one) { return keyOf(one.method); })}};
    const auto add = [&]<class Cells = Numbers>(std::string heading, std::string unit, const auto& pick, Cells = {}) {
        table.columns.push_back(columnOf<Cells>(std::move(heading), std::move(unit), plans,
                                                [&pick](const MethodPlan& one) { return pick(one.plan.course); }));
    };
    add("cost", "", [&](const Course& course) { return wholeCost(transition, course); });
    add("transition_time", timeUnit, [&](const Course& course) { return course.arrivalTime(transition); });
    for (int i = plant.firstHandle(); i < plant.firstLet(); ++i) {
        add(plant.quantities()[i].name + "_move", plant.quantities()[i].unit,
            [i](const Course& course) { return largestJump(course, i); });
    }
    add(
        "nearest_limit", "", [&](const Course& course) { return approachOf(transition, course).limit; }, Texts());
    add("clearance", "", [&](const Course& course) { return approachOf(transition, course).clearance; });
    add("keeps_limits", "", std::mem_fn(&Course::keepsLimits), Flags());
    for (int i = 0; i < plant.quantityCount(); ++i) {
        if (const Range limits = transition.ranges[i]; limits != Range()) {
            add(plant.quantities()[i].name + "_clearance", plant.quantities()[i].unit,
                [i, limits](const Course& course) {
                    return std::min(course.extentOf(i).low - limits.low, limits.high - course.extentOf(i).high);
                });
        }
    }
    return table;
}

} // namespace retort
