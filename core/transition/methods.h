#pragma once

#include "transition/point_chain.h"

// The methods that plan a transition: the governor, static and dynamic schedules, and predictive control.
namespace retort {

inline constexpr int fewestGovernorSamples = 200;

struct GovernorOptions {
    double sampleTime = 1;
    double leastDwell = 0;
    Vector mostSteps; ///< The largest change of each quantity in one switch.
};

/// Runs a plant under a reference governor (Bemporad 1998). At each sample it switches to the last stage within
/// `mostSteps` whose law, by the model, settles the plant within the limits. If cancelled, it returns what it has.
Plan govern(const Transition& transition, const Plant& plant, std::vector<Stage> stages, const GovernorOptions& pacing,
            const Monitor& monitor);

struct StationaryWeights {
    Vector points; ///< On each quantity's squared deviation from the target, at every point.
    Vector effort; ///< On each input's squared action when a law takes over at the previous point.
};

/// Altimari's static schedule: the points of least stationary cost, switched by the governor. If the plant does not
/// arrive, the points are moved closer together. Both ends must have laws. If cancelled, it returns what it has.
Plan planStatic(const Transition& transition, const ChainSpec& spec, const StationaryWeights& weights,
                const GovernorOptions& pacing, const Monitor& monitor);

/// A static schedule with the transition's own weights, as a safe starting guess for another method.
Plan conservativePlan(const Transition& transition, const ChainSpec& spec, const Monitor& monitor);

/// The target's law takes over within this fraction of the horizon, unless the minimum dwell time forbids that.
inline constexpr double switchingShare = 0.8;

/// Altimari's dynamic schedule: the points and switching times of least cost that keep the limits. It is the best local
/// minimum from several starts. Both ends must have laws. If cancelled, it returns the best so far.
Plan planDynamic(const Transition& transition, const ChainSpec& spec, const Monitor& monitor,
                 const PlanListener& listener);

inline constexpr int mostSamples = 5000;
inline constexpr int usualMoves = 20;

struct PredictionGrid {
    double sampleTime = 1;
    double lookAhead = 1;
    int moves = usualMoves; ///< The first lasts one sample, and the others ever longer, to fill the look-ahead.
};

/// The transition as predictive control sees it: every input is fed back, and bounded only by its limits.
Transition withFreeInputs(Transition transition);

/// A grid that suits the target's LQR loop and the growth of unstable modes. The target must have a law.
PredictionGrid usualGrid(const Transition& transition, std::optional<double> sampleTime, int moves);

/// Why the grid is too coarse to stabilise the plant, if it is.
std::optional<Message> refusalOfGrid(const Transition& transition, PredictionGrid grid);

/// Runs a plant under receding-horizon control, which predicts by the transition's model. Both ends must have laws.
/// The listener may be empty. If cancelled, it gives the trajectory so far.
Plan controlPredictively(const Transition& transition, const Plant& plant, const ChainSpec& spec, PredictionGrid grid,
                         const Monitor& monitor, const PlanListener& listener);

} // namespace retort
