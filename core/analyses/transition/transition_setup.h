#pragma once

#include "analyses/api/analysis.h"
#include "transition/end_point.h"
#include "transition/predictive.h"
#include "transition/static_plan.h"

namespace retort {

/// What the options of a transition say before anything is solved. Throws InputError.
struct TransitionInputs {
    explicit TransitionInputs(const Request& request);

    /// The option's numbers, one a quantity.
    Vector numbersOf(const Options& options, const std::string& option, double otherwise) const;

    std::vector<FreeParameter> handles; ///< Each with its limits, or else a range around its value.
    Plant plant;
    std::vector<Range> ranges; ///< One a quantity.
    std::vector<bool> isFedBack;
    NameList shown; ///< The states and lets to draw.
};

/// Why a transition cannot be planned as it is asked for.
struct Refusal {
    std::string option;
    std::string reason;
};

struct TransitionEnds {
    Vector start; ///< Positions of the inputs' plant; empty if not found.
    Vector target;
    std::optional<Refusal> refusal;
    Warnings doubts;
};

/// Throws Cancelled.
TransitionEnds findEnds(const Request& request, const TransitionInputs& inputs);

/// All that the methods work from.
struct TransitionSetup {
    Transition transition;
    ChainDemand demand;
    StationaryWeights stationary;
    GovernorPace pace;
    PredictionGrid grid;
    std::optional<Plant> replayPlant;
    std::optional<Refusal> ofAll;
    std::optional<Refusal> ofLaws;      ///< If local laws cannot hold an end.
    std::optional<Refusal> ofSchedules; ///< If there can be no chain of points.
    std::optional<Refusal> ofPrediction;
    OptionValues chosen;
    std::vector<std::string> remarks;
};

/// Throws Cancelled.
TransitionSetup setUpTransition(const Request& request, const TransitionInputs& inputs, const TransitionEnds& ends);

} // namespace retort
