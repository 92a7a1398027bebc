#include "multivariate/input_screening.h"

#include "multivariate/pls.h"
#include "numerics/distributions.h"
#include "support/basics.h"

namespace retort {

std::optional<InputInfluence> influenceOn(const Vector& output, const Matrix& inputs, int components, double resolution,
                                          const Monitor& monitor) {
    // Repetitions of the same inputs count as one point, at their mean: they tell nothing more about any input.
    std::map<std::vector<double>, std::vector<int>> repetitions;
    for (int run = 0; run < output.size(); ++run) {
        if (std::isfinite(output[run]) && inputs.row(run).allFinite()) {
            repetitions[toValues(inputs.row(run).transpose())].push_back(run);
        }
    }
    std::vector<int> runs;
    runs.reserve(repetitions.size());
    Vector values(sizeOf(repetitions));
    for (const auto& [point, same] : repetitions) {
        values[sizeOf(runs)] = output(same).mean();
        runs.push_back(same.front());
    }
    const auto inputCount = static_cast<double>(inputs.cols());
    const double degrees = sizeOf(runs) - inputCount - 1;
    if (degrees < 1 || values.maxCoeff() - values.minCoeff() <= resolution * values.cwiseAbs().maxCoeff()) {
        return std::nullopt;
    }
    const Pls pls = fitPls(inputs(runs, Eigen::all), values, {.components = components}, monitor);
    if (pls.model.components() == 0) {
        return std::nullopt;
    }
    // This is the VIP of the one direction that predicts the output. The usual VIP of the components' weights is the
    // same for uncorrelated inputs, but it credits an idle input with its chance correlation to one that matters.
    const double explained = pls.responseR2[0];
    return InputInfluence{std::sqrt(inputCount) * pls.scaledCoefficients().col(0).cwiseAbs().normalized(), explained,
                          explained * degrees >
                              (1 - explained) * inputCount * fisherQuantile(0.99, inputCount, degrees)};
}

} // namespace retort
