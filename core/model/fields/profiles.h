#pragma once

#include "model/graph/equations.h"

namespace retort {

/// Adds the profiles of states that are only counted: of arrays, and of names such as T1, T2...
void addCountedProfiles(Equations& equations);

/// Where the members of a profile are: on its grid, or at 1, 2, 3...
std::vector<double> positionsOf(const Equations& equations, const Profile& profile, std::span<const double> parameters);

/// The members that are or were states: for a field, all but the ends.
std::span<const int> innerOutputsOf(const Profile& profile);

} // namespace retort
