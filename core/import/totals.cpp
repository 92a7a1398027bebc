#include "import/totals.h"

#include "import/vocabulary.h"

#include <cmath>
#include <span>

namespace retort::importing {
namespace {

constexpr int mostSummaryRows = 8;
constexpr int fewestRowsSummed = 3;

struct Summary {
    double sum = 0;
    double count = 0;
    double low = infinity;
    double high = -infinity;
};

Summary summaryOf(std::span<const double> values) {
    Summary summary;
    for (const double value : values) {
        if (!std::isnan(value)) {
            summary = {summary.sum + value, summary.count + 1, std::min(summary.low, value),
                       std::max(summary.high, value)};
        }
    }
    return summary;
}

/// Summaries are often written with few digits.
bool isAbout(double written, double exact) {
    return std::abs(written - exact) <= 1e-3 * std::abs(exact);
}

bool isLabelledAsTotal(const Field& first, int row) {
    return first.kind == Kind::Text && !std::isnan(first.values[row]) &&
           isSummaryLabel(first.labels[static_cast<int>(first.values[row])]);
}

/// Whether every number in the row is the sum of those before `end`, or for a labelled row their mean or an extreme.
bool summarises(const Fields& fields, int row, int end, bool hasLabel) {
    int matches = 0;
    for (const Field& field : fields) {
        const double value = field.values[row];
        if (field.kind != Kind::Number || std::isnan(value)) {
            continue;
        }
        const Summary above = summaryOf(std::span(field.values).first(end));
        const bool isSum = isAbout(value, above.sum);
        const bool isOther = isAbout(value, above.sum / above.count) || value == above.low || value == above.high;
        if (!isSum && !(hasLabel && isOther)) {
            return false;
        }
        matches += hasLabel || (value != 0 && !isOther) ? 1 : 0;
    }
    return matches > 0;
}

} // namespace

void dropTotals(Body& body, Job& job) {
    const Field& first = body.fields.front();
    const int rows = sizeOf(body.rowNumbers);
    int end = rows;
    while (end > 0 && rows - end < mostSummaryRows && isLabelledAsTotal(first, end - 1)) {
        --end;
    }
    const bool hasLabels = end < rows;
    end -= !hasLabels && std::isnan(first.values.back()) ? 1 : 0;
    if (end == rows || end < fewestRowsSummed || job.given.lastRow) {
        return;
    }
    RowList last;
    for (int row = end; row < rows; ++row) {
        last.add(body.rowNumbers[row]);
    }
    if (summarises(body.fields, end, end, hasLabels)) {
        job.warn(last.text() + ": skipped as a summary of the rows above; to keep all, set " +
                 setting("last_row", body.rowNumbers.back()));
        body.rowNumbers.resize(end);
        for (Field& field : body.fields) {
            field.values.resize(end);
        }
    } else if (hasLabels) {
        job.warn(last.text() + ": read as data, though labelled like a summary; if it is one, set " +
                 setting("last_row", body.rowNumbers[end] - 1));
    }
}

} // namespace retort::importing
