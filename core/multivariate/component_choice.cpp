#include "multivariate/component_choice.h"

#include "multivariate/latent_model.h"

#include <algorithm>

namespace retort {
namespace {

/// However far out it lies, a training row has a T2 of at most (n - 1)^2 / n, while the limit rises with the
/// components. The 99 % limit must stay clearly below that.
bool showsOutliers(int components, int rows) {
    return components < rows && t2Limit(components, rows, 0.99) < 0.8 * (rows - 1) * (rows - 1) / rows;
}

/// Whether an eigenvalue exceeds the largest that would arise if all the remaining variance were noise. The limit is
/// the 99 % point of Tracy and Widom's distribution, as scaled by Johnstone (2001).
bool exceedsNoise(const Vector& eigenvalues, int component, TableShape shape) {
    const double directions = shape.variables - component;
    const double noise = (shape.variance - eigenvalues.head(component).sum()) / directions;
    constexpr double quantile = 2.02;
    const double degrees = shape.rows - 1 - component;
    const double edge = std::sqrt(degrees) + std::sqrt(directions);
    const double spread = edge * std::cbrt(1 / std::sqrt(degrees) + 1 / std::sqrt(directions));
    return eigenvalues[component] > noise * (edge * edge + quantile * spread) / degrees;
}

int componentsByEigenvalue(ComponentRule rule, const Vector& eigenvalues, TableShape shape) {
    int count = 1;
    while (count < eigenvalues.size() && eigenvalues[count] > (1 + 1e-12) * shape.variance / shape.variables) {
        ++count;
    }
    if (rule == ComponentRule::Eigenvalue || (shape.variables < shape.rows && showsOutliers(count, shape.rows))) {
        return count;
    }
    int fewer = 1;
    while (fewer < count && showsOutliers(fewer + 1, shape.rows) && exceedsNoise(eigenvalues, fewer, shape)) {
        ++fewer;
    }
    return fewer;
}

} // namespace

void forEachFold(int rowCount, Folds folds, const Monitor& monitor,
                 const std::function<void(const std::vector<int>& kept, const std::vector<int>& leftOut)>& visit) {
    const int count = std::min(folds.count, rowCount);
    for (int fold = 0; fold < count; ++fold) {
        monitor.throwIfCancelled();
        monitor.reportProgress(static_cast<double>(fold) / count);
        std::vector<int> kept;
        std::vector<int> leftOut;
        for (int row = 0; row < rowCount; ++row) {
            const long own = folds.areInterleaved ? row % count : static_cast<long>(row) * count / rowCount;
            (own == fold ? leftOut : kept).push_back(row);
        }
        visit(kept, leftOut);
    }
}

int chosenComponents(const LatentFitOptions& options, const Vector& eigenvalues, const Vector& q2, TableShape shape) {
    const auto available = static_cast<int>(eigenvalues.size());
    if (options.components) {
        return std::min(*options.components, available);
    }
    if (options.rule != ComponentRule::Q2) {
        return componentsByEigenvalue(options.rule, eigenvalues, shape);
    }
    int count = 1;
    for (int more = 2; more <= std::min<Eigen::Index>(available, q2.size()); ++more) {
        count = q2[more - 1] - q2[count - 1] > leastGainInQ2 * (more - count) ? more : count;
    }
    return count;
}

} // namespace retort
