#include "estimation/unscented.h"

namespace retort {
namespace {

/// Closer points would take a corner of the function for an enormous curvature.
constexpr double leastSpread = 0.1;

} // namespace

std::optional<Image> unscentedImage(const std::function<Vector(const Vector&)>& function, const Vector& states,
                                    const Vector& centre, const Matrix& root, double spread,
                                    const std::vector<Range>& bounds) {
    for (int j = 0; j < states.size(); ++j) {
        const double room = std::min(states[j] - bounds[j].low, bounds[j].high - states[j]);
        const double reach = root.row(j).cwiseAbs().maxCoeff();
        spread = reach > 0 ? std::min(spread, 0.99 * room / reach) : spread;
    }
    if (spread < leastSpread) {
        return std::nullopt;
    }
    Matrix slopes = Matrix::Zero(centre.size(), root.cols());
    Matrix bends = slopes;
    for (int j = 0; j < root.cols(); ++j) {
        if (root(j, j) > 0) {
            const Vector above = function(states + spread * root.col(j));
            const Vector below = function(states - spread * root.col(j));
            slopes.col(j) = (above - below) / (2 * spread);
            bends.col(j) = (above + below - 2 * centre) / (2 * spread);
        }
    }
    const Vector shift = bends.rowwise().sum() / spread;
    const double alphaSquared = spread * spread / static_cast<double>(states.size());
    Image image{centre + shift, slopes, bends * bends.transpose() + (2 - alphaSquared) * shift * shift.transpose()};
    return image.rest.allFinite() ? std::optional(std::move(image)) : std::nullopt;
}

} // namespace retort
