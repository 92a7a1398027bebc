#pragma once

#include "multivariate/scaling.h"
#include "support/monitor.h"

#include <optional>

namespace retort {

/// A rule looks at no more components than this.
inline constexpr int mostComponentsTried = 30;

/// A component more must raise Q2 by this much.
inline constexpr double leastGainInQ2 = 0.01;

enum class ComponentRule {
    Eigenvalue, ///< Those that explain more than an average variable holds.
    /// The same, unless those are so many that they would hide an outlier among the training rows.
    ShowingOutliers,
    Q2, ///< Those with the best cross-validated Q2, less leastGainInQ2 for each.
};

struct Folds {
    int count = 7; ///< With 0, nothing is cross-validated.
    /// Otherwise each fold is a run of rows, since neighbours in time would vouch for each other.
    bool areInterleaved = false;
};

struct FitOptions {
    Scale scale = Scale::UnitVariance;
    std::optional<int> components; ///< Fewer are kept if the samples have no more.
    ComponentRule rule = ComponentRule::Eigenvalue;
    Folds folds;
};

/// Of the scaled training samples.
struct TableShape {
    int rows = 0;
    int variables = 0;
    double variance = 0; ///< Summed over the variables.
};

/// Calls `visit` for each fold with the rows outside and inside it. Throws Cancelled.
void forEachFold(int rowCount, Folds folds, const Monitor& monitor,
                 const std::function<void(const std::vector<int>& kept, const std::vector<int>& leftOut)>& visit);

/// At least one, and no more than there are `eigenvalues`. `q2` starts at one component.
int chosenComponents(const FitOptions& options, const Vector& eigenvalues, const Vector& q2, TableShape shape);

} // namespace retort
