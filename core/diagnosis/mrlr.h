#pragma once

#include "multivariate/pca.h"

namespace retort {

/// The two-sided 95 % point of the normal distribution, as the methods of diagnosis round it.
inline constexpr double zOf95 = 1.96;

/// For each variable, the mean size of the process's residuals from the model's principal plane, over the 95 % limit of
/// the model's own. NaN where the model leaves no residual. Both tables must be complete.
Vector meanResidualToLimitRatios(const LatentModel& plane, const Matrix& model, const Matrix& process);

/// The positions by falling value, with NaN last.
std::vector<int> ranked(const Vector& values);

} // namespace retort
