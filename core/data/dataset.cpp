#include "data/dataset.h"

#include "units/heading.h"

namespace retort {

SharedColumn Dataset::find(std::string_view column) const {
    const auto found = std::ranges::find(columns, column, &Column::name);
    return found == columns.end() ? nullptr : *found;
}

SharedColumn Dataset::findQuantity(std::string_view column) const {
    if (SharedColumn named = find(column)) {
        return named;
    }
    const std::string_view quantity = splitHeading(column).quantity;
    const auto isSame = [quantity](const SharedColumn& one) {
        return one->isQuantity() && one->name.starts_with(quantity) && splitHeading(one->name).quantity == quantity &&
               (one->name == quantity || !one->unit.empty());
    };
    return std::ranges::count_if(columns, isSame) == 1 ? *std::ranges::find_if(columns, isSame) : nullptr;
}

std::vector<std::string> Dataset::columnNames() const {
    std::vector<std::string> names(columns.size());
    std::ranges::transform(columns, names.begin(), &Column::name);
    return names;
}

std::vector<std::string> Dataset::quantityNames() const {
    std::vector<std::string> names;
    for (const SharedColumn& column : columns) {
        if (column->isQuantity()) {
            names.push_back(column->name);
        }
    }
    return names;
}

std::vector<std::string> Dataset::variableNames() const {
    std::vector<std::string> names = quantityNames();
    if (time()) {
        std::erase(names, time()->name);
    }
    return names;
}

Numbers Dataset::includedValues(const Column& column) const {
    const Numbers& all = *column.numbers();
    Numbers values;
    values.reserve(all.size());
    for (int row = 0; row < rowCount(); ++row) {
        if (!isExcluded[row]) {
            values.push_back(all[row]);
        }
    }
    return values;
}

Dataset datasetOf(std::vector<Column> columns, int timeColumn) {
    Table table{"", std::move(columns)};
    Dataset dataset{.timeColumn = timeColumn, .isExcluded = Flags(table.rowCount())};
    for (Column& column : table.columns) {
        if (auto* numbers = std::get_if<Numbers>(&column.cells)) {
            numbers->resize(dataset.rowCount(), notANumber);
        }
        std::visit([&dataset](auto& cells) { cells.resize(dataset.rowCount()); }, column.cells);
        dataset.columns.push_back(std::make_shared<const Column>(std::move(column)));
    }
    return dataset;
}

std::vector<SharedColumn> sharedColumns(const std::shared_ptr<const Table>& table) {
    std::vector<SharedColumn> columns;
    columns.reserve(table->columns.size());
    for (const Column& column : table->columns) {
        columns.emplace_back(table, &column);
    }
    return columns;
}

std::vector<const Column*> plainColumns(const std::vector<SharedColumn>& columns) {
    std::vector<const Column*> plain(columns.size());
    std::ranges::transform(columns, plain.begin(), &SharedColumn::get);
    return plain;
}

} // namespace retort
