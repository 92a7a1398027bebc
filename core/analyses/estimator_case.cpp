#include "analyses/data_inputs.h"
#include "analyses/data_sources.h"
#include "analyses/estimator_study.h"
#include "analyses/observation_options.h"
#include "analyses/shared_parts.h"
#include "data/dates.h"
#include "data/time_series.h"
#include "estimation/simulated_plant.h"
#include "estimation/tuning.h"
#include "numerics/parallel.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostEstimatedStates = 100;
constexpr int mostEstimatedRows = 1'000'000;
constexpr int mostEstimatedValues = 10'000'000;
constexpr int usualRowCount = 400;
constexpr int mostShownByDefault = 5;

void requireRoom(const Request& request, double rows, const std::string& option) {
    if (rows > mostEstimatedRows || rows * request.model->stateCount() > mostEstimatedValues) {
        throw request.options.error(option, "an estimator has a limit of " + counted(mostEstimatedRows, "row") +
                                                ", and of " + std::to_string(mostEstimatedValues) +
                                                " for rows times states; this would take " + briefNumber(rows, 3) +
                                                " rows");
    }
}

Vector sensorNumbers(const Request& request, const std::string& option, Vector usual) {
    return numbersFor(request.options, option, request.options.get<NameList>("measured"), std::move(usual), "measured");
}

/// Turns the columns of `data` and `lab` into observations.
class LogReader {
public:
    LogReader(const Request& request, Result& result)
        : request_(request), options_(request.options), result_(result), data_(*request.data.at("data")),
          lab_(request.dataOf("lab")), dataTimes_(modelTimes(request, data_)),
          labTimes_(lab_ ? modelTimesBeside(request, data_, "lab") : Numbers()) {
        requireRoom(request, data_.rowCount() + sizeOf(labTimes_), "data");
        for (const int row : rowsInTimeOrder(data_, dataTimes_)) {
            times_.insert(times_.end(),
                          dataTimes_[row] >= 0 && (times_.empty() || dataTimes_[row] > times_.back()) ? 1 : 0,
                          dataTimes_[row]);
        }
        if (sizeOf(times_) < 2) {
            throw options_.error("data",
                                 inQuotes(data_.name) + " needs at least two rows with different times, from t = 0 on");
        }
    }

    ObservationLog read(const NameList& measured) {
        const Vector delays = sensorNumbers(request_, "delays", Vector::Zero(sizeOf(measured)));
        const NamedTexts columns = options_.find<NamedTexts>("columns").value_or(NamedTexts());
        for (const auto& [name, column] : columns) {
            if (std::ranges::count(measured, name) == 0) {
                throw options_.error("columns." + name, inQuotes(name) + " in 'columns' is not measured" +
                                                            suggestionOrChoices(name, measured));
            }
        }
        for (int sensor = 0; sensor < sizeOf(measured); ++sensor) {
            readSensor(sensor, measured[sensor],
                       columns.contains(measured[sensor]) ? columns.at(measured[sensor]) : measured[sensor],
                       delays[sensor]);
        }
        if (lab_ && !readsLab_) {
            result_.warnings.push_back("nothing is read from " + inQuotes(lab_->name) + ": a column is taken from " +
                                       inQuotes(data_.name) + " if that has one of its name");
        }
        result_.findings.push_back(joined(sources_, "; ") + ".");
        ObservationLog log{times_};
        std::ranges::transform(taken_, std::back_inserter(log.times), &Taken::time);
        std::ranges::sort(log.times);
        log.times.erase(std::unique(log.times.begin(), log.times.end()), log.times.end());
        for (Taken& one : taken_) {
            one.observation.row = static_cast<int>(std::ranges::lower_bound(log.times, one.time) - log.times.begin());
            log.observations.push_back(one.observation);
        }
        log.finish(sizeOf(measured));
        return log;
    }

    Numbers truthIn(const std::string& name, const ObservationLog& log) const {
        const bool isInLab = !data_.find(name);
        const Dataset& source = isInLab ? *lab_ : data_;
        const Numbers& times = isInLab ? labTimes_ : dataTimes_;
        return *valuesAt(*source.find(name), times, rowsInTimeOrder(source, times), log.times, Match::Exact, {})
                    .numbers();
    }

private:
    struct Taken {
        double time = 0;
        Observation observation;
    };

    const Dataset& sourceOf(const std::string& name, const std::string& column) {
        const bool isInLab = lab_ && lab_->find(column);
        const Dataset& source = isInLab && !data_.find(column) ? *lab_ : data_;
        if (!source.find(column) || !source.find(column)->isQuantity()) {
            throw options_.error("measured", inQuotes(data_.name) +
                                                 (lab_ ? " and " + inQuotes(lab_->name) + " have" : " has") +
                                                 " no column of numbers named " + inQuotes(column) +
                                                 "; say in 'columns' which one holds the readings of " +
                                                 inQuotes(name) + suggestion(column, data_.quantityNames()));
        }
        const std::string& unit = request_.model->outputs()[indexOfName(request_.model->outputs(), name)].unit;
        if (const std::string& theirs = source.find(column)->unit; !unit.empty() && !theirs.empty() && unit != theirs) {
            result_.warnings.push_back(inQuotes(name) + " is in " + unit + " and its column in " + theirs +
                                       "; nothing was converted");
        }
        return source;
    }

    /// A time that was computed may differ from a row's by rounding alone.
    double snapped(double time) const {
        const double slack = 1e-13 * times_.back();
        const auto near = std::ranges::lower_bound(times_, time - slack);
        return near != times_.end() && *near <= time + slack ? *near : time;
    }

    void readSensor(int sensor, const std::string& name, const std::string& columnName, double delay) {
        const Dataset& source = sourceOf(name, columnName);
        const Column& column = *source.find(columnName);
        const Numbers& times = &source == &data_ ? dataTimes_ : labTimes_;
        const std::optional<std::string> reported =
            &source == &data_ ? std::nullopt : options_.find<std::string>("reported");
        const Numbers arrivals =
            reported ? modelTimesOf(request_, data_, ownColumn(source, *reported, options_, "reported"), "reported")
                     : Numbers(times.size(), notANumber);
        const double age = options_.get<std::string>("stamped") == "arrival" ? delay : 0;
        const std::size_t before = taken_.size();
        int early = 0;
        for (const int row : rowsInTimeOrder(source, times)) {
            const double time = snapped(times[row] - age);
            if (!column.isMissing(row) && time >= times_.front()) {
                taken_.push_back({time,
                                  {0, sensor, (*column.numbers())[row],
                                   std::isnan(arrivals[row]) ? time + delay : std::max(time, arrivals[row])}});
            }
            early += !column.isMissing(row) && time < times_.front() ? 1 : 0;
        }
        if (taken_.size() == before) {
            throw options_.error("measured", inQuotes(columnName) +
                                                 " has no reading from t = " + briefNumber(times_.front()) + " on");
        }
        readsLab_ = readsLab_ || &source != &data_;
        sources_.push_back(name + " has " + counted(static_cast<long>(taken_.size() - before), "reading") + " from " +
                           inQuotes(source.name) + (reported || delay > 0 ? ", each used once it is known" : ""));
        if (early > 0) {
            result_.warnings.push_back(counted(early, "reading") + " of " + inQuotes(columnName) +
                                       " before the start at t = " + briefNumber(times_.front()) +
                                       (early == 1 ? " is" : " are") + " left out");
        }
    }

    const Request& request_;
    const Options& options_;
    Result& result_;
    const Dataset& data_;
    std::shared_ptr<const Dataset> lab_;
    Numbers dataTimes_;
    Numbers labTimes_;
    Numbers times_; ///< Of the rows of `data` that count.
    std::vector<Taken> taken_;
    Texts sources_;
    bool readsLab_ = false;
};

NoiseLevels noiseOf(const Request& request, const ObservedModel& observed, const NoiseLevels& usual) {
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
        const SharedColumn column = data.find(parameter.name);
        if (column && column->isQuantity() && !parameter.followsSignal &&
            std::ranges::count(plan.estimated, parameter.name) == 0 && column != data.time()) {
            missed.push_back(inQuotes(parameter.name));
            inputs[parameter.name] = parameter.name;
        }
    }
    if (!missed.empty()) {
        result.warnings.push_back(inQuotes(data.name) + " has a column for " + listed(missed) +
                                  ", which the model does not follow unless 'inputs' says so");
        result.actions.push_back({"Follow the logged inputs", {{"inputs", inputs}}});
    }
}

EstimatorCase loggedCase(const Request& request, ObservationPlan plan, Result& result) {
    LogReader reader(request, result);
    ObservationLog log = reader.read(plan.measured);
    const DataInputs inputs = dataInputsOf(request, log.times.back(), log.times.front());
    std::ranges::copy(inputs.warnings, std::back_inserter(result.warnings));
    offerInputs(request, plan, result);
    plan.drives = inputs.drives;

    plan.start = log.times.front();
    const NamedTexts truths = request.options.find<NamedTexts>("truth").value_or(NamedTexts());
    for (const auto& [name, column] : truths) {
        if (indexOfName(request.model->outputs(), name) < 0 && std::ranges::count(plan.estimated, name) == 0) {
            throw request.options.error("truth." + name, inQuotes(name) + " in 'truth' is not estimated");
        }
        plan.reported.push_back(name);
    }
    EstimatorCase logged{observedModelOf(request, inputs.setting, plan)};
    logged.truth.resize(logged.observed.reported.size());
    for (int i = 0; i < sizeOf(logged.truth); ++i) {
        if (const auto found = truths.find(logged.reported(i).name); found != truths.end()) {
            logged.truth[i] = reader.truthIn(found->second, log);
        }
    }
    logged.noise = noiseOf(request, logged.observed, usualNoiseOf(logged.observed, &log, true));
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
    requireRoom(request, until / every, "every");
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
    study.noise = noiseOf(request, observed, usualNoiseOf(observed, &planned, false));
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
    idle.insert(idle.end(), request.data.contains("lab") ? 0 : 1, "reported");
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
    if (!hasData && request.options.has("until")) {
        addSimulatedPlant(request, plan, study, result);
    } else if (!hasData) {
        study.noise = noiseOf(request, study.observed, usualNoiseOf(study.observed, nullptr, false));
    }
    study.shown = shownOf(request, plan, study);
    study.timeUnit = request.options.find<std::string>("time_unit").value_or(request.timeUnit);

    const NameList states = namesOf(study.observed.model->states());
    offerNumbers(result, "process_noise", states, study.noise.process);
    offerNumbers(result, "initial_variance", states, study.noise.initial);
    offerNumbers(result, "measurement_noise", plan.measured, study.noise.measurement);
    offerNumbers(result, "delays", plan.measured,
                 study.log ? toVector(study.log->spacings) : Vector::Ones(sizeOf(plan.measured)));
    warnOfVars(study.observed, result.warnings);
    return study;
}

} // namespace retort
