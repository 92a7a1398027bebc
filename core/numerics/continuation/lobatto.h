#pragma once

#include "numerics/linear/matrix.h"

#include <array>

namespace retort {

/// One value at each stage of a step: its start, its middle and its end.
template <class Value>
using AtStages = std::array<Value, 3>;

/// The weights of Simpson's rule, which are also those of the Lobatto IIIC method.
inline constexpr AtStages<double> lobattoWeights{1.0 / 6, 4.0 / 6, 1.0 / 6};

/// One Lobatto IIIC step of the sensitivity equation S' = A(t) S + [0 B(t)], where each of `jacobians` is [A B]. The
/// method is of order 4, and damps stiff modes that the step does not resolve. The last stage is the new S.
AtStages<Matrix> sensitivityStages(const Matrix& start, const AtStages<Matrix>& jacobians, double length);

} // namespace retort
