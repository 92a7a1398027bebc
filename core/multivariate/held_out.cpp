#include "multivariate/held_out.h"

#include "multivariate/pca.h"

namespace retort {
namespace {

/// Shorter stretches lie so near to the rows of their model that they flatter it.
constexpr int heldOutStretches = 3;
constexpr double leastSpreadShare = 0.2;
constexpr Eigen::Index longestCorrelatedSeries = 4000;

} // namespace

double autocorrelationTime(const Vector& series) {
    const Vector centred = series.array() - series.mean();
    const double variance = centred.squaredNorm() / static_cast<double>(series.size());
    if (!(variance > 0)) {
        return 1;
    }
    // The means of short blocks have the same long-run variance, and bound the work.
    const Eigen::Index block = 1 + series.size() / longestCorrelatedSeries;
    const Eigen::Index count = series.size() / block;
    const Vector means = centred.head(block * count).reshaped(block, count).colwise().mean();
    double sum = means.squaredNorm();
    for (Eigen::Index lag = 1; lag <= count / 4; ++lag) {
        const double products = means.head(count - lag).dot(means.tail(count - lag));
        if (products <= 0) {
            break;
        }
        sum += 2 * products;
    }
    return std::max(1.0, static_cast<double>(block) * sum / static_cast<double>(count) / variance);
}

PartFitter pcaFitter(int components, Scale scale, const Monitor& monitor) {
    return [=](const Matrix& samples, const std::vector<int>& /*rows*/) {
        return fitPca(samples, {.scale = scale, .components = components}, monitor).model;
    };
}

Projection heldOutProjection(const LatentModel& whole, const Matrix& samples, const PartFitter& fitPart,
                             const Monitor& monitor) {
    std::vector<double> t2;
    std::vector<double> spe;
    const auto holdOut = [&](const std::vector<int>& kept, const std::vector<int>& leftOut) {
        Matrix training = samples(kept, Eigen::all);
        if (whole.filler) {
            whole.filler->fill(training, monitor);
        }
        LatentModel model = fitPart(training, kept);
        if (model.components() == 0) {
            model = whole;
        }
        model.filler = whole.filler;
        // A variable that moves in the stretch alone, as a set point may, has next to no spread elsewhere. It would
        // seem far wilder than it does to the whole model.
        const Vector spreads = training.colwise().maxCoeff() - training.colwise().minCoeff();
        model.scaling.divisor = (spreads.array() > 1e-6 * whole.scaling.divisor.array() &&
                                 model.scaling.divisor.array() > leastSpreadShare * whole.scaling.divisor.array())
                                    .select(model.scaling.divisor, whole.scaling.divisor);
        const Projection part = project(model, Matrix(samples(leftOut, Eigen::all)), monitor);
        t2.insert(t2.end(), part.t2.begin(), part.t2.end());
        spe.insert(spe.end(), part.spe.begin(), part.spe.end());
    };
    forEachFold(static_cast<int>(samples.rows()), {heldOutStretches}, monitor.withoutProgress(), holdOut);
    return {.t2 = toVector(t2), .spe = toVector(spe)};
}

} // namespace retort
