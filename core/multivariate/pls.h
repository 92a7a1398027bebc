#pragma once

#include "multivariate/component_choice.h"
#include "multivariate/latent_model.h"

namespace retort {

/// PLS2 by NIPALS, with X deflated. Matrices have one column for each component, unless stated otherwise.
struct Pls {
    LatentModel model;
    Scaling responseScaling;
    Matrix weights;
    Matrix responseLoadings;
    /// The sum of squares of each scaled response that each component explains; one row for each response.
    Matrix explainedSquares;
    /// These four cover all components that were tried, and not only those kept. R2 and Q2 are cumulative.
    Vector eigenvalues;
    Vector r2x;
    Vector r2y;
    Vector q2;
    /// R2 and Q2 of each response, with the components that are kept.
    Vector responseR2;
    Vector responseQ2;

    /// One column for each response, in its own units.
    Matrix predicted(const Matrix& scores) const;

    /// One row for each variable and one column for each response, for scaled values and in the original units.
    Matrix scaledCoefficients() const;
    Matrix coefficients() const;
    Vector intercepts() const;

    /// The variable importance in projection, for all responses or for one: VIP_j^2 = M sum_a s_a w_ja^2 / sum_a s_a,
    /// with M variables and the explained squares s.
    Vector vip(std::optional<int> response = std::nullopt) const;
};

/// There must be at least three rows, each with some response, and every column must vary. The model has no component
/// if no variable is correlated with any response. Throws Cancelled.
Pls fitPls(const Matrix& samples, const Matrix& responses, const LatentFitOptions& options,
           const Monitor& monitor = {});

} // namespace retort
