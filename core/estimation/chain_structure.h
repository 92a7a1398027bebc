#pragma once

#include "estimation/observed_model.h"

namespace retort {

/// A reading and up to five derivatives. More would amplify any noise beyond use.
inline constexpr int longestChain = 6;

/// Coordinates made of each measurement and its derivatives in time. In them the model is chains of integrators, with
/// all its nonlinearity at their ends.
struct ChainStructure {
    std::vector<int> lengths;   ///< One a sensor; 0 for one that is not needed.
    std::vector<int> corrected; ///< The states that the coordinates stand in for. The others follow the model.
    Slopes coordinates;         ///< Chain after chain.
};

/// Chains that stand in for all states. Throws Unsuitable.
ChainStructure wholeChainsOf(const ObservedModel& observed, const std::vector<int>& sensors);

/// Chains of at most `order`, beside which the errors of the other states die out. With an order of 0, the shortest
/// such from 2 on. Throws Unsuitable.
ChainStructure partialChainsOf(const ObservedModel& observed, const std::vector<int>& sensors, int order);

} // namespace retort
