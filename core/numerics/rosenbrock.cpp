#include "numerics/integrator.h"
#include "numerics/matrix.h"

#include <array>
#include <cmath>

namespace retort {
namespace {

// The coefficients of RODAS: Hairer and Wanner, Solving Ordinary Differential Equations II, section VI.4.
constexpr int stageCount = 6;
using Weights = std::array<double, stageCount>;
constexpr double diagonal = 0.25;
constexpr Weights stageTimes{0, 0.386, 0.21, 0.63, 1, 1};
constexpr Weights driftWeights{0.25, -0.1043, 0.1035, -0.0362, 0, 0};
constexpr std::array<Weights, stageCount> stateWeights{
    {{},
     {1.544},
     {0.9466785280815826, 0.2557011698983284},
     {3.314825187068521, 2.896124015972201, 0.9986419139977817},
     {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950},
     {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1}}};
constexpr std::array<Weights, stageCount> rateWeights{
    {{},
     {-5.6688},
     {-2.430093356833875, -0.2063599157091915},
     {-0.1073529058151375, -9.594562251023355, -20.47028614809616},
     {7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160},
     {8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054}}};
constexpr Weights bendWeights{10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823,
                              1.025137723295662};
constexpr Weights skewWeights{-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386,
                              -6.594389125716872};

constexpr int mostRejections = 40;
constexpr double mostGrowth = 6;

/// Gauss elimination in place. At these sizes Eigen's spends most of its time on choosing among its kernels.
class SmallSolver {
public:
    explicit SmallSolver(int size) : factors_(size, size), pivots_(size) {}

    Matrix& matrix() { return factors_; }

    /// A singular matrix gives solutions that are not finite.
    void factor() {
        const int size = sizeOf(pivots_);
        for (int k = 0; k < size; ++k) {
            int pivot = k;
            for (int i = k + 1; i < size; ++i) {
                pivot = std::abs(factors_(i, k)) > std::abs(factors_(pivot, k)) ? i : pivot;
            }
            pivots_[k] = pivot;
            for (int j = k; j < size; ++j) {
                std::swap(factors_(k, j), factors_(pivot, j));
            }
            factors_(k, k) = 1 / factors_(k, k);
            for (int i = k + 1; i < size; ++i) {
                factors_(i, k) *= factors_(k, k);
                for (int j = k + 1; j < size && factors_(i, k) != 0; ++j) {
                    factors_(i, j) -= factors_(i, k) * factors_(k, j);
                }
            }
        }
    }

    void solveInPlace(Vector& values) const {
        const int size = sizeOf(pivots_);
        for (int k = 0; k < size; ++k) {
            std::swap(values[k], values[pivots_[k]]);
            const double known = values[k];
            for (int i = k + 1; i < size; ++i) {
                values[i] -= factors_(i, k) * known;
            }
        }
        for (int k = size - 1; k >= 0; --k) {
            const double known = values[k] *= factors_(k, k);
            for (int i = 0; i < k; ++i) {
                values[i] -= factors_(i, k) * known;
            }
        }
    }

private:
    Matrix factors_;
    std::vector<int> pivots_;
};

class Rosenbrock final : public Integrator {
public:
    Rosenbrock(OdeSystem& system, const Tolerances& tolerances)
        : system_(system), relative_(tolerances.relative), absolute_(toVector(tolerances.absolute)),
          entries_(system.sparsity().entryCount()), solver_(system.sparsity().size()) {
        const Vector zero = Vector::Zero(absolute_.size());
        stages_.fill(zero);
        states_ = start_ = trial_ = within_ = rates_ = drift_ = bend_ = skew_ = defect_ = zero;
    }

    void restart(double time, std::span<const double> states, double firstStep) override {
        std::ranges::copy(states, states_.begin());
        origin_ = time_ = time;
        elapsed_ = lastStep_ = 0;
        nextStep_ = firstStep > 0 ? firstStep : nextStep_;
    }

    StepOutcome step(double stopTime) override {
        const double left = stopTime - origin_ - elapsed_;
        if (left <= 8 * machineEpsilon * (stopTime - origin_)) {
            time_ = stopTime;
            return StepOutcome::Advanced;
        }
        nextStep_ = nextStep_ > 0 ? nextStep_ : 1e-6 * left;
        if (!linearise(std::min(nextStep_, left))) {
            return StepOutcome::RatesUndefined;
        }
        for (int rejections = 0; rejections < mostRejections && nextStep_ > 8 * machineEpsilon * elapsed_;
             ++rejections) {
            const bool arrives = 1.05 * nextStep_ >= left;
            const double length = arrives ? left : nextStep_;
            const double error = tryStep(length);
            nextStep_ = length * std::clamp(0.9 / std::sqrt(std::sqrt(error)), 0.1, rejections == 0 ? mostGrowth : 1);
            if (error <= 1) {
                start_.swap(states_);
                states_.swap(trial_);
                elapsed_ += length;
                lastStep_ = length;
                time_ = arrives ? stopTime : std::min(stopTime, origin_ + elapsed_);
                return StepOutcome::Advanced;
            }
        }
        return StepOutcome::AccuracyNotMet;
    }

    double time() const override { return time_; }
    std::span<const double> states() const override {
        return {states_.data(), static_cast<std::size_t>(states_.size())};
    }

    void interpolate(double time, std::span<double> out) const override {
        const double rest =
            time < time_ && lastStep_ > 0 ? std::clamp((origin_ - time + elapsed_) / lastStep_, 0.0, 1.0) : 0;
        const double done = 1 - rest;
        for (int i = 0; i < sizeOf(out); ++i) {
            out[i] = states_[i] + rest * (start_[i] - states_[i] + done * (bend_[i] + done * skew_[i]));
        }
    }

    int leastAccurateState() const override {
        int worst = 0;
        (stages_.back().array().abs() / (absolute_.array() + relative_ * states_.array().abs())).maxCoeff(&worst);
        return worst;
    }

private:
    bool ratesAt(double offset, const Vector& states, Vector& out) const {
        const auto size = static_cast<std::size_t>(states.size());
        return system_.rates(origin_ + elapsed_ + offset, {states.data(), size}, {out.data(), size});
    }

    bool linearise(double length) {
        const double now = origin_ + elapsed_;
        // This balances the rounding of t against the bend of the rates over the step.
        const double nudge = (now + std::sqrt(machineEpsilon * (now + length) * length)) - now;
        if (!ratesAt(0, states_, rates_) || !ratesAt(nudge, states_, drift_)) {
            return false;
        }
        drift_ = (drift_ - rates_) * (nudge > 0 ? 1 / nudge : 0);
        system_.jacobian(now, states(), entries_);
        return true;
    }

    /// The error in units of the tolerance; infinite where the step leaves the domain of the rates.
    double tryStep(double length) {
        Matrix& matrix = solver_.matrix().setZero();
        system_.sparsity().forEachEntry([&](int entry, int row, int column) {
            matrix(row, column) = std::isfinite(entries_[entry]) ? -entries_[entry] : 0;
        });
        matrix.diagonal().array() += 1 / (diagonal * length);
        solver_.factor();
        for (int s = 0; s < stageCount; ++s) {
            trial_ = states_;
            addStages(trial_, stateWeights[s], 1, s);
            Vector& stage = stages_[s] = rates_;
            if (s > 0 && !ratesAt(stageTimes[s] * length, trial_, stage)) {
                return infinity;
            }
            stage += length * driftWeights[s] * drift_;
            addStages(stage, rateWeights[s], 1 / length, s);
            solver_.solveInPlace(stage);
        }
        trial_ += stages_.back();
        const double atEnd = sizeOfError(stages_.back());
        if (atEnd > 1) {
            return atEnd;
        }
        addStages(bend_.setZero(), bendWeights, 1, stageCount - 1);
        addStages(skew_.setZero(), skewWeights, 1, stageCount - 1);
        return std::max({atEnd, errorWithin(length, 0.3), errorWithin(length, 0.7)});
    }

    /// A stiff state can be right at both ends of a long step and wrong between them, where events and requested times
    /// are looked for. The defect of the interpolant tells.
    double errorWithin(double length, double done) {
        const double rest = 1 - done;
        within_ = rest * states_ + done * trial_ + done * rest * (bend_ + done * skew_);
        if (!ratesAt(done * length, within_, defect_)) {
            return infinity;
        }
        defect_ -= (trial_ - states_ + (rest - done) * bend_ + done * (2 - 3 * done) * skew_) / length;
        solver_.solveInPlace(defect_);
        return sizeOfError(defect_);
    }

    void addStages(Vector& sum, const Weights& weights, double scale, int count) const {
        for (int i = 0; i < sum.size(); ++i) {
            double total = 0;
            for (int s = 0; s < count; ++s) {
                total += weights[s] * stages_[s][i];
            }
            sum[i] += scale * total;
        }
    }

    double sizeOfError(const Vector& error) const {
        const auto allowed = absolute_.array() + relative_ * states_.array().abs().max(trial_.array().abs());
        const double meanSquare = (error.array() / allowed).square().mean();
        return std::isnan(meanSquare) ? infinity : std::sqrt(meanSquare);
    }

    OdeSystem& system_;
    double relative_;
    Vector absolute_;
    std::vector<double> entries_;
    SmallSolver solver_;
    std::array<Vector, stageCount> stages_;
    Vector states_;
    Vector start_; ///< Of the last step.
    Vector trial_;
    Vector within_;
    Vector rates_;
    Vector drift_; ///< The derivative of the rates by t.
    Vector bend_;  ///< With `skew_`, how the interpolant departs from the chord.
    Vector skew_;
    Vector defect_;
    double origin_ = 0;
    double elapsed_ = 0;
    double time_ = 0;
    double lastStep_ = 0;
    double nextStep_ = 0;
};

} // namespace

std::unique_ptr<Integrator> makeRosenbrock(OdeSystem& system, const Tolerances& tolerances) {
    return std::make_unique<Rosenbrock>(system, tolerances);
}

} // namespace retort
