#include "diagnosis/locate.h"

#include "numerics/distributions.h"

#include <boost/math/tools/minima.hpp>

#include <array>
#include <numbers>
#include <utility>

namespace retort {
namespace {

constexpr double worstResidual = 2;
/// A smaller residual may be the integrator's error, and is no evidence of anything.
constexpr double negligibleResidual = 1e-4;
constexpr double screenStep = 0.01;
constexpr int stepsEachWay = 8;
constexpr int mostRefinements = 12;
constexpr int mostOfFew = 40;

/// An output that only dips below zero by rounding or noise keeps its sign.
bool changesSign(const Vector& values) {
    const double high = values.maxCoeff<Eigen::PropagateNumbers>();
    const double low = values.minCoeff<Eigen::PropagateNumbers>();
    return std::min(high, -low) > 1e-3 * std::max(high, -low);
}

/// The argument and the value of a minimum within the range.
std::pair<double, double> minimumOf(const std::function<double(double)>& function, Range range) {
    // Each output can make a dip of its own, so a coarse scan goes first.
    constexpr int pieces = 16;
    int best = 0;
    double least = infinity;
    for (int i = 0; i <= pieces; ++i) {
        if (const double value = function(range.at(1.0 * i / pieces)); value < least) {
            least = value;
            best = i;
        }
    }
    return boost::math::tools::brent_find_minima(function, range.at(std::max(0.0, best - 1.0) / pieces),
                                                 range.at(std::min(1.0 * pieces, best + 1.0) / pieces), 22);
}

/// Signs alone cannot lean by four standard errors among a few residuals, so there Student's test of their mean is
/// asked, and put on the same scale.
double biasOfFew(const Vector& residuals) {
    const auto isMissing = residuals.array().isNaN();
    const auto count = static_cast<double>((!isMissing).count());
    const double mean = isMissing.select(0, residuals.array()).sum() / count;
    if (count < 2 || count > mostOfFew || std::abs(mean) <= negligibleResidual) {
        return 0;
    }
    const double variance = isMissing.select(0, residuals.array() - mean).square().sum() / (count - 1);
    const double critical = fisherQuantile(std::erf(mostBias / std::numbers::sqrt2), 1, count - 1);
    return mostBias * std::abs(mean) *
           std::sqrt(count / critical / std::max(variance, negligibleResidual * negligibleResidual));
}

/// The search along the logarithm of one candidate's multiplier.
class Refit {
public:
    Refit(const Misfit& misfit, const Matrix& unchanged, std::function<Matrix(double multiplier)> predict)
        : misfit_(misfit), predict_(std::move(predict)) {
        trials_[0] = {unchanged, scoreOf(unchanged)};
    }

    void scan() {
        for (int step = -stepsEachWay; step <= stepsEachWay; ++step) {
            tryAt(std::log(widestMultiplier) * step / stepsEachWay);
        }
    }

    /// The score has corners, but the predictions are smooth. So they are interpolated, and a run is spent only where
    /// that promises the least score. Where the promise fails, the wider gap beside the best point is halved.
    void refine() {
        bool trustsCurve = true;
        for (int round = 0; round < mostRefinements; ++round) {
            const auto centre = best();
            const double low = centre == trials_.begin() ? centre->first : std::prev(centre)->first;
            const double high = std::next(centre) == trials_.end() ? centre->first : std::next(centre)->first;
            const auto [promising, promised] =
                minimumOf([this, centre](double at) { return scoreOf(interpolated(centre, at)); }, {low, high});
            const double before = centre->second.score;
            const bool isNear = std::abs(promising - centre->first) < 1e-3;
            if ((isNear && before - promised < 0.5) || (high - low < 2e-3 && !trustsCurve)) {
                return;
            }
            const double halfway = 0.5 * (centre->first + (high - centre->first > centre->first - low ? high : low));
            tryAt(trustsCurve ? promising : halfway);
            trustsCurve = !trustsCurve || best()->second.score < before;
            if (before - promised < 0.05) {
                return;
            }
        }
    }

    const Matrix& report(Suspect& suspect) const {
        for (const auto& [at, trial] : trials_) {
            suspect.gains[std::exp(at)] = trials_.at(0).score - trial.score;
        }
        suspect.multiplier = std::exp(best()->first);
        suspect.gain = suspect.gains.at(suspect.multiplier);
        return best()->second.predicted;
    }

private:
    struct Trial {
        Matrix predicted;
        double score = 0;
    };
    using Trials = std::map<double, Trial>;

    double scoreOf(const Matrix& predicted) const { return misfit_.score(misfit_.residuals(predicted)); }

    void tryAt(double logarithm) {
        if (!trials_.contains(logarithm)) {
            Matrix predicted = predict_(std::exp(logarithm));
            const double score = scoreOf(predicted);
            trials_[logarithm] = {std::move(predicted), score};
        }
    }

    /// Of equal scores, the one nearest to no change.
    Trials::const_iterator best() const {
        return std::ranges::min_element(
            trials_, {}, [](const auto& trial) { return trial.second.score + 1e-6 * std::abs(trial.first); });
    }

    /// The parabola through a trial and its neighbours.
    Matrix interpolated(Trials::const_iterator centre, double at) const {
        auto first = centre == trials_.begin() ? centre : std::prev(centre);
        first = std::next(centre) == trials_.end() ? std::prev(first) : first;
        const std::array nodes{first, std::next(first), std::next(first, 2)};
        Matrix sum = Matrix::Zero(centre->second.predicted.rows(), centre->second.predicted.cols());
        for (const auto node : nodes) {
            double weight = 1;
            for (const auto other : nodes) {
                weight *= other == node ? 1 : (at - other->first) / (node->first - other->first);
            }
            sum += weight * node->second.predicted;
        }
        return sum;
    }

    const Misfit& misfit_;
    std::function<Matrix(double)> predict_;
    Trials trials_;
};

Suspect screened(const Misfit& misfit, const Matrix& unchanged, const Predictor& predict, int candidate,
                 const Monitor& monitor) {
    const Matrix above = predict(candidate, std::exp(screenStep), monitor);
    const Matrix below = predict(candidate, std::exp(-screenStep), monitor);

    const Matrix slopes = misfit.sensitivity(unchanged, (above - below) / (2 * screenStep));
    const Matrix residuals = misfit.residuals(unchanged);
    const double widest = std::log(widestMultiplier);
    const auto [logarithm, score] =
        minimumOf([&](double at) { return misfit.score(residuals - at * slopes); }, {-widest, widest});
    const double gain = misfit.score(residuals) - score;
    return {candidate, gain > 1e-6 ? std::exp(logarithm) : 1, std::max(0.0, gain)};
}

void judge(Location& location, const Misfit& misfit) {
    const auto gainOf = [](const Suspect& suspect) { return std::isnan(suspect.gain) ? -infinity : suspect.gain; };
    std::ranges::stable_sort(location.suspects, std::greater(), gainOf);
    const double best = location.suspects.empty() ? 0 : gainOf(location.suspects.front());
    location.tiedCount = static_cast<int>(std::ranges::count_if(
        location.suspects, [best](const Suspect& suspect) { return suspect.gain >= best - widestTie; }));
    const Matrix residuals = misfit.residuals(location.best);
    const auto isMissing = residuals.array().isNaN();
    location.bias = misfit.bias(residuals);
    location.misses =
        isMissing.select(0, residuals.array().abs()).colwise().sum() / (!isMissing).cast<double>().colwise().sum();
    const Verdict unbiased = best > leastGainOfMismatch ? Verdict::Located : Verdict::NoMismatch;
    location.verdict = location.bias.maxCoeff() > mostBias ? Verdict::Unexplained : unbiased;
}

} // namespace

Misfit::Misfit(Matrix observed, Residuals kind, std::vector<bool> followsOn)
    : observed_(std::move(observed)), scales_(Vector::Constant(observed_.cols(), notANumber)),
      followsOn_(std::move(followsOn)) {
    for (int k = 0; k < observed_.cols(); ++k) {
        const auto isMissing = observed_.col(k).array().isNaN();
        const double size =
            isMissing.select(0, observed_.col(k).array().abs()).sum() / static_cast<double>((!isMissing).count());
        if (kind == Residuals::Absolute || (kind == Residuals::Automatic && changesSign(observed_.col(k)))) {
            scales_[k] = size > 0 ? size : 1;
        }
    }
}

Matrix Misfit::residuals(const Matrix& predicted) const {
    Matrix all = observed_;
    for (int k = 0; k < all.cols(); ++k) {
        for (int i = 0; i < all.rows(); ++i) {
            const double scale =
                std::isnan(scales_[k]) ? 0.5 * (std::abs(observed_(i, k)) + std::abs(predicted(i, k))) : scales_[k];
            if (!std::isnan(observed_(i, k))) {
                all(i, k) = std::isnan(predicted(i, k)) ? worstResidual
                                                        : (observed_(i, k) - predicted(i, k)) / std::max(scale, 1e-300);
            }
        }
    }
    return all;
}

Matrix Misfit::sensitivity(const Matrix& predicted, Matrix change) const {
    for (int k = 0; k < change.cols(); ++k) {
        change.col(k).array() /= std::isnan(scales_[k]) ? predicted.col(k).cwiseAbs().array().eval()
                                                        : Eigen::ArrayXd::Constant(change.rows(), scales_[k]);
    }
    return change.array().isFinite().select(change, 0);
}

double Misfit::score(const Matrix& residuals) const {
    double total = 0;
    for (int k = 0; k < residuals.cols(); ++k) {
        const auto isMissing = residuals.col(k).array().isNaN();
        const auto count = static_cast<double>((!isMissing).count());
        total += 2 * count *
                 std::log(std::max(isMissing.select(0, residuals.col(k).array().abs()).sum() / std::max(1.0, count),
                                   negligibleResidual));
    }
    return total;
}

Vector Misfit::bias(const Matrix& residuals) const {
    Vector biases(residuals.cols());
    for (int k = 0; k < residuals.cols(); ++k) {
        double signs = 0;
        double agreements = 0;
        double count = 0;
        double previous = 0;
        for (int i = 0; i < residuals.rows(); ++i) {
            previous = i < sizeOf(followsOn_) && followsOn_[i] ? previous : 0;
            if (!std::isnan(residuals(i, k))) {
                const double sign =
                    std::abs(residuals(i, k)) > negligibleResidual ? std::copysign(1, residuals(i, k)) : 0;
                signs += sign;
                agreements += sign * std::exchange(previous, sign);
                ++count;
            }
        }
        biases[k] = std::max(std::max(std::abs(signs), agreements) / std::sqrt(std::max(1.0, count)),
                             biasOfFew(residuals.col(k)));
    }
    return biases;
}

Location locate(const Misfit& misfit, const Matrix& unchanged, const Predictor& predict, int candidates, int refitted,
                const Monitor& monitor) {
    Location location{.best = unchanged};
    const Monitor quiet = monitor.withoutProgress();
    refitted = std::min(refitted, candidates);
    const double runsOfRefit = 2 * stepsEachWay + 3;
    const double total = 2.0 * candidates + runsOfRefit * refitted;
    try {
        for (int candidate = 0; candidate < candidates; ++candidate) {
            monitor.reportProgress(2 * candidate / total);
            location.suspects.push_back(screened(misfit, unchanged, predict, candidate, quiet));
        }
        std::ranges::stable_sort(location.suspects, std::greater(), &Suspect::projectedGain);
        double bestGain = 0;
        for (int i = 0; i < refitted; ++i) {
            monitor.reportProgress((2 * candidates + runsOfRefit * i) / total);
            Suspect& suspect = location.suspects[i];
            Refit refit(misfit, unchanged,
                        [&](double multiplier) { return predict(suspect.candidate, multiplier, quiet); });
            refit.scan();
            refit.refine();
            if (const Matrix& predicted = refit.report(suspect); suspect.gain > bestGain) {
                bestGain = suspect.gain;
                location.best = predicted;
            }
        }
        location.isComplete = true;
    } catch (const Cancelled&) {
        // What was found until then is kept.
    }
    judge(location, misfit);
    return location;
}

} // namespace retort
