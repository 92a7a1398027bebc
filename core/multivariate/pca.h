#pragma once

#include "multivariate/component_choice.h"
#include "multivariate/latent_model.h"

namespace retort {

struct Pca {
    LatentModel model;
    Vector eigenvalues; ///< All that are not rounding error.
    /// Q2 for 1, 2, ... components, under the Q2 rule only. Each left-out cell is predicted from the rest of its
    /// row (the eigenvector method of Bro, Kjeldahl, Smilde and Kiers, 2008).
    Vector q2;

    /// The fraction of the variance that each component explains.
    Vector shares() const { return eigenvalues / eigenvalues.sum(); }
};

/// There must be at least three rows, and every column must vary. Throws Cancelled.
Pca fitPca(const SampleView& samples, const LatentFitOptions& options, const Monitor& monitor = {});

} // namespace retort
