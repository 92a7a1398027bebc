#include "multivariate/component_choice.h"

#include <algorithm>

namespace retort {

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

int chosenComponents(const FitOptions& options, const Vector& eigenvalues, double averageVariance, const Vector& q2) {
    const auto available = static_cast<int>(eigenvalues.size());
    if (options.components) {
        return std::min(*options.components, available);
    }
    int count = 1;
    if (options.rule == ComponentRule::Eigenvalue) {
        while (count < available && eigenvalues[count] > (1 + 1e-12) * averageVariance) {
            ++count;
        }
        return count;
    }
    for (int more = 2; more <= std::min<Eigen::Index>(available, q2.size()); ++more) {
        count = q2[more - 1] - q2[count - 1] > leastGainInQ2 * (more - count) ? more : count;
    }
    return count;
}

} // namespace retort
