#include "diagnosis/mrlr.h"

#include "support/basics.h"

#include <numeric>

namespace retort {

Vector meanResidualToLimitRatios(const LatentModel& plane, const Matrix& model, const Matrix& process) {
    const auto residualsOf = [&plane](const Matrix& samples) -> Matrix {
        const Matrix scaled = plane.scaling.applied(samples);
        return scaled - scaled * plane.loadings * plane.loadings.transpose();
    };
    const Vector sd = residualsOf(model).colwise().norm() / std::sqrt(model.rows() - 1);
    const Vector sizes = residualsOf(process).cwiseAbs().colwise().mean();
    return (sd.array() > 1e-8).select(sizes.cwiseQuotient(zOf95 * sd), notANumber);
}

std::vector<int> ranked(const Vector& values) {
    std::vector<int> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(),
                             [&values](int i) { return std::isnan(values[i]) ? -infinity : values[i]; });
    return order;
}

} // namespace retort
