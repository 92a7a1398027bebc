#pragma once

#include "multivariate/latent_model.h"

namespace retort {

struct DetectedFault {
    int onset = 0; ///< The monitored sample at which it most likely starts.
    bool isInT2 = false;
    bool isInSpe = false;
};

/// Finds the first monitored sample, or run of samples, whose T2 or SPE exceeds the prediction limits for a table of
/// that length. The limits come from the `normal` samples, to which the model must not have been fitted.
std::optional<DetectedFault> firstFault(const LatentModel& model, const Projection& normal,
                                        const Projection& monitored);

} // namespace retort
