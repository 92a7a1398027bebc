#include "analyses/sensor/sensor_samples.h"

#include "analyses/data/data_sources.h"
#include "analyses/data/default_variables.h"
#include "support/text.h"

#include <set>
#include <utility>

namespace retort {
namespace {

constexpr int fewestSamples = 10;
constexpr double usualTestShare = 0.2;
/// Without `outliers`, the result offers to remove those that are this far out.
constexpr double suspectDistance = 5;

const Dataset& targetSourceOf(const Request& request) {
    return *request.data.at(request.data.contains("lab") ? "lab" : "data");
}

NamedTexts unitsBehind(const SoftSensor& sensor, const Dataset& data) {
    NamedTexts units;
    for (const SensorInput& input : sensor.inputs) {
        const auto derived = data.ingredients.find(input.column);
        std::set<std::string> names = derived == data.ingredients.end() ? std::set<std::string>() : derived->second;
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
        throw request.options.error("data", inQuotes(source.name) + " has no column of numbers");
    }
    std::string target = request.options.find<std::string>("target").value_or(variables.back());
    if (ownColumn(source, target, request.options, "target").isDate) {
        throw request.options.error("target", inQuotes(target) + " holds dates, not numbers");
    }
    return target;
}

std::vector<SensorInput> inputsOf(const Request& request, const std::string& target, Result& result) {
    const Options& options = request.options;
    const Dataset& data = *request.data.at("data");
    Warnings leftOut;
    NameList columns = defaultVariables(data, {target}, options.has("inputs") ? leftOut : result.warnings);
    result.chosen["inputs"] = columns;
    columns = options.find<NameList>("inputs").value_or(columns);
    for (const std::string& column : columns) {
        if (column == target) {
            throw options.error("inputs",
                                inQuotes(target) + " is the target; 'lab_delay' makes its earlier values an input");
        }
        ownColumn(data, column, options, "inputs");
    }
    std::ranges::copy(namesIn(options.find<NamedTexts>("derive").value_or(NamedTexts())), std::back_inserter(columns));
    const auto& written = options.get<NumberList>("lags");
    if (written.empty() || std::ranges::any_of(written, [](double lag) { return lag != std::floor(lag); })) {
        throw options.error("lags", "'lags' must be whole numbers of rows, such as [0, 4, 8]");
    }
    const std::set<double> lags(written.begin(), written.end());
    if (lags.size() * columns.size() > mostSensorInputs) {
        throw options.error("lags", counted(sizeOf(columns), "column") + " at " + counted(sizeOf(lags), "lag") +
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
        throw options.error("inputs", "the sensor has no input");
    }
    return inputs;
}

Examples examplesAt(const SensorSamples& samples, const std::vector<int>& places) {
    return {samples.values(places, Eigen::all), samples.history.targets()(places)};
}

/// The first place of the test part.
int testStartOf(const Request& request, const ProcessHistory& history, const std::vector<int>& places, Result& result) {
    const std::optional<double> row = request.options.find<double>("test_from");
    if (!row) {
        const int start = places[static_cast<int>((1 - usualTestShare) * sizeOf(places))];
        result.chosen["test_from"] = history.rows()[start] + 1.0;
        return start;
    }
    const auto start = std::ranges::find(history.rows(), static_cast<int>(*row) - 1) - history.rows().begin();
    if (start > places.back()) {
        throw request.options.error("test_from", "there is no sample to test on from row " + briefNumber(*row, 10) +
                                                     " on; the last is in row " +
                                                     std::to_string(history.rows()[places.back()] + 1));
    }
    if (!std::ranges::is_sorted(history.rows())) {
        result.warnings.push_back("the rows are not in the order of time; the test part is row " +
                                  briefNumber(*row, 10) + " and all that are later in time");
    }
    return static_cast<int>(start);
}

std::string scarcestInputText(const SensorSamples& samples) {
    const Eigen::VectorXi readings = samples.values.array().isFinite().cast<int>().colwise().sum();
    int scarcest = 0;
    readings.minCoeff(&scarcest);
    return "the scarcest input, " + inQuotes(samples.sensor.inputs[scarcest].name()) + ", has " +
           counted(readings[scarcest], "value");
}

void requireEnough(const Request& request, const SensorSamples& samples, int count, const std::string& where) {
    if (count < fewestSamples) {
        throw request.options.error(
            "data", "a soft sensor needs " + counted(fewestSamples, "sample") + where + " with " +
                        inQuotes(samples.sensor.target) + " and all inputs, and there are " + std::to_string(count) +
                        "; the target has " + counted(samples.history.targets().array().isFinite().count(), "value") +
                        ", and " + scarcestInputText(samples));
    }
}

void removeOutliers(const Request& request, SensorSamples& samples, std::vector<int>& places, Result& result) {
    const std::optional<double> distance = request.options.find<double>("outliers");
    const std::vector<bool> isOutlier = outliersOf(examplesAt(samples, places), distance.value_or(suspectDistance));
    const long count = std::ranges::count(isOutlier, true);
    if (!distance) {
        if (count > 0 && count <= sizeOf(places) / 10) {
            result.actions.push_back({"Remove " + counted(count, "outlier"), {{"outliers", suspectDistance}}});
        }
        return;
    }
    std::vector<int> kept;
    for (int i = 0; i < sizeOf(places); ++i) {
        (isOutlier[i] ? samples.outliers : kept).push_back(places[i]);
    }
    if (count > sizeOf(places) / 10) {
        result.warnings.push_back(percent(static_cast<double>(count) / sizeOf(places), 2) +
                                  " of the samples count as outliers; they may be another way of running the plant, "
                                  "which the sensor then does not learn");
    }
    places = std::move(kept);
}

void split(const Request& request, SensorSamples& samples, Result& result) {
    std::vector<int> places = samplesIn(samples.history, samples.values);
    requireEnough(request, samples, sizeOf(places), "");
    if (const long lost = samples.history.targets().array().isFinite().count() - sizeOf(places);
        5 * lost > sizeOf(places)) {
        result.warnings.push_back(counted(lost, "sample") + " lack an input or its history, and are left out; " +
                                  scarcestInputText(samples));
    }
    const auto firstTest = std::ranges::lower_bound(places, testStartOf(request, samples.history, places, result));
    const std::vector<int> test(firstTest, places.end());
    places.erase(firstTest, places.end());
    requireEnough(request, samples, sizeOf(places), " before the test rows");
    removeOutliers(request, samples, places, result);
    requireEnough(request, samples, sizeOf(places), " that are no outliers");
    const auto firstValidation =
        places.end() - std::max(1L, std::lround(request.options.get<double>("validation") * sizeOf(places)));
    samples.parts = {{"training", {places.begin(), firstValidation}},
                     {"validation", {firstValidation, places.end()}},
                     {"test", test}};
}

/// Drops the inputs that are constant in the training part, and those that `keep` has no room for.
void chooseInputs(const Request& request, SensorSamples& samples, Result& result) {
    const Examples training = examplesAt(samples, samples.parts.front().places);
    if (training.targets.minCoeff() == training.targets.maxCoeff()) {
        throw request.options.error("target", inQuotes(samples.sensor.target) +
                                                  " is constant in the training rows, so there is nothing to learn");
    }
    const std::vector<SensorInput> all = std::exchange(samples.sensor.inputs, {});
    std::ranges::transform(all, std::back_inserter(samples.candidates), &SensorInput::name);
    samples.ranking = rankedInputsOf(training);
    std::vector<int> kept;
    Texts constant;
    for (const RankedInput& ranked : samples.ranking) {
        if (training.inputs.col(ranked.input).minCoeff() == training.inputs.col(ranked.input).maxCoeff()) {
            constant.push_back(inQuotes(all[ranked.input].name()));
        } else if (sizeOf(kept) < request.options.find<double>("keep").value_or(infinity)) {
            kept.push_back(ranked.input);
        }
    }
    if (kept.empty()) {
        throw request.options.error("inputs", "every input is constant in the training rows");
    }
    if (!constant.empty()) {
        result.warnings.push_back("left out, as constant in the training rows: " + listed(constant));
    }
    std::ranges::sort(kept);
    std::ranges::transform(kept, std::back_inserter(samples.sensor.inputs), [&all](int input) { return all[input]; });
    samples.values = samples.values(Eigen::all, kept).eval();
}

} // namespace

Examples SensorSamples::scaled(int part) const {
    const Examples plain = examplesAt(*this, parts[part].places);
    return {sensor.scaled(plain.inputs),
            (plain.targets.array() - sensor.targetRange().low) / sensor.targetRange().width()};
}

SensorSamples sensorSamplesOf(const Request& request, Result& result) {
    const std::string target = targetOf(request);
    result.chosen["target"] = target;
    // The sensor is filled in afterwards: GCC 12 frees a nested aggregate twice if a later member throws.
    SensorSamples samples{.history = historyOf(request, target, result.warnings)};
    SoftSensor& sensor = samples.sensor;
    sensor.target = target;
    sensor.unit = targetSourceOf(request).find(target)->unit;
    sensor.inputs = inputsOf(request, target, result);
    sensor.labDelay = static_cast<int>(request.options.find<double>("lab_delay").value_or(1));
    sensor.spacing = spacingOf(samples.history);
    sensor.units = unitsBehind(sensor, samples.history.data());
    samples.values = inputValuesOf(request, samples.history, sensor, result.warnings);
    split(request, samples, result);
    chooseInputs(request, samples, result);
    std::vector<int> known = samples.parts[0].places;
    std::ranges::copy(samples.parts[1].places, std::back_inserter(known));
    const Examples calibration = examplesAt(samples, known);
    sensor.lows = sensor.highs = Vector(sensor.inputCount() + 1);
    sensor.lows << calibration.inputs.colwise().minCoeff().transpose(), calibration.targets.minCoeff();
    sensor.highs << calibration.inputs.colwise().maxCoeff().transpose(), calibration.targets.maxCoeff();
    if (!(sensor.highs - sensor.lows).allFinite()) {
        throw request.options.error("data", "the readings are too large to be scaled");
    }
    sensor.linear = linearFitOf(calibration);
    if (request.options.get<std::string>("extrapolate") == "linear") {
        sensor.fade = usualFade;
    }
    return samples;
}

} // namespace retort
