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
    Q2,         ///< Those with the best cross-validated Q2, less leastGainInQ2 for each.
};

struct Folds {
    int count = 7;
    /// Otherwise each fold is a run of rows, since neighbours in time would vouch for each other.
    bool areInterleaved = false;
};

struct FitOptions {
    Scale scale = Scale::UnitVariance;
    std::optional<int> components; ///< Fewer are kept if the samples have no more.
    ComponentRule rule = ComponentRule::Eigenvalue;
    Folds folds;
};

/// Calls `visit` for each fold with the rows outside and inside it. Throws Cancelled.
void forEachFold(int rowCount, Folds folds, const Monitor& monitor,
                 const std::function<void(const std::vector<int>& kept, const std::vector<int>& leftOut)>& visit);

/// At least one, and no more than there are `eigenvalues`. `q2` starts at one component.
int chosenComponents(const FitOptions& options, const Vector& eigenvalues, double averageVariance, const Vector& q2);

} // namespace retort
