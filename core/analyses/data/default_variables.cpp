#include "analyses/data/default_variables.h"

#include "support/text.h"

#include <array>

namespace retort {
namespace {

/// A shorter run of 1, 2, 3... may well be the levels of an experiment.
constexpr int shortestCounter = 10;

/// At least this fraction of a counter's steps equal 1. The others come from dropped rows or appended files.
constexpr double leastCountingShare = 0.9;

/// Whether the name is one that pandas, R or a spreadsheet gives to row numbers, or that of an unnamed first column.
bool isNamedAsIndex(const Dataset& data, const std::string& name) {
    if (name == "Column 1") {
        return !data.find("Column 2");
    }
    const std::string lower = inLowerCase(name);
    constexpr std::array<std::string_view, 9> usual{"index", "idx", "id", "row", "no.", "nr", "nr.", "#", "...1"};
    return lower.starts_with("unnamed: 0") || std::ranges::count(usual, lower) > 0;
}

bool countsRows(const Dataset& data, const Column& column) {
    const Numbers& cells = *column.numbers();
    const auto isWhole = [](double cell) { return cell == std::floor(cell); };
    if (isNamedAsIndex(data, column.name)) {
        // Filtering leaves an index rising, and so does resampling; sorting and shuffling leave it distinct.
        Numbers sorted = cells;
        std::erase_if(sorted, [](double cell) { return std::isnan(cell); });
        if (std::ranges::all_of(sorted, isWhole)) {
            std::ranges::sort(sorted);
        }
        if (sorted.size() > 1 && std::ranges::adjacent_find(sorted, std::greater_equal()) == sorted.end()) {
            return true;
        }
    }
    if (sizeOf(cells) < shortestCounter ||
        !std::ranges::all_of(cells, [&](double cell) { return std::isnan(cell) || isWhole(cell); })) {
        return false;
    }
    int steps = 0;
    for (int row = 1; row < sizeOf(cells); ++row) {
        steps += cells[row] == cells[row - 1] + 1 ? 1 : 0;
    }
    return steps >= leastCountingShare * (sizeOf(cells) - 1);
}

bool isMadeFrom(const Dataset& data, const std::string& column, const std::string& ingredient) {
    return column == ingredient ||
           (data.sourceColumns.contains(column) && data.sourceColumns.at(column).contains(ingredient));
}

/// The one measured column that a target is made from, as y for log(y); or else the target.
std::string originOf(const Dataset& data, const std::string& target) {
    NameList measured;
    if (data.sourceColumns.contains(target)) {
        std::ranges::copy_if(data.sourceColumns.at(target), std::back_inserter(measured),
                             [&data](const std::string& name) { return !data.sourceColumns.contains(name); });
    }
    return measured.size() == 1 ? measured.front() : target;
}

/// Whether a column is one of the targets in another form, so that using it as an input would leak the answer.
bool leaksTarget(const Dataset& data, const std::string& column, const NameList& targets) {
    return std::ranges::any_of(
        targets, [&](const std::string& target) { return isMadeFrom(data, column, originOf(data, target)); });
}

} // namespace

NameList defaultVariables(const Dataset& data, const NameList& targets, Warnings& warnings,
                          const NameList& bookkeeping) {
    NameList variables;
    NameList counters;
    NameList leaks;
    for (const SharedColumn& column : data.columns) {
        if (!column->isQuantity() || column == data.time() || std::ranges::count(targets, column->name) > 0 ||
            std::ranges::count(bookkeeping, column->name) > 0) {
            continue;
        }
        if (leaksTarget(data, column->name, targets)) {
            leaks.push_back(inQuotes(column->name));
        } else if (countsRows(data, *column)) {
            counters.push_back(inQuotes(column->name));
        } else {
            variables.push_back(column->name);
        }
    }
    if (!counters.empty()) {
        warnings.emplace_back("row-counter",
                              "left out, as a row counter of " + inQuotes(data.name) + ": " + listed(counters));
    }
    if (!leaks.empty()) {
        warnings.emplace_back("target-leakage",
                              "left out, as tied by a formula to what is predicted: " + listed(leaks));
    }
    return variables;
}

} // namespace retort
