#pragma once

#include "dynamics/simulation/run_failure.h"
#include "dynamics/simulation/simulation.h"
#include "numerics/integrators/integrator.h"

// The stepping of a run, through its switches, events and driven parameters.
namespace retort {

class Run;

using IntegratorMaker = std::function<std::unique_ptr<Integrator>(HeldSystem&, const Tolerances&)>;

/// One run from t = 0, with these tolerances for states of their usual size. `options` must outlive it.
class WholeRun {
public:
    /// Without a maker, the options choose the integrator.
    WholeRun(const Model& model, const Setting& setting, const SimulationOptions& options, const Tolerances& tolerances,
             const IntegratorMaker& makeIntegrator = {});
    ~WholeRun();

    /// Goes on to the end; or gives nothing once the integrator is not ready for a step, and is to be called again.
    std::optional<Simulation> proceed(const Monitor& monitor, const std::function<void(const Simulation&)>& publish);

private:
    std::unique_ptr<Run> run_;
};

/// Either may be empty.
struct RunWatcher {
    std::function<void(Range times, std::span<const double> statesHalfway)> stepped;
    std::function<void(int event, std::span<const double> statesBefore)> fires;
};

/// A run that its user moves on piece by piece, and may correct or take back. Each call may throw RunFailure, after
/// which only `place` gives it a meaning again. `options` must outlive it and keep no path; its limit of steps holds
/// for each piece.
class GuidedRun {
public:
    GuidedRun(const Model& model, const Setting& setting, const SimulationOptions& options,
              const Tolerances& tolerances);
    ~GuidedRun();

    /// Starts anew, at any time. No event fires for it.
    void place(double time, std::span<const double> states);

    void advanceTo(double time, const RunWatcher& watcher);

    /// Moves the states. An event fires if that turns its condition true.
    void correct(std::span<const double> states, const RunWatcher& watcher);

    double time() const;
    std::span<const double> states() const;

    /// With the driven ones as they are now.
    std::span<const double> parameters() const;

private:
    std::unique_ptr<Run> run_;
};

} // namespace retort
