#pragma once

#include "numerics/linear/matrix.h"
#include "support/basics.h"

#include <functional>
#include <optional>

namespace retort {

/// What a function makes of states with the covariance S S'. The covariance of its values is slopes slopes' + rest,
/// and that with the states S slopes'.
struct Image {
    Vector mean;
    Matrix slopes; ///< Along the columns of S.
    Matrix rest;
};

/// The scaled unscented transform with beta = 2 and kappa = 0. `centre` is the function's value at `states`. The sigma
/// points lie `spread` standard deviations out, or less where the bounds demand it. Nothing if that leaves too little
/// room, or if the function is not finite at one of them.
std::optional<Image> unscentedImage(const std::function<Vector(const Vector&)>& function, const Vector& states,
                                    const Vector& centre, const Matrix& root, double spread,
                                    const std::vector<Range>& bounds);

} // namespace retort
