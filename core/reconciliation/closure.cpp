#include "reconciliation/closure.h"

#include "numerics/distributions.h"
#include "numerics/linear/sparse_matrix.h"
#include "reconciliation/fit_faults.h"

#include <array>

namespace retort {
namespace {

constexpr double twinTolerance = 1e-8;

/// Meters are twins if their errors show in the same direction. Each direction is known by its products with two
/// generic vectors, and sorting brings equal ones together.
void findTwins(const FitProblem& problem, const RowSpace& checked, std::vector<MeterTest>& tests) {
    const std::array probes{checked.projection(genericVector(sizeOf(tests), 1)),
                            checked.projection(genericVector(sizeOf(tests), 2))};
    struct Mark {
        double first = 0;
        double second = 0;
        int meter = 0;
    };
    std::vector<Mark> marks;
    for (int meter = 0; meter < sizeOf(tests); ++meter) {
        if (!std::isnan(tests[meter].z)) {
            const SparseRow& column = problem.errorFactor().inverseColumnOf(meter);
            const double first = dot(column, probes[0]) * tests[meter].biasSigma;
            marks.push_back(
                {std::abs(first), std::copysign(tests[meter].biasSigma, first) * dot(column, probes[1]), meter});
        }
    }
    std::ranges::sort(marks, {}, &Mark::first);
    for (auto leader = marks.begin(); leader != marks.end();) {
        const auto near = std::find_if(leader, marks.end(), [first = leader->first](const Mark& mark) {
            return mark.first > first + twinTolerance;
        });
        const auto end = std::stable_partition(leader + 1, near, [second = leader->second](const Mark& mark) {
            return std::abs(mark.second - second) <= twinTolerance;
        });
        const int first = std::ranges::min_element(leader, end, {}, &Mark::meter)->meter;
        for (; leader != end; ++leader) {
            tests[leader->meter].twinOf = first;
        }
    }
}

std::vector<MeterTest> testsOf(const FitProblem& problem, const Linearisation& point, const Adjustment& adjustment) {
    const Vector scales = problem.scalesAt(point.unknowns);
    std::vector<MeterTest> tests(problem.meters().size());
    for (int i = 0; i < sizeOf(tests); ++i) {
        const Meter& meter = problem.meters()[i];
        const SparseRow& column = problem.errorFactor().inverseColumnOf(i);
        const int row = problem.system().rowOf(meter.quantity);
        MeterTest& test = tests[i];
        if (meter.isSetAside && problem.system().isFinite(point, row)) {
            test.biasSigma = std::sqrt(adjustment.varianceOf(problem.readingOf(point, i, scales)));
            const double expected = point.values[row] + dot(problem.errorFactor().rowOf(i), adjustment.errors());
            test.bias = std::isnan(test.biasSigma) ? notANumber : meter.value - expected;
        } else if (const double information = adjustment.checked().squareInside(column); information > 0) {
            test.biasSigma = 1 / std::sqrt(information);
            test.z = dot(column, adjustment.errors()) * test.biasSigma;
            test.bias = test.z * test.biasSigma;
        }
    }
    findTwins(problem, adjustment.checked(), tests);
    return tests;
}

std::vector<Estimate> estimatesOf(const FitProblem& problem, const Closure& closure, const Adjustment& adjustment,
                                  const Monitor& monitor) {
    const BalanceSystem& system = problem.system();
    const Linearisation& point = closure.fit.point;
    const Vector scales = problem.scalesAt(point.unknowns);
    std::vector<Estimate> estimates(system.quantities().size());
    for (int i = 0; i < sizeOf(estimates); ++i) {
        monitor.throwIfCancelled();
        const int row = system.rowOf(i);
        const double variance =
            system.isFinite(point, row) ? adjustment.varianceOf(system.gradientOf(point, row, scales)) : notANumber;
        if (!std::isnan(variance)) {
            estimates[i] = {VariableClass::Observable, point.values[row] + 0.0, std::sqrt(variance)};
        }
    }
    for (int i = 0; i < sizeOf(closure.tests); ++i) {
        if (const Meter& meter = problem.meters()[i]; !meter.isSetAside) {
            VariableClass& kind = estimates[meter.quantity].kind;
            kind =
                std::min(kind, std::isnan(closure.tests[i].z) ? VariableClass::Nonredundant : VariableClass::Redundant);
        }
    }
    return estimates;
}

/// Of each dependent set the last one, since that is the one that a reader would drop.
std::vector<int> dependentBalancesOf(const Adjustment& adjustment, int balanceCount) {
    constexpr int mostTraced = 200;
    std::set<int> found;
    for (int row : adjustment.dependentRows()) {
        const Vector weights = sizeOf(found) < mostTraced ? adjustment.combinationOf(row) : Vector();
        for (int later = row; later < std::min(balanceCount, sizeOf(weights)); ++later) {
            row = weights[later] != 0 && !found.contains(later) ? later : row;
        }
        found.insert(row);
    }
    return {found.begin(), found.lower_bound(balanceCount)};
}

} // namespace

int Closure::worstMeter() const {
    const auto worst = std::ranges::max_element(
        tests, {}, [](const MeterTest& test) { return std::isnan(test.z) ? -1 : std::abs(test.z); });
    return worst == tests.end() ? -1 : worst->twinOf;
}

std::vector<int> Closure::twinsOf(int meter) const {
    std::vector<int> twins;
    for (int other = 0; other < sizeOf(tests); ++other) {
        if (other == meter || (tests[other].twinOf >= 0 && tests[other].twinOf == tests[meter].twinOf)) {
            twins.push_back(other);
        }
    }
    return twins;
}

Closure closureOf(const FitProblem& problem, BestFit fit, double confidence, const Monitor& monitor) {
    Closure closure{.fit = std::move(fit)};
    closure.failure = failureOf(problem, closure.fit);
    if (!closure.fit.isClosed()) {
        return closure;
    }
    const Linearisation& point = closure.fit.point;
    const int meterCount = sizeOf(problem.meters());
    const Adjustment adjustment(problem.rows(point, meterCount), problem.scalesAt(point.unknowns), meterCount);
    closure.redundancy = adjustment.redundancy();
    closure.tests = testsOf(problem, point, adjustment);
    closure.estimates = estimatesOf(problem, closure, adjustment, monitor);
    closure.dependentBalances = dependentBalancesOf(adjustment, problem.system().equationCount());
    if (!closure.fit.held.empty()) {
        std::vector<SparseRow> rows = problem.rows(point, meterCount);
        std::ranges::transform(closure.fit.held, std::back_inserter(rows),
                               [](const auto& bound) { return SparseRow{givenEntry(bound.first, 1)}; });
        closure.pressingBounds =
            Adjustment(std::move(rows), problem.scalesAt(point.unknowns), meterCount).redundancy() - closure.redundancy;
    }
    if (const int degrees = closure.redundancy + closure.pressingBounds; degrees > 0) {
        closure.chi2Limit = chiSquaredQuantile(confidence, degrees);
    }
    // Twins have the same |z|, so they are one test. At a redundancy of 1 that is the global test itself.
    int tested = 0;
    for (int meter = 0; meter < meterCount; ++meter) {
        tested += closure.tests[meter].twinOf == meter ? 1 : 0;
    }
    if (tested > 0) {
        closure.zLimit = -normalQuantile(-std::expm1(std::log(confidence) / tested) / 2);
    }
    closure.warnings = doubtsOf(problem.system(), closure);
    return closure;
}

} // namespace retort
