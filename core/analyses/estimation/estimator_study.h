#pragma once

#include "analyses/api/analysis.h"
#include "estimation/consistency.h"
#include "estimation/kalman_design.h"

#include <array>

namespace retort {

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

/// A model with the readings that it is to follow, logged or simulated.
struct EstimatorCase {
    ObservedModel observed;
    std::optional<ObservationLog> log;
    /// For each reported output, the truth in each row as far as it is known; empty if it is not at all.
    std::vector<Numbers> truth;
    NoiseLevels noise;
    bool isSimulated = false;
    std::string timeUnit;
    std::optional<double> firstDate; ///< That of t = 0, if the log has dates.

    std::vector<int> shown; ///< Among the reported outputs.

    const Variable& reported(int index) const { return observed.model->outputs()[observed.reported[index]]; }

    double dateAt(double time) const;

    /// The sensor that reads a reported output, or -1.
    int sensorOf(int index) const;

    /// The shown outputs that no sensor reads, or else all that are shown.
    std::vector<int> inferred() const;
};

/// Notes in `result` what it has to say of the readings. Throws InputError or Cancelled.
EstimatorCase estimatorCaseOf(const Request& request, Result& result);

struct MethodRun {
    EstimatorDesign design;
    std::string refusal; ///< Otherwise it has an estimation, if there are readings.
    std::string structure;
    Estimation estimation;
};

struct EstimatorStudy : EstimatorCase {
    std::vector<MethodRun> runs; ///< The chosen method first.
    Estimation modelAlone;

    /// Over the settled rows; NaN without the truth, or if the estimation did not get to the end.
    double errorOf(const Estimation& estimation, int index) const;

    /// The share of those rows in which the truth lies within two deviations.
    double coverageOf(const Estimation& estimation, int index) const;

    /// The root mean square by which a sensor's settled readings were mispredicted.
    double missOf(const Estimation& estimation, int sensor) const;
};

/// The gain at the start, and without readings what it does to the errors. Throws Unsuitable.
void addGain(Result& result, const EstimatorStudy& study, GainLaw* law);

void addEstimatorFigures(Result& result, const EstimatorStudy& study);
void addEstimatorTables(Result& result, const EstimatorStudy& study);

/// The summary, findings, values and warnings of a study with readings.
void addEstimatorWords(Result& result, const EstimatorStudy& study);

std::string wordOf(InnovationVerdict verdict);

} // namespace retort
