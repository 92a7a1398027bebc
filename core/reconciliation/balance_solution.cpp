#include "reconciliation/balance_solution.h"

#include "numerics/distributions.h"
#include "numerics/linear/sparse_matrix.h"

#include <array>

namespace retort {
namespace {

constexpr double equivalenceTolerance = 1e-8;

/// Meters are equivalent if their errors have the same direction in the redundancy space. Each direction is identified
/// by its products with two generic vectors, and sorting brings equal ones together.
void findEquivalents(const FitProblem& problem, const RowSpace& redundancySpace, std::vector<MeterTest>& tests) {
    const std::array probes{redundancySpace.projection(seededRandomVector(sizeOf(tests), 1)),
                            redundancySpace.projection(seededRandomVector(sizeOf(tests), 2))};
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
            return mark.first > first + equivalenceTolerance;
        });
        const auto end = std::stable_partition(leader + 1, near, [second = leader->second](const Mark& mark) {
            return std::abs(mark.second - second) <= equivalenceTolerance;
        });
        const int first = std::ranges::min_element(leader, end, {}, &Mark::meter)->meter;
        for (; leader != end; ++leader) {
            tests[leader->meter].equivalentTo = first;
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
        } else if (const double information = adjustment.redundancySpace().squaredProjection(column); information > 0) {
            test.biasSigma = 1 / std::sqrt(information);
            test.z = dot(column, adjustment.errors()) * test.biasSigma;
            test.bias = test.z * test.biasSigma;
        }
    }
    findEquivalents(problem, adjustment.redundancySpace(), tests);
    return tests;
}

std::vector<Estimate> estimatesOf(const FitProblem& problem, const BalanceSolution& solution,
                                  const Adjustment& adjustment, const Monitor& monitor) {
    const BalanceSystem& system = problem.system();
    const Linearisation& point = solution.fit.point;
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
    for (int i = 0; i < sizeOf(solution.tests); ++i) {
        if (const Meter& meter = problem.meters()[i]; !meter.isSetAside) {
            VariableClass& kind = estimates[meter.quantity].kind;
            kind = std::min(kind,
                            std::isnan(solution.tests[i].z) ? VariableClass::Nonredundant : VariableClass::Redundant);
        }
    }
    return estimates;
}

/// The last balance of each dependent set, since that is the one that a reader would drop.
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

int BalanceSolution::worstMeter() const {
    const auto worst = std::ranges::max_element(
        tests, {}, [](const MeterTest& test) { return std::isnan(test.z) ? -1 : std::abs(test.z); });
    return worst == tests.end() ? -1 : worst->equivalentTo;
}

std::vector<int> BalanceSolution::equivalentsOf(int meter) const {
    std::vector<int> equivalents;
    for (int other = 0; other < sizeOf(tests); ++other) {
        if (other == meter ||
            (tests[other].equivalentTo >= 0 && tests[other].equivalentTo == tests[meter].equivalentTo)) {
            equivalents.push_back(other);
        }
    }
    return equivalents;
}

BalanceSolution balanceSolutionOf(const FitProblem& problem, BestFit fit, double confidence, const Monitor& monitor) {
    BalanceSolution solution{.fit = std::move(fit)};
    solution.failure = fitFailureOf(problem, solution.fit);
    if (!solution.fit.isClosed()) {
        return solution;
    }
    const Linearisation& point = solution.fit.point;
    const Adjustment adjustment = problem.adjustmentAt(point);
    solution.redundancy = adjustment.redundancy();
    solution.tests = testsOf(problem, point, adjustment);
    solution.estimates = estimatesOf(problem, solution, adjustment, monitor);
    solution.dependentBalances = dependentBalancesOf(adjustment, problem.system().equationCount());
    if (!solution.fit.active.empty()) {
        std::vector<SparseRow> bounds;
        std::ranges::transform(solution.fit.active, std::back_inserter(bounds),
                               [](const auto& bound) { return SparseRow{originalEntry(bound.first, 1)}; });
        solution.activeBoundCount = problem.adjustmentAt(point, bounds).redundancy() - solution.redundancy;
    }
    if (const int degrees = solution.redundancy + solution.activeBoundCount; degrees > 0) {
        solution.chi2Limit = chiSquaredQuantile(confidence, degrees);
    }
    // Sidak's limit. Equivalent meters share one |z| and count once, so at redundancy 1 this is the global test.
    int tested = 0;
    for (int meter = 0; meter < sizeOf(solution.tests); ++meter) {
        tested += solution.tests[meter].equivalentTo == meter ? 1 : 0;
    }
    if (tested > 0) {
        solution.zLimit = -normalQuantile(-std::expm1(std::log(confidence) / tested) / 2);
    }
    solution.warnings = fitWarningsOf(problem.system(), solution);
    return solution;
}

} // namespace retort
