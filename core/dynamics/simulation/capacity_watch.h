#pragma once

#include "dynamics/simulation/held_system.h"
#include "model/evaluation/feature_markers.h"

namespace retort {

/// In C(T) dT/dt = Q, an error in T is an error in the heat C times as large. One that is made on a peak of C, such as
/// a latent heat, grows by the peak's height once T has left it. So the relative tolerance must shrink there, by as
/// much as a denominator stands above its values to both sides.
class CapacityWatch {
public:
    CapacityWatch(const FeatureMarkers& features, HeldSystem& system);

    /// Takes note that the parameters or the switches may have changed.
    void restart() { std::ranges::fill(known_, notANumber); }

    /// The factor for the relative tolerance at a point, which is 1 at most. `markers` are the values there.
    double factorAt(double time, std::span<const double> states, std::span<const double> markers);

private:
    HeldSystem& system_;
    std::vector<int> capacities_; ///< The markers that may peak.
    std::vector<double> known_;   ///< Their sizes where `factor_` was found.
    double factor_ = 1;
    std::vector<double> scaled_;
    std::array<std::vector<double>, 2> beside_;
};

} // namespace retort
