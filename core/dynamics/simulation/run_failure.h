#pragma once

#include "dynamics/simulation/held_system.h"

namespace retort {

/// Why a run cannot go on.
struct RunFailure {
    Place place;
    std::string cause;
};

/// Why the integrator could not step on from a point. `undefined` is where it last found no rates, if anywhere.
RunFailure explainFailedStep(const Model& model, const Setting& setting, HeldSystem& system,
                             const Integrator& integrator, StepOutcome outcome, const HeldSystem::Point& point,
                             const std::optional<HeldSystem::Point>& undefined);

} // namespace retort
