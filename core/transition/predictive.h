#pragma once

#include "transition/point_chain.h"

namespace retort {

inline constexpr int mostSamples = 5000;
inline constexpr int usualMoves = 20;

struct PredictionGrid {
    double sampleTime = 1;
    double lookAhead = 1;
    int moves = usualMoves; ///< They last longer and longer, from one sample on, so as to fill the look-ahead.
};

/// The transition as predictive control has it: every handle is fed back, as far as its limits allow.
Transition withFreeHandles(Transition transition);

/// A grid that suits the target's LQR loop and the growth of unstable modes. The target must have a law.
PredictionGrid usualGrid(const Transition& transition, std::optional<double> sampleTime, int moves);

/// Why the grid is too coarse to hold the plant; empty if it is not.
std::string faultOfGrid(const Transition& transition, PredictionGrid grid);

/// Runs a plant under receding-horizon control, which predicts by the transition's model. Both ends must have laws.
/// The listener may be empty. If cancelled, it gives the course so far.
Plan controlPredictively(const Transition& transition, const Plant& plant, const ChainDemand& demand,
                         PredictionGrid grid, const Monitor& monitor, const PlanListener& listener);

} // namespace retort
