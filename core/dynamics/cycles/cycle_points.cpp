#include "dynamics/cycles/cycle_points.h"

#include "support/text.h"

namespace retort {

CyclePoint cyclePointOf(const BranchCycle& point, const SteadySystem& system) {
    const PeriodicFunction& reduced = point.cycle.orbit;
    const int stateCount = system.model().stateCount();
    PeriodicFunction whole{reduced.mesh, Matrix(stateCount, reduced.nodes.cols())};
    Orbit orbit;
    SteadySystem moving = system;
    Vector position(system.unknownCount());
    for (int node = 0; node < reduced.nodes.cols(); ++node) {
        position << reduced.nodes.col(node), point.cycle.parameter;
        moving.moveTo(position);
        std::ranges::copy(moving.states(), whole.nodes.col(node).begin());
        orbit.time.push_back(reduced.phaseOfNode(node) * point.cycle.period());
    }
    orbit.states.assign(whole.nodes.data(), whole.nodes.data() + whole.nodes.size());
    CyclePoint converted{.parameter = point.cycle.parameter,
                         .period = point.cycle.period(),
                         .multipliers = point.multipliers,
                         .type = point.type,
                         .orbit = std::make_shared<const Orbit>(std::move(orbit))};
    for (int state = 0; state < stateCount; ++state) {
        converted.extents.push_back(whole.extent(state));
    }
    return converted;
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

void warnOfSwitchesOnCycles(Diagram& diagram, const Model& model, Setting setting, int parameter) {
    const Switches& switches = model.switches();
    std::vector<double> first(switches.count() - switches.timedCount);
    std::vector<double> later(first.size());
    Evaluator switchesAt(switches.stateDriven, setting.parameters);
    for (const LimitCycleBranch& branch :
         first.empty() ? std::span<LimitCycleBranch>() : std::span(diagram.cycleBranches)) {
        for (const CyclePoint& point : branch.points) {
            setting.parameters[parameter] = point.parameter;
            switchesAt.setParameters(setting.parameters);
            switchesAt({0, point.orbit->statesAt(0)}, first);
            for (int sample = 1; sample < sizeOf(point.orbit->time); ++sample) {
                switchesAt({0, point.orbit->statesAt(sample)}, later);
                if (const auto changed = std::ranges::mismatch(first, later).in1 - first.begin();
                    changed < sizeOf(first)) {
                    const Span text = model.equations().graph.origin(switches.nodes[switches.timedCount + changed]);
                    diagram.warnings.emplace_back(
                        "switch-on-cycle",
                        inQuotes(model.equations().source.text(text)) +
                            " switches along a cycle; if the rates jump there, the cycle's stability may be wrong");
                    return;
                }
            }
        }
    }
}

void warnOfCyclesOutsideRanges(Diagram& diagram, const Model& model, const Setting& setting) {
    for (int state = 0; state < model.stateCount(); ++state) {
        const Range bounds = setting.bounds[state];
        const auto leaves = [&](const CyclePoint& point) {
            const Range extent = point.extents[state];
            return std::max(bounds.low - extent.low, extent.high - bounds.high) >
                   1e-3 * extent.width() + 1e-9 * setting.typicalSize(state);
        };
        if (std::ranges::any_of(diagram.cycleBranches, [&](const LimitCycleBranch& branch) {
                return std::ranges::any_of(branch.points, leaves);
            })) {
            diagram.warnings.emplace_back("cycle-outside-range", "some cycles take " +
                                                                     inQuotes(model.states()[state].name) +
                                                                     " outside its range");
        }
    }
}

} // namespace retort
