#include "control/rivals.h"

namespace retort {

RivalFinder::RivalFinder(const Model& plant, const Schedule& schedule, const Model& loop, Setting setting, int swept)
    : curve_(schedule), loop_(loop), setting_(std::move(setting)), swept_(swept),
      scheduled_(indexOfName(loop.parameters(), plant.parameters()[schedule.parameter].name)),
      tolerances_(plant.stateCount(), 1e-12) {
    for (const SchedulePoint& point : schedule.points) {
        for (int i = 0; i < plant.stateCount(); ++i) {
            tolerances_[i] =
                std::max({tolerances_[i], 3e-3 * std::abs(point.states[i] - schedule.points.front().states[i]),
                          3e-4 * std::abs(point.states[i])});
        }
    }
    for (int j = 0; j < sizeOf(schedule.handles); ++j) {
        if (std::ranges::all_of(schedule.points, [j](const SchedulePoint& point) { return point.handles[j] > 0; })) {
            positiveHandles_.emplace_back(indexOfName(loop.outputs(), plant.parameters()[schedule.handles[j]].name),
                                          schedule.points[schedule.points.size() / 2].handles[j]);
        }
    }
}

RivalFinder::Role RivalFinder::roleOf(const SteadyPoint& point) const {
    std::vector<double> parameters = setting_.parameters;
    parameters[swept_] = point.parameter;
    const std::vector<double> planned = curve_.at(parameters[scheduled_]).states;
    bool isWanted = true;
    for (int i = 0; i < sizeOf(planned); ++i) {
        isWanted = isWanted && std::abs(point.states[i] - planned[i]) <= tolerances_[i];
    }
    if (isWanted) {
        return Role::Wanted;
    }
    std::vector<double> outputs(loop_.outputs().size());
    Evaluator(loop_.outputKernel(), parameters)({0, point.states}, outputs);
    return std::ranges::any_of(positiveHandles_,
                               [&outputs](const auto& handle) { return outputs[handle.first] < -1e-7 * handle.second; })
               ? Role::Unphysical
               : Role::Rival;
}

std::vector<Stretch> RivalFinder::stretchesOf(const Diagram& diagram, Role role) const {
    std::vector<Stretch> pieces;
    for (const Branch& branch : diagram.branches) {
        Role last = Role::Unphysical;
        for (int i = 0; i < sizeOf(branch.points); ++i) {
            const Role next = roleOf(branch.points[i]);
            // A piece that leaves the wanted state, at a branch point, is a rival's.
            if (std::max(last, next) == role) {
                const auto [low, high] = std::minmax(branch.points[i - 1].parameter, branch.points[i].parameter);
                pieces.push_back({{low, high}, branch.points[i - 1].isStable() || branch.points[i].isStable()});
            }
            last = next;
        }
    }
    std::ranges::sort(pieces, {}, [](const Stretch& piece) { return std::pair(!piece.isStable, piece.range.low); });
    std::vector<Stretch> merged;
    for (const Stretch& piece : pieces) {
        if (merged.empty() || merged.back().isStable != piece.isStable || merged.back().range.high < piece.range.low) {
            merged.push_back(piece);
        }
        merged.back().range.high = std::max(merged.back().range.high, piece.range.high);
    }
    return merged;
}

std::vector<Stretch> RivalFinder::rivalsIn(const Diagram& diagram) const {
    return stretchesOf(diagram, Role::Rival);
}

bool RivalFinder::hasUncounted(const Diagram& diagram) const {
    return std::ranges::any_of(diagram.branches, [this](const Branch& branch) {
        return std::ranges::any_of(branch.points,
                                   [this](const SteadyPoint& point) { return roleOf(point) == Role::Unphysical; });
    });
}

double RivalFinder::lastTrouble(const Diagram& diagram) const {
    double last = 0;
    for (const Role role : {Role::Wanted, Role::Rival}) {
        for (const Stretch& stretch : stretchesOf(diagram, role)) {
            last = role == Role::Wanted && stretch.isStable ? last : std::max(last, stretch.range.high);
        }
    }
    return last;
}

} // namespace retort
