#pragma once

#include "numerics/linear/matrix.h"

#include <array>

namespace retort {

/// Something at the start, the middle and the end of a step.
template <class Value>
using AlongStep = std::array<Value, 3>;

/// Simpson's, which are also those of the method below.
inline constexpr AlongStep<double> stepWeights{1.0 / 6, 4.0 / 6, 1.0 / 6};

/// One step of S' = A(t) S + [0 B(t)], with each of `slopes` being [A B], by the Lobatto IIIC method. It is of order 4,
/// and damps stiff modes that the step does not resolve. The last of the stages is the new S.
AlongStep<Matrix> sensitivityStages(const Matrix& start, const AlongStep<Matrix>& slopes, double length);

} // namespace retort
