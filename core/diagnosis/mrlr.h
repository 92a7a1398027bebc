#pragma once

#include "multivariate/pca.h"

namespace retort {

/// The two-sided 95 % point of the normal distribution, as the methods of diagnosis round it.
inline constexpr double zOf95 = 1.96;

/// For each variable, the mean size of the process's residuals from the model's principal plane, over the 95 % limit of
/// the model's own. NaN where the model leaves no residual. Both tables must be complete.
Vector meanResidualToLimitRatios(const LatentModel& plane, const Matrix& model, const Matrix& process);

/// Both methods call a mismatch for at most this share of fault-free plants.
inline constexpr double mismatchLevel = 0.05;

/// MRLR ranks, and is no test. This is one: whether the process's rows have a greater T2 or SPE, on the whole, than
/// rows of the model's that the plane was not fitted to. Throws Cancelled.
bool liesOffTheModel(const LatentModel& plane, const Matrix& model, const Projection& process,
                     const Monitor& monitor = {});

/// The positions by falling value, with NaN last.
std::vector<int> ranked(const Vector& values);

} // namespace retort
