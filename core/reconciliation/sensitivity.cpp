#include "reconciliation/sensitivity.h"

#include "numerics/linear/symmetric.h"

namespace retort {
namespace {

/// Brun, Reichert and Künsch (2001) find that fits fail above a collinearity index of 10 to 15, so 20 is clear.
constexpr double criticalCollinearity = 20;
constexpr double leastShareInDependence = 0.15;
/// The eigenvalues are squares, so that rounding hides a larger index.
constexpr double exactCollinearity = 1e6;

/// Any combination of weak directions is weak too, so Gauss-Jordan elimination can separate them into small groups.
void separate(Matrix& directions) {
    for (int k = 0; k < directions.cols(); ++k) {
        int leader = 0;
        directions.col(k).cwiseAbs().maxCoeff(&leader);
        directions.col(k) /= directions(leader, k);
        for (int other = 0; other < directions.cols(); ++other) {
            if (other != k) {
                directions.col(other) -= directions(leader, other) * directions.col(k);
            }
        }
    }
}

std::vector<NearDependence> dependencesAmong(const Matrix& effects, const std::vector<int>& parameters, int first) {
    Matrix columns(effects.rows(), sizeOf(parameters));
    for (int i = 0; i < sizeOf(parameters); ++i) {
        columns.col(i) = effects.col(parameters[i] - first).normalized();
    }
    const EigenPairs pairs = symmetricEigenPairs(columns.transpose().lazyProduct(columns));
    std::vector<NearDependence> found;
    for (const Range indices : {Range{exactCollinearity, infinity}, Range{criticalCollinearity, exactCollinearity}}) {
        const auto weakerThan = [&pairs](double index) {
            return index < infinity ? (pairs.values.array() < 1 / (index * index)).count() : 0;
        };
        Matrix directions = pairs.vectors.rightCols(weakerThan(indices.low))
                                .leftCols(weakerThan(indices.low) - weakerThan(indices.high));
        separate(directions);
        for (int k = 0; k < directions.cols(); ++k) {
            const Vector direction = directions.col(k).normalized();
            const double index = 1 / columns.lazyProduct(direction).norm();
            NearDependence& dependence =
                found.emplace_back(NearDependence{{}, indices.high < infinity ? index : infinity});
            for (int i = 0; i < sizeOf(parameters); ++i) {
                if (std::abs(direction[i]) >= leastShareInDependence * direction.cwiseAbs().maxCoeff()) {
                    dependence.parameters.push_back(parameters[i]);
                }
            }
        }
    }
    std::ranges::stable_sort(found, std::greater(), &NearDependence::collinearity);
    return found;
}

} // namespace

std::optional<ParameterIncidence> parameterIncidenceOf(const FitProblem& problem, const Linearisation& point) {
    const BalanceSystem& system = problem.system();
    const int first = system.firstParameter();
    const int count = system.unknownCount() - first;
    const Vector scales = problem.scalesAt(point.unknowns);
    Echelon echelon(problem.balanceRows(point, 0), scales);
    const int pivots = echelon.eliminateBefore(first);
    if (echelon.eliminateBefore(system.unknownCount()) > pivots) {
        return std::nullopt;
    }
    ParameterIncidence result;
    for (int i = 0; i < sizeOf(problem.meters()); ++i) {
        if (!problem.meters()[i].isPrior && !problem.meters()[i].isSetAside) {
            result.meters.push_back(i);
        }
    }
    result.effects = Matrix::Zero(sizeOf(result.meters), count);
    for (int row = 0; row < sizeOf(result.meters); ++row) {
        const Meter& meter = problem.meters()[result.meters[row]];
        for (const RowEntry& entry :
             echelon.reduced(system.gradientOf(point, system.rowOf(meter.quantity), scales), pivots)) {
            if (entry.column < first) {
                return std::nullopt;
            }
            if (entry.column < system.unknownCount()) {
                result.effects(row, entry.column - first) = entry.value * scales[entry.column] / meter.sigma;
            }
        }
        if (result.effects.row(row).isZero(0)) {
            result.unaffectedMeters.push_back(result.meters[row]);
        }
    }
    std::vector<int> active;
    for (int parameter = 0; parameter < count; ++parameter) {
        (result.effects.col(parameter).isZero(0) ? result.inertParameters : active).push_back(first + parameter);
    }
    if (!active.empty()) {
        result.dependences = dependencesAmong(result.effects, active, first);
    }
    return result;
}

} // namespace retort
