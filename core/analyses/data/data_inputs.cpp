#include "analyses/data/data_inputs.h"

#include "analyses/data/data_sources.h"
#include "analyses/data/data_units.h"
#include "data/time_scale.h"
#include "data/time_series.h"
#include "support/text.h"
#include "units/heading.h"

namespace retort {
namespace {

/// A reading that repeats a held value changes nothing, and would only restart the integrator.
SampledInput withoutRepeats(const SampledInput& drive) {
    SampledInput lean{.parameter = drive.parameter, .isLinear = drive.isLinear};
    for (int i = 0; i < sizeOf(drive.times); ++i) {
        if (i == 0 || drive.isLinear || drive.values[i] != drive.values[i - 1]) {
            lean.times.push_back(drive.times[i]);
            lean.values.push_back(drive.values[i]);
        }
    }
    return lean;
}

void warnOfCoverage(const SampledInput& drive, const Column& column, int rowCount, Range run, Warnings& warnings) {
    const std::string name = inQuotes(column.name);
    if (drive.times.front() > run.low) {
        warnings.emplace_back("extrapolation", name + " starts only at t = " + briefNumber(drive.times.front()) +
                                                   "; its first reading stands for the time before");
    }
    if (drive.times.back() < run.high * (1 - 1e-12)) {
        warnings.emplace_back("extrapolation", name + " ends at t = " + briefNumber(drive.times.back()) +
                                                   "; its last reading is held from there");
    }
    if (run.width() > 0 && sizeOf(drive.times) < rowCount) {
        warnings.emplace_back("missing-readings", name + " is missing or excluded in " +
                                                      counted(rowCount - sizeOf(drive.times), "row") +
                                                      "; the neighbouring readings are used there");
    }
}

std::string modelTimeUnit(const Request& request) {
    return request.options.find<std::string>("time_unit").value_or(request.timeUnit);
}

/// Throws InputError if `unit`, the model's unit of time, is needed but unknown, or does not suit the times.
void checkTimeUnits(const Request& request, const Column& time, const std::string& unit) {
    const Options& options = request.options;
    const NameList implied = unit.empty() && request.model ? impliedTimeOf(*request.model).candidates : NameList();
    const std::string advice = ", so say in 'time_unit' whether the model's t is in s, min, h or d";
    if (!secondsIn(unit) && time.isDate) {
        throw options.error("inputs", "missing-time-unit", inQuotes(time.name) + " holds dates" + advice);
    }
    const auto isOther = [&time](const std::string& candidate) { return secondsIn(candidate) != secondsIn(time.unit); };
    if (secondsIn(time.unit) && std::ranges::any_of(implied, isOther)) {
        throw options.error("time_unit", "missing-time-unit",
                            inQuotes(time.name) + " is in " + time.unit + ", and the model has units in " +
                                listed(implied) + advice);
    }
    if (secondsIn(unit) && !time.isDate && !time.unit.empty() && !secondsIn(time.unit)) {
        throw options.error("time", "unknown-unit",
                            "the times in " + inQuotes(time.name) + " are in " + inQuotes(time.unit) +
                                ", which is no known unit of time; give the data units = { " + tomlKey(time.name) +
                                " = " + toToml(unit) + " }, with the unit that is meant");
    }
}

/// Converts times from the origin and unit of the column that gives t in `data` to those of the model.
Numbers inModelTime(const Request& request, const Dataset& data, Numbers times) {
    const Column& named = timeColumnOf(request.options, data);
    Column column = named.with({});
    column.unit = column.unit.empty() && !column.isDate ? timeUnitOfHeading(column.name) : column.unit;
    const std::string unit = modelTimeUnit(request);
    checkTimeUnits(request, column, unit);
    const bool isTime = secondsIn(unit).has_value();
    // A model's t may also be a length or a volume.
    const UnitConversion conversion =
        isTime || unit.empty() ? UnitConversion()
                               : conversionOf(request, data, {column.name, column.unit, quantityOf(named).extent},
                                              {"t", unit, quantityOf(named).extent}, "time");
    const double origin = startOfRun(data, named);
    std::ranges::for_each(times, [&](double& time) { time = conversion(time - origin); });
    const bool isScaled = rescaleTimes(times, column.isDate ? "s" : column.unit, unit);
    const std::string subject = "The times in " + inQuotes(column.name) + " of " + inQuotes(data.name);
    if (countsFromFirstRow(column)) {
        request.conversions->note(subject + " count from the first row of the run, in " + (isTime ? unit : "s") + ".");
    } else if (isScaled) {
        request.conversions->note(subject + " were converted from " + column.unit + " to " + unit + ".");
    }
    return times;
}

void dropInputsWithoutData(OptionValues& edited, const OptionContext& /*before*/) {
    if (!edited.contains("data")) {
        edited.erase("inputs");
    }
}

} // namespace

const Column& timeColumnOf(const Options& options, const Dataset& data) {
    const std::optional<std::string> named = options.find<std::string>("time");
    if (!named || (data.time() && *named == data.time()->name)) {
        return unambiguousTimes(data, options, "data");
    }
    return requiredColumn(data, *named, options, "time");
}

Numbers modelTimes(const Request& request, const Dataset& data) {
    return inModelTime(request, data, *timeColumnOf(request.options, data).numbers());
}

std::optional<double> firstDateOf(const Request& request, const Dataset& data) {
    const Column& times = timeColumnOf(request.options, data);
    return times.isDate ? std::optional(startOfRun(data, times)) : std::nullopt;
}

Numbers modelTimesBeside(const Request& request, const Dataset& first, const Dataset& other, const Column& column,
                         const std::string& option) {
    const Column& own = timeColumnOf(request.options, first);
    // A further column of times, such as that of a report, is in the unit of its table's.
    if (column.unit.empty() && column.isQuantity() && other.time() && !other.time()->unit.empty()) {
        Column labelled = column;
        labelled.unit = other.time()->unit;
        return modelTimesBeside(request, first, other, labelled, option);
    }
    if (own.isDate || column.isDate || !(own.unit.empty() || column.unit.empty())) {
        return inModelTime(request, first,
                           timesAlignedTo(own, other, column, request.options, option, *request.conversions));
    }
    // Times without a unit are in the model's, whatever those of the other table are in.
    const Column model{"t", modelTimeUnit(request), Numbers()};
    return timesAlignedTo(model, other, column, request.options, option, *request.conversions);
}

SampledInput driveOf(const Column& column, const Numbers& times, const std::vector<int>& order, bool isLinear) {
    SampledInput drive{.isLinear = isLinear};
    for (const int row : order) {
        if (!column.isMissing(row)) {
            drive.times.push_back(times[row]);
            drive.values.push_back((*column.numbers())[row]);
        }
    }
    return drive;
}

OptionSpecs inputOptions() {
    return {
        {.name = "data",
         .label = "Data",
         .type = item::data,
         .help = "The model's inputs are taken from the columns of this data set.",
         .automatic = "none",
         .group = OptionGroup::Data,
         .voids = {"time"},
         .onEdit = dropInputsWithoutData},
        {.name = "inputs",
         .label = "Inputs from data",
         .type = tableOf(NameSource::Inputs, item::numericColumn),
         .help = "Each parameter listed here varies in time as its column does. Each state listed here starts at "
                 "its column's value at t = 0.",
         .automatic = "none",
         .group = OptionGroup::Data,
         .first = inputsByName},
        choiceSpec("between", "Input interpolation", {"hold", "linear"},
                   "Between two readings, an input either holds the last value (zero-order hold) or is interpolated "
                   "linearly.",
                   OptionGroup::Advanced),
        optionalSpec("time", "Time column", item::column, "the data's time column",
                     "This column gives the model's time t. Dates and times of day count from the first row.",
                     OptionGroup::Advanced),
        {.name = "time_unit",
         .label = "Model time unit",
         .type = item::choice,
         .help = "Dates, and times that have a unit, are converted to this unit of the model's time t.",
         .automatic = "as in the model",
         .group = OptionGroup::Advanced,
         .words = {"s", "min", "h", "d"}}};
}

DataInputs dataInputsOf(const Request& request, double until, double from) {
    const Options& options = request.options;
    if (options.find<NamedTexts>("inputs").value_or(NamedTexts()).empty()) {
        return {request.setting};
    }
    if (!request.data.contains("data")) {
        throw options.error("inputs", "missing-option", "'inputs' needs 'data', the data that holds the columns");
    }
    const Dataset& data = *request.data.at("data");
    const Numbers times = modelTimes(request, data);
    const std::vector<int> order = rowsInTimeOrder(data, times);
    DataInputs result;
    auto values = options.get<NamedValues>("set");
    for (const auto& [name, column] : inputColumnsOf(request)) {
        SampledInput drive = driveOf(*column, times, order, options.get<std::string>("between") == "linear");
        drive.parameter = indexOfName(request.model->parameters(), name);
        if (drive.times.empty()) {
            throw options.error("inputs." + name, "too-little-data", inQuotes(column->name) + " has no reading");
        }
        if (options.get<NamedTexts>("signals").contains(name)) {
            throw options.error("inputs." + name, "conflicting-options",
                                inQuotes(name) + " cannot be given by both a signal and a column");
        }
        values[name] = drive.valueAndSlopeAt(from).first;
        warnOfCoverage(drive, *column, data.rowCount(), {from, drive.parameter < 0 ? from : until}, result.warnings);
        if (drive.parameter >= 0) {
            result.sampledInputs.push_back(withoutRepeats(drive));
        }
    }
    result.setting = request.model->setting(values);
    return result;
}

std::string inputColumnName(const Model& model, const std::string& input) {
    return indexOfName(model.parameters(), input) >= 0 ? input : input + "_0";
}

std::optional<OptionValue> inputsByName(const AnalysisOrigin& origin) {
    NamedTexts inputs;
    if (origin.model && origin.data && origin.options.contains("data")) {
        for (const std::string& input : origin.model->inputNames()) {
            if (const SharedColumn column = origin.data->findQuantity(inputColumnName(*origin.model, input));
                column && column->isQuantity()) {
                inputs[input] = column->name;
            }
        }
    }
    return inputs;
}

std::optional<OptionValue> measuringTime(const AnalysisOrigin& origin) {
    const bool holdsEndValues = optionOr<std::string>(origin.dataOptions, "table", "runs") == "runs";
    for (const AnalysisOrigin::Related& other : origin.related) {
        if ((holdsEndValues || !other.madeData) && other.options.contains("until") &&
            indexOfName(*other.specs, "outputs") >= 0) {
            return other.options.at("until");
        }
    }
    return std::nullopt;
}

std::optional<OptionValue> measuringTimeOfUntimedRows(const AnalysisOrigin& origin) {
    return origin.data && origin.data->find("t") ? std::nullopt : measuringTime(origin);
}

} // namespace retort
