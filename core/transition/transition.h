#pragma once

#include "support/monitor.h"
#include "transition/plant.h"

namespace retort {

/// The work on sensitivities and Riccati equations grows with the cube of the states.
inline constexpr int mostTransitionStates = 60;

enum class LawKind { Hold, Lqr, LinSontag };

/// One end of the range of a quantity.
struct Limit {
    int quantity = 0;
    double side = 1; ///< -1 for a low end.
    double value = 0;
    double width = 1; ///< Of the range, or else the size of the quantity's change.
    double room = 0;  ///< How far, in widths, the nearer of start and target lies inside.

    /// In widths; negative inside.
    double excessAt(const Vector& quantities) const { return side * (quantities[quantity] - value) / width; }

    /// How far inside to aim, so that errors of integration do not break it.
    double backOff(double wanted) const { return std::min(wanted, room / 2); }
};

struct TransitionHandle {
    Range limits;         ///< In the plant's scale, like the numbers below.
    double halfRange = 1; ///< Of its limits, or else of its slider.
    double reach = 1;     ///< The greatest action of Lin and Sontag's law.
    double mostAction = infinity;
    bool isFedBack = true;
};

/// A way to be found between two steady states. The target is the origin of the plant's positions, and the start lies
/// about 1 away. Vectors that are not positions have one entry a quantity.
struct Transition {
    Plant plant;
    Vector start;
    std::vector<Vector> route; ///< Steady states from start to target; empty if none were found.
    Vector atStart;
    Vector atTarget;
    Vector spans; ///< What counts as a large change.
    Vector weights;
    /// The states and lets that must arrive in their own right. A let need not follow the states on another plant.
    std::vector<int> goals;
    std::vector<Range> ranges;
    std::vector<Limit> pathLimits; ///< Those of states and lets; the handles are clipped.
    std::vector<TransitionHandle> handles;
    LawKind law = LawKind::Lqr;
    double horizon = 1;

    Vector target() const { return Vector::Zero(start.size()); }
    Vector startStates() const { return start.head(plant.size()); }
    double costRate(const Vector& quantities) const { return deviation(weights, quantities); }

    /// How far a quantity moves from start to target, or its span if it hardly does.
    double changeOf(int quantity) const;

    /// The weighted squares of the deviations from the target. A quantity without a weight need not be defined.
    double deviation(const Vector& by, const Vector& quantities) const;

    /// The size of the transition's cost, by the target's cost to go.
    double costScale(const Matrix& costToGo) const;

    /// The finite ends of ranges, of which there is one a quantity.
    std::vector<Limit> limitsOf(const std::vector<Range>& given) const;
};

/// Scales the plant to the way between two of its positions, and finds the route. Weights, handles and horizon are left
/// to the caller. Throws Cancelled.
Transition transitionBetween(Plant plant, const Vector& start, const Vector& target, std::vector<Range> ranges,
                             const Monitor& monitor);

} // namespace retort
