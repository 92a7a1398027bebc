#include "diagnosis/paired_samples.h"

#include "multivariate/scaling.h"
#include "numerics/random.h"
#include "support/basics.h"

namespace retort {
namespace {

constexpr double leastKeptShare = 0.2;

Repetitions rowsOf(Repetitions repetitions, std::vector<int> rows) {
    std::erase_if(rows, [&repetitions](int row) { return row >= repetitions.front().rows(); });
    for (Matrix& repetition : repetitions) {
        repetition = repetition(rows, Eigen::all).eval();
    }
    return repetitions;
}

std::vector<int> completeRows(const Repetitions& first, const Repetitions& second) {
    std::vector<int> rows;
    for (int row = 0; row < first.front().rows(); ++row) {
        const auto hasGap = [row](const Matrix& repetition) { return repetition.row(row).hasNaN(); };
        if (std::ranges::none_of(first, hasGap) && std::ranges::none_of(second, hasGap)) {
            rows.push_back(row);
        }
    }
    return rows;
}

Repetitions drawnFrom(const Repetitions& repetitions, int count, std::uint64_t seed) {
    Repetitions drawn;
    std::vector<int> rows(repetitions.front().rows());
    RandomStream random(seed);
    for (int b = 0; b < count; ++b) {
        std::ranges::generate(rows, [&] { return static_cast<int>(random.uniform() * sizeOf(rows)); });
        drawn.emplace_back(repetitions[b % repetitions.size()](rows, Eigen::all));
    }
    return drawn;
}

} // namespace

int PairedSamples::sampleCount() const {
    return static_cast<int>(std::max(model.front().rows(), process.front().rows()));
}

PairedSamples PairedSamples::subset(const std::vector<int>& samples) const {
    return {rowsOf(model, samples), rowsOf(process, samples)};
}

PairedSamples PairedSamples::complete() const {
    if (model.front().rows() == process.front().rows()) {
        return subset(completeRows(model, process));
    }
    return {rowsOf(model, completeRows(model, {})), rowsOf(process, completeRows(process, {}))};
}

PairedSamples PairedSamples::eachComplete() const {
    PairedSamples kept = *this;
    for (Repetitions* side : {&kept.model, &kept.process}) {
        for (Matrix& repetition : *side) {
            repetition = repetition(completeRows({repetition}, {}), Eigen::all).eval();
        }
    }
    return kept;
}

PairedSamples PairedSamples::resampled(int count, std::uint64_t seed) const {
    return {drawnFrom(model, count, seed), drawnFrom(process, count, seed)};
}

PairedSamples PairedSamples::aboveNoise(const PairedSamples& screen) const {
    std::vector<std::pair<int, std::vector<int>>> kept;
    int count = sizeOf(model);
    for (int sample = 0; sample < sampleCount(); ++sample) {
        Vector mismatch(sizeOf(model));
        for (int b = 0; b < mismatch.size(); ++b) {
            mismatch[b] = screen.process[b](sample, 0) - screen.model[b](sample, 0);
        }
        const double spread =
            mismatch.maxCoeff<Eigen::PropagateNumbers>() - mismatch.minCoeff<Eigen::PropagateNumbers>();
        const std::vector<int> clear = positionsWhere(mismatch.array().abs() > spread);
        if (sizeOf(clear) >= leastKeptShare * sizeOf(model)) {
            count = std::min(count, sizeOf(clear));
            kept.emplace_back(sample, clear);
        }
    }
    const Repetitions blank(count, Matrix(sizeOf(kept), model.front().cols()));
    PairedSamples screened{blank, blank};
    for (int b = 0; b < count; ++b) {
        for (int row = 0; row < sizeOf(kept); ++row) {
            screened.model[b].row(row) = model[kept[row].second[b]].row(kept[row].first);
            screened.process[b].row(row) = process[kept[row].second[b]].row(kept[row].first);
        }
    }
    return screened;
}

} // namespace retort
