#pragma once

#include "analyses/multivariate/sample_block.h"
#include "multivariate/component_choice.h"
#include "multivariate/fault_detection.h"
#include "multivariate/held_out.h"

// What the kinds `pca` and `pls` share: their options, and the use of a fitted model on data.
namespace retort {

/// The options that follow a kind's own choice of columns.
OptionSpecs latentOptions(ComponentRule usualRule);
FitOptions fitOptionsOf(const Options& options);

struct ProjectedBlock : SampleBlock {
    Projection projection;
};

struct LatentStudy {
    LatentModel model;
    Labels variables;
    Vector shares; ///< Of the scaled variance of the variables, what each component explains.
    double confidence = 0;
    double t2Limit = 0;
    double speLimit = 0;    ///< NaN if the components leave no residual.
    std::string validation; ///< The data that set the limits; empty if theory did.
    ProjectedBlock training;
    std::optional<ProjectedBlock> monitored;
    std::optional<DetectedFault> fault; ///< In the monitored data.
    /// The components of the scatter plots, from 0. They are equal if there is only one.
    int across = 0;
    int up = 0;

    /// The block that the user is asking about.
    const ProjectedBlock& watched() const { return monitored ? *monitored : training; }

    bool isAlarm(const ProjectedBlock& block, int sample) const {
        return block.projection.t2[sample] > t2Limit || block.projection.spe[sample] > speLimit;
    }
};

/// Projects the training and monitored data, sets the limits, and looks for a fault. Throws InputError or Cancelled.
LatentStudy studyOf(LatentModel model, const PartFitter& fitPart, Vector shares, const TrainingSet& training,
                    const Request& request, Warnings& warnings);

/// Why so many components were kept: "as given", and so on. `firstLeftOut` is the next eigenvalue over the variance of
/// an average variable.
std::string reasonForCount(const FitOptions& options, double firstLeftOut);

/// One column a component, named by the prefix and its number.
void addComponentColumns(Table& table, const std::string& prefix, const Matrix& values);

Table loadingTable(const LatentStudy& study);

/// Adds the limits, alarms, contributions and linkage, the tables of samples, and the figures of scores and charts.
void addStudy(Result& result, const std::shared_ptr<const LatentStudy>& study, const Request& request);

} // namespace retort
