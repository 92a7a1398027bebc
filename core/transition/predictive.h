#pragma once

#include "transition/point_chain.h"

namespace retort {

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
