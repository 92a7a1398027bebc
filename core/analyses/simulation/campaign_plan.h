#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/studies/campaign.h"

namespace retort {

inline constexpr int mostRuns = 1'000'000;

/// `process_noise`, `noise_hold` and `measurement_noise`.
OptionSpecs noiseOptions();

/// What the options of a campaign ask for, run by run.
struct CampaignPlan {
    Campaign campaign;
    NameList inputs;
    Matrix inputValues;          ///< One row a run; a run with a missing one is not made.
    std::vector<Column> indices; ///< `sample`, `repetition`, and for data `row`.
    int samples = 0;             ///< The runs of the first repetition.
    bool isSweep = false;
};

/// Throws InputError.
CampaignPlan campaignPlanOf(const Request& request);

/// Throws what campaignPlanOf would, in less time.
void checkCampaign(const Request& request);

const Variable& inputVariable(const Model& model, const std::string& input);

/// The value of a parameter, or a state's initial one.
double inputValue(const Model& model, const Setting& setting, const std::string& input);

} // namespace retort
