#pragma once

#include "dynamics/branches/diagram.h"

namespace retort {

/// The part of a diagram of steady states that concerns one operating point.
struct OperatingBranch {
    /// The branch through the operating point, followed by those that cross it.
    Diagram diagram;
    /// The special points of that first branch.
    std::vector<SpecialPoint> points;
    /// The interval of the parameter around the operating point in which that is stable; nothing if it is unstable.
    std::optional<Range> stableRange;
};

/// `setting.initial` is the operating point at `value`, where every branch needs a point. Nothing if none passes it.
std::optional<OperatingBranch> operatingBranchOf(const Diagram& diagram, const Setting& setting, double value);

} // namespace retort
