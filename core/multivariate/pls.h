#pragma once

#include "multivariate/component_choice.h"
#include "multivariate/latent_model.h"

namespace retort {

/// PLS2 by NIPALS, with X deflated. Matrices have one column a component unless said otherwise.
struct Pls {
    LatentModel model;
    Scaling responseScaling;
    Matrix weights;
    Matrix responseLoadings;
    /// What each component explains of each scaled response, as a sum of squares; one row a response.
    Matrix explainedSquares;
    /// These go on past the components that are kept, as far as were tried, and all but the first are cumulative.
    Vector eigenvalues;
    Vector r2x;
    Vector r2y;
    Vector q2;
    /// One a response, with the components that are kept.
    Vector responseR2;
    Vector responseQ2;

    /// One column a response, in its own units.
    Matrix predicted(const Matrix& scores) const;

    /// One row a variable and one column a response. The first is for scaled values, the second for original units.
    Matrix scaledCoefficients() const;
    Matrix coefficients() const;
    Vector intercepts() const;

    /// The variables' influence on all responses, or on one.
    Vector vip(std::optional<int> response = std::nullopt) const;
};

/// There must be at least three rows, each with some response, and every column must vary. The model has no component
/// if no variable goes with any response. Throws Cancelled.
Pls fitPls(const Matrix& samples, const Matrix& responses, const FitOptions& options, const Monitor& monitor = {});

} // namespace retort
