#pragma once

#include "transition/end_point.h"
#include "transition/methods.h"

namespace retort {

enum class TransitionMethod { Dynamic, Static, Predictive, TargetLaw };

/// What the user asks for. Maps are by quantity, and vectors of numbers or ranges have one entry per quantity.
struct TransitionSpec {
    std::vector<FreeParameter> inputs; ///< Each with its limits, or else a range around its value.
    Plant plant;
    std::vector<bool> isFedBack;    ///< One per input.
    std::vector<Range> stateBounds; ///< As the model declares them.
    std::map<int, double> from;
    std::map<int, double> to;
    std::vector<Range> ranges;
    std::map<int, Range> pointLimits;
    Vector weights; ///< All zero if they are to be chosen.
    std::optional<Vector> pointWeights;
    Vector mostSteps;
    LawKind law = LawKind::Lqr;
    double leastDwell = 0;
    int moves = usualMoves;
    std::optional<double> points;
    std::optional<double> mostAction;
    std::optional<double> effortWeight;
    std::optional<double> horizon;
    std::optional<double> sampleTime;
    std::optional<double> lookAhead;
    std::optional<std::vector<double>> replayParameters;
};

/// Why a transition cannot be planned as it is specified.
struct TransitionRefusal {
    std::string key; ///< The part of the specification to change, as a project file names it.
    Message cause;
};

struct TransitionEnds {
    Vector start; ///< A position of the specification's plant, like `target`; empty if it was not found.
    Vector target;
    std::optional<TransitionRefusal> refusal;
    Warnings warnings;
};

/// Throws Cancelled.
TransitionEnds findEnds(const Model& model, const Setting& setting, const TransitionSpec& spec, const Monitor& monitor);

/// The problem, and the options of each method with the automatic choices made.
struct TransitionSetup {
    /// Throws Cancelled.
    TransitionSetup(const TransitionSpec& spec, const TransitionEnds& ends, const Monitor& monitor);

    std::optional<TransitionRefusal> refusalOf(TransitionMethod method) const;
    Plan plan(TransitionMethod method, const Monitor& monitor, const PlanListener& listener) const;

    /// Runs a method on `replayPlant`. As in the field, it measures the states and knows only the model.
    Plan replay(TransitionMethod method, const Plan& original, const Monitor& monitor) const;

    Transition transition;
    ChainSpec chain;
    StationaryWeights stationary;
    GovernorOptions pacing;
    PredictionGrid grid;
    std::optional<Plant> replayPlant;

private:
    void setWeights(const TransitionSpec& spec);
    void setChain(const TransitionSpec& spec);
    void setHorizon(const TransitionSpec& spec);
    void setSampling(const TransitionSpec& spec);

    std::optional<TransitionRefusal> refusesAll_;
    std::optional<TransitionRefusal> refusesLaws_;
    std::optional<TransitionRefusal> refusesSchedules_;
    std::optional<TransitionRefusal> refusesPrediction_;
};

} // namespace retort
