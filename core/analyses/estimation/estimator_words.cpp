#include "analyses/api/amount_text.h"
#include "analyses/estimation/estimator_study.h"
#include "analyses/estimation/observation_options.h"
#include "estimation/observability.h"
#include "support/text.h"

namespace retort {
namespace {

/// Innovations with this mean square are three times too large.
constexpr double lostTrack = 9;
constexpr double surprisingTravel = 6;

/// The bands should hold the truth in 95 % of the rows.
constexpr double poorCoverage = 0.8;
/// The rows at which the model is linearised anew, and by what share it may differ there from its start.
constexpr int checkCount = 12;
constexpr double mostChange = 0.3;

/// The last value of an output with two deviations, to the digits that those leave.
std::string lastValueText(const EstimatorStudy& study, int index) {
    const Estimation& estimation = study.runs.front().estimation;
    const double value = estimation.values[index].back();
    const double reach = 2 * estimation.deviations[index].back();
    const double digits = std::floor(std::log10(std::abs(value))) - std::floor(std::log10(reach)) + 2;
    return briefNumber(value, std::isnan(digits) ? 1 : static_cast<int>(std::clamp(digits, 1.0, 8.0))) + " ± " +
           amountText(reach, study.reported(index).unit, 2) + " (2σ)";
}

std::string adviceOn(InnovationVerdict verdict, const EstimatorStudy& study) {
    const bool hasFixedGain = isObserver(study.runs.front().design.method);
    const bool hasParameters = study.observed.size() > study.observed.ownStateCount;
    switch (verdict) {
    case InnovationVerdict::TooLarge:
        return "The bands are too narrow: the model or the sensor is worse than the noise levels say" +
               std::string(hasFixedGain ? ", or this gain does not suit the model." : ".");
    case InnovationVerdict::TooSmall: return "The noise levels are higher than they need be.";
    case InnovationVerdict::Biased:
        return hasParameters ? "The model misses to one side; the estimated parameters may need more 'process_noise', "
                               "or another is wrong."
                             : "The model misses to one side; a parameter may need estimating.";
    case InnovationVerdict::Correlated:
        return hasFixedGain ? "One miss foretells the next, as is usual for an observer."
                            : "One miss foretells the next: the model lacks something, or the noise levels are out of "
                              "proportion.";
    default: return {};
    }
}

std::string addConsistency(Result& result, const EstimatorStudy& study) {
    const MethodRun& run = study.runs.front();
    NameList faults;
    bool isTested = false;
    bool isOnlyCautious = true;

    for (int sensor = 0; sensor < study.observed.sensorCount(); ++sensor) {
        const InnovationTest test = testInnovations(*study.log, run.estimation, sensor);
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
        if (test.meanSquare > lostTrack) {
            result.warnings.push_back("the readings of " + inQuotes(name) + " are missed by " +
                                      briefNumber(std::sqrt(test.meanSquare), 2) +
                                      " times what the noise levels allow; do not trust the estimates or their bands");
        }
    }
    if (!isTested) {
        return "There are too few readings to test it.";
    }
    result.values.push_back({"consistent", std::string(faults.empty() ? "yes" : "no")});
    if (isOnlyCautious && !faults.empty()) {
        return "Its innovations are smaller than the noise levels lead to expect.";
    }

    return faults.empty() ? "Its innovations pass the consistency test."
                          : "The consistency test fails for " + listed(faults) + ".";
}

void addParameters(Result& result, const EstimatorStudy& study) {
    const Estimation& estimation = study.runs.front().estimation;
    for (int j = study.observed.ownStateCount; j < study.observed.size(); ++j) {
        const Variable& parameter = study.reported(j);
        result.values.insert(result.values.end(), {{parameter.name + "_estimate", estimation.values[j].back()},
                                                   {parameter.name + "_sd", estimation.deviations[j].back()}});
        const double travel = std::abs(estimation.values[j].back() - study.observed.setting.initial[j]) /
                              std::sqrt(study.noise.initial[j]);
        if (travel > surprisingTravel && std::isfinite(travel)) {
            result.warnings.push_back(
                inQuotes(parameter.name) + " has moved by " + briefNumber(travel, 2) +
                " of its initial deviations; give it a better start or a larger 'initial_variance'");
        }
        result.findings.push_back(parameter.name + " ends at " + lastValueText(study, j) +
                                  (study.isSimulated ? "; the plant has " + briefNumber(study.truth[j].back()) : "") +
                                  ".");
    }
}

LinearModel modelAtCheck(const EstimatorStudy& study, int check) {
    const ObservedModel& observed = study.observed;
    const Estimation& estimation = study.runs.front().estimation;
    const int row = (estimation.rowCount() - 1) * check / (checkCount - 1);
    std::vector<double> states(observed.size());
    std::transform(estimation.values.begin(), estimation.values.begin() + observed.size(), states.begin(),
                   [row](const Numbers& values) { return values[row]; });
    std::vector<double> parameters = observed.setting.parameters;
    layDrives(*observed.model, observed.drives, study.log->times[row], parameters);
    return designModelAt(observed, {study.log->times[row], states, parameters});
}

/// Innovations can pass their test under a covariance that no longer fits the model.
void warnIfFarFromStart(Result& result, const EstimatorStudy& study) {
    const LinearModel start = designModelAt(study.observed, study.observed.startPoint());
    for (int check = 0; check < checkCount; ++check) {
        const LinearModel later = modelAtCheck(study, check);
        if ((later.a - start.a).norm() > mostChange * start.a.norm() ||
            (later.c - start.c).norm() > mostChange * start.c.norm()) {
            result.warnings.emplace_back("the estimate leaves the region in which the linearisation at the start "
                                         "holds, so the gain and the bands do not fit it; 'ekf' follows it");
            return;
        }
    }
}

/// A filter runs whatever it can see, and would keep quiet about the rest.
void warnOfHiddenStates(Result& result, const EstimatorStudy& study) {
    const ObservedModel& observed = study.observed;
    std::optional<Sight> best;
    for (int check = 0; check < checkCount && !(best && unknowableStates(observed, *best).empty()); ++check) {
        const Sight sight = sightOf(modelAtCheck(study, check));
        best = !best || std::pair(sight.rank(), sight.isDetectable) > std::pair(best->rank(), best->isDetectable)
                   ? sight
                   : best;
    }
    if (!best->isDetectable) {
        result.warnings.push_back(
            "at each moment that was checked, " + hiddenText(observed, *best) +
            "; only changes along the run can tell of it, which 'observability' with 'until' shows");
    } else if (!unknowableStates(observed, *best).empty()) {
        result.findings.push_back("At each moment that was checked, " + hiddenText(observed, *best) + ".");
    }
}

/// An estimator that has run wild also widens its bands, and so may pass its tests.
void warnOfUselessBands(Result& result, const EstimatorStudy& study) {
    const Estimation& estimation = study.runs.front().estimation;
    std::vector<int> useless;
    for (int j = 0; j < study.observed.size(); ++j) {
        const Numbers& deviations = estimation.deviations[j];
        const double scale = std::max(4 * study.observed.doubts[j], extentOf(study.modelAlone.values[j]).width());
        const long wide = std::count_if(deviations.begin() + sizeOf(deviations) / 2, deviations.end(),
                                        [scale](double deviation) { return deviation > scale; });
        if (wide > sizeOf(deviations) / 10) {
            useless.push_back(j);
        }
    }
    if (!useless.empty()) {
        result.warnings.push_back(
            "the uncertainty of " + study.observed.statesText(useless) + " is larger than all that the model does; " +
            (isObserver(study.runs.front().design.method) ? "lower the speed, or use a Kalman filter"
                                                          : "the readings tell too little of it"));
    }
}

void addRemarks(Result& result, const EstimatorStudy& study) {
    const MethodRun& run = study.runs.front();
    const Estimation& estimation = run.estimation;
    for (int j = 0; j < study.observed.size(); ++j) {
        if (estimation.timesHeld[j] > settlingShare * estimation.rowCount()) {
            result.warnings.push_back("the estimate of " + study.observed.statesText({j}) +
                                      " was held inside its range " + counted(estimation.timesHeld[j], "time") +
                                      ", which biases it");
        }
    }
    for (int sensor = 0; sensor < study.observed.sensorCount(); ++sensor) {
        if (study.missOf(estimation, sensor) >
            2 * std::max(study.missOf(study.modelAlone, sensor), std::sqrt(study.noise.measurement[sensor]))) {
            result.warnings.push_back("the model alone predicts " + inQuotes(study.observed.sensor(sensor).name) +
                                      " far better than this estimator does");
        }
    }
    if (estimation.linearisedSteps > 0) {
        result.findings.push_back("In " + std::to_string(estimation.linearisedSteps) + " of " +
                                  counted(estimation.rowCount() - 1, "step") +
                                  " the sigma points met an event, a range or a place without a value, and the model "
                                  "was linearised instead.");
    }
    for (const MethodRun& other : std::span(study.runs).subspan(1)) {
        if (const std::string why = other.estimation.failure ? other.estimation.failure->message : other.refusal;
            !why.empty()) {
            result.findings.push_back("No result of the " + std::string(nameOf(other.design.method).full) + ": " + why +
                                      ".");
        }
    }
}

} // namespace

std::string wordOf(InnovationVerdict verdict) {
    constexpr std::array words{"too few", "consistent", "too large", "biased", "correlated", "too small"};
    return words.at(static_cast<int>(verdict));
}

void addEstimatorWords(Result& result, const EstimatorStudy& study) {
    const MethodRun& run = study.runs.front();
    const Estimation& estimation = run.estimation;
    const std::string subject = "The " + std::string(nameOf(run.design.method).full);
    if (estimation.failure) {
        result.summary = subject + " got through " + std::to_string(estimation.rowCount()) + " of " +
                         counted(sizeOf(study.log->times), "row") + ".";
        return;
    }
    const int index = study.inferred().front();
    const Variable& output = study.reported(index);
    const double error = study.errorOf(estimation, index);
    const double alone = study.errorOf(study.modelAlone, index);
    result.summary = subject + " follows " + output.name + " from " +
                     (study.isSimulated ? "simulated readings of " : "readings of ") +
                     namesText(study.observed, study.observed.sensors);
    if (std::isnan(error)) {
        result.summary += ", and ends at " + lastValueText(study, index) + ". ";
    } else {
        result.summary += " with an RMS error of " + amountText(error, output.unit, 2) +
                          (std::isnan(alone) ? "" : ", against " + briefNumber(alone, 2) + " for the model alone") +
                          ". ";
    }
    addParameters(result, study);
    result.summary += addConsistency(result, study);
    if (study.coverageOf(estimation, index) < poorCoverage) {
        result.summary += " The truth is often outside the band.";
    }
    if (!std::isnan(error)) {

        result.findings.push_back("The true " + output.name + " is inside the band in " +
                                  briefNumber(100 * study.coverageOf(estimation, index), 3) +
                                  " % of the rows. Errors and tests leave out the first " + percent(settlingShare) +
                                  ".");
    }
    for (int i = 0; i < sizeOf(study.truth); ++i) {
        if (!study.truth[i].empty()) {
            result.values.push_back({study.reported(i).name + "_rmse", study.errorOf(estimation, i)});
        }
    }
    warnOfHiddenStates(result, study);
    warnOfUselessBands(result, study);
    if (run.design.method == EstimatorMethod::Kalman) {
        warnIfFarFromStart(result, study);
    }

    addRemarks(result, study);
}

} // namespace retort
