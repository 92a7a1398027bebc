#include "reconciliation/fit_search.h"

#include "reconciliation/start_values.h"

#include <utility>

namespace retort {
namespace {

constexpr double closedImbalance = 1e-14;
/// This much is taken for rounding, once Newton's method gains nothing more.
constexpr double roundedImbalance = 1e-9;
constexpr int mostFirstClosingSteps = 100;
constexpr int mostLaterClosingSteps = 15;
constexpr int mostDescentSteps = 400;
constexpr int mostLinearRounds = 6;
constexpr int mostStarts = 16;
constexpr int startsCompared = 5;
constexpr int mostUnknownsCompared = 400;
/// Objectives that differ by less fit the data about equally: their likelihoods are within a factor of e^2.
constexpr double insignificantObjective = 4;

/// Gauss and Newton's method along the balances: each step is brought back to them before it is judged. Only there do
/// nonlinear balances that depend on each other have dependent slopes.
class FitSearch {
public:
    FitSearch(const FitProblem& problem, const Monitor& monitor)
        : problem_(problem), system_(problem.system()), monitor_(monitor), meterCount_(sizeOf(problem.meters())) {}

    BestFit from(const Vector& start) {
        fit_ = {.point = system_.at(start)};
        if (problem_.faultyRow(fit_.point) >= 0) {
            return fit_;
        }
        fit_.outcome = FitOutcome::Open;
        if (problem_.isLinear()) {
            solveLinear();
        } else if (closeFirst()) {
            fit_.outcome = descend();
        }
        fit_.objective = objectiveAt(fit_.point);
        return fit_;
    }

private:
    double objectiveAt(const Linearisation& point) const { return problem_.errorsAt(point).squaredNorm(); }

    double worstImbalance(const Linearisation& point) const {
        const Vector scales = problem_.scalesAt(point.unknowns);
        double worst = 0;
        for (int row = 0; row < system_.equationCount(); ++row) {
            worst = std::max(worst, imbalanceOf(problem_, point, row, scales));
        }
        return worst;
    }

    /// Adds a reading of no change for each unknown whose sigma is finite, and solves.
    BoundedStep anchoredStep(const Linearisation& point, std::vector<SparseRow> rows, const Vector& sigmas,
                             const HeldBounds& held) const {
        const int firstAnchor = system_.unknownCount() + meterCount_;
        for (int i = 0; i < sigmas.size(); ++i) {
            if (sigmas[i] < infinity) {
                rows.push_back({givenEntry(i, 1), givenEntry(firstAnchor + i, sigmas[i])});
            }
        }
        return boundedStep(problem_, point.unknowns, rows, meterCount_ + sizeOf(sigmas), held, monitor_);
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
            const double size = scaledSize(step.unknowns - fit_.point.unknowns, problem_.scalesAt(step.unknowns));
            fit_.point = system_.at(step.unknowns);
            fit_.held = step.held;
            if (worstImbalance(fit_.point) <= roundedImbalance && (size < 1e3 || round > 0)) {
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
        double imbalance = worstImbalance(point);
        for (int count = 0; count < mostSteps && imbalance > closedImbalance; ++count) {
            Vector sigmas = problem_.scalesAt(point.unknowns);
            for (int i = 0; i < sigmas.size(); ++i) {
                const double unmeasured = freesUnmeasured ? infinity : sigmas[i];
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
            const double before = std::exchange(imbalance, worstImbalance(point));
            if (imbalance <= roundedImbalance && imbalance > 0.7 * before) {
                break;
            }
        }
        return imbalance <= roundedImbalance;
    }

    bool closeFirst() {
        const Linearisation start = fit_.point;
        if (!close(fit_.point, true, mostFirstClosingSteps) &&
            !close(fit_.point = start, false, mostFirstClosingSteps)) {
            return false;
        }
        fit_.conflicts.clear();
        return true;
    }

    /// Moves there if the balances can be closed again with an objective below `most`. Returns the objective.
    std::optional<double> take(const BoundedStep& step, double most) {
        Linearisation trial = system_.at(step.unknowns);
        const bool isBetter =
            problem_.faultyRow(trial) < 0 && close(trial, false, mostLaterClosingSteps) && objectiveAt(trial) < most;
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

    FitOutcome descend() {
        double radius = infinity;
        double lastChange = infinity;
        for (int count = 0; count < mostDescentSteps; ++count) {
            const BoundedStep whole = fitStep(infinity);
            const Vector errors = problem_.errorsAt(fit_.point);
            const double change = (whole.errors - errors).norm() / (1 + errors.norm());
            fit_.held = whole.held;
            // So near the end the objective is too flat to judge a step, and they are taken while they shrink.
            if (change < 1e-4) {
                if (change < 1e-10 || change > 0.95 * lastChange ||
                    !take(whole, errors.squaredNorm() * (1 + 1e-7) + 1e-7)) {
                    return whole.isSettled ? FitOutcome::Converged : FitOutcome::Unfinished;
                }
            } else if (!takeDampedStep(whole, radius)) {
                return change < 1e-3 ? FitOutcome::Converged : FitOutcome::Stalled;
            }
            lastChange = change;
        }
        return FitOutcome::Unfinished;
    }

    const FitProblem& problem_;
    const BalanceSystem& system_;
    const Monitor& monitor_;
    int meterCount_;
    BestFit fit_;
};

/// An earlier start is nearer to what the user has said, and wins unless a later one is clearly better.
bool beats(const BestFit& later, const BestFit& earlier) {
    if (!later.isClosed() || !earlier.isClosed()) {
        return later.outcome > earlier.outcome;
    }
    const double gain = earlier.objective - later.objective;
    return gain > insignificantObjective || (later.outcome > earlier.outcome && gain > -1e-3);
}

} // namespace

double imbalanceOf(const FitProblem& problem, const Linearisation& point, int row, const Vector& scales) {
    // A balance whose terms are all zero at the solution is judged by what they might have been.
    const double terms = problem.system().termsOf(point, row, point.unknowns) +
                         1e-6 * problem.system().termsOf(point, row, scales) + std::abs(point.values[row]);
    return point.values[row] == 0 ? 0 : std::abs(point.values[row]) / terms;
}

BestFit findBestFit(const FitProblem& problem, const Vector* earlier, bool trustsEarlier, const Monitor& monitor) {
    FitSearch search(problem, monitor);
    if (problem.isLinear()) {
        return search.from(startValues(problem, 0));
    }
    const bool compares =
        !(earlier != nullptr && trustsEarlier) && problem.system().unknownCount() <= mostUnknownsCompared;
    std::vector<BestFit> fits;
    std::size_t best = 0;
    for (int number = earlier == nullptr ? 0 : -1; number < mostStarts; ++number) {
        fits.push_back(search.from(number < 0 ? *earlier : startValues(problem, number)));
        best = beats(fits.back(), fits[best]) ? fits.size() - 1 : best;
        const bool hasSeenEnough = !compares || number + 1 >= startsCompared;
        if (!fits.back().conflicts.empty()) {
            return fits.back();
        }
        if (hasSeenEnough && fits[best].outcome >= FitOutcome::Stalled) {
            break;
        }
    }
    BestFit found = fits[best];
    for (const BestFit& other : fits) {
        if (other.outcome == FitOutcome::Converged && other.objective < found.objective + insignificantObjective) {
            found.rivals.push_back(other.point.unknowns);
        }
    }
    return found;
}

} // namespace retort
