#include "sensor/history.h"

#include "data/time_series.h"

#include <numeric>

namespace retort {
namespace {

/// A step of more than this many sampling intervals is a gap. A row is missing there, so a lag would be too long.
constexpr double longestStep = 1.75;

} // namespace

ProcessHistory::ProcessHistory(std::shared_ptr<const Dataset> data) : data_(std::move(data)), rows_(data_->rowCount()) {
    std::iota(rows_.begin(), rows_.end(), 0);
    const Numbers* times = data_->time() ? data_->time()->numbers() : nullptr;
    if (times != nullptr) {
        rows_ = rowsInTimeOrder({.isExcluded = Flags(rows_.size())}, *times);
        spacing_ = usualSpacing(*times, rows_);
    }
    gapsBefore_.resize(rows_.size());
    for (int index = 1; times != nullptr && index < size(); ++index) {
        gapsBefore_[index] = gapsBefore_[index - 1] +
                             ((*times)[rows_[index]] - (*times)[rows_[index - 1]] > longestStep * spacing_ ? 1 : 0);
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
        const auto index = std::ranges::upper_bound(rows_, times[i] + 1e-6 * spacing_, {}, timeOf) - rows_.begin() - 1;
        const bool isBetweenRows = index >= 0 && index + 1 < size() && gapsBefore_[index + 1] == gapsBefore_[index];
        if (index < 0 || !(isBetweenRows || times[i] - timeOf(rows_[index]) <= spacing_)) {
            ++unmatched;
        } else {
            targets_[index] =
                ++counts[index] == 1 ? values[i] : std::lerp(targets_[index], values[i], 1.0 / counts[index]);
        }
    }
    return unmatched;
}

Vector ProcessHistory::lastTargets(int delay) const {
    Vector last = Vector::Constant(size(), notANumber);
    for (int index = delay; index < size(); ++index) {
        last[index] = std::isnan(targets_[index - delay]) ? last[index - 1] : targets_[index - delay];
    }
    return last;
}

Vector ProcessHistory::lagged(const Column& column, int lag) const {
    Vector values = Vector::Constant(size(), notANumber);
    for (int index = lag; index < size(); ++index) {
        if (const int row = rows_[index - lag]; gapsBefore_[index - lag] == gapsBefore_[index] &&
                                                !data_->isExcluded[row] && !data_->isExcluded[rows_[index]]) {
            values[index] = (*column.numbers())[row];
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

} // namespace retort
