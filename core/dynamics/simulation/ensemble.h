#pragma once

#include "dynamics/simulation/simulation.h"

namespace retort {

struct EnsembleMember {
    Setting setting;
    SimulationOptions options;
};

/// Many runs of one model. Both functions are called from several threads, at most once for each index.
struct Ensemble {
    int count = 0;
    Method method = Method::Bdf; ///< Overrides each run's options. It must not be Automatic.
    std::function<std::optional<EnsembleMember>(int index)> memberAt; ///< A run without a value is skipped.
    std::function<void(int index, const EnsembleMember&, Simulation, const Monitor&)> onFinished;
};

/// Runs on all cores, and with Rosenbrock's method also in the SIMD lanes of each. Every run gives exactly the numbers
/// of `simulate`.
void simulateEnsemble(const Model& model, const Ensemble& runs, const Monitor& monitor);

} // namespace retort
