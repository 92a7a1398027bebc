#include "dynamics/simulation.h"

#include "dynamics/run.h"

namespace retort {
namespace {

/// A state's absolute tolerance is the relative one times this share of its size.
constexpr double negligibleShare = 1e-4;

/// Tightens the tolerance of each state that stayed far smaller than was assumed, and of each positive var that fell
/// far below it, whose logarithm may matter. False if there was none.
bool tightenForSmallStates(const Model& model, const Setting& setting, const Simulation& run, Tolerances& tolerances) {
    bool tightened = false;
    for (int i = 0; i < sizeOf(tolerances.absolute); ++i) {
        const bool isPositive = model.states()[i].isVar && setting.bounds[i].low == 0 && run.troughs[i] > 0;
        const double size = isPositive ? std::min(run.peaks[i], run.troughs[i] / negligibleShare) : run.peaks[i];
        const double resolvable = tolerances.relative * size;
        if (resolvable > 1e-250 && tolerances.absolute[i] > resolvable && !model.states()[i].fullAmplitude) {
            tolerances.absolute[i] = negligibleShare * resolvable;
            tightened = true;
        }
    }
    return tightened;
}

Simulation runAsWritten(const Model& model, const Setting& setting, const SimulationOptions& options,
                        const Monitor& monitor, const std::function<void(const Simulation&)>& publish) {
    Tolerances tolerances{.relative = options.relativeTolerance};
    for (int i = 0; i < model.stateCount(); ++i) {
        const double size = model.states()[i].fullAmplitude.value_or(negligibleShare * setting.typicalSize(i));
        tolerances.absolute.push_back(options.absoluteTolerance.value_or(options.relativeTolerance * size));
    }
    Simulation first = completeRun(model, setting, options, tolerances, monitor, publish);
    if (first.failure || options.absoluteTolerance || !tightenForSmallStates(model, setting, first, tolerances)) {
        return first;
    }
    // A state that starts at zero shows its size only in the run. If it is mere rounding noise, no step is accurate
    // enough for it, and the first run stands.
    SimulationOptions bounded = options;
    bounded.mostSteps = std::min(options.mostSteps, 5 * first.steps + 20'000);
    Simulation second = completeRun(model, setting, bounded, tolerances, monitor, {});
    return second.failure ? first : second;
}

} // namespace

Simulation simulate(const Model& model, const Setting& setting, const SimulationOptions& options,
                    const Monitor& monitor, const std::function<void(const Simulation&)>& publish) {
    Simulation simulation = runAsWritten(model.withVars(), model.settingWithVars(setting), options, monitor, publish);
    simulation.peaks.resize(model.stateCount());
    simulation.troughs.resize(model.stateCount());
    return simulation;
}

} // namespace retort
