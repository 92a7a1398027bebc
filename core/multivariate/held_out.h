#pragma once

#include "multivariate/latent_model.h"

// What T2 and SPE do on normal rows that a model has not seen. Neighbouring rows of plant data are alike, so a model
// has learnt from far fewer independent rows than it counts, and new rows exceed the textbook limits in long runs.
namespace retort {

/// How many successive values count as one independent one: 1 + 2 times the sum of the autocorrelations, up to the
/// first that is not positive.
double autocorrelationTime(const Vector& series);

/// Fits a model like the whole one to some of the training rows, which it is given without gaps, and by their numbers.
using PartFitter = std::function<LatentModel(const Matrix& samples, const std::vector<int>& rows)>;

/// PCA with so many components.
PartFitter pcaFitter(int components, Scale scale, const Monitor& monitor);

/// T2 and SPE of each third of the training rows, under a model of the other two. It has no scores. Throws Cancelled.
Projection heldOutProjection(const LatentModel& whole, const Matrix& samples, const PartFitter& fitPart,
                             const Monitor& monitor = {});

} // namespace retort
