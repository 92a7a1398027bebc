#pragma once

#include "analyses/api/analysis.h"
#include "multivariate/pca.h"
#include "multivariate/process_monitoring.h"

// What the kinds `pca` and `pls` share: their options, and the use of a fitted model on data.
namespace retort {

/// The options that follow a kind's own choice of columns.
OptionSpecs latentOptions(ComponentRule usualRule);
LatentFitOptions fitOptionsOf(const Options& options);

/// Reads the options `data`, `exclude_rows`, `exclude_times` and `most_missing`. Throws InputError.
TrainingSet trainingSetOf(const Request& request, const NameList& variables, const NameList& responses,
                          Warnings& warnings);

/// The monitoring, with what its figures and sentences need.
struct LatentStudy : ProcessMonitoring {
    Labels variables;
    Vector shares; ///< The fraction of the scaled variables' variance that each component explains.
    std::optional<DetectedFault> fault;
    /// The components on the axes of the scatter plots, counted from 0. They are equal if there is only one.
    int xComponent = 0;
    int yComponent = 0;

    bool hasTwoAxes() const { return xComponent != yComponent; }
};

/// Projects the training and monitored data, sets the limits, and looks for a fault. Throws InputError or Cancelled.
std::shared_ptr<const LatentStudy> studyOf(const LatentModel& model, const PartFitter& fitPart, const Vector& shares,
                                           const TrainingSet& training, const Request& request, Warnings& warnings);

/// The start of the conclusion: "3 components, chosen by cross-validation, explain 91 % of the variance of ".
std::string explainedVarianceText(const LatentStudy& study, const LatentFitOptions& options, double explained);

/// Adds one column for each component, named by the prefix and its number.
void addComponentColumns(Table& table, const std::string& prefix, const Matrix& values);

/// The eigenvalues, R2 and Q2 of the first `count` components.
Table pcaComponentTable(const std::string& name, const Pca& pca, Eigen::Index count);

Table loadingTable(const LatentStudy& study);

/// Adds the limits, alarms, contributions and linkage, the tables of samples, and the figures of scores and charts.
void addStudy(Result& result, const std::shared_ptr<const LatentStudy>& study, const Request& request);

/// The contributions to the selected rows; without a selection, to the rows with an alarm, or else to all. The result
/// has a summary, the table and figure `contributions`, and the figure `variable`. That is the trend of the selected
/// variable, or else of the one with the largest contribution. Throws Cancelled.
Result explain(const LatentStudy& study, const Selection& selection, const Monitor& monitor);

} // namespace retort
