#include "reconciliation/gross_errors.h"

#include "support/text.h"

namespace retort {
namespace {

constexpr int mostReweightings = 1000;
/// Both keep 95 % of the efficiency of least squares on normal errors (Holland and Welsch 1977).
constexpr double huberConstant = 1.345;
constexpr double welschConstant = 2.9846;
constexpr double leastWeight = 1e-12;
/// The reweighting has converged when no residual changes by this many standard deviations.
constexpr double reweightingTolerance = 1e-7;
/// Two explanations whose z squared differ by less have likelihoods within a factor of 20.
constexpr double closeSquares = 6;

double weightOf(Objective objective, double residual) {
    return std::max(leastWeight, objective == Objective::Huber ? std::min(1.0, huberConstant / std::abs(residual))
                                                               : std::exp(-std::pow(residual / welschConstant, 2)));
}

class Reconciler {
public:
    Reconciler(const BalanceSystem& system, Measurements measurements, const ReconciliationOptions& options,
               const Monitor& monitor)
        : system_(system), options_(options), monitor_(monitor),
          result_{.measurements = std::move(measurements), .isRobust = options.objective != Objective::LeastSquares} {}

    Reconciliation run() {
        result_.first = result_.last = closed(options_.start ? &*options_.start : nullptr);
        while (options_.eliminates && canIdentify() && setAside(identify(result_.last.worstMeter()))) {
            monitor_.reportProgress(1 - 1.0 / (1 + sizeOf(result_.grossErrors)));
        }
        if (result_.isRobust && !result_.last.failure) {
            fitRobustly();
        }
        return std::move(result_);
    }

private:
    bool canIdentify() const {
        const BalanceSolution& last = result_.last;
        return !last.failure && last.failsGlobalTest() && last.hasFailingMeter();
    }

    BalanceSolution closed(const Vector* earlier) const {
        const FitProblem problem(system_, result_.measurements);
        return balanceSolutionOf(problem, findBestFit(problem, earlier, options_.start.has_value(), monitor_),
                                 options_.confidence, monitor_);
    }

    GrossError identify(int meter) const {
        return grossErrorAt(FitProblem(system_, result_.measurements), result_.last, meter);
    }

    /// Keeps the last solution, and returns false, if there is none without these meters.
    bool setAside(GrossError grossError) {
        const Measurements before = result_.measurements;
        for (const int meter : grossError.meters) {
            result_.measurements.meters[meter].isSetAside = true;
        }
        BalanceSolution next = closed(&result_.last.fit.point.unknowns);
        if (next.failure) {
            const std::string& name = before.meters[grossError.meters.front()].name;
            result_.last.failure = {next.failure->place, next.failure->kind,
                                    "without " + inQuotes(name) + ", " + next.failure->message};
            result_.measurements = before;
            return false;
        }
        result_.last = std::move(next);
        result_.grossErrors.push_back(std::move(grossError));
        return true;
    }

    double residualOf(const BestFit& fit, int index) const {
        const Meter& meter = result_.measurements.meters[index];
        return meter.isSetAside ? 0 : (meter.value - fit.point.values[system_.rowOf(meter.quantity)]) / meter.sigma;
    }

    /// Iteratively reweighted least squares. Returns whether the weights have settled.
    bool reweight(Objective objective, Measurements& weighted, BestFit& fit) const {
        for (int round = 0; round < mostReweightings; ++round) {
            Vector before(sizeOf(weighted.meters));
            for (int i = 0; i < before.size(); ++i) {
                before[i] = residualOf(fit, i);
                weighted.meters[i].sigma =
                    result_.measurements.meters[i].sigma / std::sqrt(weightOf(objective, before[i]));
            }
            fit = findBestFit(FitProblem(system_, weighted), &fit.point.unknowns, true, monitor_);
            double change = 0;
            for (int i = 0; i < before.size(); ++i) {
                change = std::max(change, std::abs(residualOf(fit, i) - before[i]));
            }
            if (!fit.isClosed() || change < reweightingTolerance) {
                return fit.isClosed();
            }
        }
        return false;
    }

    /// The redundant meters that a fit leaves beyond the limit of the test, the furthest first.
    std::vector<int> outliersOf(const BestFit& fit) const {
        std::vector<int> outliers;
        for (int i = 0; i < sizeOf(result_.last.tests); ++i) {
            if (result_.last.tests[i].equivalentTo >= 0 && std::abs(residualOf(fit, i)) > result_.last.zLimit) {
                outliers.push_back(i);
            }
        }
        std::ranges::stable_sort(outliers, {}, [&](int meter) { return -std::abs(residualOf(fit, meter)); });
        return outliers;
    }

    void fitRobustly() {
        Measurements weighted = result_.measurements;
        BestFit fit = result_.last.fit;
        // Welsch's objective has several minima, and starts from Huber's, which has one.
        bool hasConverged = reweight(Objective::Huber, weighted, fit);
        if (options_.objective == Objective::Welsch && fit.isClosed()) {
            hasConverged = reweight(Objective::Welsch, weighted, fit);
        }
        const BalanceSolution robust =
            balanceSolutionOf(FitProblem(system_, weighted), fit, options_.confidence, monitor_);
        if (robust.failure) {
            result_.last.failure = {robust.failure->place, robust.failure->kind,
                                    "with the robust objective, " + robust.failure->message};
            return;
        }
        const std::vector<int> outliers = outliersOf(fit);
        for (const int meter : outliers) {
            // A robust fit chooses between equivalent meters by chance, so all of them are set aside.
            if (result_.last.equivalentsOf(meter).size() > 1) {
                if (setAside(identify(meter))) {
                    fitRobustly();
                }
                return;
            }
        }
        for (const int meter : outliers) {
            GrossError& grossError = result_.grossErrors.emplace_back(identify(meter));
            const Meter& suspect = result_.measurements.meters[meter];
            grossError.tests.front().bias = residualOf(fit, meter) * suspect.sigma;
            grossError.tests.front().biasSigma = std::hypot(suspect.sigma, robust.estimates[suspect.quantity].sigma);
        }
        for (int i = 0; i < sizeOf(robust.estimates); ++i) {
            Estimate& estimate = result_.last.estimates[i];
            if (estimate.kind != VariableClass::Unobservable) {
                estimate = {estimate.kind, robust.estimates[i].value, robust.estimates[i].sigma};
            }
        }
        result_.last.warnings = robust.warnings;
        if (!hasConverged) {
            result_.last.warnings.emplace_back("not-converged", "the robust weights had not converged after " +
                                                                    counted(mostReweightings, "round"));
        }
    }

    const BalanceSystem& system_;
    const ReconciliationOptions& options_;
    const Monitor& monitor_;
    Reconciliation result_;
};

} // namespace

GrossError grossErrorAt(const FitProblem& problem, const BalanceSolution& solution, int meter) {
    GrossError grossError{.meters = solution.equivalentsOf(meter), .chi2 = solution.fit.objective};
    grossError.tests.resize(grossError.meters.size());
    std::ranges::transform(grossError.meters, grossError.tests.begin(),
                           [&solution](int equivalent) { return solution.tests[equivalent]; });
    const MeterTest& suspect = solution.tests[meter];
    std::vector<int>& others = grossError.alternatives;
    for (int other = 0; other < sizeOf(solution.tests); ++other) {
        const MeterTest& test = solution.tests[other];
        if (solution.fails(other) && test.equivalentTo != suspect.equivalentTo &&
            test.z * test.z > suspect.z * suspect.z - closeSquares) {
            others.push_back(other);
        }
    }
    if (others.empty()) {
        return grossError;
    }
    // A meter that would still fail without the suspect has a fault of its own, and is not an alternative.
    Vector direction = Vector::Zero(sizeOf(solution.tests));
    for (const RowEntry& entry : problem.errorFactor().inverseColumnOf(meter)) {
        direction[entry.column] = entry.value * suspect.biasSigma;
    }
    direction = problem.adjustmentAt(solution.fit.point).redundancySpace().projection(direction);
    std::erase_if(others, [&](int other) {
        const MeterTest& test = solution.tests[other];
        const double cosine = dot(problem.errorFactor().inverseColumnOf(other), direction) * test.biasSigma;
        return std::abs(test.z - cosine * suspect.z) >
               solution.zLimit * std::sqrt(std::max(1e-12, 1 - cosine * cosine));
    });
    return grossError;
}

bool Reconciliation::hasGrossError(int meter) const {
    return std::ranges::any_of(
        grossErrors, [meter](const GrossError& one) { return std::ranges::binary_search(one.meters, meter); });
}

MeterTest Reconciliation::biasOf(int meter) const {
    const Meter& own = measurements.meters[meter];
    if (own.isSetAside && !isRobust && !std::isnan(last.tests[meter].bias)) {
        return last.tests[meter];
    }
    if (const Estimate& estimate = last.estimates[own.quantity]; own.isSetAside && !std::isnan(estimate.value)) {
        return {.bias = own.value - estimate.value, .biasSigma = std::hypot(own.sigma, estimate.sigma)};
    }
    for (const GrossError& grossError : grossErrors) {
        if (const auto place = std::ranges::find(grossError.meters, meter); place != grossError.meters.end()) {
            return grossError.tests[place - grossError.meters.begin()];
        }
    }
    return {};
}

Reconciliation reconcile(const BalanceSystem& system, Measurements measurements, const ReconciliationOptions& options,
                         const Monitor& monitor) {
    return Reconciler(system, std::move(measurements), options, monitor).run();
}

} // namespace retort
