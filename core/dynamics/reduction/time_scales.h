#pragma once

#include "model/model.h"

namespace retort {

/// The states of a profile, or one state on its own.
struct StateGroup {
    std::string name;
    std::vector<int> states;
    std::vector<double> weights; ///< In a mean over the group.
    int profile = -1;
};

std::vector<StateGroup> stateGroupsOf(const Model& model);

/// The time constant of the slowest mode that some states have at a point while all others are held. It is negative
/// if a mode grows, and infinite if one does not move.
double timeScaleOf(const Model& model, std::span<const double> parameters, std::span<const double> point,
                   std::vector<int> states);

/// The same, but no less than the time that a push on all its states takes to pass: the eigenvalues of a flow through
/// cells tell of one cell only.
double timeScaleOf(const Model& model, std::span<const double> parameters, std::span<const double> point,
                   const StateGroup& group);

/// For each of the groups' time scales, whether it is slow: above the widest gap between them, if that is a factor of
/// 20 and all below it have settled in a tenth of `patience`. Without such a gap all are slow.
std::vector<bool> proposeSlow(const std::vector<double>& times, double patience);

} // namespace retort
