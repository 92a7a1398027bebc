#include "analyses/data/data_sources.h"

#include "data/dates.h"
#include "data/time_scale.h"
#include "data/time_series.h"
#include "data/unit_match.h"
#include "support/text.h"

#include <utility>

namespace retort {
namespace {

constexpr int mostResampledRows = 10'000'000;
constexpr int mostCombinedCells = 200'000'000;

/// In the units of `time`.
std::optional<double> durationOf(const Options& options, const std::string& option, const Column& time) {
    const std::optional<std::string> written = options.find<std::string>(option);
    if (!written) {
        return std::nullopt;
    }
    const std::string_view text = trimmed(*written);
    const std::size_t unitStart = text.find_last_of("0123456789.") + 1;
    const std::optional<double> number = parseNumber(text.substr(0, unitStart));
    const std::string_view unit = trimmed(text.substr(unitStart));
    if (!number || *number <= 0 || (!unit.empty() && !secondsIn(unit)) || (unit.empty() && time.isDate)) {
        throw options.error(option, inQuotes(option) + " must be a positive number" +
                                        (time.isDate ? " with s, min, h or d, such as \"10 min\""
                                                     : ", in the units of " + inQuotes(time.name)));
    }
    const std::optional<double> own = time.isDate ? 1 : secondsIn(time.unit);
    if (!unit.empty() && !own) {
        throw options.error(option, "the unit of " + inQuotes(time.name) + " is not known, so give " +
                                        inQuotes(option) + " as a plain number");
    }
    return unit.empty() ? *number : *number * *secondsIn(unit) / *own;
}

Match matchNamed(const std::string& word) {
    static const std::map<std::string, Match> matches{
        {"previous", Match::Previous}, {"nearest", Match::Nearest}, {"linear", Match::Linear}, {"exact", Match::Exact}};
    return matches.at(word);
}

void requireRoom(double rows, double columns, const Options& options, const std::string& option) {
    if (rows > mostResampledRows || rows * columns > mostCombinedCells) {
        throw options.error(option, "this would give " + briefNumber(rows, 3) + " rows of " + briefNumber(columns) +
                                        " columns; the limits are " + counted(mostResampledRows, "row") + " and " +
                                        counted(mostCombinedCells, "cell"));
    }
}

Dataset resampled(const Dataset& base, const Options& options, const Monitor& monitor) {
    const Column& time = sureTimes(base, options, "resample");
    const Numbers& times = *time.numbers();
    const std::vector<int> order = rowsInTimeOrder(base, times);
    if (order.empty()) {
        throw options.error("resample", inQuotes(base.name) + " has no row with a time that is not excluded");
    }
    const auto& method = options.get<std::string>("method");
    const bool isAverage = method == "mean" || method == "median";
    TimeGrid grid{.step = *durationOf(options, "resample", time)};
    // A value at a moment is sought only between the first reading and the last.
    const auto firstMultiple = [&](double start) {
        return isAverage ? TimeGrid::multipleAt(start, grid.step) : -TimeGrid::multipleAt(-start, grid.step);
    };
    grid.first = firstMultiple(times[order.front()]);
    const double count = TimeGrid::multipleAt(times[order.back()], grid.step) - grid.first + 1;
    requireRoom(std::isnan(count) ? infinity : count, sizeOf(base.columns), options, "resample");
    grid.count = static_cast<int>(count);
    const Numbers moments = grid.moments();
    const std::optional<double> reach = durationOf(options, "within", time);
    std::vector<Column> columns;
    for (const SharedColumn& column : base.columns) {
        monitor.throwIfCancelled();
        if (column.get() == &time) {
            columns.push_back(time.with(moments));
        } else {
            columns.push_back(isAverage ? averagesOver(*column, times, order, grid,
                                                       method == "mean" ? Average::Mean : Average::Median)
                                        : valuesAt(*column, times, order, moments, matchNamed(method), reach));
        }
    }
    Dataset data = datasetOf(std::move(columns), base.timeColumn);
    data.uncutStart = grid.step * firstMultiple(startOfRun(base, time));
    data.notes = {counted(sizeOf(order), "row") + " of " + inQuotes(base.name) + " gave one row every " +
                  (time.isDate ? durationText(grid.step) : briefNumber(grid.step)) + ", by " + inQuotes(method) + "."};
    return data;
}

/// Two columns of one quantity are there to be compared, so the second takes the unit of the first.
void takeUnitOfNamesake(Column& added, const Dataset& other, Dataset& data) {
    const SharedColumn namesake = added.isQuantity() ? data.find(added.name) : nullptr;
    if (namesake && namesake->isQuantity()) {
        if (const UnitMatch match = matchUnits(quantityOf(added), quantityOf(*namesake));
            match.conversion.changesNumbers()) {
            data.conversions.push_back(inQuotes(added.name) + " of " + inQuotes(other.name) + " was " + match.done +
                                       ".");
            added = convertedColumn(added, match.conversion, namesake->unit);
        }
    }
}

void join(Dataset& data, const Dataset& other, const Options& options, const Monitor& monitor) {
    const Column& time = sureTimes(data, options, "join");
    ConversionLog log;
    const Numbers times = timesLike(time, other, sureTimes(other, options, "join"), options, "join", log);
    std::ranges::copy(log.notes(), std::back_inserter(data.conversions));
    std::ranges::copy(log.warnings(), std::back_inserter(data.warnings));
    const std::vector<int> order = rowsInTimeOrder(other, times);
    requireRoom(data.rowCount(), sizeOf(data.columns) + sizeOf(other.columns), options, "join");
    Flags isMatched(data.rowCount());
    NamedTexts joinedNames;
    for (const SharedColumn& column : other.columns) {
        monitor.throwIfCancelled();
        if (column == other.time()) {
            continue;
        }
        Column added = valuesAt(*column, times, order, *time.numbers(), matchNamed(options.get<std::string>("match")),
                                durationOf(options, "within", time));
        takeUnitOfNamesake(added, other, data);
        while (data.find(added.name)) {
            added.name = other.name + "." + added.name;
        }
        joinedNames[column->name] = added.name;
        for (int row = 0; row < data.rowCount(); ++row) {
            isMatched[row] = isMatched[row] || !added.isMissing(row);
        }
        data.columns.push_back(std::make_shared<const Column>(std::move(added)));
    }
    for (const auto& [derived, ingredients] : other.ingredients) {
        for (const std::string& ingredient : ingredients) {
            if (joinedNames.contains(ingredient)) {
                data.ingredients[joinedNames[derived]].insert(joinedNames[ingredient]);
            }
        }
    }
    const long matched = std::ranges::count(isMatched, true);
    data.notes.push_back(inQuotes(other.name) + " has readings for " + counted(matched, "row") + " of " +
                         std::to_string(data.rowCount()) + ".");
    if (matched == 0) {
        data.warnings.push_back("no reading of " + inQuotes(other.name) +
                                " is near enough to any row; see 'match' and 'within'");
    }
}

void passOnRemarks(const Dataset& source, Dataset& data) {
    std::ranges::copy(source.conversions, std::back_inserter(data.conversions));
    for (const Message& warning : source.warnings) {
        data.warnings.emplace_back(warning.kind, "from " + inQuotes(source.name) + ": " + warning.text);
    }
}

} // namespace

Reading readingOf(const DataFile& file, const ImportChoices& choices, const Monitor& monitor) {
    Import how = importData(file, choices, monitor);
    Dataset data = datasetOf(std::exchange(how.columns, {}), how.timeColumn);
    data.notes = how.notes;
    data.warnings = how.warnings;
    for (const SharedColumn& column : data.columns) {
        if (column->hadSeveralUnits) {
            data.conversions.push_back("The readings of " + inQuotes(column->name) +
                                       " are in several units, and were converted to " + column->unit + ".");
            data.notes.push_back(data.conversions.back());
        }
    }
    for (const Doubt& doubt : how.doubts) {
        data.warnings.push_back(doubt.question.message);
        data.doubtOfTimes = doubt.key == "dates" || doubt.key == "times" ? doubt.question.message : data.doubtOfTimes;
    }
    return {std::move(data), std::move(how)};
}

void requireSettled(const Reading& reading) {
    const auto blocking = std::ranges::find_if(reading.how.doubts, &Doubt::isBlocking);
    if (blocking != reading.how.doubts.end()) {
        throw InputError({blocking->question});
    }
}

Dataset dataOfResult(const std::shared_ptr<const Result>& result, const std::string& analysis, const Options& options) {
    if (result->failure) {
        throw options.error("result", "the analysis " + inQuotes(analysis) +
                                          " failed, so its table is not used: " + result->failure->message);
    }
    const std::optional<std::string> name = options.find<std::string>("table");
    const int index = name ? indexOfName(result->tables, *name) : 0;
    if (index < 0 || result->tables.empty()) {
        throw options.error("table", inQuotes(analysis) + " has no table " + inQuotes(name.value_or("")) +
                                         suggestionOrChoices(name.value_or(""), namesOf(result->tables)));
    }
    const Table& table = result->tables[index];
    const bool isEven = std::ranges::all_of(
        table.columns, [&table](const Column& column) { return column.size() == table.rowCount(); });
    Dataset data = isEven ? Dataset{.columns = sharedColumns({result, &table}), .isExcluded = Flags(table.rowCount())}
                          : datasetOf(table.columns, -1);
    const std::string plainTime = data.find("t") ? "t" : "time";
    const auto dates = std::ranges::find_if(table.columns, &Column::isDate);
    const std::optional<std::string> time = options.find<std::string>("time_column");
    data.timeColumn = indexOfName(table.columns, time.value_or(dates == table.columns.end() ? plainTime : dates->name));
    if (time && *time != noColumn && (data.timeColumn < 0 || data.time()->numbers() == nullptr)) {
        throw options.error("time_column", inQuotes(*time) + " is not a column of dates or numbers" +
                                               suggestion(*time, data.columnNames()));
    }
    data.timeColumn = data.timeColumn >= 0 && data.time()->numbers() != nullptr ? data.timeColumn : -1;
    data.notes = {"This is the table " + inQuotes(table.name) + " of the analysis " + inQuotes(analysis) + "."};
    passOnRemarks({.name = analysis, .warnings = result->warnings}, data);
    return data;
}

Dataset combinedData(const Dataset& base, const std::vector<std::shared_ptr<const Dataset>>& others,
                     const Options& options, const Monitor& monitor) {
    Dataset data{.columns = base.columns,
                 .timeColumn = base.timeColumn,
                 .isExcluded = base.isExcluded,
                 .notes = {"These are the rows of " + inQuotes(base.name) + "."},
                 .doubtOfTimes = base.doubtOfTimes,
                 .uncutStart = base.uncutStart};
    if (options.find<std::string>("resample")) {
        data = resampled(base, options, monitor);
    }
    data.name = base.name;
    data.ingredients = base.ingredients;
    passOnRemarks(base, data);
    for (const std::shared_ptr<const Dataset>& other : others) {
        join(data, *other, options, monitor);
        passOnRemarks(*other, data);
    }
    std::ranges::copy(data.conversions, std::back_inserter(data.notes));
    return data;
}

Numbers timesLike(const Column& time, const Dataset& other, const Column& theirs, const Options& options,
                  const std::string& option, ConversionLog& log) {
    AlignedTimes aligned = alignedTimes(theirs, time);
    if (!aligned.fault.empty()) {
        throw options.error(option, inQuotes(other.name) + " cannot be joined: " + aligned.fault);
    }
    if (!aligned.conversion.empty()) {
        log.note("The times in " + inQuotes(theirs.name) + " of " + inQuotes(other.name) + " were " +
                 aligned.conversion + ".");
    }
    if (!aligned.doubt.empty()) {
        log.warn("in joining " + inQuotes(other.name) + ", " + aligned.doubt);
    }
    return std::move(aligned.times);
}

const Column& ownColumn(const Dataset& data, const std::string& name, const Options& options,
                        const std::string& option) {
    const SharedColumn column = data.find(name);
    if (!column || column->numbers() == nullptr) {
        throw options.error(option, inQuotes(name) + (column ? " holds text, not numbers"
                                                             : " in " + inQuotes(option) + " is not a column of " +
                                                                   inQuotes(data.name) +
                                                                   suggestionOrChoices(name, data.columnNames())));
    }
    return *column;
}

const Column& sureTimes(const Dataset& data, const Options& options, const std::string& option) {
    if (!data.time()) {
        throw options.error(option, inQuotes(option) + " needs times, and " + inQuotes(data.name) +
                                        " has none; give it a 'time_column'");
    }
    if (!data.doubtOfTimes.empty()) {
        throw options.error(option, inQuotes(option) + " needs sure times, but in " + inQuotes(data.name) + " " +
                                        data.doubtOfTimes);
    }
    return *data.time();
}

} // namespace retort
