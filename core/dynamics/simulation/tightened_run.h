#pragma once

#include "dynamics/simulation/run.h"

namespace retort {

/// A run with absolute tolerances that suit each state. One that starts at zero shows its size only in the run, which
/// is then made a second time.
class TightenedRun {
public:
    /// The model and the setting are those with vars. Without a maker, the options choose the integrator.
    TightenedRun(const Model& model, Setting setting, SimulationOptions options, IntegratorMaker makeIntegrator = {});
    TightenedRun(const TightenedRun&) = delete;
    TightenedRun& operator=(const TightenedRun&) = delete;

    /// As WholeRun::proceed. Only the first run is published.
    std::optional<Simulation> proceed(const Monitor& monitor, const std::function<void(const Simulation&)>& publish);

private:
    const Model& model_;
    Setting setting_;
    SimulationOptions options_;
    IntegratorMaker makeIntegrator_;
    Tolerances tolerances_;
    std::optional<WholeRun> run_;
    std::optional<Simulation> first_;
};

} // namespace retort
