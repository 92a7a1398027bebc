#pragma once

#include "model/model.h"

namespace retort {

/// Ascending times at which an integrator must stop if it is not to step over a smooth but narrow peak of the model's
/// forcing, such as exp(-((t - 500)/0.01)^2). Between two of them the forcing stays near its values at the two.
std::vector<double> stopsAtPeaks(const Model& model, std::span<const double> parameters, double until);

} // namespace retort
