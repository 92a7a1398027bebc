#pragma once

#include "multivariate/latent_model.h"

namespace retort {

struct DetectedFault {
    int onset = 0; ///< The monitored sample at which it most likely starts.
    bool isInT2 = false;
    bool isInSpe = false;
};

/// The first fault among the monitored samples: a single one, or a run of them, whose T2 or SPE lies well beyond what
/// the `normal` samples lead one to expect anywhere in a table of that length. The model must not have seen those.
std::optional<DetectedFault> firstFault(const LatentModel& model, const Projection& normal,
                                        const Projection& monitored);

} // namespace retort
