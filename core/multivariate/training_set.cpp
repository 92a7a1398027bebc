#include "multivariate/training_set.h"

#include "data/row_set.h"
#include "multivariate/principal_axes.h"
#include "support/text.h"

#include <utility>

namespace retort {
namespace {

constexpr int fewestRows = 3;
constexpr double notableMissingShare = 0.2;

/// Beyond this, sums of squares leave the range of a double.
constexpr double largestReading = 1e100;

/// The last digits of a computed constant may differ by this fraction.
constexpr double constantTolerance = 1e-13;

void dropAndWarnOfRows(SampleBlock& block, double mostMissing, Warnings& warnings) {
    if (const long dropped = block.dropIncompleteRows(mostMissing); dropped > 0) {
        warnings.emplace_back("incomplete-rows", "rows of " + inQuotes(block.data->name) + " that lack more than " +
                                                     percent(mostMissing) +
                                                     " of the variables are left out: " + counted(dropped, "row"));
    }
}

/// The number and the range of a column's readings.
struct Presence {
    int count = 0;
    Range extent = emptyRange;

    bool varies() const {
        return extent.width() > constantTolerance * std::abs(extent.high) && extent.width() > 1 / largestReading;
    }
};

Presence presenceOf(const Column& column, const std::vector<int>& rows) {
    Presence presence;
    const Numbers& cells = *column.numbers();
    for (const int row : rows) {
        // A new extreme is rare, so a branch is quicker here than a chain of minima.
        if (const double value = cells[row]; presence.extent.contains(value)) {
            ++presence.count;
        } else if (!std::isnan(value)) {
            ++presence.count;
            presence.extent = presence.extent.unitedWith({value, value});
        }
    }
    if (std::max(-presence.extent.low, presence.extent.high) > largestReading) {
        throw InputError({}, "out-of-range",
                         inQuotes(column.name) + " holds a number beyond the limit of " + briefNumber(largestReading) +
                             "; if it means no reading, list it in 'missing'");
    }
    return presence;
}

/// Remembers the Presence of each column until the block loses rows.
class Presences {
public:
    explicit Presences(const SampleBlock& block) : block_(block) {}

    const Presence& of(const Column& column) {
        if (std::exchange(rowCount_, block_.rows.size()) != block_.rows.size()) {
            known_.clear();
        }
        if (!known_.contains(&column)) {
            known_[&column] = presenceOf(column, block_.rows);
        }
        return known_[&column];
    }

private:
    const SampleBlock& block_;
    std::size_t rowCount_ = 0;
    std::map<const Column*, Presence> known_;
};

void dropUselessColumns(TrainingSet& set, Presences& presences, Warnings& warnings) {
    const int rows = sizeOf(set.samples.rows);
    std::vector<std::string> incomplete;
    std::vector<std::string> constant;
    for (const SharedColumn& column : std::exchange(set.samples.columns, {})) {
        const Presence& presence = presences.of(*column);
        if (presence.count == 0 || rows - presence.count > set.mostMissing * rows) {
            incomplete.push_back(inQuotes(column->name));
        } else if (!presence.varies()) {
            constant.push_back(inQuotes(column->name));
            set.constants[column->name] = presence.extent.low;
        } else {
            set.samples.columns.push_back(column);
        }
    }
    if (!incomplete.empty()) {
        warnings.emplace_back("incomplete-columns", "columns that lack more than " + percent(set.mostMissing) +
                                                        " of their readings are left out: " + listed(incomplete));
    }
    if (!constant.empty()) {
        warnings.emplace_back("constant-columns", "constant columns are left out: " + listed(constant));
    }
}

void warnOfCounters(const SampleBlock& block, Warnings& warnings) {
    for (const SharedColumn& column : block.columns) {
        if (std::ranges::adjacent_find(*column->numbers(), [](double a, double b) { return b != a + 1; }) ==
            column->numbers()->end()) {
            warnings.emplace_back("row-counter", inQuotes(column->name) + " only counts the rows, but is used");
        }
    }
}

void warnOfEstimates(const SampleBlock& block, Presences& presences, Warnings& warnings) {
    std::vector<std::string> gappy;
    for (const SharedColumn& column : block.columns) {
        if (const double share = 1 - static_cast<double>(presences.of(*column).count) / sizeOf(block.rows);
            share > notableMissingShare) {
            gappy.push_back(inQuotes(column->name) + " (" + percent(share, 2) + ")");
        }
    }
    if (!gappy.empty()) {
        warnings.emplace_back("estimated-readings",
                              "many missing readings were estimated from the other variables, in " + listed(gappy));
    }
}

void warnOfHeldResponses(const SampleBlock& block, Warnings& warnings) {
    for (const SharedColumn& column : block.columns) {
        const Numbers& cells = *column->numbers();
        int repeats = 0;
        for (int i = 1; i < sizeOf(block.rows); ++i) {
            repeats += cells[block.rows[i]] == cells[block.rows[i - 1]] ? 1 : 0;
        }
        if (2 * repeats > sizeOf(block.rows)) {
            warnings.emplace_back("repeated-response", inQuotes(column->name) + " repeats its last value in " +
                                                           counted(repeats, "row") +
                                                           "; if these are held laboratory results, start from the "
                                                           "laboratory's data and join the plant's to it");
        }
    }
}

void requireEnoughRows(const TrainingSet& set, const Place& ofSamples, const Place& ofResponses,
                       const Warnings& warnings) {
    const int rows = sizeOf(set.samples.rows);
    const int variables = sizeOf(set.samples.columns);
    const int fewestVariables = set.responses.columns.empty() ? 2 : 1;
    if (rows < fewestRows || variables < fewestVariables) {
        const std::string causes =
            " (" + joined(textsOf(warnings), "; ") + "). Readings taken at different times need resampling first";
        throw InputError(ofSamples, "too-little-data",
                         "a model needs at least " + counted(fewestRows, "row") + " and " +
                             counted(fewestVariables, "variable") + ", but " + inQuotes(set.samples.data->name) +
                             " gives " + counted(rows, "row") + " and " + counted(variables, "variable") +
                             (warnings.empty() ? "" : causes));
    }
    if (std::min(rows, std::max(variables, sizeOf(set.responses.columns))) > mostAxes) {
        throw InputError(ofSamples, "size-limit",
                         "the rows or the variables must be within the limit of " + std::to_string(mostAxes));
    }
    for (const SharedColumn& response : set.responses.columns) {
        if (const Presence presence = presenceOf(*response, set.samples.rows);
            presence.count < fewestRows || !presence.varies()) {
            throw InputError(ofResponses, "constant-response",
                             "the response " + inQuotes(response->name) + " needs at least " +
                                 counted(fewestRows, "reading") + " that are not all alike");
        }
    }
}

} // namespace

SampleView SampleBlock::view() const {
    std::vector<const double*> cells(columns.size());
    std::ranges::transform(columns, cells.begin(),
                           [](const SharedColumn& column) { return column ? column->numbers()->data() : nullptr; });
    return {std::move(cells), rows};
}

std::vector<int> SampleBlock::gapsInRows() const {
    std::vector<int> gaps(rows.size());
    view().forEachBlock({}, [&gaps](int /*part*/, Eigen::Index first, const Matrix& block) {
        const bool mayHaveGaps = std::isnan(block.sum());
        for (Eigen::Index i = 0; mayHaveGaps && i < block.rows(); ++i) {
            gaps[first + i] = static_cast<int>(block.row(i).array().isNaN().count());
        }
    });
    return gaps;
}

long SampleBlock::dropIncompleteRows(double mostMissing) {
    const std::vector<int> gaps = gapsInRows();
    const std::vector<int> all = std::exchange(rows, {});
    for (int i = 0; i < sizeOf(all); ++i) {
        if (gaps[i] < sizeOf(columns) && gaps[i] <= mostMissing * sizeOf(columns)) {
            rows.push_back(all[i]);
        }
    }
    return sizeOf(all) - sizeOf(rows);
}

std::shared_ptr<const Numbers> SampleBlock::spread(const Vector& values) const {
    Numbers all(data->rowCount(), notANumber);
    for (int i = 0; i < sizeOf(rows); ++i) {
        all[rows[i]] = values[i];
    }
    return std::make_shared<const Numbers>(std::move(all));
}

SampleBlock blockOfColumns(const std::shared_ptr<const Dataset>& data, const std::vector<std::string>& names,
                           Flags isLeftOut) {
    std::map<std::string_view, SharedColumn> byName;
    for (const SharedColumn& column : data->columns) {
        byName[column->name] = column;
    }
    std::vector<SharedColumn> columns(names.size());
    std::ranges::transform(names, columns.begin(), [&byName](const std::string& name) { return byName[name]; });
    isLeftOut.resize(data->rowCount());
    merge(isLeftOut, data->isExcluded);
    isLeftOut.flip();
    return {data, std::move(columns), positionsOf(isLeftOut)};
}

void TrainingSet::clean(const Place& ofSamples, const Place& ofResponses, Warnings& warnings) {
    if (const long dropped = responses.columns.empty() ? 0 : responses.dropIncompleteRows(1); dropped > 0) {
        warnings.emplace_back("no-response",
                              "rows without a response are left out of the fit: " + counted(dropped, "row"));
    }
    samples.rows = responses.rows;
    Presences presences(samples);
    // Dropping rows can leave a column constant, and dropping columns can leave a row empty, so repeat until nothing
    // changes.
    const auto size = [this] { return samples.rows.size() + samples.columns.size(); };
    for (std::size_t before = 0; std::exchange(before, size()) != size() && sizeOf(samples.rows) >= fewestRows;) {
        dropUselessColumns(*this, presences, warnings);
        if (!samples.columns.empty()) {
            dropAndWarnOfRows(samples, mostMissing, warnings);
        }
    }
    responses.rows = samples.rows;
    requireEnoughRows(*this, ofSamples, ofResponses, warnings);
    warnOfCounters(samples, warnings);
    warnOfEstimates(samples, presences, warnings);
    warnOfHeldResponses(responses, warnings);
}

void TrainingSet::cleanNewData(SampleBlock& block, Warnings& warnings) const {
    const std::string source = inQuotes(block.data->name);
    for (int j = 0; j < sizeOf(block.columns); ++j) {
        if (presenceOf(*block.columns[j], block.rows).count == 0) {
            warnings.emplace_back("empty-column", inQuotes(samples.columns[j]->name) + " has no reading in " + source +
                                                      ", so a fault in it cannot be seen");
        }
    }
    for (const auto& [name, value] : constants) {
        const SharedColumn column = block.data->find(name);
        const Presence presence = column && column->isQuantity() ? presenceOf(*column, block.rows) : Presence();
        if (presence.count > 0 &&
            (presence.varies() || std::abs(presence.extent.low - value) > constantTolerance * std::abs(value))) {
            warnings.emplace_back("constant-has-changed", inQuotes(name) + " was always " + briefNumber(value) +
                                                              " in the training data but is not in " + source +
                                                              "; T² and SPE cannot detect that");
        }
    }
    dropAndWarnOfRows(block, mostMissing, warnings);
}

} // namespace retort
