#include "analyses/api/amount_text.h"
#include "analyses/estimation/estimator_study.h"
#include "analyses/estimation/observation_options.h"
#include "support/text.h"

namespace retort {
namespace {

/// Normalised innovations with this mean square are three times too large.
constexpr double excessiveMeanSquare = 9;
/// A parameter that moves by more initial standard deviations than this contradicts its prior.
constexpr double mostParameterShift = 6;
/// The bands should contain the truth in 95 % of the rows.
constexpr double poorCoverage = 0.8;

/// The last estimate of an output with two standard deviations, rounded to match them.
std::string lastValueText(const EstimatorStudy& study, int index) {
    const Estimation& estimation = study.estimation();
    const double value = estimation.values[index].back();
    const double reach = 2 * estimation.deviations[index].back();
    const double digits = std::floor(std::log10(std::abs(value))) - std::floor(std::log10(reach)) + 2;
    return briefNumber(value, std::isnan(digits) ? 1 : static_cast<int>(std::clamp(digits, 1.0, 8.0))) + " ± " +
           amountText(reach, study.reported(index).unit, 2) + " (2σ)";
}

std::string adviceOn(InnovationVerdict verdict, const EstimatorStudy& study) {
    const bool hasFixedGain = isObserver(study.method());
    const bool hasParameters = study.observed.size() > study.observed.ownStateCount;
    switch (verdict) {
    case InnovationVerdict::TooLarge:
        return "The bands are too narrow: the model or the sensor is worse than the noise levels say" +
               std::string(hasFixedGain ? ", or this gain does not suit the model." : ".");
    case InnovationVerdict::TooSmall: return "The noise levels are higher than they need be.";
    case InnovationVerdict::Biased:
        return hasParameters ? "They are biased: a parameter is wrong, or an estimated one needs more 'process_noise'."
                             : "They are biased: a parameter may need to be estimated.";
    case InnovationVerdict::Correlated:
        return hasFixedGain ? "They are autocorrelated, as is usual for an observer."
                            : "They are autocorrelated: the model is incomplete, or the noise levels are wrong.";
    default: return {};
    }
}

std::string addConsistency(Result& result, const EstimatorStudy& study) {
    NameList faults;
    bool isTested = false;
    bool isOnlyCautious = true;
    for (int sensor = 0; sensor < study.observed.sensorCount(); ++sensor) {
        const InnovationTest& test = study.tests[sensor];
        const std::string& name = study.observed.sensor(sensor).name;
        if (test.verdict == InnovationVerdict::TooFew) {
            continue;
        }
        isTested = true;
        isOnlyCautious = isOnlyCautious &&
                         (test.verdict == InnovationVerdict::Consistent || test.verdict == InnovationVerdict::TooSmall);
        if (test.verdict != InnovationVerdict::Consistent) {
            faults.push_back(name + " (" + wordOf(test.verdict) + ")");
        }
        result.findings.emplace_back(
            trimmed("The innovations of " + name + " have a mean square of " + briefNumber(test.meanSquare, 3) +
                    " σ², where " + briefNumber(test.meanSquareLimits.low, 2) + " to " +
                    briefNumber(test.meanSquareLimits.high, 3) + " is expected with a noise of " +
                    amountText(std::sqrt(study.noise.measurement[sensor]), study.observed.sensor(sensor).unit, 2) +
                    ". " + adviceOn(test.verdict, study)));
        if (test.meanSquare > excessiveMeanSquare) {
            result.warnings.emplace_back(
                "large-innovations",
                "the innovations of " + inQuotes(name) + " are " + briefNumber(std::sqrt(test.meanSquare), 2) +
                    " times what the noise levels allow; do not trust the estimates or their bands");
        }
    }
    if (!isTested) {
        return "There are too few readings for the consistency test.";
    }
    result.values.push_back({"consistent", std::string(faults.empty() ? "yes" : "no")});
    if (isOnlyCautious && !faults.empty()) {
        return "Its innovations are smaller than the noise levels predict.";
    }
    return faults.empty() ? "Its innovations pass the consistency test."
                          : "The consistency test fails for " + listed(faults) + ".";
}

void addParameters(Result& result, const EstimatorStudy& study) {
    const Estimation& estimation = study.estimation();
    for (int j = study.observed.ownStateCount; j < study.observed.size(); ++j) {
        const Variable& parameter = study.reported(j);
        result.values.push_back({parameter.name + "_estimate", estimation.values[j].back()});
        result.values.push_back({parameter.name + "_sd", estimation.deviations[j].back()});
        const double shift = std::abs(estimation.values[j].back() - study.observed.setting.initial[j]) /
                             std::sqrt(study.noise.initial[j]);
        if (shift > mostParameterShift && std::isfinite(shift)) {
            result.warnings.emplace_back("far-from-prior",
                                         inQuotes(parameter.name) + " has moved by " + briefNumber(shift, 2) +
                                             " initial standard deviations; check its value and 'initial_variance'");
        }
        const std::string truth = study.isSimulated ? "; the plant has " + briefNumber(study.truth[j].back()) : "";
        result.findings.push_back(parameter.name + " ends at " + lastValueText(study, j) + truth + ".");
    }
}

/// The innovations can pass their test even if a state is unobservable, a band is useless or the gain no longer fits.
void checkAssumptions(Result& result, const EstimatorStudy& study) {
    const ObservedModel& observed = study.observed;
    const std::vector<ScaledModel> linearisations = linearisationsAlong(observed, *study.log, study.estimation());
    if (const Observability best = bestObservabilityOf(observed, linearisations); !best.isDetectable) {
        result.warnings.emplace_back(
            "not-detectable", "at each time that was checked, " + unobservableText(observed, best) +
                                  "; 'observability' with 'until' shows whether the run as a whole determines it");
    } else if (!unobservableStatesOf(observed, best).empty()) {
        result.findings.push_back("At each time that was checked, " + unobservableText(observed, best) + ".");
    }
    if (const std::vector<int> states = overlyUncertainStates(observed, study.estimation(), study.modelAlone);
        !states.empty()) {
        result.warnings.emplace_back("large-uncertainty",
                                     "the uncertainty of " + observed.statesText(states) +
                                         " exceeds its whole range in the model; " +
                                         (isObserver(study.method()) ? "lower the speed, or use a Kalman filter"
                                                                     : "the readings hold too little information"));
    }
    if (study.method() == EstimatorMethod::Kalman && departsFromStart(observed, linearisations)) {
        result.warnings.emplace_back(
            "far-from-linearisation",
            "the linearisation at the start stops holding, so the gain and bands are unreliable; use 'ekf'");
    }
}

void addRemarks(Result& result, const EstimatorStudy& study) {
    const Estimation& estimation = study.estimation();
    for (int j = 0; j < study.observed.size(); ++j) {
        if (estimation.clipCounts[j] > settlingShare * estimation.rowCount()) {
            result.warnings.emplace_back("clipped-estimate", "the estimate of " + study.observed.statesText({j}) +
                                                                 " is biased: it was clipped to its range " +
                                                                 counted(estimation.clipCounts[j], "time"));
        }
    }
    for (int sensor = 0; sensor < study.observed.sensorCount(); ++sensor) {
        const std::string name = inQuotes(study.observed.sensor(sensor).name);
        if (predictionErrorOf(*study.log, estimation, sensor) >
            2 * std::max(predictionErrorOf(*study.log, study.modelAlone, sensor),
                         std::sqrt(study.noise.measurement[sensor]))) {
            result.warnings.emplace_back("worse-than-model", "the model alone predicts " + name + " far better");
        }
    }
    if (estimation.linearisedSteps > 0) {
        result.findings.push_back(
            "In " + std::to_string(estimation.linearisedSteps) + " of " + counted(estimation.rowCount() - 1, "step") +
            " the sigma points met an event, a bound or an undefined value, and the model was linearised instead.");
    }
    for (const MethodRun& other : std::span(study.runs).subspan(1)) {
        if (const std::string why = other.estimation.failure ? other.estimation.failure->message : other.refusal;
            !why.empty()) {
            result.findings.push_back("The " + std::string(nameOf(other.design.method).full) +
                                      " gave no result: " + why + ".");
        }
    }
}

} // namespace

std::string wordOf(InnovationVerdict verdict) {
    constexpr std::array words{"too few", "consistent", "too large", "biased", "correlated", "too small"};
    return words.at(static_cast<int>(verdict));
}

void addEstimatorWords(Result& result, const EstimatorStudy& study) {
    const Estimation& estimation = study.estimation();
    const std::string subject = "The " + std::string(nameOf(study.method()).full);
    if (estimation.failure) {
        result.summary = subject + " stopped after " + std::to_string(estimation.rowCount()) + " of " +
                         counted(sizeOf(study.log->times), "row") + ".";
        return;
    }
    const int index = study.inferred().front();
    const Variable& output = study.reported(index);
    const auto [error, coverage] = study.accuracy(estimation, index);
    const double alone = study.accuracy(study.modelAlone, index).rmsError;
    result.summary = subject + " estimates " + output.name + " from " +
                     (study.isSimulated ? "simulated readings of " : "readings of ") +
                     listed(outputNames(study.observed, study.observed.sensors));
    const std::string baseline = std::isnan(alone) ? "" : ", against " + briefNumber(alone, 2) + " for the model alone";
    result.summary += std::isnan(error)
                          ? ", and ends at " + lastValueText(study, index) + ". "
                          : " with a root mean square error of " + amountText(error, output.unit, 2) + baseline + ". ";
    addParameters(result, study);
    result.summary += addConsistency(result, study);
    if (coverage < poorCoverage) {
        result.summary += " The truth is often outside the band.";
    }
    if (!std::isnan(error)) {
        result.findings.push_back(
            "The true " + output.name + " is inside the band in " + briefNumber(100 * coverage, 3) +
            " % of the rows. Errors and tests leave out the first " + percent(settlingShare) + ".");
    }
    for (int i = 0; i < sizeOf(study.truth); ++i) {
        if (!study.truth[i].empty()) {
            result.values.push_back({study.reported(i).name + "_rmse", study.accuracy(estimation, i).rmsError});
        }
    }
    checkAssumptions(result, study);
    addRemarks(result, study);
}

} // namespace retort
