#pragma once

#include "multivariate/fault_detection.h"
#include "multivariate/held_out.h"
#include "multivariate/training_set.h"

namespace retort {

struct ProjectedBlock : SampleBlock {
    Projection projection;
};

/// Multivariate statistical process control: data projected on a PCA or PLS model, with control limits of T2 and SPE.
struct ProcessMonitoring {
    LatentModel model;
    double confidence = 0;
    ProjectedBlock training;
    std::optional<ProjectedBlock> monitored;
    std::optional<ProjectedBlock> validation; ///< Normal data that sets the limits. Without it they are theoretical.
    double t2Limit = 0;
    double speLimit = 0; ///< NaN if the components leave no residual.

    /// Computes the projections of the blocks, and the limits. Throws Cancelled.
    void projectAll(const Monitor& monitor);

    /// The first fault in the monitored data, judged against held-out training rows and the validation data. Throws
    /// Cancelled.
    std::optional<DetectedFault> detectFault(const PartFitter& fitPart, const Monitor& monitor) const;

    /// The block that the user is asking about.
    const ProjectedBlock& watched() const { return monitored ? *monitored : training; }

    /// For each sample, whether T2 or SPE is above its limit.
    Eigen::ArrayX<bool> alarms(const ProjectedBlock& block) const {
        return block.projection.t2.array() > t2Limit || block.projection.spe.array() > speLimit;
    }
};

/// The mean contributions over all rows of the blocks. Throws Cancelled.
Contributions contributionsOf(const LatentModel& model, const std::vector<SampleBlock>& blocks, const Monitor& monitor);

} // namespace retort
