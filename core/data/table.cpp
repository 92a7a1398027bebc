#include "data/table.h"

#include "data/dates.h"
#include "support/basics.h"
#include "support/text.h"

#include <cmath>

namespace retort {

Range extentOf(const Numbers& values, bool positiveOnly) {
    Range extent = emptyRange;
    for (const double value : values) {
        if (std::isfinite(value) && (value > 0 || !positiveOnly)) {
            extent = extent.unitedWith({value, value});
        }
    }
    return extent;
}

Column Column::with(std::variant<Numbers, Flags, Texts> others) const {
    return {name,        unit,      std::move(others), description,     isDate,
            isTimeOfDay, utcOffset, hadSeveralUnits,   hasMixedPercents};
}

int Column::size() const {
    return std::visit([](const auto& values) { return sizeOf(values); }, cells);
}

bool Column::isMissing(int row) const {
    if (row >= size()) {
        return true;
    }
    const auto* texts = std::get_if<Texts>(&cells);
    return texts != nullptr ? (*texts)[row].empty() : numbers() != nullptr && std::isnan((*numbers())[row]);
}

std::string Column::text(int row) const {
    if (isMissing(row)) {
        return {};
    }
    if (const Numbers* values = numbers()) {
        return isDate ? dateText((*values)[row]) : exactNumber((*values)[row]);
    }
    if (const auto* flags = std::get_if<Flags>(&cells)) {
        return (*flags)[row] ? "yes" : "no";
    }
    return std::get<Texts>(cells)[row];
}

int Table::rowCount() const {
    int rows = 0;
    for (const Column& column : columns) {
        rows = std::max(rows, column.size());
    }
    return rows;
}

} // namespace retort
