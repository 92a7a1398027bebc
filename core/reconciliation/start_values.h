#pragma once

#include "reconciliation/fit_problem.h"

namespace retort {

/// Where the search of this number starts. What is measured starts at its reading, and the rest as follows:
/// 0. at its usual value; where nothing tells that, at what a single balance or meter then gives it;
/// 1. at what a single balance or meter gives it; failing that, at its usual value;
/// 2. and later, scattered ever further around those, or over its range.
Vector startValues(const FitProblem& problem, int number);

} // namespace retort
