#pragma once

#include "model/model.h"

namespace retort {

/// The states of a profile, or one state on its own.
struct StateGroup {
    std::string name;
    std::vector<int> states;
    std::vector<double> weights; ///< The quadrature weights for a mean over the group.
    int profile = -1;
};

std::vector<StateGroup> stateGroupsOf(const Model& model);

/// The time constant of the slowest mode of some states at a point, with all other states constant. It is negative if a
/// mode grows, and infinite if one is neutral.
double timeScaleOf(const Model& model, std::span<const double> parameters, std::span<const double> point,
                   std::vector<int> states);

/// The time constant of a group, but at least its residence time |J^-1 1|. The eigenvalues of a flow through cells
/// describe only one cell.
double timeScaleOf(const Model& model, std::span<const double> parameters, std::span<const double> point,
                   const StateGroup& group);

/// The slowest time scale of the whole model and of its profiles, at the initial values.
double slowestTimeScaleOf(const Model& model, const Setting& setting);

/// A quasi-steady state must be this many times faster than the steps of the forcing.
inline constexpr double settlingsPerHold = 10;

/// Which time scales are slow: those above the widest gap, if it is a factor of 20 or more and all below it are short
/// compared with `hold`. Without such a gap, all are slow.
std::vector<bool> proposeSlow(const std::vector<double>& times, double hold);

} // namespace retort
