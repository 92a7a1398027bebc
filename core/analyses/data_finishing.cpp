#include "analyses/data_finishing.h"

#include "analyses/data_sources.h"
#include "data/dates.h"
#include "data/row_set.h"
#include "model/column_formula.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr std::string_view between = " to ";

/// More runs than this are listed as rows, which is far shorter.
constexpr int mostTimedRuns = 20;

/// A date without a time of day stands for the whole day.
std::optional<Range> stretchOf(std::string_view text, const Column& time) {
    const std::size_t split = text.find(between);
    const std::string_view first = trimmed(text.substr(0, split));
    const std::string_view last =
        split == std::string_view::npos ? first : trimmed(text.substr(split + between.size()));
    const auto read = time.isDate ? parseIsoDate : parseNumber;
    if (!read(first) || !read(last)) {
        return std::nullopt;
    }
    // Dates are written to the millisecond, and may have been read to less.
    const double slack = time.isDate ? 0.0005 : 0;
    const double rest = time.isDate && last.find(':') == std::string_view::npos ? secondsInDay - 2 * slack : 0;
    const Range stretch{*read(first) - slack, *read(last) + rest + slack};
    return stretch.low <= stretch.high ? std::optional(stretch) : std::nullopt;
}

Flags rowsWithin(Range stretch, const Column& time) {
    Flags rows(time.size());
    std::transform(time.numbers()->begin(), time.numbers()->end(), rows.begin(),
                   [stretch](double value) { return stretch.contains(value); });
    return rows;
}

void merge(Flags& rows, const Flags& more) {
    std::transform(rows.begin(), rows.end(), more.begin(), rows.begin(), std::logical_or());
}

void excludeTimes(Dataset& data, const Options& options) {
    for (const std::string& text : options.find<NameList>("exclude_times").value_or(NameList())) {
        const Column& time = sureTimes(data, options, "exclude_times");
        const std::optional<Range> stretch = stretchOf(text, time);
        if (!stretch) {
            throw options.error("exclude_times", inQuotes(text) +
                                                     " is not a stretch of time; write it from early to late, like " +
                                                     (time.isDate ? "2025-03-29 20:00 to 2025-03-30" : "0 to 5"));
        }
        const Flags rows = rowsWithin(*stretch, time);
        if (countOf(rows) == 0) {
            data.warnings.push_back("no row lies in the excluded time " + inQuotes(text));
        }
        merge(data.isExcluded, rows);
    }
}

/// What `t` is in a formula: the time, or with dates the seconds since the first.
Numbers formulaTimes(const Dataset& data, const Options& options) {
    const Column& time = sureTimes(data, options, "derive");
    Numbers times = *time.numbers();
    const double origin = time.isDate ? extentOf(times).low : 0;
    std::ranges::for_each(times, [origin](double& value) { value -= origin; });
    return times;
}

void addDerived(Dataset& data, const std::string& name, const ColumnFormula& formula, const Options& options) {
    std::vector<const Numbers*> operands;
    operands.reserve(formula.operands.size());
    for (const std::string& operand : formula.operands) {
        operands.push_back(data.find(operand)->numbers());
    }
    const Numbers times = formula.usesTime ? formulaTimes(data, options) : Numbers(data.rowCount());
    Evaluator evaluate(formula.kernel, {});
    Numbers values(data.rowCount());
    Numbers cells(operands.size());
    long undefined = 0;
    for (int row = 0; row < data.rowCount(); ++row) {
        std::ranges::transform(operands, cells.begin(), [row](const Numbers* column) { return (*column)[row]; });
        evaluate({times[row], cells}, {&values[row], 1});
        if (!std::isfinite(values[row])) {
            values[row] = notANumber;
            undefined += std::ranges::none_of(cells, [](double cell) { return std::isnan(cell); }) ? 1 : 0;
        }
    }
    if (undefined > 0) {
        data.warnings.push_back("the formula for " + inQuotes(name) + " has no finite value in " +
                                counted(undefined, "row") + ", where it is missing");
    }
    data.columns.push_back(std::make_shared<const Column>(
        Column{name, "", std::move(values), options.get<NamedTexts>("derive").at(name)}));
}

std::map<std::string, ColumnFormula> compiledFormulas(const Dataset& data, const Options& options) {
    const NamedTexts texts = options.find<NamedTexts>("derive").value_or(NamedTexts());
    if (sizeOf(texts) > mostFormulas) {
        throw options.error("derive", "data has a limit of " + counted(mostFormulas, "formula"));
    }
    NameList known = namesIn(texts);
    for (const SharedColumn& column : data.columns) {
        if (column->isQuantity()) {
            known.push_back(column->name);
        }
    }
    std::map<std::string, ColumnFormula> formulas;
    for (const auto& [name, text] : texts) {
        if (data.find(name) || trimmed(name).empty()) {
            throw options.error("derive." + name, "a formula needs a name that no column has, not " + inQuotes(name));
        }
        try {
            formulas[name] = compileColumnFormula(text, known, {});
        } catch (const InputError& error) {
            throw options.error("derive." + name,
                                "in the formula for " + inQuotes(name) + ": " + error.diagnostics().front().message);
        }
    }
    return formulas;
}

void derive(Dataset& data, const Options& options, const Monitor& monitor) {
    for (std::map<std::string, ColumnFormula> waiting = compiledFormulas(data, options); !waiting.empty();) {
        monitor.throwIfCancelled();
        const auto ready = std::ranges::find_if(waiting, [&waiting](const auto& entry) {
            return std::ranges::none_of(entry.second.operands,
                                        [&waiting](const std::string& name) { return waiting.contains(name); });
        });
        if (ready == waiting.end()) {
            throw options.error("derive." + waiting.begin()->first,
                                "the formula for " + inQuotes(waiting.begin()->first) +
                                    " depends on one that is defined through itself");
        }
        addDerived(data, ready->first, ready->second, options);
        waiting.erase(ready);
    }
}

bool hasRisingTimes(const Dataset& data) {
    if (!data.time() || !data.doubtOfTimes.empty()) {
        return false;
    }
    const Numbers& times = *data.time()->numbers();
    const double least = data.time()->isDate ? 0.001 : 0;
    return std::ranges::adjacent_find(times, [least](double a, double b) { return !(b - a > least); }) == times.end();
}

Flags rowsInOptions(const OptionValues& options, const Dataset& data) {
    return RowSet::parse(optionOr<std::string>(options, "exclude_rows")).value_or(RowSet()).flags(data.rowCount());
}

OptionValues withExclusions(OptionValues options, const Flags& rows, const NameList& times) {
    options["exclude_rows"] = RowSet(rows).text();
    options["exclude_times"] = times;
    std::erase_if(options, [](const auto& entry) {
        return entry.first.starts_with("exclude_") &&
               (entry.second == OptionValue(std::string()) || entry.second == OptionValue(NameList()));
    });
    return options;
}

} // namespace

Dataset finishedData(Dataset data, const Options& options, const Monitor& monitor) {
    derive(data, options, monitor);
    merge(data.isExcluded, listedRows(data, options, "exclude_rows"));
    excludeTimes(data, options);
    return data;
}

Flags listedRows(const Dataset& data, const Options& options, const std::string& option) {
    const RowSet rows = *RowSet::parse(options.find<std::string>(option).value_or(""));
    if (rows.end() > data.rowCount()) {
        throw options.error(option, inQuotes(option) + " lists row " + std::to_string(rows.end()) + ", but " +
                                        inQuotes(data.name) + " has " + counted(data.rowCount(), "row"));
    }
    return rows.flags(data.rowCount());
}

OptionValues withRowsExcluded(OptionValues options, const Dataset& data, const Flags& rows) {
    Flags listed = rowsInOptions(options, data);
    auto times = optionOr<NameList>(options, "exclude_times");
    const RowSet added(rows);
    if (sizeOf(added.runs()) > mostTimedRuns || !hasRisingTimes(data)) {
        merge(listed, rows);
        return withExclusions(std::move(options), listed, times);
    }
    for (const auto& [first, end] : added.runs()) {
        times.push_back(data.time()->text(first) +
                        (end > first + 1 ? std::string(between) + data.time()->text(end - 1) : ""));
    }
    return withExclusions(std::move(options), listed, times);
}

OptionValues withRowsIncluded(OptionValues options, const Dataset& data, const Flags& rows) {
    const auto withoutRows = [&rows](Flags flags) {
        std::transform(flags.begin(), flags.end(), rows.begin(), flags.begin(), std::greater());
        return flags;
    };
    NameList untouched;
    Flags remainder(data.rowCount());
    for (const std::string& text : optionOr<NameList>(options, "exclude_times")) {
        const std::optional<Range> stretch = data.time() ? stretchOf(text, *data.time()) : std::nullopt;
        const Flags within = stretch ? rowsWithin(*stretch, *data.time()) : Flags(data.rowCount());
        if (withoutRows(within) == within) {
            untouched.push_back(text);
        } else {
            merge(remainder, withoutRows(within));
        }
    }
    const Flags listed = withoutRows(rowsInOptions(options, data));
    return withRowsExcluded(withExclusions(std::move(options), listed, untouched), data, remainder);
}

} // namespace retort
