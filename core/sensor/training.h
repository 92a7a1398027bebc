#pragma once

#include "sensor/network.h"
#include "sensor/regression.h"
#include "support/basics.h"
#include "support/monitor.h"

#include <optional>

namespace retort {

struct TrainingPlan {
    Activation activation = Activation::Tanh;
    int neurons = 4;
    int starts = 8;
    int epochs = 200;
    /// The weight decay: the cost is MSE/var(target) + regularisation * |weights|^2. Without a value, each start takes
    /// a different one.
    std::optional<double> regularisation;
    std::uint64_t seed = 1;
};

enum class TrainingEnd { Running, Validation, Converged, Epochs };

struct TrainingStart {
    double regularisation = 0;
    Network best; ///< The network at the epoch with the least validation error.
    int bestEpoch = 0;
    double standardError = 0; ///< The standard error of its mean square validation error.

    /// The root mean square errors of each epoch, from epoch 0.
    std::vector<double> trainingErrors;
    std::vector<double> validationErrors;
    TrainingEnd end = TrainingEnd::Running;

    double bestError() const { return validationErrors[bestEpoch]; }
};

using TrainingStarts = std::vector<TrainingStart>;

/// The Levenberg-Marquardt method with early stopping, from several starts in parallel, on inputs within [-1, 1].
/// `watch` is called now and then, and may be empty. After a cancellation, some starts are still Running.
TrainingStarts trainNetworks(const RegressionData& training, const RegressionData& validation, const TrainingPlan& plan,
                             const Monitor& monitor, const std::function<void(const TrainingStarts&)>& watch);

/// The one-standard-error rule: the most regularised start whose validation error is within one standard error of the
/// least. The start with the least error often owes it to chance, and generalises badly.
int bestStartOf(const TrainingStarts& starts);

} // namespace retort
