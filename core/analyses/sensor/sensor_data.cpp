#include "analyses/data/data_preparation.h"
#include "analyses/data/data_sources.h"
#include "analyses/data/data_units.h"
#include "analyses/data/default_variables.h"
#include "analyses/sensor/sensor_parts.h"
#include "support/text.h"
#include "units/units.h"

namespace retort {
namespace {

constexpr double mostInputValues = 5e7;

/// The data under the names and in the units that a saved sensor was trained with.
Dataset asTrained(const Request& request, const std::string& option, const NamedTexts& units) {
    Dataset data = *request.data.at(option);
    for (const auto& [name, unit] : units) {
        const SharedColumn found = data.findQuantity(name);
        if (found && found->isQuantity() && (found->name != name || found->unit != unit)) {
            Column column = *inUnitOf(request, data, found, {name, unit, [] { return emptyRange; }}, option);
            column.name = name;
            *std::ranges::find(data.columns, found) = std::make_shared<const Column>(std::move(column));
        }
    }
    return data;
}

NamedTexts unitOfTarget(const Options& options, const std::string& target) {
    return options.has("sensor.unit") ? NamedTexts{{target, options.get<std::string>("sensor.unit")}} : NamedTexts();
}

std::shared_ptr<const Dataset> withDerivedInputs(const Request& request, const std::string& target,
                                                 Warnings& warnings) {
    NamedTexts units = request.options.find<NamedTexts>("sensor.units").value_or(NamedTexts());
    units.merge(unitOfTarget(request.options, target));
    Dataset plain = asTrained(request, "data", units);
    plain.warnings.clear();
    auto data = std::make_shared<const Dataset>(preparedData(std::move(plain), request.options, request.monitor));
    std::ranges::copy(data->warnings, std::back_inserter(warnings));
    for (const std::string& name : namesIn(request.options.find<NamedTexts>("derive").value_or(NamedTexts()))) {
        if (name == target || (data->sourceColumns.contains(name) && data->sourceColumns.at(name).contains(target))) {
            throw request.options.error("derive." + name, "target-leak",
                                        "the formula for " + inQuotes(name) + " would leak the target " +
                                            inQuotes(target) + " into the inputs");
        }
    }
    return data;
}

const Dataset& targetSourceOf(const Request& request) {
    return *request.data.at(request.data.contains("lab") ? "lab" : "data");
}

NamedTexts unitsBehind(const SoftSensor& sensor, const Dataset& data) {
    NamedTexts units;
    for (const SensorInput& input : sensor.inputs) {
        const auto derived = data.sourceColumns.find(input.column);
        std::set<std::string> names = derived == data.sourceColumns.end() ? std::set<std::string>() : derived->second;
        names.insert(input.column);
        for (const std::string& name : names) {
            if (const SharedColumn column = data.find(name); column && !column->unit.empty() && name != sensor.target) {
                units[name] = column->unit;
            }
        }
    }
    return units;
}

std::string targetOf(const Request& request) {
    const Dataset& source = targetSourceOf(request);
    const NameList variables = source.variableNames();
    if (variables.empty()) {
        throw request.options.error("data", "not-numeric", inQuotes(source.name) + " has no column of numbers");
    }
    std::string target = request.options.find<std::string>("target").value_or(variables.back());
    if (requiredColumn(source, target, request.options, "target").isDate) {
        throw request.options.error("target", "not-numeric", inQuotes(target) + " holds dates, not numbers");
    }
    return target;
}

std::vector<SensorInput> sensorInputsOf(const Request& request, const std::string& target, Result& result) {
    const Options& options = request.options;
    const Dataset& data = *request.data.at("data");
    Warnings leftOut;
    NameList columns = defaultVariables(data, {target}, options.has("inputs") ? leftOut : result.warnings);
    result.chosen["inputs"] = columns;
    columns = options.find<NameList>("inputs").value_or(columns);
    for (const std::string& column : columns) {
        if (column == target) {
            throw options.error("inputs", "target-leak",
                                inQuotes(target) + " is the target; 'lab_delay' makes its earlier values an input");
        }
        requiredColumn(data, column, options, "inputs");
    }
    std::ranges::copy(namesIn(options.find<NamedTexts>("derive").value_or(NamedTexts())), std::back_inserter(columns));
    const auto& written = options.get<NumberList>("lags");
    if (written.empty() || std::ranges::any_of(written, [](double lag) { return lag != std::floor(lag); })) {
        throw options.error("lags", "wrong-type", "'lags' must be whole numbers of rows, such as [0, 4, 8]");
    }
    const std::set<double> lags(written.begin(), written.end());
    if (lags.size() * columns.size() > mostSensorInputs) {
        throw options.error("lags", "size-limit",
                            counted(sizeOf(columns), "column") + " at " + counted(sizeOf(lags), "lag") +
                                " exceed the limit of " + counted(mostSensorInputs, "input"));
    }
    std::vector<SensorInput> inputs;
    for (const std::string& column : columns) {
        std::ranges::transform(lags, std::back_inserter(inputs), [&column](double lag) {
            return SensorInput{column, static_cast<int>(lag)};
        });
    }
    if (const std::optional<double> delay = options.find<double>("lab_delay")) {
        inputs.push_back({target, static_cast<int>(*delay)});
    }
    if (inputs.empty()) {
        throw options.error("inputs", "missing-option", "the sensor has no input");
    }
    return inputs;
}

} // namespace

const NameList& activationWords() {
    static const NameList words{"tanh", "sigmoid", "linear"};
    return words;
}

Activation activationNamed(const std::string& word) {
    return static_cast<Activation>(std::ranges::find(activationWords(), word) - activationWords().begin());
}

OptionSpec labOption() {
    return {.name = "lab",
            .label = "Laboratory data",
            .type = item::data,
            .help = "This data set holds the target's laboratory samples. Each joins the last row at or before it.",
            .automatic = "none",
            .group = OptionGroup::Data,
            .role = OptionRole::AddsColumns};
}

OptionSpec derivedInputsOption() {
    return optionalSpec(
        "derive", "Derived inputs", tableOf(NameSource::NewColumns, item::formula), "none",
        "These formulas of the columns give further inputs, such as a reflux ratio, or rename a column.");
}

ProcessHistory historyOf(const Request& request, const std::string& target, Warnings& warnings) {
    const Options& options = request.options;
    ProcessHistory history(withDerivedInputs(request, target, warnings));
    const Dataset& data = history.data();
    if (data.time()) {
        unambiguousTimes(data, options, "data");
    }
    if (history.size() < data.rowCount()) {
        warnings.emplace_back("missing-time",
                              counted(data.rowCount() - history.size(), "row") + " without a time cannot be used");
    }
    const std::shared_ptr<const Dataset> lab = request.dataOf("lab");
    if (!lab) {
        if (data.find(target)) {
            history.takeTargets(requiredColumn(data, target, options, "target"));
        }
        return history;
    }
    Numbers values =
        *requiredColumn(asTrained(request, "lab", unitOfTarget(options, target)), target, options, "target").numbers();
    for (int row = 0; row < lab->rowCount(); ++row) {
        values[row] = lab->isExcluded[row] ? notANumber : values[row];
    }
    const Numbers times = timesAlignedTo(unambiguousTimes(data, options, "lab"), *lab,
                                         unambiguousTimes(*lab, options, "lab"), options, "lab", *request.conversions);
    if (const int unmatched = history.joinTargets(times, values); unmatched > 0) {
        warnings.emplace_back("unmatched-samples", inQuotes(data.name) + " has no row at the time of " +
                                                       counted(unmatched, "sample") + " of " + inQuotes(lab->name));
    }
    return history;
}

double spacingOf(const ProcessHistory& history) {
    const SharedColumn time = history.data().time();
    return history.spacing() * (time && !time->isDate ? secondsIn(time->unit).value_or(1) : 1);
}

void readInputValues(const Request& request, SensorSamples& samples, Warnings& warnings) {
    const SoftSensor& sensor = samples.sensor;
    const ProcessHistory& history = samples.history;
    if (sensor.inputCount() > mostSensorInputs ||
        static_cast<double>(history.size()) * sensor.inputCount() > mostInputValues) {
        throw request.options.error(
            "data", "size-limit",
            "a soft sensor has a limit of " + counted(mostSensorInputs, "input") +
                ", each lag counting as one, and of " + counted(static_cast<long>(mostInputValues), "value") +
                "; this has " + counted(sensor.inputCount(), "input") + " in " + counted(history.size(), "row"));
    }
    const bool hasLags = std::ranges::any_of(
        sensor.inputs, [&sensor](const SensorInput& input) { return input.lag > 0 && input.column != sensor.target; });
    if (hasLags && history.gapCount() > 0) {
        warnings.emplace_back(
            "time-gaps", "lags count rows, and the times have " + counted(history.gapCount(), "gap") +
                             "; rows whose lags reach across one are left out. Resample the data to even the steps");
    }
    samples.values = history.valuesOf(sensor.inputs, sensor.target);
}

SensorSamples trainingSamplesOf(const Request& request, Result& result) {
    const Options& options = request.options;
    const std::string target = targetOf(request);
    result.chosen["target"] = target;
    // The sensor is filled in afterwards: GCC 12 frees a nested aggregate twice if a later member throws.
    SensorSamples samples{.history = historyOf(request, target, result.warnings)};
    SoftSensor& sensor = samples.sensor;
    sensor.target = target;
    sensor.unit = targetSourceOf(request).find(target)->unit;
    sensor.inputs = sensorInputsOf(request, target, result);
    sensor.labDelay = static_cast<int>(options.find<double>("lab_delay").value_or(1));
    sensor.spacing = spacingOf(samples.history);
    sensor.units = unitsBehind(sensor, samples.history.data());
    sensor.fade = options.get<std::string>("extrapolate") == "linear" ? std::optional(usualFade) : std::nullopt;
    readInputValues(request, samples, result.warnings);
    const SamplingPlan plan{options.find<double>("test_from"), options.get<double>("validation"),
                            options.find<double>("outliers"), options.find<double>("keep").value_or(infinity),
                            [&options](const std::string& key) { return options.place(key); }};
    prepareForTraining(samples, plan, result.warnings);
    if (!plan.firstTestRow) {
        result.chosen["test_from"] = samples.history.rows()[samples.parts.back().indices.front()] + 1.0;
    }
    if (samples.suspectCount > 0) {
        result.actions.push_back(
            {"Remove " + counted(samples.suspectCount, "outlier"), {{"outliers", usualOutlierDistance}}});
    }
    return samples;
}

} // namespace retort
