#pragma once

#include "support/monitor.h"
#include "transition/plant.h"

namespace retort {

/// The work on sensitivities and Riccati equations grows with the cube of the states.
inline constexpr int mostTransitionStates = 60;

enum class LawKind { Hold, Lqr, LinSontag };

inline Range intersectionOf(Range a, Range b) {
    return {std::max(a.low, b.low), std::min(a.high, b.high)};
}

/// One end of the range of a quantity.
struct Limit {
    int quantity = 0;
    double side = 1; ///< -1 for a low end.
    double value = 0;
    double width = 1; ///< The width of the range, or else the size of the quantity's change.
    double room = 0;  ///< How far, in widths, the nearer of start and target lies inside.

    /// The violation in widths; negative inside the range.
    double excessAt(const Vector& quantities) const { return side * (quantities[quantity] - value) / width; }

    /// How far inside to aim, so that errors of integration do not break it.
    double backOff(double wanted) const { return std::min(wanted, room / 2); }
};

struct TransitionInput {
    Range limits;         ///< In the plant's scales, like the other members.
    double halfRange = 1; ///< Half the width of its limits, or else of its declared range.
    double reach = 1;     ///< The bound on the action of the Lin-Sontag law.
    double mostAction = infinity;
    bool isFedBack = true;
};

/// The problem of moving a plant between two steady states. The target is the origin of the plant's positions, and the
/// start lies about 1 away. Vectors that are not positions have one entry per quantity.
struct Transition {
    Plant plant;
    Vector start;
    std::vector<Vector> route; ///< Steady states from start to target; empty if none were found.
    Vector atStart;
    Vector atTarget;
    Vector spans; ///< The size of a large change.
    Vector weights;
    /// The quantities that must arrive themselves, since on another plant an output need not follow the states.
    std::vector<int> controlled;
    std::vector<Range> ranges;
    std::vector<Limit> pathLimits; ///< The limits of states and outputs. Inputs are clipped instead.
    std::vector<TransitionInput> inputs;
    LawKind law = LawKind::Lqr;
    double horizon = 1;

    Vector target() const { return Vector::Zero(start.size()); }
    Vector startStates() const { return start.head(plant.size()); }
    double costRate(const Vector& quantities) const { return deviation(weights, quantities); }

    /// How far a quantity moves from start to target, or its span if it hardly does.
    double changeOf(int quantity) const;

    /// The weighted squares of the deviations from the target. A quantity without a weight need not be defined.
    double deviation(const Vector& by, const Vector& quantities) const;

    /// The order of magnitude of the cost, from the cost to go at the target.
    double costScale(const Matrix& costToGo) const;

    /// The finite ends of the given ranges, one range per quantity.
    std::vector<Limit> limitsOf(const std::vector<Range>& given) const;
};

/// Scales the plant to the change between two positions, and finds the route of steady states. The caller sets the
/// weights, the inputs and the horizon. Throws Cancelled.
Transition transitionBetween(Plant plant, const Vector& start, const Vector& target, std::vector<Range> ranges,
                             const Monitor& monitor);

} // namespace retort
