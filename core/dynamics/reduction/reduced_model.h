#pragma once

#include "dynamics/reduction/projection.h"

// Model reduction by proper orthogonal decomposition (POD) and Galerkin projection of the slow states, with the fast
// states quasi-steady. See Altimari's thesis, chapter 7, and docs/fields.md.
namespace retort {

struct ReductionProblem {
    ModelSource source;
    ModelWithSetting full; ///< Compiled from `source`, with the overrides applied.
    NamedValues overrides;
    RandomForcing forcing;
    int segments = 2; ///< The first half trains the modes, and the rest validates them.
    int output = 0;   ///< The output by which the reduced model is validated.
    std::optional<int> modeCount;
    std::optional<std::vector<bool>> isSlowState; ///< Without it, the time scales decide.

    // Where errors are reported.
    Place forcingPlace;
    Place slowPlace;

    int trainingSegments() const { return segments / 2; }
};

struct ReducedModel {
    ReductionProblem problem;
    ModelWithSetting forced;       ///< The full model, with the forced parameters as time-varying inputs.
    std::vector<double> lastState; ///< Where the training run ended.
    std::vector<StateGroup> groups;
    std::vector<double> timeScales; ///< One for each group.
    std::vector<bool> isProposedSlow;
    Reduction reduction;
    std::string text;
    std::string modeName;
    Warnings warnings;
};

/// Simulates the training run, computes the modes and writes the model's text. Throws InputError or Cancelled.
ReducedModel trainReducedModel(const ReductionProblem& problem, const Monitor& monitor);

/// Compiles the reduced model, and starts it at the projection of `fullState`. If `isForced`, the forced parameters are
/// time-varying inputs. Throws InputError.
ModelWithSetting compileReducedModel(const ReducedModel& reduced, std::span<const double> fullState, bool isForced);

/// Runs of the full and the reduced model under forcing that was not used for training.
struct ReductionValidation {
    ModelWithSetting reduced;
    std::vector<SampledInput> inputs;
    Simulation fullRun;
    Simulation reducedRun;
    int reducedOutput = 0;           ///< The index of ReductionProblem::output in the reduced model.
    double error = notANumber;       ///< The output's root mean square error. NaN if a run failed.
    double deviation = notANumber;   ///< The output's standard deviation in the full model.
    std::vector<double> groupErrors; ///< The ratio of those two for each group of states.
    double speedUp = notANumber;
    Warnings warnings;
};

/// Throws InputError or Cancelled.
ReductionValidation validateReducedModel(const ReducedModel& reduced, const Monitor& monitor);

} // namespace retort
