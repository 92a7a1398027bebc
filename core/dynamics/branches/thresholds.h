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

/// A stable steady state, with no period, or a stable cycle.
struct Regime {
    std::vector<Range> extents;
    std::optional<double> period;
};

/// A place at which a regime that the process can be in is lost.
struct Threshold {
    RegimeChange change = RegimeChange::Jumps;
    PointType type = PointType::Fold;
    double parameter = 0;
    bool isRising = false; ///< The regime is lost as the parameter rises past the value.
    /// The process leaves for a distant regime, and does not come back when the parameter does.
    bool isCatastrophic = false;
    bool endsOnFold = false;
    int witness = 0; ///< The state that shows the change best.
    Regime before;
    std::vector<Regime> after; ///< The stable regimes that were found just beyond.
};

/// What a diagram means for someone who changes the parameter slowly, by rising value.
std::vector<Threshold> findThresholds(const Diagram& diagram, const Model& model, const Setting& setting,
                                      FreeParameter parameter);

} // namespace retort
