#include "analyses/transition/transition_views.h"

#include "analyses/api/shared_parts.h"
#include "support/text.h"

namespace retort {
namespace {

double largestJump(const PlantTrajectory& trajectory, int quantity) {
    double largest = 0;
    for (int i = 1; i < sizeOf(trajectory.samples); ++i) {
        const PlantSample& before = trajectory.samples[i - 1];
        const PlantSample& after = trajectory.samples[i];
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

ClosestApproach closestApproachOf(const Transition& transition, const PlantTrajectory& trajectory) {
    const Plant& plant = transition.plant;
    const bool isOnPath = !transition.pathLimits.empty();
    const std::vector<Limit> limits = isOnPath ? transition.pathLimits : transition.limitsOf(transition.ranges);
    ClosestApproach nearest;
    double worst = -infinity;
    for (int i = 0; i < sizeOf(limits); ++i) {
        const Limit& limit = limits[i];
        const PlantSample& peak = *std::ranges::max_element(
            trajectory.samples, {}, [&limit](const PlantSample& sample) { return limit.excessAt(sample.quantities); });
        const double excess = std::max(limit.excessAt(peak.quantities), isOnPath ? trajectory.excesses[i] : -infinity);
        if (excess > worst) {
            const Variable& quantity = plant.quantities()[limit.quantity];
            worst = excess;
            nearest = {limitText(plant, limit), quantity.unit, 0 - excess * limit.width, peak.time};
        }
    }
    return nearest;
}

double wholeCost(const Transition& transition, const PlantTrajectory& trajectory) {
    return trajectory.time() >= transition.horizon ? trajectory.cost : notANumber;
}

Table trajectoryTable(std::string name, const Plant& plant, const PlantTrajectory& trajectory,
                      const std::string& timeUnit) {
    Table table{std::move(name), {columnOf("t", timeUnit, trajectory.samples, &PlantSample::time)}};
    for (int i = 0; i < plant.quantityCount(); ++i) {
        table.columns.push_back(columnOf(plant.quantities()[i].name, plant.quantities()[i].unit, trajectory.samples,
                                         [i](const PlantSample& sample) { return sample.quantities[i]; }));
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
            if (!isLqr || transition.inputs[j - size].isFedBack) {
                rows.emplace_back(point, j);
            }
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
                                                [&pick](const MethodPlan& one) { return pick(one.plan.trajectory); }));
    };
    add("cost", "", [&](const PlantTrajectory& trajectory) { return wholeCost(transition, trajectory); });
    add("transition_time", timeUnit,
        [&](const PlantTrajectory& trajectory) { return trajectory.arrivalTime(transition); });
    for (int i = plant.firstInput(); i < plant.firstAlgebraic(); ++i) {
        add(plant.quantities()[i].name + "_move", plant.quantities()[i].unit,
            [i](const PlantTrajectory& trajectory) { return largestJump(trajectory, i); });
    }
    add(
        "nearest_limit", "",
        [&](const PlantTrajectory& trajectory) { return closestApproachOf(transition, trajectory).limit; }, Texts());
    add("clearance", "",
        [&](const PlantTrajectory& trajectory) { return closestApproachOf(transition, trajectory).clearance; });
    add("keeps_limits", "", std::mem_fn(&PlantTrajectory::keepsLimits), Flags());
    for (int i = 0; i < plant.quantityCount(); ++i) {
        if (const Range limits = transition.ranges[i]; limits != Range()) {
            add(plant.quantities()[i].name + "_clearance", plant.quantities()[i].unit,
                [i, limits](const PlantTrajectory& trajectory) {
                    return std::min(trajectory.extentOf(i).low - limits.low, limits.high - trajectory.extentOf(i).high);
                });
        }
    }
    return table;
}

} // namespace retort
