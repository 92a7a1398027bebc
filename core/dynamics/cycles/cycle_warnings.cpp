#include "dynamics/cycles/cycle_warnings.h"

#include "support/text.h"

namespace retort {

void warnOfSwitchesOnCycles(Diagram& diagram, const Model& model, Setting setting, int parameter) {
    const Switches& switches = model.switches();
    std::vector<double> first(switches.count() - switches.timedCount);
    std::vector<double> later(first.size());
    Evaluator switchesAt(switches.stateDriven, setting.parameters);
    for (const CycleFamily& family : first.empty() ? std::span<CycleFamily>() : std::span(diagram.families)) {
        for (const CyclePoint& point : family.points) {
            setting.parameters[parameter] = point.parameter;
            switchesAt.setParameters(setting.parameters);
            switchesAt({0, point.orbit->statesAt(0)}, first);
            for (int sample = 1; sample < sizeOf(point.orbit->time); ++sample) {
                switchesAt({0, point.orbit->statesAt(sample)}, later);
                if (const auto changed = std::ranges::mismatch(first, later).in1 - first.begin();
                    changed < sizeOf(first)) {
                    const Span text = model.equations().graph.origin(switches.nodes[switches.timedCount + changed]);
                    diagram.warnings.push_back(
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
        if (std::ranges::any_of(diagram.families, [&](const CycleFamily& family) {
                return std::ranges::any_of(family.points, leaves);
            })) {
            diagram.warnings.push_back("some cycles take " + inQuotes(model.states()[state].name) +
                                       " outside its range");
        }
    }
}

} // namespace retort
