#include "analyses/data/data_units.h"

#include "analyses/data/data_sources.h"
#include "dynamics/simulation/simulation.h"
#include "support/text.h"

namespace retort {
namespace {

/// The length of a trial run, which only has to show how large the model's outputs become.
constexpr int stepsOfTrialRun = 2000;
constexpr double endOfTrialRun = 1e9;

Range extentOfOutput(const Request& request, int output) {
    const Model& model = *request.model;
    if (const int state = indexOfName(model.states(), model.outputs()[output].name); state >= 0) {
        if (const Range declared = model.boundsAt(request.setting.parameters)[state]; declared.isBounded()) {
            return declared;
        }
    }
    if (model.equations().whyNotSimulable) {
        const double guess = outputsAt(model, request.setting.parameters, request.setting.initial)[output];
        return {guess, guess};
    }
    const SimulationOptions options{.until = endOfTrialRun, .relativeTolerance = 1e-4, .mostSteps = stepsOfTrialRun};
    return extentOf(
        simulate(model, request.setting, options, request.monitor.withoutProgress()).path.outputs.at(output));
}

void addTimeUnits(NameList& found, const NameList& units) {
    for (const std::string& unit : units) {
        if (secondsIn(unit) && std::ranges::count(found, secondsIn(unit), secondsIn) == 0) {
            found.push_back(unit);
        }
    }
}

} // namespace

MeasuredQuantity quantityOfModel(const Request& request, const std::string& variable) {
    const Model& model = *request.model;
    if (const int index = indexOfName(model.parameters(), variable); index >= 0) {
        const Parameter& parameter = model.parameters()[index];
        return {variable, parameter.unit, [&parameter] {
                    return parameter.range && parameter.range->isBounded() ? *parameter.range
                                                                           : Range{parameter.value, parameter.value};
                }};
    }
    const int output = indexOfName(model.outputs(), variable);
    return {variable, output < 0 ? "" : model.outputs()[output].unit, [&request, output] {
                return output < 0 ? Range{0, 0} : extentOfOutput(request, output);
            }};
}

UnitConversion conversionOf(const Request& request, const Dataset& data, const MeasuredQuantity& readings,
                            const MeasuredQuantity& target, const std::string& option,
                            const std::string& whereWritten) {
    const UnitMatch match = matchUnits(readings, target);
    const std::string source = "in " + inQuotes(data.name) + ", ";
    if (match.error) {
        const std::string key =
            "with units = { " + tomlKey(readings.name) + " = " + toToml(target.unit) + " } in the data";
        throw request.options.error(option, match.error->kind,
                                    source + match.error->text + "; if the unit is only mislabelled, correct it " +
                                        (whereWritten.empty() ? key : whereWritten));
    }
    if (match.warning) {
        request.conversions->warn({match.warning->kind, source + match.warning->text});
    }
    if (!match.done.empty()) {
        request.conversions->note(match.sentence(readings.name, data));
    }
    return match.conversion;
}

SharedColumn inUnitOf(const Request& request, const Dataset& data, const SharedColumn& column,
                      const MeasuredQuantity& target, const std::string& option) {
    const UnitConversion conversion =
        column->isQuantity() ? conversionOf(request, data, quantityOf(*column), target, option) : UnitConversion();
    return conversion.changesNumbers()
               ? std::make_shared<const Column>(convertedColumn(*column, conversion, target.unit))
               : column;
}

SharedColumn inModelUnit(const Request& request, const Dataset& data, const SharedColumn& column,
                         const std::string& variable, const std::string& option) {
    return inUnitOf(request, data, column, quantityOfModel(request, variable), option);
}

InputColumns inputColumnsOf(const Request& request) {
    InputColumns columns;
    for (const auto& [name, column] : request.options.find<NamedTexts>("inputs").value_or(NamedTexts())) {
        const Dataset& data = *request.data.at("data");
        requiredColumn(data, column, request.options, "inputs");
        columns[name] = inModelUnit(request, data, data.find(column), name, "inputs." + name);
    }
    return columns;
}

ImpliedTime impliedTimeOf(const Model& model) {
    NameList rates;
    NameList spans;
    bool hasRateConstant = false;
    bool hasWatts = false;
    for (const Parameter& parameter : model.parameters()) {
        addTimeUnits(rates, timeUnitsOfRate(parameter.unit));
        addTimeUnits(spans, {parameter.unit});
        hasRateConstant = hasRateConstant || isInverseTime(parameter.unit);
        hasWatts = hasWatts || parameter.unit.starts_with('W') || parameter.unit.starts_with("kW");
    }
    // Outputs may be converted for a report, so they count only where the parameters say nothing.
    for (const Variable& output : rates.empty() && spans.empty() ? model.outputs() : std::vector<Variable>()) {
        addTimeUnits(rates, timeUnitsOfRate(output.unit));
    }
    NameList candidates = rates;
    addTimeUnits(candidates, hasRateConstant ? NameList() : spans);
    addTimeUnits(candidates, {rates.empty() && hasWatts ? "s" : ""});
    return {candidates, candidates.size() == 1 && !rates.empty()};
}

} // namespace retort
