#include "dynamics/simulation/simulation.h"

#include "dynamics/simulation/two_pass_run.h"

namespace retort {
namespace {

/// Below this relative tolerance BDF is faster, because its order rises to five.
constexpr double tightestForRosenbrock = 1e-9;

} // namespace

Method fasterMethod(const Model& model, double relativeTolerance) {
    const bool isSmall = model.stateCount() < smallestSparseSystem && model.withVars().equations().varCount() == 0;
    return isSmall && relativeTolerance >= tightestForRosenbrock ? Method::Rosenbrock : Method::Bdf;
}

Simulation simulate(const Model& model, const Setting& setting, const SimulationOptions& options,
                    const Monitor& monitor, const std::function<void(const Simulation&)>& publish) {
    const auto runBy = [&](Method method) {
        SimulationOptions own = options;
        own.method = method;
        return *TwoPassRun(model.withVars(), model.settingWithVars(setting), std::move(own)).proceed(monitor, publish);
    };
    const bool chooses = options.method == Method::Automatic;
    const Method method = chooses ? fasterMethod(model, options.relativeTolerance) : options.method;
    Simulation simulation = runBy(method);
    if (simulation.failure && chooses && method == Method::Rosenbrock && !monitor.isCancelled()) {
        simulation = runBy(Method::Bdf);
    }
    simulation.peaks.resize(model.stateCount());
    return simulation;
}

} // namespace retort
