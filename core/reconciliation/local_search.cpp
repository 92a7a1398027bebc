#include "reconciliation/local_search.h"

#include <utility>

namespace retort {
namespace {

constexpr double closedImbalance = 1e-14;
/// This much is taken for rounding, once Newton's method gains nothing more.
constexpr double roundedImbalance = 1e-9;
/// In closing the balances, this share of an unmeasured value counts like a sigma of a reading. With much more, it
/// would be cheaper to stop a unit's flows than to adjust its assays.
constexpr double unmeasuredShare = 0.03;
constexpr double firstSoftness = 0.2;
constexpr int easingSteps = 14;
constexpr int mostFirstClosingSteps = 100;
constexpr int mostLaterClosingSteps = 15;
constexpr int mostDescentSteps = 400;
/// Below this, the objective is too flat to judge a step, and steps are taken while they shrink.
constexpr double flatChange = 1e-4;
constexpr int mostLinearRounds = 6;

/// Curved balances make whole steps too long or too short by a steady factor, which two steps in a row tell.
struct StepLength {
    Vector last; ///< The whole step before, in the errors; empty if a damped one was taken instead.
    double stretch = 1;

    void adaptTo(const Vector& direction) {
        const double shortened = last.size() == 0 ? 0 : 1 - direction.dot(last) / last.squaredNorm();
        stretch = shortened > 0 ? std::clamp(stretch / shortened, 1e-3, 100.0) : 1;
        last = direction;
    }
};

/// Gauss and Newton's method along the balances: each step is brought back to them before it is judged. Only there do
/// nonlinear balances that depend on each other have dependent slopes.
class FitSearch {
public:
    FitSearch(const FitProblem& problem, const FirstClosing& closing, const Monitor& monitor)
        : problem_(problem), closing_(closing), system_(problem.system()), monitor_(monitor),
          meterCount_(sizeOf(problem.meters())) {}

    BestFit from(const Vector& start) {
        fit_ = {.point = system_.at(start)};
        if (problem_.faultyRow(fit_.point) >= 0) {
            return fit_;
        }
        fit_.outcome = FitOutcome::Open;
        if (problem_.isLinear()) {
            solveLinear();
        } else if (closeFirst(closing_.eases)) {
            hasClosed_ = true;
            fit_.outcome = descend();
        }
        fit_.objective = objectiveAt(fit_.point);
        fit_.idleBalances = problem_.idleBalances(fit_.point);
        return fit_;
    }

private:
    double objectiveAt(const Linearisation& point) const { return problem_.errorsAt(point).squaredNorm(); }

    /// With `isStrict`, it tells whether to go on, since a solution may be far smaller than its guess.
    double worstImbalance(const Linearisation& point, bool isStrict = false) const {
        const Vector scales = (isStrict ? 1e-9 : 1) * problem_.scalesAt(point.unknowns);
        double worst = 0;
        for (int row = 0; row < system_.equationCount(); ++row) {
            worst = std::max(worst, imbalanceOf(problem_, point, row, scales));
        }
        return worst;
    }

    /// Adds a reading of no change for each unknown whose sigma is finite, and solves.
    BoundedStep anchoredStep(const Linearisation& point, std::vector<SparseRow> rows, const Vector& sigmas,
                             const HeldBounds& held, int slackCount = 0) const {
        const int firstAnchor = system_.unknownCount() + meterCount_;
        for (int i = 0; i < sigmas.size(); ++i) {
            const bool isKept = !hasClosed_ && closing_.kept.contains(i);
            if (sigmas[i] < infinity) {
                rows.push_back({givenEntry(i, 1), givenEntry(firstAnchor + i, (isKept ? 1e-4 : 1) * sigmas[i])});
            }
        }
        return boundedStep(problem_, point.unknowns, rows, meterCount_ + sizeOf(sigmas) + slackCount, held, monitor_);
    }

    /// Towards the measurements, and held back within about `radius` of each unknown's size.
    BoundedStep fitStep(double radius) const {
        const Vector sigmas = radius < infinity ? Vector(radius * problem_.scalesAt(fit_.point.unknowns)) : Vector();
        return anchoredStep(fit_.point, problem_.rows(fit_.point, meterCount_ + sizeOf(sigmas)), sigmas, fit_.held);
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
        for (int round = 0; round < mostLinearRounds && fit_.outcome == FitOutcome::Open; ++round) {
            const BoundedStep step = fitStep(infinity);
            const bool hasCancelled = (step.unknowns.array().abs() < 1e-4 * fit_.point.unknowns.array().abs()).any();
            fit_.point = system_.at(step.unknowns);
            fit_.held = step.held;
            if (worstImbalance(fit_.point) <= roundedImbalance && (!hasCancelled || round > 1)) {
                fit_.outcome = step.isSettled ? FitOutcome::Converged : FitOutcome::Unfinished;
            } else if (round > 0) {
                noteConflicts(step);
            }
        }
    }

    /// The first share of the way to `target` that brings the balances nearer to closing.
    std::optional<Linearisation> nearerToClosing(const Linearisation& point, const Vector& target) const {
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

    /// Newton's method with the shortest steps. With `freesUnmeasured`, only what is measured counts in their length.
    bool close(Linearisation& point, bool freesUnmeasured, int mostSteps) {
        double imbalance = worstImbalance(point, true);
        for (int count = 0; count < mostSteps && imbalance > closedImbalance; ++count) {
            Vector sigmas = problem_.scalesAt(point.unknowns);
            for (int i = 0; i < sigmas.size(); ++i) {
                const double unmeasured = freesUnmeasured ? infinity : unmeasuredShare * sigmas[i];
                sigmas[i] = problem_.meterOn(i) != nullptr ? problem_.meterOn(i)->sigma : unmeasured;
            }
            const BoundedStep step =
                anchoredStep(point, problem_.balanceRows(point, meterCount_ + sizeOf(sigmas)), sigmas, {});
            std::optional<Linearisation> nearer = nearerToClosing(point, step.unknowns);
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

    /// A step of the fit in which each nonlinear balance may be off by `softness` of its terms, like one more reading.
    void takeSoftStep(double softness, double radius) {
        const Vector scales = problem_.scalesAt(fit_.point.unknowns);
        const int count = system_.equationCount();
        const int firstSlack = 2 * system_.unknownCount() + meterCount_;
        std::vector<SparseRow> rows = problem_.rows(fit_.point, meterCount_ + system_.unknownCount() + count);
        Vector slacks(count);
        for (int row = 0; row < count; ++row) {
            slacks[row] = softness * system_.termsOf(fit_.point, row, scales) + 1e-100;
            if (!system_.isLinear(row)) {
                rows[row].insert(rows[row].end() - 1, givenEntry(firstSlack + row, slacks[row]));
            }
        }
        const BoundedStep step = anchoredStep(fit_.point, std::move(rows), radius * scales, fit_.held, count);
        const auto costOf = [&](const Linearisation& at) {
            return objectiveAt(at) + at.values.head(count).cwiseQuotient(slacks).squaredNorm();
        };
        for (int halvings = 0; halvings < 12; ++halvings) {
            Linearisation trial =
                system_.at(fit_.point.unknowns + std::ldexp(1.0, -halvings) * (step.unknowns - fit_.point.unknowns));
            if (problem_.faultyRow(trial) < 0 && costOf(trial) < costOf(fit_.point)) {
                fit_.point = std::move(trial);
                fit_.held = step.held;
                return;
            }
        }
    }

    /// Readings with noise never fit products of flows and assays exactly, and the nearest values that do are often
    /// no flows at all. Easing in lets the flows find their level before the assays have to agree with them.
    bool closeFirst(bool eases) {
        for (int step = 0; eases && step < easingSteps && system_.equationCount() > 0; ++step) {
            takeSoftStep(firstSoftness * std::pow(0.55, step),
                         step < 2 ? 10 : std::max(unmeasuredShare, std::pow(0.7, step - 2)));
        }
        const Linearisation start = fit_.point;
        bool isClosed = close(fit_.point, !eases, mostFirstClosingSteps);
        if (!isClosed) {
            fit_.point = start;
            isClosed = close(fit_.point, eases, mostFirstClosingSteps);
        }
        if (isClosed) {
            fit_.conflicts.clear();
        }
        return isClosed;
    }

    /// Moves there if the balances can be closed again with an objective below `most`. Returns the objective.
    std::optional<double> take(const BoundedStep& step, double most, double stretch = 1) {
        Linearisation trial =
            system_.at(system_.clamped(step.unknowns + (stretch - 1) * (step.unknowns - fit_.point.unknowns)));
        const std::size_t idle = problem_.idleBalances(trial).size();
        const bool isBetter = problem_.faultyRow(trial) < 0 && close(trial, false, mostLaterClosingSteps) &&
                              objectiveAt(trial) < most && problem_.idleBalances(trial).size() <= idle;
        fit_.conflicts.clear();
        if (!isBetter) {
            return std::nullopt;
        }
        fit_.point = std::move(trial);
        return objectiveAt(fit_.point);
    }

    /// Levenberg and Marquardt's damping. `radius` is kept from step to step.
    bool takeDampedStep(const BoundedStep& whole, double& radius) {
        const Vector errors = problem_.errorsAt(fit_.point);
        const double objective = errors.squaredNorm();
        for (int attempt = 0; attempt < 40; ++attempt) {
            const BoundedStep step = radius < infinity ? fitStep(radius) : whole;
            const double promised = objective - step.errors.head(meterCount_).squaredNorm();
            if (!(promised > 1e-12 * (1 + objective))) {
                return false;
            }
            if (const std::optional<double> reached = take(step, objective - 0.1 * promised)) {
                radius *= objective - *reached > 0.6 * promised ? 3 : 1;
                radius = radius > 1e4 ? infinity : radius;
                return true;
            }
            // At this radius the step costs as much as it gains, and so is about halved.
            const double halving =
                (step.unknowns - fit_.point.unknowns).cwiseQuotient(problem_.scalesAt(fit_.point.unknowns)).norm() /
                std::sqrt(promised);
            radius = std::min({radius / 2, halving, 1e3});
        }
        return false;
    }

    bool takeFlatStep(const BoundedStep& whole, double objective, double& stretch) {
        for (int attempt = 0; attempt < 4; ++attempt, stretch /= 5) {
            if (take(whole, objective * (1 + 1e-7) + 1e-7, stretch)) {
                return true;
            }
        }
        return false;
    }

    /// Stretched if that gains at least what the whole step promises, and otherwise damped.
    bool takeLargeStep(const BoundedStep& whole, double expected, StepLength& length, double& radius) {
        if (length.stretch >= 2 && radius == infinity && take(whole, expected, length.stretch)) {
            return true;
        }
        const bool hasMoved = takeDampedStep(whole, radius);
        length = {radius < infinity ? Vector() : length.last};
        return hasMoved;
    }

    FitOutcome descend() {
        double radius = infinity;
        double leastChange = infinity;
        int idleSteps = 0;
        StepLength length;
        for (int count = 0; count < mostDescentSteps; ++count) {
            const BoundedStep whole = fitStep(infinity);
            const Vector errors = problem_.errorsAt(fit_.point);
            const double objective = errors.squaredNorm();
            const Vector direction = whole.errors - errors;
            const double change = direction.norm() / (1 + errors.norm());
            const bool isFlat = change < flatChange;
            length.adaptTo(direction);
            fit_.held = whole.held;
            idleSteps = isFlat && change >= 0.9 * leastChange ? idleSteps + 1 : 0;
            leastChange = std::min(leastChange, change);
            if (isFlat && (change < 1e-10 || idleSteps > 4 || !takeFlatStep(whole, objective, length.stretch))) {
                return whole.isSettled ? FitOutcome::Converged : FitOutcome::Unfinished;
            }
            if (!isFlat && !takeLargeStep(whole, objective - direction.squaredNorm(), length, radius)) {
                return change < 10 * flatChange ? FitOutcome::Converged : FitOutcome::Stalled;
            }
        }
        return FitOutcome::Unfinished;
    }

    const FitProblem& problem_;
    const FirstClosing& closing_;
    const BalanceSystem& system_;
    const Monitor& monitor_;
    int meterCount_;
    BestFit fit_;
    bool hasClosed_ = false;
};

} // namespace

double imbalanceOf(const FitProblem& problem, const Linearisation& point, int row, const Vector& scales) {
    // A balance whose terms are all zero at the solution is judged by what they might have been.
    const double terms = problem.system().termsOf(point, row, point.unknowns) +
                         1e-3 * problem.system().termsOf(point, row, scales) + std::abs(point.values[row]);
    return point.values[row] == 0 ? 0 : std::abs(point.values[row]) / terms;
}

BestFit searchFrom(const FitProblem& problem, const Vector& start, const FirstClosing& closing,
                   const Monitor& monitor) {
    return FitSearch(problem, closing, monitor).from(start);
}

} // namespace retort
