#include "multivariate/fault_detection.h"

#include "multivariate/held_out.h"
#include "numerics/distributions.h"
#include "support/median.h"

#include <array>

// T2 and SPE are nearly multiples of chi-squared variables, whose cube roots are nearly normal (Wilson and Hilferty).
// So everything here works on cube roots.
namespace retort {
namespace {

/// The probability of a false detection in one monitored table, which both statistics and all windows share
/// (Bonferroni).
constexpr double falseDetectionRate = 0.05;

/// A statistic must exceed its limit by this factor, since the limits extrapolate from few independent stretches. With
/// it, the benchmark false_alarms finds about the rate above.
constexpr double faultMargin = 1.5;

/// Short windows see a sudden fault, and long ones a small one.
constexpr std::array<Eigen::Index, 3> faultWindows{6, 24, 96};
constexpr Eigen::Index fewestNormalWindows = 8;
constexpr double fewestDegrees = 3;

/// This many spikes may fall into one window by chance.
constexpr double spikesInWindow = 3;

/// A statistic that stays this many times above the highest sustained level of the held-out rows is a fault, even if an
/// upset among those rows has widened the limits.
constexpr double grossFactor = 5;
constexpr Eigen::Index fewestGrossWindows = 4;

Vector movingMeans(const Vector& values, Eigen::Index window) {
    Vector means(values.size() - window + 1);
    for (Eigen::Index i = 0; i < means.size(); ++i) {
        means[i] = values.segment(i, window).mean();
    }
    return means;
}

/// Student's prediction limit for the greatest mean of a window among `rows` new values. Its degrees of freedom count
/// the independent stretches of the normal values, and not their rows.
double windowLimit(const Vector& normal, Eigen::Index window, double rows, double level) {
    const auto count = static_cast<double>(normal.size());
    const Vector means = movingMeans(normal, window);
    const double rowTime = autocorrelationTime(normal);
    // Noise hides a slow drift from the autocorrelation of single rows, but not from that of their means.
    const double time = std::max({rowTime, static_cast<double>(window), autocorrelationTime(means)});
    const double degrees = std::max(fewestDegrees, count / time - 1);
    const double trials = std::max(1.0, rows / std::max(static_cast<double>(window), time / 2));
    const double variance = (means.array() - normal.mean()).square().mean() * (degrees + 1) / degrees +
                            (normal.array() - normal.mean()).square().mean() * rowTime / count;
    return normal.mean() + std::sqrt(fisherQuantile(1 - 2 * level / trials, 1, degrees) * variance);
}

/// The limit for the greatest of `rows` new values if the noise has spikes: Weissman's quantile of a Pareto tail.
double spikeLimit(Vector normal, double rows, double level) {
    std::ranges::sort(spanOf(normal), std::greater());
    const auto count = static_cast<double>(normal.size());
    const auto tail = static_cast<Eigen::Index>(std::sqrt(count));
    const double index = (normal.head(tail) / normal[tail]).array().log().mean();
    return normal[tail] * std::pow(static_cast<double>(tail) / count * rows / level, index);
}

/// The last sample of the first window whose mean is above the limit; the number of samples if there is none.
Eigen::Index firstExcess(const Vector& values, Eigen::Index window, double limit) {
    const Vector means = movingMeans(values, window);
    return std::ranges::find_if(spanOf(means), [limit](double mean) { return mean > limit; }) - spanOf(means).begin() +
           window - 1;
}

/// The last sample of the first window in which most values exceed the gross limit. Medians ignore a short upset.
Eigen::Index firstGrossExcess(const Vector& normal, const Vector& monitored, Eigen::Index window) {
    double highest = 0;
    for (Eigen::Index i = 0; i + window <= normal.size(); i += 1 + window / 8) {
        highest = std::max(highest, upperMedianOf(toValues(normal.segment(i, window))));
    }
    return firstExcess((monitored.array() > std::cbrt(grossFactor) * highest).cast<double>(), window, 0.5);
}

/// The first sample at which any test detects a fault; the number of samples if none does.
Eigen::Index detectionOf(const Vector& normal, const Vector& monitored) {
    std::vector<Eigen::Index> windows;
    std::ranges::copy_if(faultWindows, std::back_inserter(windows), [&](Eigen::Index window) {
        return window <= monitored.size() &&
               window * (window == faultWindows.front() ? 2 : fewestNormalWindows) <= normal.size();
    });
    const double level = falseDetectionRate / 2 / (1 + sizeOf(windows));
    const auto rows = static_cast<double>(monitored.size());
    const Vector reduced = monitored / std::cbrt(faultMargin);
    const double rowLimit = windowLimit(normal, 1, rows, level);
    Eigen::Index first = firstExcess(reduced, 1, std::max(rowLimit, spikeLimit(normal, rows, level)));
    // Values are clipped at the limit of a single row, so that a spike neither widens a window's limit nor exceeds it.
    // A window that is clipped throughout always counts as a fault.
    for (const Eigen::Index window : windows) {
        const double bySpikes =
            normal.mean() + spikesInWindow * (rowLimit - normal.mean()) / static_cast<double>(window);
        const double limit = std::max(bySpikes, windowLimit(normal.cwiseMin(rowLimit), window, rows, level));
        first =
            std::min(first, firstExcess(reduced.cwiseMin(rowLimit), window, std::min(limit, (1 - 1e-9) * rowLimit)));
    }
    for (const Eigen::Index window : std::span(faultWindows).subspan(1)) {
        if (window <= monitored.size() && fewestGrossWindows * window <= normal.size()) {
            first = std::min(first, firstGrossExcess(normal, monitored, window));
        }
    }
    return first;
}

/// The start of the step change from the normal mean that best fits the values up to the detection.
Eigen::Index onsetOf(const Vector& monitored, double normalMean, Eigen::Index detection) {
    Eigen::Index onset = detection;
    double sum = 0;
    double best = 0;
    for (Eigen::Index length = 1; length <= std::min(detection + 1, faultWindows.back()); ++length) {
        sum += monitored[detection + 1 - length] - normalMean;
        if (const double evidence = sum / std::sqrt(length); evidence > best) {
            best = evidence;
            onset = detection + 1 - length;
        }
    }
    return onset;
}

} // namespace

std::optional<DetectedFault> firstFault(const LatentModel& model, const Projection& normal,
                                        const Projection& monitored) {
    // If the samples satisfy exact relations, SPE is only rounding error. The floor hides its variation.
    const auto rootsOf = [](const Vector& values, double rounding) -> Vector {
        return values.unaryExpr([rounding](double value) { return std::cbrt(std::max(value, rounding)); });
    };
    DetectedFault fault;
    Eigen::Index first = monitored.t2.size();
    for (const auto& [statistic, isIn, rounding] :
         {std::tuple(&Projection::t2, &DetectedFault::isInT2, 1e-12),
          std::tuple(&Projection::spe, &DetectedFault::isInSpe, 1e-12 * model.variances.sum())}) {
        const Vector reference = rootsOf(normal.*statistic, rounding);
        const Vector values = rootsOf(monitored.*statistic, rounding);
        const Eigen::Index detection = detectionOf(reference, values);
        fault.*isIn = detection < values.size();
        if (detection < first) {
            first = detection;
            fault.onset = static_cast<int>(onsetOf(values, reference.mean(), detection));
        }
    }
    return fault.isInT2 || fault.isInSpe ? std::optional(fault) : std::nullopt;
}

} // namespace retort
