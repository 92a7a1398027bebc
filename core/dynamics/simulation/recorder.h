#pragma once

#include "dynamics/simulation/root_domain.h"
#include "dynamics/simulation/simulation.h"
#include "numerics/integrators/integrator.h"

namespace retort {

/// Writes the rows of a simulation, and warns of outputs that are undefined or out of range.
class Recorder {
public:
    Recorder(const Model& model, const Setting& setting, const SimulationOptions& options, RootDomain& domain,
             Simulation& result);

    /// Call it when the parameters of the setting have changed.
    void rebind() { outputs_.setParameters(setting_.parameters); }

    /// Records the rows that are due before `end`, by interpolation in the integrator's last step.
    void recordStepBefore(double end, const Integrator& integrator);

    /// Records the states at `time`. The outputs are evaluated at `sideTime`, which selects the side of a jump.
    void recordPath(double time, double sideTime, std::span<const double> states);

    /// Like recordPath, and also records the requested times up to `sideTime`.
    void recordArrival(double time, double sideTime, std::span<const double> states);

private:
    void evaluate(double time, std::span<const double> states);
    void append(Trajectory& trajectory, double time) const;
    bool repeatsLastRow(double time) const;
    void warnOfBadOutputs(double time, std::span<const double> states);
    void thinPath();

    const Model& model_;
    const Setting& setting_;
    const SimulationOptions& options_;
    RootDomain& domain_;
    Simulation& result_;
    Evaluator outputs_;
    std::vector<double> row_;
    std::vector<double> states_;
    std::vector<double> cleaned_;
    std::vector<bool> isWarnedOf_;
    int warningCount_ = 0;
    int nextRequested_ = 0;
    int nextFiller_ = 1;
    int stride_ = 1;
    long offeredRows_ = 0;
};

} // namespace retort
