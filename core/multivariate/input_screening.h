#pragma once

#include "numerics/linear/matrix.h"
#include "support/monitor.h"

#include <optional>

namespace retort {

/// The linear effects of the inputs of a parameter study on one output.
struct InputInfluence {
    Vector vip;                 ///< The variable importance in projection of each input. Its squares average 1.
    double explained = 0;       ///< The fraction of the output's variance that the inputs explain.
    bool isSignificant = false; ///< By the F test of that fraction, at the 1 % level.
};

/// Fits a PLS model to the runs that have no missing value. Gives nothing if they are too few, or if the output varies
/// by no more than the fraction `resolution` of its size. Throws Cancelled.
std::optional<InputInfluence> influenceOn(const Vector& output, const Matrix& inputs, int components, double resolution,
                                          const Monitor& monitor);

} // namespace retort
