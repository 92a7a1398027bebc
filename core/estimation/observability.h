#pragma once

#include "estimation/observed_model.h"
#include "numerics/state_space/observable_space.h"

namespace retort {

/// What sensors show of a linearised model.
struct Sight {
    ObservableSpace space;         ///< In a scaling of its own.
    bool isDetectable = false;     ///< All that is hidden dies out.
    std::vector<int> hiddenStates; ///< Those that take part in a hidden direction.

    int rank() const { return space.rank(); }
};

Sight sightOf(const LinearModel& linear);

/// The hidden states that are not logic.
std::vector<int> unknowableStates(const ObservedModel& observed, const Sight& sight);

/// "'x' is not observable from 'y'", and whether its error dies out.
std::string hiddenText(const ObservedModel& observed, const Sight& sight);

/// For each sensor, how its readings (rows) move with the states at the start (columns, in doubts).
using Responses = std::vector<Matrix>;

inline constexpr int readingsOverHorizon = 100;

/// Three of the slowest time constants, but no longer than it takes an unstable mode to grow a hundredfold.
double horizonOf(const Matrix& a);

/// At even times over the horizon.
Responses responsesOf(const LinearModel& linear, double horizon);

/// What readings leave of an independent doubt of 1 in each state.
struct Information {
    double bits = 0;
    Vector doubtsLeft;
};

/// `deviations` are those of each sensor's noise.
Information informationOf(const Responses& responses, const Vector& deviations, const std::vector<int>& sensors);

} // namespace retort
