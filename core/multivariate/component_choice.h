#pragma once

#include "multivariate/scaling.h"
#include "support/monitor.h"

#include <optional>

namespace retort {

/// A rule considers at most this many components.
inline constexpr int mostComponentsTried = 30;

/// Each further component must raise Q2 by this much.
inline constexpr double leastGainInQ2 = 0.01;

enum class ComponentRule {
    Eigenvalue, ///< Keeps the components that explain more variance than an average variable has.
    /// As Eigenvalue, but keeps fewer if that many would hide an outlier among the training rows.
    ShowingOutliers,
    Q2, ///< Maximises the cross-validated Q2, less leastGainInQ2 for each component.
};

struct Folds {
    int count = 7; ///< With 0, nothing is cross-validated.
    /// If false, each fold is a contiguous block of rows, since neighbours in time would predict each other too well.
    bool areInterleaved = false;
};

struct LatentFitOptions {
    Scale scale = Scale::UnitVariance;
    std::optional<int> components; ///< Fewer are kept if the samples have no more.
    ComponentRule rule = ComponentRule::Eigenvalue;
    Folds folds;
};

/// The size of the scaled training data.
struct TableShape {
    int rows = 0;
    int variables = 0;
    double variance = 0; ///< Summed over the variables.
};

/// Calls `visit` for each fold with the rows outside and inside it. Throws Cancelled.
void forEachFold(int rowCount, Folds folds, const Monitor& monitor,
                 const std::function<void(const std::vector<int>& kept, const std::vector<int>& leftOut)>& visit);

/// The number of components to keep: at least one, and no more than there are `eigenvalues`. q2[0] is for one.
int chosenComponents(const LatentFitOptions& options, const Vector& eigenvalues, const Vector& q2, TableShape shape);

} // namespace retort
