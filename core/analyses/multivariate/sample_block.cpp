#include "analyses/multivariate/sample_block.h"

#include "analyses/data/data_finishing.h"
#include "analyses/data/data_units.h"
#include "data/row_set.h"
#include "multivariate/principal_axes.h"
#include "support/text.h"

#include <utility>

namespace retort {
namespace {

constexpr int fewestRows = 3;
constexpr double notableGaps = 0.2;

/// Beyond this, sums of squares leave the range of a double.
constexpr double largestReading = 1e100;

double cellOf(const Column& column, int row) {
    return (*column.numbers())[row];
}

std::vector<SharedColumn> columnsNamed(const Dataset& data, const NameList& names) {
    std::map<std::string_view, SharedColumn> byName;
    for (const SharedColumn& column : data.columns) {
        byName[column->name] = column;
    }
    std::vector<SharedColumn> columns(names.size());
    std::ranges::transform(names, columns.begin(), [&byName](const std::string& name) { return byName[name]; });
    return columns;
}

std::vector<int> includedRows(Flags isLeftOut, const Dataset& data) {
    std::transform(isLeftOut.begin(), isLeftOut.end(), data.isExcluded.begin(), isLeftOut.begin(),
                   [](bool own, bool shared) { return !own && !shared; });
    return positionsOf(isLeftOut);
}

/// Drops the rows that lack all cells or more than the share, and returns how many.
long dropGappyRows(SampleBlock& block, double mostMissing) {
    const std::vector<int> gaps = block.gapsInRows();
    const int cells = sizeOf(block.columns);
    const std::vector<int> rows = std::exchange(block.rows, {});
    for (int i = 0; i < sizeOf(rows); ++i) {
        if (gaps[i] < cells && gaps[i] <= mostMissing * cells) {
            block.rows.push_back(rows[i]);
        }
    }
    return sizeOf(rows) - sizeOf(block.rows);
}

void warnOfGappyRows(SampleBlock& block, double mostMissing, Warnings& warnings) {
    if (const long dropped = dropGappyRows(block, mostMissing); dropped > 0) {
        warnings.push_back("left out of " + inQuotes(block.data->name) + ", with more than " + percent(mostMissing) +
                           " of the variables missing: " + counted(dropped, "row"));
    }
}

struct Presence {
    int count = 0;
    Range extent = emptyRange;

    /// The last digits of a computed constant may differ.
    bool varies() const {
        return extent.width() > 1e-13 * std::abs(extent.high) && extent.width() > 1 / largestReading;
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
        throw InputError({}, inQuotes(column.name) + " holds a number beyond the limit of " +
                                 briefNumber(largestReading) + "; if it means no reading, list it in 'missing'");
    }
    return presence;
}

/// The presence of each column in a block's rows, which are only ever dropped.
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

template <class Test>
void dropColumns(SampleBlock& block, Presences& presences, const Test& isUseless, const std::string& reason,
                 Warnings& warnings) {
    NameList dropped;
    std::erase_if(block.columns, [&](const SharedColumn& column) {
        const bool drops = isUseless(*column, presences.of(*column));
        if (drops) {
            dropped.push_back(inQuotes(column->name));
        }
        return drops;
    });
    if (!dropped.empty()) {
        warnings.push_back("left out, " + reason + ": " + listed(dropped));
    }
}

void warnOfCounters(const SampleBlock& block, Warnings& warnings) {
    for (const SharedColumn& column : block.columns) {
        if (std::ranges::adjacent_find(*column->numbers(), [](double a, double b) { return b != a + 1; }) ==
            column->numbers()->end()) {
            warnings.push_back(inQuotes(column->name) + " only counts the rows, yet it is one of the variables");
        }
    }
}

void warnOfEstimates(const SampleBlock& block, Presences& presences, Warnings& warnings) {
    NameList gappy;
    for (const SharedColumn& column : block.columns) {
        if (const double share = 1 - static_cast<double>(presences.of(*column).count) / sizeOf(block.rows);
            share > notableGaps) {
            gappy.push_back(inQuotes(column->name) + " (" + percent(share, 2) + ")");
        }
    }
    if (!gappy.empty()) {
        warnings.push_back("many readings are missing, and were estimated from the other variables, in " +
                           listed(gappy));
    }
}

void warnOfHeldResponses(const SampleBlock& block, Warnings& warnings) {
    for (const SharedColumn& column : block.columns) {
        int repeats = 0;
        for (int i = 1; i < sizeOf(block.rows); ++i) {
            repeats += cellOf(*column, block.rows[i]) == cellOf(*column, block.rows[i - 1]) ? 1 : 0;
        }
        if (2 * repeats > sizeOf(block.rows)) {
            warnings.push_back(
                inQuotes(column->name) + " repeats its last value in " + counted(repeats, "row") +
                "; if these are held laboratory results, start from the laboratory's data and join the plant's to it");
        }
    }
}

void requireEnoughRows(const TrainingSet& set, const Options& options, const Warnings& warnings) {
    const int rows = sizeOf(set.samples.rows);
    const int variables = sizeOf(set.samples.columns);
    const int fewestVariables = set.responses.columns.empty() ? 2 : 1;
    if (rows < fewestRows || variables < fewestVariables) {
        throw options.error("data",
                            "a model needs at least " + counted(fewestRows, "row") + " and " +
                                counted(fewestVariables, "variable") + ", but " + inQuotes(set.samples.data->name) +
                                " gives " + counted(rows, "row") + " and " + counted(variables, "variable") +
                                (warnings.empty() ? ""
                                                  : " (" + joined(textsOf(warnings), "; ") +
                                                        "). Readings taken at different times need resampling first"));
    }
    if (std::min(rows, std::max(variables, sizeOf(set.responses.columns))) > mostAxes) {
        throw options.error("data",
                            "the rows or the variables must be within the limit of " + std::to_string(mostAxes));
    }
    for (const SharedColumn& response : set.responses.columns) {
        if (const Presence presence = presenceOf(*response, set.samples.rows);
            presence.count < fewestRows || !presence.varies()) {
            throw options.error("y", "the response " + inQuotes(response->name) + " needs at least " +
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

NameList SampleBlock::names() const {
    return Dataset{.columns = columns}.columnNames();
}

Samples SampleBlock::spread(const Vector& values) const {
    Numbers all(data->rowCount(), notANumber);
    for (int i = 0; i < sizeOf(rows); ++i) {
        all[rows[i]] = values[i];
    }
    return share(std::move(all));
}

TrainingSet trainingSetOf(const Request& request, const NameList& variables, const NameList& responses,
                          Warnings& warnings) {
    const std::shared_ptr<const Dataset>& data = request.data.at("data");
    const double mostMissing = request.options.get<double>("most_missing");
    TrainingSet set{.responses = {data, columnsNamed(*data, responses),
                                  includedRows(excludedRows(*data, request.options, warnings), *data)}};
    if (const long dropped = responses.empty() ? 0 : dropGappyRows(set.responses, 1); dropped > 0) {
        warnings.push_back("left out of the fit, having no response: " + counted(dropped, "row"));
    }
    SampleBlock& block = set.samples = {data, columnsNamed(*data, variables), set.responses.rows};
    const auto isGappy = [&](const Column& /*column*/, const Presence& presence) {
        return presence.count == 0 || sizeOf(block.rows) - presence.count > mostMissing * sizeOf(block.rows);
    };
    const auto isConstant = [&set](const Column& column, const Presence& presence) {
        if (!presence.varies() && presence.count > 0) {
            set.constants[column.name] = presence.extent.low;
        }
        return !presence.varies();
    };
    Presences presences(block);
    // Dropping rows can leave a column constant, and dropping columns can leave a row empty.
    for (std::size_t size = 0;
         std::exchange(size, block.rows.size() + block.columns.size()) != block.rows.size() + block.columns.size() &&
         sizeOf(block.rows) >= fewestRows;) {
        dropColumns(block, presences, isGappy, "with more than " + percent(mostMissing) + " of the readings missing",
                    warnings);
        dropColumns(block, presences, isConstant, "being constant", warnings);
        if (!block.columns.empty()) {
            warnOfGappyRows(block, mostMissing, warnings);
        }
    }
    set.responses.rows = block.rows;
    requireEnoughRows(set, request.options, warnings);
    warnOfCounters(block, warnings);
    warnOfEstimates(block, presences, warnings);
    warnOfHeldResponses(set.responses, warnings);
    return set;
}

SampleBlock blockLike(const TrainingSet& training, const Request& request, const std::string& option,
                      Warnings& warnings) {
    const std::shared_ptr<const Dataset>& data = request.data.at(option);
    SampleBlock block{data, columnsNamed(*data, training.samples.names()),
                      includedRows(Flags(data->rowCount()), *data)};
    for (int j = 0; j < sizeOf(block.columns); ++j) {
        const Column& own = *training.samples.columns[j];
        block.columns[j] = block.columns[j] ? block.columns[j] : data->findQuantity(own.name);
        if (!block.columns[j] || !block.columns[j]->isQuantity()) {
            throw request.options.error(option, inQuotes(data->name) + " has no column of numbers " +
                                                    inQuotes(own.name) + ", which the model needs" +
                                                    suggestion(own.name, data->variableNames()));
        }
        if (presenceOf(*block.columns[j], block.rows).count == 0) {
            warnings.push_back(inQuotes(own.name) + " has no reading in " + inQuotes(data->name) +
                               ", so a fault in it cannot be seen");
        }
        block.columns[j] = inUnitOf(request, *data, block.columns[j], quantityOf(own), option);
    }
    for (const auto& [name, value] : training.constants) {
        const SharedColumn column = data->find(name);
        const Presence presence = column && column->isQuantity() ? presenceOf(*column, block.rows) : Presence();
        if (presence.count > 0 &&
            (presence.varies() || std::abs(presence.extent.low - value) > 1e-13 * std::abs(value))) {
            warnings.push_back(inQuotes(name) + " was always " + briefNumber(value) + " in the fit but is not in " +
                               inQuotes(data->name) + "; T² and SPE do not see that");
        }
    }
    warnOfGappyRows(block, request.options.get<double>("most_missing"), warnings);
    if (block.rows.empty()) {
        throw request.options.error(option,
                                    inQuotes(data->name) + " has no row that is complete enough and not excluded");
    }
    return block;
}

} // namespace retort
