#include "control/operating_branch.h"

#include "control/operating_point.h"

namespace retort {
namespace {

/// The distance within which two steady states are the same, relative to the typical sizes of the states.
constexpr double samePoint = 1e-3;

/// A point where two branches cross is listed once, with either of them.
bool liesOn(const SpecialPoint& special, const Branch& branch, const Setting& setting) {
    return std::ranges::any_of(branch.points, [&](const SteadyPoint& point) {
        return point.type && std::abs(point.parameter - special.parameter) <= samePoint * std::abs(special.parameter) &&
               stateDistance(setting, point.states, special.states) < samePoint;
    });
}

Range stableRangeAround(const Branch& branch, int index) {
    Range range = emptyRange;
    for (const int direction : {-1, 1}) {
        for (int i = index; i >= 0 && i < sizeOf(branch.points); i += direction) {
            const SteadyPoint& point = branch.points[i];
            if (point.type || point.isStable()) {
                range = range.unitedWith({point.parameter, point.parameter});
            }
            if (!point.isStable()) {
                break;
            }
        }
    }
    return range;
}

} // namespace

std::optional<OperatingBranch> operatingBranchOf(const Diagram& diagram, const Setting& setting, double value) {
    int own = -1;
    int index = 0;
    double least = samePoint;
    for (int b = 0; b < sizeOf(diagram.branches); ++b) {
        for (int i = 0; i < sizeOf(diagram.branches[b].points); ++i) {
            const SteadyPoint& point = diagram.branches[b].points[i];
            const double distance = stateDistance(setting, point.states, setting.initial);
            if (std::abs(point.parameter - value) <= 1e-6 * std::abs(value) && distance < least) {
                std::tie(own, index, least) = std::tuple(b, i, distance);
            }
        }
    }
    if (own < 0) {
        return std::nullopt;
    }
    const Branch& branch = diagram.branches[own];
    OperatingBranch operating{diagram};
    std::ranges::copy_if(diagram.points, std::back_inserter(operating.points), [&](const SpecialPoint& point) {
        return point.branch == own || (point.type == PointType::Branch && liesOn(point, branch, setting));
    });
    operating.diagram.branches = {branch};
    std::map<int, int> newNumbers{{own, 0}};
    for (int b = 0; b < sizeOf(diagram.branches); ++b) {
        const auto isCrossing = [&](const SpecialPoint& point) {
            return point.type == PointType::Branch && liesOn(point, diagram.branches[b], setting);
        };
        if (b != own && std::ranges::any_of(operating.points, isCrossing)) {
            newNumbers[b] = sizeOf(operating.diagram.branches);
            operating.diagram.branches.push_back(diagram.branches[b]);
        }
    }
    std::erase_if(operating.diagram.points,
                  [&](const SpecialPoint& point) { return !newNumbers.contains(point.branch); });
    for (SpecialPoint& point : operating.diagram.points) {
        point.branch = newNumbers.at(point.branch);
    }
    if (branch.points[index].isStable()) {
        operating.stableRange = stableRangeAround(branch, index);
    }
    return operating;
}

} // namespace retort
