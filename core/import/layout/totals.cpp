#include "import/layout/totals.h"

#include "import/cells/vocabulary.h"
#include "support/text.h"

#include <cmath>

namespace retort::importing {
namespace {

constexpr int mostSummaryRows = 8;
constexpr int fewestRowsSummed = 3;

enum class SummaryType { None, Sum, Mean, Extreme };

/// Which summary of the values above it a number is, if any. Summaries are often written with few digits.
SummaryType summaryTypeOf(double written, std::span<const double> values) {
    double sum = 0;
    double count = 0;
    Range range = emptyRange;
    for (const double value : values) {
        if (!std::isnan(value)) {
            sum += value;
            count += 1;
            range = range.unitedWith({value, value});
        }
    }
    const double slack = 1e-3 * std::abs(written);
    if (std::abs(written - sum / count) <= slack) {
        return SummaryType::Mean;
    }
    if (written == range.low || written == range.high) {
        return SummaryType::Extreme;
    }
    // A calculated sum differs only by the rounding of its terms. A meter on the total stream differs by more.
    const std::string digits = briefNumber(written, 10);
    const double lastDigit =
        std::pow(10, -std::ssize(digits.substr(std::min(digits.find('.'), digits.size() - 1) + 1)));
    return std::abs(written - sum) <= std::min(slack, lastDigit * std::sqrt(count)) ? SummaryType::Sum
                                                                                    : SummaryType::None;
}

bool isTime(const Field& field) {
    return field.kind == Kind::Date || field.kind == Kind::Clock;
}

/// A row with a time of its own is a reading, whatever its label.
bool maySummarise(const Fields& fields, int row) {
    const auto hasTime = [row](const Field& field) { return isTime(field) && !std::isnan(field.values[row]); };
    const bool lacksName = std::isnan(fields[0].values[row]) || isSummaryLabel(fields[0].labelAt(row));
    return std::ranges::any_of(fields, isTime) ? std::ranges::none_of(fields, hasTime) : lacksName;
}

/// Whether the numbers in the row sum up those above.
bool summarises(const Fields& fields, int row) {
    std::map<SummaryType, int> matches;
    bool hasOwnUncertainty = false;
    for (const Field& field : fields) {
        if (field.kind == Kind::Number && !std::isnan(field.values[row])) {
            const SummaryType match = summaryTypeOf(field.values[row], std::span(field.values).first(row));
            ++matches[match];
            hasOwnUncertainty |= match != SummaryType::Sum && hintsAt(field.name, Role::Uncertainty);
        }
    }
    const std::string_view label = fields[0].labelAt(row);
    if (std::ranges::any_of(fields, isTime)) {
        // Beside a sum may stand a weighted or rounded mean.
        return matches.contains(SummaryType::Sum) || (matches.contains(SummaryType::Mean) && matches.size() == 1);
    }
    const bool needsSum = label.empty() || isTotalLabel(label);
    return !matches.empty() && !matches.contains(SummaryType::None) &&
           (!needsSum || (matches.contains(SummaryType::Sum) && !hasOwnUncertainty));
}

} // namespace

void dropTotals(RawTable& table, ImportState& state) {
    const int rows = sizeOf(table.rowNumbers);
    int end = rows;
    while (end > fewestRowsSummed && rows - end < mostSummaryRows && maySummarise(table.fields, end - 1)) {
        --end;
    }
    // Readings without a label may stand before the first summary.
    const auto isLabelled = [&table](int row) { return isSummaryLabel(table.fields[0].labelAt(row)); };
    while (end < rows && !isLabelled(end) && !summarises(table.fields, end)) {
        ++end;
    }
    if (end == rows || state.given.lastRow) {
        return;
    }
    RowList last;
    for (int row = end; row < rows; ++row) {
        last.add(table.rowNumbers[row]);
    }
    if (summarises(table.fields, end)) {
        last.warnIfAny(state, "summary-skipped",
                       "skipped as a summary of the rows above; to keep all, set " +
                           setting("last_row", table.rowNumbers.back()));
        table.rowNumbers.resize(end);
        for (Field& field : table.fields) {
            field.values.resize(end);
        }
    } else {
        last.warnIfAny(state, "summary-kept",
                       "read as data, though labelled like a summary; if it is one, set " +
                           setting("last_row", table.rowNumbers[end] - 1));
    }
}

} // namespace retort::importing
