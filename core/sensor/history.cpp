#include "sensor/history.h"

#include "data/time_series.h"

#include <numeric>

namespace retort {
namespace {

/// A step of more than this many usual ones is a gap: a row is missing, and a lag across it would be a longer one.
constexpr double longestStep = 1.75;

} // namespace

ProcessHistory::ProcessHistory(std::shared_ptr<const Dataset> data) : data_(std::move(data)), rows_(data_->rowCount()) {
    std::iota(rows_.begin(), rows_.end(), 0);
    const Numbers* times = data_->time() ? data_->time()->numbers() : nullptr;
    if (times != nullptr) {
        rows_ = rowsInTimeOrder({.isExcluded = Flags(rows_.size())}, *times);
        spacing_ = usualSpacing(*times, rows_);
    }
    stretches_.resize(rows_.size());
    for (int place = 1; times != nullptr && place < size(); ++place) {
        stretches_[place] = stretches_[place - 1] +
                            ((*times)[rows_[place]] - (*times)[rows_[place - 1]] > longestStep * spacing_ ? 1 : 0);
    }
    targets_ = Vector::Constant(size(), notANumber);
}

void ProcessHistory::takeTargets(const Column& own) {
    targets_ = lagged(own, 0);
}

int ProcessHistory::joinTargets(const Numbers& times, const Numbers& values) {
    const auto timeOf = [own = data_->time()->numbers()](int row) { return (*own)[row]; };
    std::vector<int> counts(rows_.size());
    int unmatched = 0;
    for (int i = 0; i < sizeOf(times); ++i) {
        if (std::isnan(values[i])) {
            continue;
        }
        const auto place = std::ranges::upper_bound(rows_, times[i] + 1e-6 * spacing_, {}, timeOf) - rows_.begin() - 1;
        const bool isBetweenRows = place >= 0 && place + 1 < size() && stretches_[place + 1] == stretches_[place];
        if (place < 0 || !(isBetweenRows || times[i] - timeOf(rows_[place]) <= spacing_)) {
            ++unmatched;
        } else {
            targets_[place] =
                ++counts[place] == 1 ? values[i] : std::lerp(targets_[place], values[i], 1.0 / counts[place]);
        }
    }
    return unmatched;
}

Vector ProcessHistory::lastTargets(int delay) const {
    Vector last = Vector::Constant(size(), notANumber);
    for (int place = delay; place < size(); ++place) {
        last[place] = std::isnan(targets_[place - delay]) ? last[place - 1] : targets_[place - delay];
    }
    return last;
}

Vector ProcessHistory::lagged(const Column& column, int lag) const {
    Vector values = Vector::Constant(size(), notANumber);
    for (int place = lag; place < size(); ++place) {
        if (const int row = rows_[place - lag]; stretches_[place - lag] == stretches_[place] &&
                                                !data_->isExcluded[row] && !data_->isExcluded[rows_[place]]) {
            values[place] = (*column.numbers())[row];
        }
    }
    return values;
}

Matrix ProcessHistory::valuesOf(const std::vector<SensorInput>& inputs, const std::string& target) const {
    Matrix values(size(), inputs.size());
    for (int i = 0; i < sizeOf(inputs); ++i) {
        values.col(i) = inputs[i].column == target ? lastTargets(inputs[i].lag)
                                                   : lagged(*data_->find(inputs[i].column), inputs[i].lag);
    }
    return values;
}

Accuracy accuracyOf(const Vector& predicted, const Vector& measured, const std::vector<int>& places) {
    std::vector<int> known = places;
    std::erase_if(known, [&](int place) { return std::isnan(predicted[place] + measured[place]); });
    if (known.empty()) {
        return {};
    }
    const Eigen::ArrayXd truth = measured(known);
    const Eigen::ArrayXd errors = predicted(known).array() - truth;
    const double squares = errors.square().sum();
    return {sizeOf(known), std::sqrt(squares / sizeOf(known)),
            truth.maxCoeff() > truth.minCoeff() ? 1 - squares / (truth - truth.mean()).square().sum() : notANumber,
            100 * (truth != 0).select((errors / truth).abs(), 0).sum() / static_cast<double>((truth != 0).count())};
}

} // namespace retort
