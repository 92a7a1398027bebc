#pragma once

#include "dynamics/branches/diagram.h"

namespace retort {

/// The parameter's value at one special point in two bifurcation diagrams; NaN for a diagram that lacks it.
struct PointPair {
    PointType type = PointType::Fold;
    double first = notANumber;
    double second = notANumber;

    double change() const { return second - first; }
};

/// Pairs the special points of the steady-state branches by type, the nearest first.
std::vector<PointPair> pairedPoints(const Diagram& first, const Diagram& second);

} // namespace retort
