#include "diagnosis/mrlr.h"

#include "multivariate/held_out.h"
#include "numerics/distributions.h"
#include "support/basics.h"

#include <numeric>

namespace retort {
namespace {

/// Student's one-sided test on the cube roots, which are nearly normal. Rows that are alike count as one.
bool isGreaterOnTheWhole(const Vector& process, const Vector& heldOut, double level) {
    const auto cubeRoot = [](double value) { return std::cbrt(value); };
    const Vector normal = heldOut.unaryExpr(cubeRoot);
    // A short series shows too little of its memory. With twice the excess, the benchmark false_alarms finds the level.
    const double time = 2 * autocorrelationTime(normal) - 1;
    const auto count = static_cast<double>(normal.size());
    const double variance = (normal.array() - normal.mean()).square().sum() / (count - 1) *
                            (time / count + std::min(1.0, time / static_cast<double>(process.size())));
    return process.unaryExpr(cubeRoot).mean() - normal.mean() >
           std::sqrt(fisherQuantile(1 - 2 * level, 1, std::max(2.0, count / time - 1)) * variance);
}

} // namespace

Vector meanResidualToLimitRatios(const LatentModel& plane, const Matrix& model, const Matrix& process) {
    const auto residualsOf = [&plane](const Matrix& samples) -> Matrix {
        const Matrix scaled = plane.scaling.applied(samples);
        return scaled - scaled * plane.loadings * plane.loadings.transpose();
    };
    const Vector sd = residualsOf(model).colwise().norm() / std::sqrt(model.rows() - 1);
    const Vector sizes = residualsOf(process).cwiseAbs().colwise().mean();
    return (sd.array() > 1e-8).select(sizes.cwiseQuotient(zOf95 * sd), notANumber);
}

bool liesOffTheModel(const LatentModel& plane, const Matrix& model, const Projection& process, const Monitor& monitor) {
    const Projection heldOut =
        heldOutProjection(plane, model, pcaFitter(plane.components(), Scale::UnitVariance, monitor), monitor);
    return isGreaterOnTheWhole(process.t2, heldOut.t2, mismatchLevel / 2) ||
           isGreaterOnTheWhole(process.spe, heldOut.spe, mismatchLevel / 2);
}

std::vector<int> ranked(const Vector& values) {
    std::vector<int> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(),
                             [&values](int i) { return std::isnan(values[i]) ? -infinity : values[i]; });
    return order;
}

} // namespace retort
