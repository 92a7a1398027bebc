#include "diagnosis/mrlr.h"

#include "diagnosis/pcc_significance.h"
#include "numerics/distributions.h"

namespace retort {
namespace {

/// An eigenvalue within this factor of 1 could as well have fallen on the other side.
constexpr double nearOne = 1.25;

/// The block's first and last repetition, or the whole block if it has only one.
Repetitions outerRepetitions(const SampleBlock& block, const SharedColumn& repetition) {
    if (!repetition || repetition->text(block.rows.front()) == repetition->text(block.rows.back())) {
        return {block.matrix()};
    }
    Repetitions outer;
    for (const int end : {block.rows.front(), block.rows.back()}) {
        SampleBlock part = block;
        std::erase_if(part.rows,
                      [&, label = repetition->text(end)](int row) { return repetition->text(row) != label; });
        outer.push_back(part.matrix());
    }
    return outer;
}

/// Student's one-sided test on the cube roots, which are nearly normal. Autocorrelated rows count as fewer.
bool hasGreaterMean(const Vector& process, const Vector& heldOut, double level) {
    const auto cubeRoot = [](double value) { return std::cbrt(value); };
    const Vector normal = heldOut.unaryExpr(cubeRoot);
    // A short series underestimates its autocorrelation. Doubling the excess gives the nominal level in false_alarms.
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

bool exceedsHeldOutRows(const LatentModel& plane, const Matrix& model, const Projection& process,
                        const Monitor& monitor) {
    const Projection heldOut =
        heldOutProjection(plane, model, pcaFitter(plane.components(), Scale::UnitVariance, monitor), monitor);
    return hasGreaterMean(process.t2, heldOut.t2, mismatchLevel / 2) ||
           hasGreaterMean(process.spe, heldOut.spe, mismatchLevel / 2);
}

bool exceedsHeldOutRows(const ProcessMonitoring& data, const SharedColumn& modelRepetition,
                        const SharedColumn& processRepetition, const Monitor& monitor) {
    const Repetitions model = outerRepetitions(data.training, modelRepetition);
    const Repetitions process = outerRepetitions(data.watched(), processRepetition);
    const auto hasOwnInputs = [](const Repetitions& side, const Repetitions& other) {
        return side.size() > 1 && !areExchangeable({side, other});
    };
    // Repetitions of the same inputs add nothing to what is known of the spread of the inputs.
    if (model.front().rows() > data.model.components() + 2 &&
        (hasOwnInputs(model, process) || hasOwnInputs(process, model))) {
        const LatentModel plane = fitPca(model.front(), {.components = data.model.components()}).model;
        return exceedsHeldOutRows(plane, model.front(), project(plane, process.front()), monitor);
    }
    return exceedsHeldOutRows(data.model, data.training.matrix(), data.watched().projection, monitor);
}

std::vector<MrlrAlternative> nearAlternatives(const Pca& pca, const Matrix& model, const Matrix& process) {
    const int count = pca.model.components();
    std::vector<MrlrAlternative> alternatives;
    for (const int other : {count - 1, count + 1}) {
        if (other >= 1 && other < pca.eigenvalues.size() &&
            std::abs(std::log(pca.eigenvalues[std::min(count, other)])) <= std::log(nearOne)) {
            const LatentModel plane = fitPca(model, {.components = other}).model;
            alternatives.push_back({other, descendingOrder(meanResidualToLimitRatios(plane, model, process)).front()});
        }
    }
    return alternatives;
}

} // namespace retort
