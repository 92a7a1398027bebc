#include "reconciliation/gross_errors.h"

#include "support/text.h"

namespace retort {
namespace {

constexpr int mostReweightings = 1000;
/// Both keep 95 % of the efficiency of least squares on normal errors (Holland and Welsch 1977).
constexpr double huberConstant = 1.345;
constexpr double welschConstant = 2.9846;
constexpr double leastWeight = 1e-12;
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
        : system_(system), options_(options), monitor_(monitor), result_{.measurements = std::move(measurements)} {}

    Reconciliation run() {
        result_.first = result_.last = closed(options_.start ? &*options_.start : nullptr);
        while (options_.eliminates && canBlame() && setAside(blame(result_.last.worstMeter()))) {
            monitor_.reportProgress(1 - 1.0 / (1 + sizeOf(result_.accusations)));
        }
        if (options_.objective != Objective::LeastSquares && !result_.last.failure) {
            fitRobustly();
        }
        return std::move(result_);
    }

private:
    bool canBlame() const {
        const Closure& last = result_.last;
        return !last.failure && last.failsGlobalTest() && last.hasFailingMeter();
    }

    Closure closed(const Vector* earlier) const {
        const FitProblem problem(system_, result_.measurements);
        return closureOf(problem, findBestFit(problem, earlier, options_.start.has_value(), monitor_),
                         options_.confidence, monitor_);
    }

    Accusation blame(int meter) const {
        return accusationOf(FitProblem(system_, result_.measurements), result_.last, meter);
    }

    /// Keeps the last solution, and returns false, if there is none without these meters.
    bool setAside(Accusation accusation) {
        const Measurements before = result_.measurements;
        for (const int meter : accusation.meters) {
            result_.measurements.meters[meter].isSetAside = true;
        }
        Closure next = closed(&result_.last.fit.point.unknowns);
        if (next.failure) {
            result_.last.failure = {next.failure->place, "without " +
                                                             inQuotes(before.meters[accusation.meters.front()].name) +
                                                             ", " + next.failure->message};
            result_.measurements = before;
            return false;
        }
        result_.last = std::move(next);
        result_.accusations.push_back(std::move(accusation));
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
            if (!fit.isClosed() || change < 1e-7) {
                return fit.isClosed();
            }
        }
        return false;
    }

    /// The redundant meters that a fit leaves beyond the limit of the test, the furthest first.
    std::vector<int> outliersOf(const BestFit& fit) const {
        std::vector<int> outliers;
        for (int i = 0; i < sizeOf(result_.last.tests); ++i) {
            if (result_.last.tests[i].twinOf >= 0 && std::abs(residualOf(fit, i)) > result_.last.zLimit) {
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
        bool hasSettled = reweight(Objective::Huber, weighted, fit);
        if (options_.objective == Objective::Welsch && fit.isClosed()) {
            hasSettled = reweight(Objective::Welsch, weighted, fit);
        }
        const Closure robust = closureOf(FitProblem(system_, weighted), fit, options_.confidence, monitor_);
        if (robust.failure) {
            result_.last.failure = {robust.failure->place, "with the robust objective, " + robust.failure->message};
            return;
        }
        const std::vector<int> outliers = outliersOf(fit);
        for (const int meter : outliers) {
            // Between twins a robust fit chooses by chance, so none of them may count.
            if (result_.last.twinsOf(meter).size() > 1) {
                if (setAside(blame(meter))) {
                    fitRobustly();
                }
                return;
            }
        }
        for (const int meter : outliers) {
            Accusation& accusation = result_.accusations.emplace_back(blame(meter));
            const Meter& blamed = result_.measurements.meters[meter];
            accusation.tests.front().bias = residualOf(fit, meter) * blamed.sigma;
            accusation.tests.front().biasSigma = std::hypot(blamed.sigma, robust.estimates[blamed.quantity].sigma);
        }
        for (int i = 0; i < sizeOf(robust.estimates); ++i) {
            Estimate& estimate = result_.last.estimates[i];
            if (estimate.kind != VariableClass::Unobservable) {
                estimate = {estimate.kind, robust.estimates[i].value, robust.estimates[i].sigma};
            }
        }
        result_.last.warnings = robust.warnings;
        if (!hasSettled) {
            result_.last.warnings.push_back("the robust weights were still moving after " +
                                            counted(mostReweightings, "round"));
        }
    }

    const BalanceSystem& system_;
    const ReconciliationOptions& options_;
    const Monitor& monitor_;
    Reconciliation result_;
};

} // namespace

Accusation accusationOf(const FitProblem& problem, const Closure& closure, int meter) {
    Accusation accusation{.meters = closure.twinsOf(meter), .chi2 = closure.fit.objective};
    accusation.tests.resize(accusation.meters.size());
    std::ranges::transform(accusation.meters, accusation.tests.begin(),
                           [&closure](int twin) { return closure.tests[twin]; });
    const MeterTest& blamed = closure.tests[meter];
    std::vector<int>& others = accusation.runnersUp;
    for (int other = 0; other < sizeOf(closure.tests); ++other) {
        const MeterTest& test = closure.tests[other];
        if (closure.fails(other) && test.twinOf != blamed.twinOf &&
            test.z * test.z > blamed.z * blamed.z - closeSquares) {
            others.push_back(other);
        }
    }
    if (others.empty()) {
        return accusation;
    }
    // One whose z is as large for a fault of its own is no alternative: it would still fail without the blamed meter.
    const Linearisation& point = closure.fit.point;
    const int meterCount = sizeOf(closure.tests);
    const Adjustment adjustment(problem.rows(point, meterCount), problem.scalesAt(point.unknowns), meterCount);
    Vector direction = Vector::Zero(meterCount);
    for (const RowEntry& entry : problem.errorFactor().inverseColumnOf(meter)) {
        direction[entry.column] = entry.value * blamed.biasSigma;
    }
    direction = adjustment.checked().projection(direction);
    std::erase_if(others, [&](int other) {
        const MeterTest& test = closure.tests[other];
        const double cosine = dot(problem.errorFactor().inverseColumnOf(other), direction) * test.biasSigma;
        return std::abs(test.z - cosine * blamed.z) > closure.zLimit * std::sqrt(std::max(1e-12, 1 - cosine * cosine));
    });
    return accusation;
}

Reconciliation reconcile(const BalanceSystem& system, Measurements measurements, const ReconciliationOptions& options,
                         const Monitor& monitor) {
    return Reconciler(system, std::move(measurements), options, monitor).run();
}

} // namespace retort
