#pragma once

#include "multivariate/latent_model.h"

// T2 and SPE of normal rows to which a model was not fitted. Plant data is autocorrelated, so a training set has far
// fewer independent rows than it seems to, and new rows exceed the theoretical limits in long runs.
namespace retort {

/// How many successive values count as one independent one: 1 + 2 times the sum of the autocorrelations, up to the
/// first that is not positive.
double autocorrelationTime(const Vector& series);

/// Fits a model of the same form to a part of the training rows. It gets them with gaps filled, and their positions.
using PartFitter = std::function<LatentModel(const Matrix& samples, const std::vector<int>& rows)>;

PartFitter pcaFitter(int components, Scale scale, const Monitor& monitor);

/// T2 and SPE, without scores, of each third of the rows under a model of the other two thirds. Throws Cancelled.
Projection heldOutProjection(const LatentModel& whole, const Matrix& samples, const PartFitter& fitPart,
                             const Monitor& monitor = {});

} // namespace retort
