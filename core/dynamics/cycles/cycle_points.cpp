#include "dynamics/cycles/cycle_points.h"

namespace retort {

CyclePoint cyclePointOf(const CycleStation& station, const SteadySystem& system) {
    const PeriodicFunction& reduced = station.cycle.orbit;
    const int stateCount = system.model().stateCount();
    PeriodicFunction whole{reduced.mesh, Matrix(stateCount, reduced.nodes.cols())};
    Orbit orbit;
    SteadySystem moving = system;
    Vector position(system.unknownCount());
    for (int node = 0; node < reduced.nodes.cols(); ++node) {
        position << reduced.nodes.col(node), station.cycle.parameter;
        moving.moveTo(position);
        std::ranges::copy(moving.states(), whole.nodes.col(node).begin());
        orbit.time.push_back(reduced.phaseOfNode(node) * station.cycle.period());
    }
    orbit.states.assign(whole.nodes.data(), whole.nodes.data() + whole.nodes.size());
    CyclePoint point{.parameter = station.cycle.parameter,
                     .period = station.cycle.period(),
                     .multipliers = station.multipliers,
                     .type = station.type,
                     .orbit = std::make_shared<const Orbit>(std::move(orbit))};
    for (int state = 0; state < stateCount; ++state) {
        point.extents.push_back(whole.extent(state));
    }
    return point;
}

void markStability(std::vector<CyclePoint>& points) {
    const auto verdictOf = [](const CyclePoint& point) -> std::optional<bool> {
        const double largest = point.multipliers.empty() ? 1 : std::abs(point.multipliers.front());
        return std::abs(largest - 1) > 1e-6 ? std::optional(largest < 1) : std::nullopt;
    };
    for (auto first = points.begin(); first != points.end();) {
        const auto last =
            std::find_if(first, points.end(), [](const CyclePoint& point) { return point.type.has_value(); });
        const auto known =
            std::find_if(first, last, [&](const CyclePoint& point) { return verdictOf(point).has_value(); });
        bool isStable = known != last && verdictOf(*known).value_or(false);
        for (; first != last; ++first) {
            isStable = first->isStable = verdictOf(*first).value_or(isStable);
        }
        first += last == points.end() ? 0 : 1;
    }
}

} // namespace retort
