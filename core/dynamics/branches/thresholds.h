#pragma once

#include "dynamics/branches/steady_diagram.h"

namespace retort {

enum class RegimeChange {
    Ignites,
    DiesOut,
    Jumps,
    StartsToOscillate,
    StopsOscillating,
    OscillationJumps,
    ChangesBranch,
    DoublesPeriod,
    GainsFrequency,
};

/// A parameter value at which a stable regime is lost.
struct Threshold {
    RegimeChange change = RegimeChange::Jumps;
    PointType type = PointType::Fold;
    double parameter = 0;
    bool isRising = false; ///< The regime is lost as the parameter rises past the value.
    /// The process leaves for a distant regime, and does not come back when the parameter does.
    bool isCatastrophic = false;
    bool endsOnFold = false;
    int indicatorState = 0; ///< The state that shows the change best, which the description quotes.
    Regime before;
    std::vector<Regime> after; ///< The stable regimes that were found just beyond.
};

/// The thresholds that a slow change of the parameter meets in a diagram, sorted by their value.
std::vector<Threshold> findThresholds(const Diagram& diagram, const Model& model, const Setting& setting,
                                      FreeParameter parameter);

} // namespace retort
