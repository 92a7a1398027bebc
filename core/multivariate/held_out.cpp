#include "multivariate/held_out.h"

#include "multivariate/pca.h"

namespace retort {
namespace {

/// With more and shorter stretches, the held-out rows would resemble their neighbours in the training rows too closely.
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
    Projection heldOut;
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
        // A variable that moves only within the held-out stretch, as a set point may, has almost no spread elsewhere.
        // It keeps the scale of the whole model, or its deviations would be greatly magnified.
        const Vector spreads = training.colwise().maxCoeff() - training.colwise().minCoeff();
        model.scaling.divisor = (spreads.array() > 1e-6 * whole.scaling.divisor.array() &&
                                 model.scaling.divisor.array() > leastSpreadShare * whole.scaling.divisor.array())
                                    .select(model.scaling.divisor, whole.scaling.divisor);
        heldOut.append(project(model, Matrix(samples(leftOut, Eigen::all)), monitor));
    };
    forEachFold(static_cast<int>(samples.rows()), {heldOutStretches}, monitor.withoutProgress(), holdOut);
    return heldOut;
}

} // namespace retort
