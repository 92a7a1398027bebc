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
    /// The weight of the squared weights beside the mean square error, which counts in variances of the target. Without
    /// it each start takes another.
    std::optional<double> regularisation;
    std::uint64_t seed = 1;
};

enum class TrainingEnd { Running, Validation, Converged, Epochs };

struct TrainingStart {
    double regularisation = 0;
    Network best; ///< As it was at the epoch with the least validation error.
    int bestEpoch = 0;
    double doubt = 0; ///< The standard error of its mean square validation error.

    /// Root mean squares, from epoch 0.
    std::vector<double> trainingErrors;
    std::vector<double> validationErrors;
    TrainingEnd end = TrainingEnd::Running;

    double bestError() const { return validationErrors[bestEpoch]; }
};

using TrainingStarts = std::vector<TrainingStart>;

/// Levenberg and Marquardt's method from several starts in parallel, on inputs within [-1, 1]. `watch` is shown them
/// from time to time, and may be empty. If it is cancelled, some are still running.
TrainingStarts trainNetworks(const Examples& training, const Examples& validation, const TrainingPlan& plan,
                             const Monitor& monitor, const std::function<void(const TrainingStarts&)>& watch);

/// The most regularised start among those that validate within one standard error of the best. The very best is often
/// only lucky, and then goes far astray on later data.
int bestStartOf(const TrainingStarts& starts);

} // namespace retort
