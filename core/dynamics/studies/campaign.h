#pragma once

#include "dynamics/simulation/simulation.h"
#include "numerics/linear/matrix.h"

namespace retort {

/// One run of a campaign.
struct Batch {
    NamedValues values;        ///< Parameters and initial states, over those of the campaign.
    std::vector<double> times; ///< When its outputs are wanted, rising.
    std::vector<Drive> drives;
};

/// Each noisy value is multiplied by 1 + sd n, with a standard normal n.
struct CampaignNoise {
    NamedValues process;     ///< For parameters, which must be among ModelSource::driven.
    double hold = infinity;  ///< How long a draw of process noise lasts.
    NamedValues measurement; ///< For outputs.
    std::uint64_t seed = 1;
};

struct Campaign {
    std::shared_ptr<const Model> model;
    NamedValues values;
    std::vector<Batch> batches;
    std::vector<int> outputs;
    double relativeTolerance = 1e-6;
    CampaignNoise noise;
};

struct BatchResult {
    Matrix outputs; ///< One row a time; NaN from where the run failed.
    std::optional<Diagnostic> failure;
};

/// Changes that are made to every batch.
struct Variation {
    NamedValues values;
    NamedValues multipliers;   ///< Of parameters and initial states, on whatever value the batch gives them.
    double leastTolerance = 0; ///< Loosens that of the campaign, for a rough answer.
};

/// Runs on all cores, with the same numbers on any count of them. A run that fails or is cancelled stops no other.
std::vector<BatchResult> runCampaign(const Campaign& campaign, const Variation& variation, const Monitor& monitor);

} // namespace retort
