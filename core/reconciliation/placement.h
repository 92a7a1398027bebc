#pragma once

#include "reconciliation/fit_problem.h"
#include "support/monitor.h"

namespace retort {

/// All of it names quantities of a BalanceSystem.
struct PlacementWishes {
    std::vector<int> observable;
    /// Each must have a meter, and be known without it as well.
    std::vector<int> redundant;
    std::map<int, double> costs; ///< Of the places where a meter may be added.
};

struct Placement {
    std::vector<int> added;
    double cost = 0;
    double leastCost = 0;        ///< No placement is cheaper. It equals `cost` unless the search reached its limit.
    std::vector<int> outOfReach; ///< The wishes that no placement meets; the others are met.
};

/// The cheapest meters that meet the wishes, for the balances as they are at this point. Throws Cancelled.
Placement placeSensors(const FitProblem& problem, const Linearisation& point, const PlacementWishes& wishes,
                       const Monitor& monitor);

} // namespace retort
