#pragma once

#include "dynamics/simulation/switched_system.h"
#include "model/evaluation/feature_markers.h"

namespace retort {

/// Scales the relative tolerance on the peak of a heat capacity. In C(T) dT/dt = Q, an error in T that is made on a
/// peak of C, such as a latent heat, grows by the peak's relative height once T has left it. The same holds for any
/// denominator.
class PeakTolerance {
public:
    PeakTolerance(const FeatureMarkers& features, SwitchedSystem& system);

    /// Call it when the parameters or the switches may have changed.
    void restart() { std::ranges::fill(known_, notANumber); }

    /// The factor, at most 1, for the relative tolerance at a point. `markers` holds the markers' values there.
    double factorAt(double time, std::span<const double> states, std::span<const double> markers);

private:
    SwitchedSystem& system_;
    std::vector<int> capacities_; ///< The markers that may peak.
    std::vector<double> known_;   ///< Their magnitudes where `factor_` was computed.
    double factor_ = 1;
    std::vector<double> scaled_;
    std::array<std::vector<double>, 2> atBase_;
};

} // namespace retort
