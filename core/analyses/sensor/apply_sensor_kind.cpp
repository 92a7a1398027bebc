#include "analyses/sensor/sensor_parts.h"
#include "support/text.h"

namespace retort {
namespace {

/// Reads the saved sensor from its options. Throws InputError.
SoftSensor sensorOf(const Options& options) {
    const auto numbers = [&options](const std::string& key) {
        return toVector(options.get<NumberList>("sensor." + key));
    };
    const auto& columns = options.get<NameList>("sensor.columns");
    const int count = sizeOf(columns);
    SoftSensor sensor{
        .target = options.get<std::string>("sensor.target"),
        .unit = options.get<std::string>("sensor.unit"),
        .labDelay = static_cast<int>(options.get<double>("sensor.lab_delay")),
        .spacing = options.get<double>("sensor.spacing"),
        .lows = numbers("low"),
        .highs = numbers("high"),
        .network = {activationNamed(options.get<std::string>("sensor.activation")), count, numbers("weights")},
        .linear = numbers("linear"),
        .fade = options.find<double>("sensor.fade")};
    const auto require = [&options](bool holds, const std::string& key, const std::string& what) {
        if (!holds) {
            throw options.error("sensor." + key, "damaged-sensor",
                                "the saved sensor is damaged: " + inQuotes("sensor." + key) + " must hold " + what);
        }
    };
    const Vector lags = numbers("lags");
    require(count > 0 && count <= mostSensorInputs, "columns", "from 1 to " + counted(mostSensorInputs, "name"));
    require(lags.size() == count && lags == Vector(lags.array().round()), "lags", "a whole number for each column");
    require(sensor.lows.size() == count + 1, "low", counted(count + 1, "number"));
    require(sensor.highs.size() == count + 1 && (sensor.highs.array() > sensor.lows.array()).all(), "high",
            "a number above each of 'sensor.low'");
    require(sensor.linear.size() == count + 1, "linear", counted(count + 1, "number"));
    const Eigen::Index weights = sensor.network.weights.size();
    require(weights > 1 && weights <= mostSensorWeights &&
                weights == Network::weightCount(count, sensor.network.neuronCount()),
            "weights",
            counted(count + 2, "number") + " for each neuron and one more, at most " +
                std::to_string(mostSensorWeights));
    for (int i = 0; i < count; ++i) {
        require(columns[i] != sensor.target || lags[i] > 0, "lags", "at least 1 for the target");
        sensor.inputs.push_back({columns[i], static_cast<int>(lags[i])});
    }
    return sensor;
}

void requireInputs(const Request& request, const ProcessHistory& history, const SoftSensor& sensor,
                   Warnings& warnings) {
    const Dataset& data = history.data();
    for (const SensorInput& input : sensor.inputs) {
        const SharedColumn column = data.find(input.column);
        if (input.column == sensor.target && !history.targets().array().isFinite().any()) {
            throw request.options.error("data", "missing-target",
                                        "the sensor needs the last measured " + inQuotes(sensor.target) +
                                            ", and the data has none; choose the laboratory's samples in 'lab'");
        }
        if (input.column != sensor.target && (!column || !column->isQuantity())) {
            throw request.options.error("data", "unknown-column",
                                        "the sensor needs a column of numbers named " + inQuotes(input.column) +
                                            ", which " + inQuotes(data.name) +
                                            " does not have; a formula can give one that name");
        }
    }
    const double ratio = spacingOf(history) / sensor.spacing;
    if (std::ranges::max(sensor.inputs, {}, &SensorInput::lag).lag > 0 && std::isfinite(ratio) && ratio > 0 &&
        std::abs(ratio - 1) > 0.1) {
        warnings.emplace_back(
            "sampling-interval",
            "these rows are " + briefNumber(ratio, 3) +
                " times as far apart as those of the training, so the lags span other times; resample the data");
    }
}

Result applySensor(const Request& request) {
    const SoftSensor sensor = sensorOf(request.options);
    Result result{.summary = "This is a trained sensor for " + sensor.target + ". Choose data to apply it to.",
                  .findings = {inputsText(sensor)},
                  .linkage = Linkage{.tiles = {"trend"}}};
    addExports(result, sensor);
    if (!request.data.contains("data")) {
        return result;
    }
    ProcessHistory history = historyOf(request, sensor.target, result.warnings);
    requireInputs(request, history, sensor, result.warnings);
    const std::string dataName = history.data().name;
    SensorSamples samples{sensor, std::move(history)};
    readInputValues(request, samples, result.warnings);
    if (!samples.values.rowwise().sum().array().isFinite().any()) {
        throw request.options.error("data", "too-little-data",
                                    "no row of " + inQuotes(dataName) +
                                        " has all the sensor's inputs at all their lags");
    }
    if (const std::vector<int> measured = samples.completeIndices(); !measured.empty()) {
        samples.parts = {{"measured", measured}};
        result.linkage->tiles = {"trend", "", "parity", "scores"};
    }
    addEvaluation(result, samples);
    if (!samples.parts.empty() && dataName == request.options.get<std::string>("sensor.trained_on")) {
        result.warnings.emplace_back("training-data", "the sensor was trained on " + inQuotes(dataName) +
                                                          ", so these scores are optimistic; choose new data");
    }
    return result;
}

/// The training writes these, so the form does not show them.
OptionSpec savedOption(const std::string& key, std::string label, OptionType type, std::string help,
                       Range limits = {}) {
    return {.name = "sensor." + key,
            .label = std::move(label),
            .type = type,
            .help = std::move(help),
            .limits = limits,
            .control = OptionControl::None};
}

} // namespace

OptionValues optionsOfSensor(const SoftSensor& sensor) {
    NameList columns(sensor.inputs.size());
    NumberList lags(sensor.inputs.size());
    std::ranges::transform(sensor.inputs, columns.begin(), &SensorInput::column);
    std::ranges::transform(sensor.inputs, lags.begin(), &SensorInput::lag);
    OptionValues saved{{"sensor.target", sensor.target},
                       {"sensor.unit", sensor.unit},
                       {"sensor.columns", columns},
                       {"sensor.lags", lags},
                       {"sensor.lab_delay", static_cast<double>(sensor.labDelay)},
                       {"sensor.spacing", sensor.spacing},
                       {"sensor.low", toValues(sensor.lows)},
                       {"sensor.high", toValues(sensor.highs)},
                       {"sensor.activation", activationWords().at(static_cast<int>(sensor.network.activation))},
                       {"sensor.weights", toValues(sensor.network.weights)},
                       {"sensor.linear", toValues(sensor.linear)}};
    if (sensor.fade) {
        saved["sensor.fade"] = *sensor.fade;
    }
    if (!sensor.units.empty()) {
        saved["sensor.units"] = sensor.units;
    }
    return saved;
}

AnalysisKind applySensorKind() {
    OptionSpec activation =
        savedOption("activation", "Activation", item::choice, "The hidden neurons use this function.");
    activation.words = activationWords();
    OptionSpec unit = savedOption("unit", "Target unit", item::text, "The target has this unit.");
    OptionSpec origin = savedOption("trained_on", "Training data", item::text, "The sensor was trained on this data.");
    origin.role = OptionRole::RecallsData;
    OptionSpec fade =
        savedOption("fade", "Blending distance", item::number,
                    "The linear fit alone predicts once an input exceeds its range by this fraction.", {1e-6, 1e6});
    fade.automatic = "the network extrapolates";
    OptionSpec units = savedOption("units", "Input units", tableOf(NameSource::NumericColumns, item::text),
                                   "New data is converted to these units of the training data.");
    units.automatic = "not known";
    unit.fallback = origin.fallback = std::string();

    return {
        .name = "apply_sensor",
        .title = "Saved soft sensor",
        .help = "Applies a trained soft sensor to data. A `soft_sensor` analysis writes this entry.",
        .options = {optionalSpec("data", "Data", item::data, "none", "The sensor is applied to this process data.",
                                 OptionGroup::Data),
                    labOption(), derivedInputsOption(),
                    savedOption("target", "Target", item::text, "The sensor predicts this quantity."), unit, origin,
                    savedOption("columns", "Input columns", listOf(item::text),
                                "Each input reads one column. The target's own stands for its last measured value."),
                    savedOption("lags", "Lags", listOf(item::number), "Each input is delayed by this many rows.",
                                {0, longestLag}),
                    savedOption("lab_delay", "Laboratory delay", item::wholeNumber,
                                "Persistence repeats the value that is this many rows old.", {1, longestLag}),
                    savedOption("spacing", "Sampling interval", item::number,
                                "The training rows were this far apart, in seconds if known. It is 0 without times.",
                                {0, infinity}),
                    savedOption("low", "Lower limits", listOf(item::number),
                                "These are the least training values of each input, and then of the target."),
                    savedOption("high", "Upper limits", listOf(item::number),
                                "These are the greatest training values of each input, and then of the target."),
                    activation,
                    savedOption("weights", "Weights", listOf(item::number),
                                "Each hidden neuron, and then the output, has its weights and its bias here."),
                    savedOption("linear", "Linear coefficients", listOf(item::number),
                                "These are the coefficients of the linear fit, and then its intercept."),
                    fade, units},
        .run = applySensor,
        .check = [](const Request& request) { sensorOf(request.options); },
        .model = ModelUse::None,
        .isInMenu = false};
}

} // namespace retort
