#pragma once

#include "analyses/api/analysis.h"
#include "estimation/assessment.h"
#include "estimation/tuning.h"

#include <array>

// The parts of the kind `estimator`. Those that read a request throw InputError.
namespace retort {

OptionSpecs estimatorOptions();

struct MethodName {
    std::string_view word;
    std::string_view brief; ///< For a legend.
    std::string_view full;
};

/// In the order of EstimatorMethod.
inline constexpr std::array<MethodName, 7> methodNames{{{"kalman", "Kalman", "Kalman filter"},
                                                        {"luenberger", "Luenberger", "Luenberger observer"},
                                                        {"ekf", "EKF", "extended Kalman filter"},
                                                        {"ukf", "UKF", "unscented Kalman filter"},
                                                        {"high_gain", "high gain", "high-gain observer"},
                                                        {"sliding_mode", "sliding mode", "sliding-mode observer"},
                                                        {"geometric", "geometric", "geometric observer"}}};

inline const MethodName& nameOf(EstimatorMethod method) {
    return methodNames.at(static_cast<int>(method));
}

/// A problem as the options give it, and the runs of the estimators on it. An `index` counts the reported outputs.
struct EstimatorStudy : EstimationProblem {
    std::vector<Numbers> truth; ///< By reported output and row; empty for an output whose truth is unknown.
    bool isSimulated = false;
    std::string timeUnit;
    std::optional<double> firstDate; ///< The date of t = 0, if the log has dates.
    std::vector<int> shown;          ///< The indices of the plotted outputs.
    std::vector<MethodRun> runs;     ///< The chosen method first.
    Estimation modelAlone;
    std::vector<InnovationTest> tests; ///< Of the chosen method, for each sensor.

    const Estimation& estimation() const { return runs.front().estimation; }
    EstimatorMethod method() const { return runs.front().design.method; }
    const Variable& reported(int index) const { return observed.model->outputs()[observed.reported[index]]; }
    Accuracy accuracy(const Estimation& of, int index) const { return accuracyOf(*log, of, index, truth[index]); }
    double dateAt(double time) const;

    /// The sensor that reads a reported output, or -1.
    int sensorOf(int index) const;

    /// The plotted outputs that are not measured, or all plotted outputs if each is measured.
    std::vector<int> inferred() const;
};

/// A study without runs. Adds remarks on the readings to `result`.
EstimatorStudy estimatorStudyOf(const Request& request, Result& result);

struct LoggedReadings {
    ObservationLog log;
    std::map<std::string, Numbers> truths; ///< For each name in the option `truth`, a value for each row.
};

/// Notes in `result` what was read and what was left out.
LoggedReadings readLog(const Request& request, Result& result);

void requireRoomForRows(const Request& request, double rows, const std::string& option);

/// A number for each sensor: that of the option, or else that of `defaults`.
Vector sensorNumbers(const Request& request, const std::string& option, const Vector& defaults);

/// The gain at the start, with its poles and the decay of the errors. Throws Unsuitable.
void addGain(Result& result, const EstimatorStudy& study);

// These three need readings.
void addEstimatorFigures(Result& result, const EstimatorStudy& study);
void addEstimatorTables(Result& result, const EstimatorStudy& study);
void addEstimatorWords(Result& result, const EstimatorStudy& study);

std::string wordOf(InnovationVerdict verdict);

} // namespace retort
