#pragma once

#include "model/graph/equations.h"

namespace retort {

/// Adds profiles without a grid: for arrays of states, and for states named T1, T2 and so on.
void addCountedProfiles(Equations& equations);

/// The positions of a profile's members: on its grid, or else 1, 2, 3 and so on.
std::vector<double> positionsOf(const Equations& equations, const Profile& profile, std::span<const double> parameters);

/// The members that are or were states: for a field, all but the ends.
std::span<const int> innerOutputsOf(const Profile& profile);

} // namespace retort
