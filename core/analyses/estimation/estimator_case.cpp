#include "analyses/api/shared_parts.h"
#include "analyses/data/data_inputs.h"
#include "analyses/estimation/estimator_log.h"
#include "analyses/estimation/estimator_study.h"
#include "analyses/estimation/observation_options.h"
#include "data/dates.h"
#include "data/time_series.h"
#include "estimation/simulated_plant.h"
#include "estimation/tuning.h"
#include "support/parallel.h"
#include "support/text.h"
#include "units/units.h"

namespace retort {
namespace {

constexpr int mostEstimatedStates = 100;
constexpr int usualRowCount = 400;
constexpr int mostShownByDefault = 5;

NoiseLevels noiseLevelsOf(const Request& request, const ObservedModel& observed, const NoiseLevels& usual) {
    const Options& options = request.options;
    const NameList states = namesOf(observed.model->states());
    const std::string what = "a state or an estimated parameter";
    return {numbersFor(options, "process_noise", states,
                       options.find<NamedValues>("process_noise") ? Vector::Zero(observed.size()) : usual.process,
                       what),
            sensorNumbers(request, "measurement_noise", usual.measurement),
            numbersFor(options, "initial_variance", states, usual.initial, what)};
}

/// A logged input that the model does not follow would spoil every estimate.
void offerInputs(const Request& request, const ObservationPlan& plan, Result& result) {
    NamedTexts inputs = request.options.find<NamedTexts>("inputs").value_or(NamedTexts());
    const Dataset& data = *request.data.at("data");
    NameList missed;
    for (const Parameter& parameter : request.model->parameters()) {
        const SharedColumn column = data.findQuantity(parameter.name);
        if (column && column->isQuantity() && !parameter.followsSignal &&
            std::ranges::count(plan.estimated, parameter.name) == 0 && column != data.time()) {
            missed.push_back(inQuotes(parameter.name));
            inputs[parameter.name] = column->name;
        }
    }
    if (!missed.empty()) {
        result.warnings.push_back(inQuotes(data.name) + " has a column for " + listed(missed) +
                                  ", which the model does not follow unless 'inputs' says so");
        result.actions.push_back({"Follow the logged inputs", {{"inputs", inputs}}});
    }
}

EstimatorCase loggedCase(const Request& request, ObservationPlan plan, Result& result) {
    auto [log, truths] = readLog(request, result);
    const DataInputs inputs = dataInputsOf(request, log.times.back(), log.times.front());
    std::ranges::copy(inputs.warnings, std::back_inserter(result.warnings));
    offerInputs(request, plan, result);
    plan.drives = inputs.drives;

    plan.start = log.times.front();
    for (const auto& [name, values] : truths) {
        if (indexOfName(request.model->outputs(), name) < 0 && std::ranges::count(plan.estimated, name) == 0) {
            throw request.options.error("truth." + name, inQuotes(name) + " in 'truth' is not estimated");
        }
        plan.reported.push_back(name);
    }
    EstimatorCase logged{observedModelOf(request, inputs.setting, plan)};
    logged.truth.resize(logged.observed.reported.size());
    for (int i = 0; i < sizeOf(logged.truth); ++i) {
        if (const auto found = truths.find(logged.reported(i).name); found != truths.end()) {
            logged.truth[i] = found->second;
        }
    }
    logged.noise = noiseLevelsOf(request, logged.observed, usualNoiseOf(logged.observed, &log, true));
    logged.log = std::move(log);
    logged.firstDate = firstDateOf(request, *request.data.at("data"));

    return logged;
}

/// Unless it is told otherwise, the plant starts one deviation of `initial_variance` away, so that there is something
/// to find.
ObservedModel plantOf(const Request& request, const ObservationPlan& plan, const EstimatorCase& study) {
    const std::optional<NamedValues> given = request.options.find<NamedValues>("plant");
    const NameList names = request.model->inputNames();
    numbersFor(request.options, "plant", names, Vector::Zero(sizeOf(names)), "a parameter or a state");
    NamedValues values = given.value_or(NamedValues());
    const Setting& own = study.observed.setting;
    for (int j = 0; !given && j < study.observed.size(); ++j) {
        const double start = own.initial[j];
        const double size = std::sqrt(study.noise.initial[j]);
        const bool goesDown =
            start + size > own.bounds[j].high || (j % 2 == 1 && start != 0 && start - size > own.bounds[j].low);
        values[study.reported(j).name] = goesDown ? std::max(start - size, own.bounds[j].low) : start + size;
    }
    values.merge(NamedValues(request.options.get<NamedValues>("set")));
    return observedModelOf(request, request.model->setting(values), plan);
}

void addSimulatedPlant(const Request& request, const ObservationPlan& plan, EstimatorCase& study, Result& result) {
    const Options& options = request.options;
    const ObservedModel& observed = study.observed;
    const double until = options.get<double>("until");
    const double every = options.find<double>("every").value_or(until / usualRowCount);
    requireRoomForRows(request, until / every, "every");
    if (every > until) {
        throw options.error("every", "'every' must not exceed until = " + briefNumber(until));
    }
    PlantTrial trial{.times = TimeGrid{every, 0, static_cast<int>(TimeGrid::multipleAt(until, every)) + 1}.moments(),
                     .delays = toValues(sensorNumbers(request, "delays", Vector::Zero(observed.sensorCount()))),
                     .disturbances = numbersFor(options, "plant_noise", namesOf(observed.model->states()),
                                                Vector::Zero(observed.size()), "a state or an estimated parameter"),
                     .seed = static_cast<std::uint64_t>(options.get<double>("seed"))};
    ObservationLog planned{trial.times};
    for (const double period : sensorNumbers(request, "periods", Vector::Constant(observed.sensorCount(), every))) {
        trial.strides.push_back(
            static_cast<int>(std::clamp(std::round(period / every), 1.0, static_cast<double>(sizeOf(trial.times)))));
        planned.spacings.push_back(trial.strides.back() * every);
    }
    study.noise = noiseLevelsOf(request, observed, usualNoiseOf(observed, &planned, false));
    trial.variances = study.noise.measurement;
    const ObservedModel plant = plantOf(request, plan, study);
    SimulatedPlant simulated = simulatePlant(plant, trial, partOf(request.monitor, 0, 0.05));
    result.failure = simulated.failure;
    if (!options.has("plant")) {
        result.findings.push_back("The simulated plant starts one deviation off, at " +
                                  statesText(*plant.model, plant.setting.parameters, plant.setting.initial) + ".");
    }

    result.chosen["every"] = every;
    offerNumbers(result, "periods", plan.measured, toVector(planned.spacings));
    offerNumbers(result, "plant_noise", namesOf(observed.model->states()), study.noise.process);
    std::vector<double> values = request.setting.parameters;
    std::ranges::copy(request.setting.initial, std::back_inserter(values));
    offerNumbers(result, "plant", request.model->inputNames(), toVector(values));
    if (sizeOf(simulated.log.times) < 2) {
        throw InputError(simulated.failure->place, simulated.failure->message);
    }
    study.log = std::move(simulated.log);
    study.truth = std::move(simulated.truth);
    study.isSimulated = true;
}

/// By default the estimated parameters, the leading states, and what is measured.
std::vector<int> shownOf(const Request& request, const ObservationPlan& plan, const EstimatorCase& study) {
    NameList names = shownNames(request.options);
    if (names.empty()) {
        std::ranges::transform(leadingOutputs(*request.model), std::back_inserter(names),
                               [&](int output) { return request.model->outputs()[output].name; });
        std::ranges::copy_if(plan.measured, std::back_inserter(names),
                             [&names](const std::string& name) { return std::ranges::count(names, name) == 0; });
        names.resize(std::min(sizeOf(names), std::max(1, mostShownByDefault - sizeOf(plan.estimated))));
    }
    std::ranges::copy(plan.estimated, std::back_inserter(names));
    std::vector<int> shown;
    for (const std::string& name : std::span(names).first(std::min(sizeOf(names), mostPanels))) {
        const std::vector<int>& reported = study.observed.reported;
        shown.push_back(static_cast<int>(
            std::ranges::find(reported, indexOfName(study.observed.model->outputs(), name)) - reported.begin()));
    }
    return shown;
}

void warnOfIdleOptions(const Request& request, Result& result) {
    const bool hasData = request.data.contains("data");
    NameList idle = hasData ? NameList{"until", "every", "plant", "plant_noise", "periods"}
                            : NameList{"lab", "columns", "truth", "inputs"};
    if (!hasData && !request.options.has("until")) {
        idle.insert(idle.end(), {"every", "plant", "plant_noise", "periods", "delays"});
    }
    if (!request.data.contains("lab")) {
        idle.emplace_back("reported");
    }
    for (const std::string& option : idle) {
        if (request.options.has(option)) {
            result.warnings.push_back(
                inQuotes(option) + " has no bearing " +
                (hasData ? "on these logged readings" : "without the data or the simulated plant that it is for"));
        }
    }
}

} // namespace

double EstimatorCase::dateAt(double time) const {
    return *firstDate + time * *secondsIn(timeUnit);
}

int EstimatorCase::sensorOf(int index) const {
    const auto found = std::ranges::find(observed.sensors, observed.reported[index]);
    return found == observed.sensors.end() ? -1 : static_cast<int>(found - observed.sensors.begin());
}

std::vector<int> EstimatorCase::inferred() const {
    std::vector<int> unread = shown;
    std::erase_if(unread, [this](int index) { return sensorOf(index) >= 0; });
    return unread.empty() ? shown : unread;
}

EstimatorCase estimatorCaseOf(const Request& request, Result& result) {
    ObservationPlan plan = observationPlanOf(request, mostEstimatedStates);
    if (plan.measured.empty()) {
        throw request.options.error("measured", "'measured' must name at least one state or let");
    }
    for (const int output : request.options.has("show") ? shownOutputs(request) : leadingOutputs(*request.model)) {
        plan.reported.push_back(request.model->outputs()[output].name);
    }
    warnOfIdleOptions(request, result);
    const bool hasData = request.data.contains("data");
    EstimatorCase study =
        hasData ? loggedCase(request, plan, result) : EstimatorCase{observedModelOf(request, request.setting, plan)};
    if (std::ranges::count(study.observed.isLogic, false) == 0) {
        throw request.options.error("", "only events change the model's states, so there is nothing to estimate");
    }
    if (!hasData && request.options.has("until")) {
        addSimulatedPlant(request, plan, study, result);
    } else if (!hasData) {
        study.noise = noiseLevelsOf(request, study.observed, usualNoiseOf(study.observed, nullptr, false));
    }
    study.shown = shownOf(request, plan, study);
    study.timeUnit = request.options.find<std::string>("time_unit").value_or(request.timeUnit);

    const NameList states = namesOf(study.observed.model->states());

    offerNumbers(result, "initial_variance", states, study.noise.initial);
    offerNumbers(result, "measurement_noise", plan.measured, study.noise.measurement);
    offerNumbers(result, "delays", plan.measured,
                 study.log ? toVector(study.log->spacings) : Vector::Ones(sizeOf(plan.measured)));
    return study;
}

} // namespace retort
