#include "reconciliation/fit_search.h"

#include <utility>

namespace retort {
namespace {

// Restoration of feasibility. A relative residual up to roundedImbalance is accepted once Newton's method stagnates.
constexpr double closedImbalance = 1e-14;
constexpr double roundedImbalance = 1e-9;
/// In a restoration step, this fraction of an unmeasured value weighs as much as one standard deviation of a reading.
/// With much more, it would be cheaper to stop a unit's flows than to adjust its assays.
constexpr double unmeasuredShare = 0.03;
constexpr double firstSoftness = 0.2;
constexpr double softnessFactor = 0.55;
constexpr int penaltySteps = 14;
constexpr int mostFirstRestorationSteps = 100;
constexpr int mostRestorationSteps = 15;
constexpr int mostLinearRounds = 6;

// The descent, which is judged by the relative change that a full step would make in the errors. Below flatChange the
// objective is too flat to judge a step, and steps are taken for as long as they shrink.
constexpr double flatChange = 1e-4;
constexpr double convergedChange = 1e-10;
constexpr int mostStagnantSteps = 4;
constexpr int mostDescentSteps = 400;
/// A damped step needs the first fraction of its predicted reduction, and with the second it widens the trust region.
constexpr double acceptedRatio = 0.1;
constexpr double goodRatio = 0.6;

/// Curved balances make full steps too long or too short by a steady factor, which two successive steps reveal.
struct StepLength {
    Vector last; ///< The previous full step in the errors; empty if a damped one was taken instead.
    double stretch = 1;

    void adaptTo(const Vector& direction) {
        const double shortened = last.size() == 0 ? 0 : 1 - direction.dot(last) / last.squaredNorm();
        stretch = shortened > 0 ? std::clamp(stretch / shortened, 1e-3, 100.0) : 1;
        last = direction;
    }
};

/// Detects that full steps have stopped shrinking where the objective is flat.
struct Stagnation {
    double leastChange = infinity;
    int steps = 0;

    bool hasConverged(double change) {
        steps = change < flatChange && change >= 0.9 * leastChange ? steps + 1 : 0;
        leastChange = std::min(leastChange, change);
        return change < convergedChange || steps > mostStagnantSteps;
    }
};

/// A feasible-path Gauss-Newton method: each step is brought back to the balances before it is judged. Only there do
/// nonlinear balances that depend on each other have dependent gradients.
class FitSearch {
public:
    FitSearch(const FitProblem& problem, const RestorationOptions& restoration, const Monitor& monitor)
        : problem_(problem), restoration_(restoration), system_(problem.system()), monitor_(monitor),
          meterCount_(sizeOf(problem.meters())) {}

    BestFit from(const Vector& start) {
        fit_ = {.point = system_.at(start)};
        if (problem_.faultyRow(fit_.point) >= 0) {
            return fit_;
        }
        fit_.outcome = FitOutcome::Infeasible;
        if (problem_.isLinear()) {
            solveLinear();
        } else if (findFeasiblePoint(restoration_.usesPenalty)) {
            isFeasible_ = true;
            fit_.outcome = descend();
        }
        fit_.objective = objectiveAt(fit_.point);
        fit_.zeroFlowBalances = problem_.zeroFlowBalances(fit_.point);
        return fit_;
    }

private:
    double objectiveAt(const Linearisation& point) const { return problem_.errorsAt(point).squaredNorm(); }

    /// `isStrict` all but ignores the scales, since a solution may be far smaller than its guess.
    double worstImbalance(const Linearisation& point, bool isStrict = false) const {
        const Vector scales = (isStrict ? 1e-9 : 1) * problem_.scalesAt(point.unknowns);
        double worst = 0;
        for (int row = 0; row < system_.equationCount(); ++row) {
            worst = std::max(worst, imbalanceOf(problem_, point, row, scales));
        }
        return worst;
    }

    /// Solves with a penalty on the step of each unknown whose entry in `sigmas` is finite.
    BoundedStep regularisedStep(const Linearisation& point, std::vector<SparseRow> rows, const Vector& sigmas,
                                const ActiveBounds& active, int slackCount = 0) const {
        const int firstPenalty = system_.unknownCount() + meterCount_;
        for (int i = 0; i < sigmas.size(); ++i) {
            const bool isKept = !isFeasible_ && restoration_.kept.contains(i);
            if (sigmas[i] < infinity) {
                rows.push_back({originalEntry(i, 1), originalEntry(firstPenalty + i, (isKept ? 1e-4 : 1) * sigmas[i])});
            }
        }
        return boundedStep(problem_, point.unknowns, rows, meterCount_ + sizeOf(sigmas) + slackCount, active, monitor_);
    }

    /// The Gauss-Newton step, damped to about `radius` times the size of each unknown.
    BoundedStep fitStep(double radius) const {
        const Vector sigmas = radius < infinity ? Vector(radius * problem_.scalesAt(fit_.point.unknowns)) : Vector();
        return regularisedStep(fit_.point, problem_.rows(fit_.point, meterCount_ + sizeOf(sigmas)), sigmas,
                               fit_.active);
    }

    void noteConflicts(const BoundedStep& step) {
        for (const Conflict& conflict : fit_.conflicts.empty() ? step.conflicts : std::vector<Conflict>()) {
            if (std::ranges::all_of(conflict.rows, [this](int row) { return system_.isLinear(row); })) {
                fit_.conflicts.push_back(conflict);
            }
        }
    }

    /// The later rounds remove the rounding of the first step, which may be far larger than the solution.
    void solveLinear() {
        for (int round = 0; round < mostLinearRounds && fit_.outcome == FitOutcome::Infeasible; ++round) {
            const BoundedStep step = fitStep(infinity);
            const bool hasCancelled = (step.unknowns.array().abs() < 1e-4 * fit_.point.unknowns.array().abs()).any();
            fit_.point = system_.at(step.unknowns);
            fit_.active = step.active;
            if (worstImbalance(fit_.point) <= roundedImbalance && (!hasCancelled || round > 1)) {
                fit_.outcome = step.hasConverged ? FitOutcome::Converged : FitOutcome::Unfinished;
            } else if (round > 0) {
                noteConflicts(step);
            }
        }
    }

    /// Backtracks along the way to `target` until the residuals of the balances fall.
    std::optional<Linearisation> backtrack(const Linearisation& point, const Vector& target) const {
        const Vector scales = problem_.scalesAt(point.unknowns);
        Vector sizes(system_.equationCount());
        for (int row = 0; row < sizes.size(); ++row) {
            sizes[row] = system_.termsOf(point, row, scales) + std::abs(point.values[row]) + 1e-300;
        }
        const auto misfitOf = [&sizes](const Linearisation& at) {
            return at.values.head(sizes.size()).cwiseQuotient(sizes).norm();
        };
        for (int halvings = 0; halvings < 20; ++halvings) {
            const double share = std::ldexp(1.0, -halvings);
            Linearisation trial =
                system_.at(halvings == 0 ? target : point.unknowns + share * (target - point.unknowns));
            if (problem_.faultyRow(trial) < 0 && misfitOf(trial) < (1 - 1e-3 * share) * misfitOf(point)) {
                return trial;
            }
        }
        return std::nullopt;
    }

    /// Newton's method with minimum-norm steps. With `freesUnmeasured`, only measured unknowns count in the norm.
    bool restore(Linearisation& point, bool freesUnmeasured, int mostSteps) {
        double imbalance = worstImbalance(point, true);
        for (int count = 0; count < mostSteps && imbalance > closedImbalance; ++count) {
            Vector sigmas = problem_.scalesAt(point.unknowns);
            for (int i = 0; i < sigmas.size(); ++i) {
                const double unmeasured = freesUnmeasured ? infinity : unmeasuredShare * sigmas[i];
                sigmas[i] = problem_.meterOn(i) != nullptr ? problem_.meterOn(i)->sigma : unmeasured;
            }
            const BoundedStep step =
                regularisedStep(point, problem_.balanceRows(point, meterCount_ + sizeOf(sigmas)), sigmas, {});
            std::optional<Linearisation> nearer = backtrack(point, step.unknowns);
            if (!nearer) {
                noteConflicts(step);
                break;
            }
            point = std::move(*nearer);
            const double before = std::exchange(imbalance, worstImbalance(point, true));
            if (imbalance > 0.7 * before && worstImbalance(point) <= roundedImbalance) {
                break;
            }
        }
        return worstImbalance(point) <= roundedImbalance;
    }

    /// A penalty step: each nonlinear balance counts as a reading whose sigma is `softness` times its terms.
    void takePenaltyStep(double softness, double radius) {
        const Vector scales = problem_.scalesAt(fit_.point.unknowns);
        const int count = system_.equationCount();
        const int firstSlack = 2 * system_.unknownCount() + meterCount_;
        std::vector<SparseRow> rows = problem_.rows(fit_.point, meterCount_ + system_.unknownCount() + count);
        Vector slacks(count);
        for (int row = 0; row < count; ++row) {
            slacks[row] = softness * system_.termsOf(fit_.point, row, scales) + 1e-100;
            if (!system_.isLinear(row)) {
                rows[row].insert(rows[row].end() - 1, originalEntry(firstSlack + row, slacks[row]));
            }
        }
        const BoundedStep step = regularisedStep(fit_.point, std::move(rows), radius * scales, fit_.active, count);
        const auto costOf = [&](const Linearisation& at) {
            return objectiveAt(at) + at.values.head(count).cwiseQuotient(slacks).squaredNorm();
        };
        for (int halvings = 0; halvings < 12; ++halvings) {
            Linearisation trial =
                system_.at(fit_.point.unknowns + std::ldexp(1.0, -halvings) * (step.unknowns - fit_.point.unknowns));
            if (problem_.faultyRow(trial) < 0 && costOf(trial) < costOf(fit_.point)) {
                fit_.point = std::move(trial);
                fit_.active = step.active;
                return;
            }
        }
    }

    /// Noisy readings never satisfy products of flows and assays exactly, and the nearest values that do are often zero
    /// flows. The penalty phase lets the flows settle before the assays have to agree with them.
    bool findFeasiblePoint(bool usesPenalty) {
        for (int step = 0; usesPenalty && step < penaltySteps && system_.equationCount() > 0; ++step) {
            takePenaltyStep(firstSoftness * std::pow(softnessFactor, step),
                            step < 2 ? 10 : std::max(unmeasuredShare, std::pow(0.7, step - 2)));
        }
        const Linearisation start = fit_.point;
        bool isClosed = restore(fit_.point, !usesPenalty, mostFirstRestorationSteps);
        if (!isClosed) {
            fit_.point = start;
            isClosed = restore(fit_.point, usesPenalty, mostFirstRestorationSteps);
        }
        if (isClosed) {
            fit_.conflicts.clear();
        }
        return isClosed;
    }

    /// Takes the step if feasibility can be restored with an objective below `most`, and returns that objective.
    std::optional<double> take(const BoundedStep& step, double most, double stretch = 1) {
        Linearisation trial =
            system_.at(system_.clamped(step.unknowns + (stretch - 1) * (step.unknowns - fit_.point.unknowns)));
        const std::size_t idle = problem_.zeroFlowBalances(trial).size();
        const bool isBetter = problem_.faultyRow(trial) < 0 && restore(trial, false, mostRestorationSteps) &&
                              objectiveAt(trial) < most && problem_.zeroFlowBalances(trial).size() <= idle;
        fit_.conflicts.clear();
        if (!isBetter) {
            return std::nullopt;
        }
        fit_.point = std::move(trial);
        return objectiveAt(fit_.point);
    }

    /// A Levenberg-Marquardt step. The trust `radius` is kept from step to step.
    bool takeDampedStep(const BoundedStep& full, double& radius) {
        const Vector errors = problem_.errorsAt(fit_.point);
        const double objective = errors.squaredNorm();
        for (int attempt = 0; attempt < 40; ++attempt) {
            const BoundedStep step = radius < infinity ? fitStep(radius) : full;
            const double predicted = objective - step.errors.head(meterCount_).squaredNorm();
            if (!(predicted > 1e-12 * (1 + objective))) {
                return false;
            }
            if (const std::optional<double> reached = take(step, objective - acceptedRatio * predicted)) {
                radius *= objective - *reached > goodRatio * predicted ? 3 : 1;
                radius = radius > 1e4 ? infinity : radius;
                return true;
            }
            // At this radius the step costs as much as it gains, and so is about halved.
            const double halving =
                (step.unknowns - fit_.point.unknowns).cwiseQuotient(problem_.scalesAt(fit_.point.unknowns)).norm() /
                std::sqrt(predicted);
            radius = std::min({radius / 2, halving, 1e3});
        }
        return false;
    }

    bool takeFlatStep(const BoundedStep& full, double objective, double& stretch) {
        for (int attempt = 0; attempt < 4; ++attempt, stretch /= 5) {
            if (take(full, objective * (1 + 1e-7) + 1e-7, stretch)) {
                return true;
            }
        }
        return false;
    }

    /// Takes a stretched step if it gains what the full step predicts, and otherwise a damped one.
    bool takeLargeStep(const BoundedStep& full, double expected, StepLength& length, double& radius) {
        if (length.stretch >= 2 && radius == infinity && take(full, expected, length.stretch)) {
            return true;
        }
        const bool hasMoved = takeDampedStep(full, radius);
        length = {radius < infinity ? Vector() : length.last};
        return hasMoved;
    }

    FitOutcome descend() {
        double radius = infinity;
        Stagnation stagnation;
        StepLength length;
        for (int count = 0; count < mostDescentSteps; ++count) {
            const BoundedStep full = fitStep(infinity);
            const Vector errors = problem_.errorsAt(fit_.point);
            const double objective = errors.squaredNorm();
            const Vector direction = full.errors - errors;
            const double change = direction.norm() / (1 + errors.norm());
            const bool isFlat = change < flatChange;
            length.adaptTo(direction);
            fit_.active = full.active;
            const bool hasConverged = stagnation.hasConverged(change);
            if (isFlat && (hasConverged || !takeFlatStep(full, objective, length.stretch))) {
                return full.hasConverged ? FitOutcome::Converged : FitOutcome::Unfinished;
            }
            if (!isFlat && !takeLargeStep(full, objective - direction.squaredNorm(), length, radius)) {
                return change < 10 * flatChange ? FitOutcome::Converged : FitOutcome::Stalled;
            }
        }
        return FitOutcome::Unfinished;
    }

    const FitProblem& problem_;
    const RestorationOptions& restoration_;
    const BalanceSystem& system_;
    const Monitor& monitor_;
    int meterCount_;
    BestFit fit_;
    bool isFeasible_ = false;
};

} // namespace

double imbalanceOf(const FitProblem& problem, const Linearisation& point, int row, const Vector& scales) {
    // The scales keep the denominator positive for a balance whose terms all vanish at the solution.
    const double terms = problem.system().termsOf(point, row, point.unknowns) +
                         1e-3 * problem.system().termsOf(point, row, scales) + std::abs(point.values[row]);
    return point.values[row] == 0 ? 0 : std::abs(point.values[row]) / terms;
}

BestFit searchFrom(const FitProblem& problem, const Vector& start, const RestorationOptions& restoration,
                   const Monitor& monitor) {
    return FitSearch(problem, restoration, monitor).from(start);
}

} // namespace retort
