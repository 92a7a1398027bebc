#include "analyses/data/data_finishing.h"
#include "analyses/data/data_sources.h"
#include "analyses/data/data_units.h"
#include "analyses/sensor/sensor_trial.h"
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
    auto data = std::make_shared<const Dataset>(finishedData(std::move(plain), request.options, request.monitor));
    std::ranges::copy(data->warnings, std::back_inserter(warnings));
    for (const std::string& name : namesIn(request.options.find<NamedTexts>("derive").value_or(NamedTexts()))) {
        if (name == target || (data->ingredients.contains(name) && data->ingredients.at(name).contains(target))) {
            throw request.options.error("derive." + name, "the formula for " + inQuotes(name) +
                                                              " would give the target " + inQuotes(target) + " away");
        }
    }
    return data;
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
            .type = item::data,
            .help =
                "Laboratory samples of the target, with times of their own. Each joins the last row at or before it.",
            .automatic = "none",
            .group = OptionGroup::Data,
            .role = OptionRole::AddsColumns};
}

ProcessHistory historyOf(const Request& request, const std::string& target, Warnings& warnings) {
    const Options& options = request.options;
    ProcessHistory history(withDerivedInputs(request, target, warnings));
    const Dataset& data = history.data();
    if (data.time()) {
        sureTimes(data, options, "data");
    }
    if (history.size() < data.rowCount()) {
        warnings.push_back(counted(data.rowCount() - history.size(), "row") + " without a time cannot be used");
    }
    const std::shared_ptr<const Dataset> lab = request.dataOf("lab");
    if (!lab) {
        if (data.find(target)) {
            history.takeTargets(ownColumn(data, target, options, "target"));
        }
        return history;
    }
    Numbers values =
        *ownColumn(asTrained(request, "lab", unitOfTarget(options, target)), target, options, "target").numbers();
    for (int row = 0; row < lab->rowCount(); ++row) {
        values[row] = lab->isExcluded[row] ? notANumber : values[row];
    }
    const Numbers times = timesLike(sureTimes(data, options, "lab"), *lab, sureTimes(*lab, options, "lab"), options,
                                    "lab", *request.conversions);
    if (const int unmatched = history.joinTargets(times, values); unmatched > 0) {
        warnings.push_back(inQuotes(data.name) + " has no row at the time of " + counted(unmatched, "sample") + " of " +
                           inQuotes(lab->name));
    }
    return history;
}

double spacingOf(const ProcessHistory& history) {
    const SharedColumn time = history.data().time();
    return history.spacing() * (time && !time->isDate ? secondsIn(time->unit).value_or(1) : 1);
}

Matrix inputValuesOf(const Request& request, const ProcessHistory& history, const SoftSensor& sensor,
                     Warnings& warnings) {
    if (sensor.inputCount() > mostSensorInputs ||
        static_cast<double>(history.size()) * sensor.inputCount() > mostInputValues) {
        throw request.options.error("data", "a soft sensor has a limit of " + counted(mostSensorInputs, "input") +
                                                ", each lag counting as one, and of " +
                                                counted(static_cast<long>(mostInputValues), "value") + "; this has " +
                                                counted(sensor.inputCount(), "input") + " in " +
                                                counted(history.size(), "row"));
    }
    const bool hasLags = std::ranges::any_of(
        sensor.inputs, [&sensor](const SensorInput& input) { return input.lag > 0 && input.column != sensor.target; });
    if (hasLags && history.gapCount() > 0) {
        warnings.push_back("lags count rows, and the times have " + counted(history.gapCount(), "gap") +
                           "; rows whose lags reach across one are left out. Resampling the data evens the steps");
    }
    return history.valuesOf(sensor.inputs, sensor.target);
}

std::vector<int> samplesIn(const ProcessHistory& history, const Matrix& values) {
    std::vector<int> places;
    for (int place = 0; place < history.size(); ++place) {
        if (std::isfinite(history.targets()[place]) && values.row(place).allFinite()) {
            places.push_back(place);
        }
    }
    return places;
}

} // namespace retort
