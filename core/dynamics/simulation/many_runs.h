#pragma once

#include "dynamics/simulation/simulation.h"

namespace retort {

struct RunOrder {
    Setting setting;
    SimulationOptions options;
};

/// Many runs of one model. Both functions are called from several threads, once for each index at most.
struct ManyRuns {
    int count = 0;
    Method method = Method::Bdf; ///< For all of them, whatever their options say. It is not Automatic.
    std::function<std::optional<RunOrder>(int index)> orderOf; ///< Nothing leaves the run out.
    std::function<void(int index, const RunOrder&, Simulation, const Monitor&)> take;
};

/// Runs on all cores, and with Rosenbrock's method in the lanes of each where it has them. Every run has exactly the
/// numbers that `simulate` gives it.
void simulateMany(const Model& model, const ManyRuns& runs, const Monitor& monitor);

} // namespace retort
