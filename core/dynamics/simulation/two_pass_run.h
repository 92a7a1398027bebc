#pragma once

#include "dynamics/simulation/hybrid_run.h"

namespace retort {

/// A run whose absolute tolerances are scaled to each state. The magnitude of a state that starts at zero is known only
/// afterwards, so the run is repeated if a state stayed far smaller than was assumed.
class TwoPassRun {
public:
    /// `model` and `setting` include the vars. Without `makeIntegrator`, the options choose the integrator.
    TwoPassRun(const Model& model, Setting setting, SimulationOptions options, IntegratorMaker makeIntegrator = {});
    TwoPassRun(const TwoPassRun&) = delete;
    TwoPassRun& operator=(const TwoPassRun&) = delete;

    /// See HybridRun::proceed. Only the first pass is published.
    std::optional<Simulation> proceed(const Monitor& monitor, const std::function<void(const Simulation&)>& publish);

private:
    const Model& model_;
    Setting setting_;
    SimulationOptions options_;
    IntegratorMaker makeIntegrator_;
    Tolerances tolerances_;
    std::optional<HybridRun> run_;
    std::optional<Simulation> first_;
};

} // namespace retort
