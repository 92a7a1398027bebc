#pragma once

#include "estimation/observed_model.h"

namespace retort {

/// Moves each state `j` up by `shiftOf(j)`, or down where that would reach its upper bound. Logic states stay.
template <class Shift>
std::vector<double> nudgedStates(const ObservedModel& observed, std::span<const double> states, const Shift& shiftOf) {
    std::vector<double> moved(states.begin(), states.end());
    for (int j = 0; j < observed.size(); ++j) {
        const double shift = observed.isLogic[j] ? 0 : shiftOf(j);
        moved[j] += moved[j] + shift < observed.setting.bounds[j].high ? shift : -shift;
    }
    return moved;
}

} // namespace retort
