#pragma once

#include "reconciliation/fit_problem.h"
#include "support/monitor.h"

namespace retort {

/// Every index is that of a quantity of the BalanceSystem.
struct PlacementGoals {
    std::vector<int> observable;
    /// Each of these must be measured, and be observable without its meter too.
    std::vector<int> redundant;
    std::map<int, double> costs; ///< The candidates for a new meter, with their costs.
};

struct Placement {
    std::vector<int> added;
    double cost = 0;
    double leastCost = 0;         ///< No placement is cheaper. It equals `cost` unless the search reached its limit.
    std::vector<int> unreachable; ///< The goals that no placement meets. All others are met.
};

/// The cheapest meters that meet the goals, for the balances as linearised at this point. Throws Cancelled.
Placement placeSensors(const FitProblem& problem, const Linearisation& point, const PlacementGoals& goals,
                       const Monitor& monitor);

} // namespace retort
