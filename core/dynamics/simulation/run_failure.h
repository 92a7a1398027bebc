#pragma once

#include "dynamics/simulation/switched_system.h"

namespace retort {

/// Why a run cannot go on.
struct RunFailure {
    Place place;
    std::string cause;
    MessageKind kind;

    static RunFailure from(const Diagnostic& fault) { return {fault.place, fault.message, fault.kind}; }
};

/// Explains why the integrator could not step from `point`. `undefined` is where it last met undefined rates.
RunFailure explainFailedStep(const Model& model, const Setting& setting, SwitchedSystem& system,
                             const Integrator& integrator, StepOutcome outcome, const SwitchedSystem::Point& point,
                             const std::optional<SwitchedSystem::Point>& undefined);

} // namespace retort
