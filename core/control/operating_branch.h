#pragma once

#include "dynamics/branches/diagram.h"
#include "model/model.h"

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

/// The operating point is `setting.initial`, at `value` of the parameter, where every branch must have a point. Nothing
/// if no branch passes through it.
std::optional<OperatingBranch> operatingBranchOf(const Diagram& diagram, const Setting& setting, double value);

} // namespace retort
