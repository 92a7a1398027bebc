#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "analyses/sensor/sensor_samples.h"
#include "sensor/training.h"
#include "support/text.h"

#include <array>
#include <utility>

namespace retort {
namespace {

constexpr double poorR2 = 0.6;

Figure trainingFigure(const SoftSensor& sensor, const TrainingStarts& starts) {
    const double scale = sensor.targetRange().width();
    const auto curve = [scale](const Numbers& errors, Series look) {
        look.x = share(toValues(Vector::LinSpaced(sizeOf(errors), 0, sizeOf(errors) - 1)));
        look.y = share(toValues(scale * toVector(errors)));
        return look;
    };
    const TrainingStart& best = starts[bestStartOf(starts)];
    Panel panel{{.name = "RMSE", .unit = sensor.unit, .isLogarithmic = true}};
    for (const TrainingStart& start : starts) {
        if (&start != &best) {
            panel.series.push_back(
                curve(start.validationErrors, {.label = "other starts", .style = Style::MinorCurve}));
        }
    }
    panel.series.push_back(curve(best.trainingErrors, {.label = "training", .style = Style::Rival, .colour = 1}));
    panel.series.push_back(curve(best.validationErrors, {.label = "validation"}));
    panel.series.push_back({.label = "kept",
                            .style = Style::StableState,
                            .x = share({static_cast<double>(best.bestEpoch)}),
                            .y = share({scale * best.bestError()})});
    return {"training", "Training curves", {.name = "epoch", .isWhole = true}, {panel}};
}

void addTraining(Result& result, const SoftSensor& sensor, const TrainingStarts& starts) {
    constexpr std::array ends{"cancelled", "validation", "converged", "epochs"};
    const double scale = sensor.targetRange().width();
    result.figures.push_back(trainingFigure(sensor, starts));
    result.tables.push_back(
        {"starts",
         {{"start", "", *counting(sizeOf(starts))},
          columnOf("regularisation", "", starts, &TrainingStart::regularisation),
          columnOf("kept_epoch", "", starts, &TrainingStart::bestEpoch),
          columnOf("training_rmse", sensor.unit, starts,
                   [scale](const TrainingStart& one) { return scale * one.trainingErrors[one.bestEpoch]; }),
          columnOf("validation_rmse", sensor.unit, starts,
                   [scale](const TrainingStart& one) { return scale * one.bestError(); }),
          columnOf<Texts>("ended_by", "", starts,
                          [&ends](const TrainingStart& one) { return ends.at(static_cast<int>(one.end)); })}});
    if (std::ranges::count(starts, TrainingEnd::Running, &TrainingStart::end) > 0) {
        result.failure = {{}, "the training was cancelled; this is the best network until then"};
    } else if (starts[bestStartOf(starts)].end == TrainingEnd::Epochs) {
        result.findings.emplace_back(
            "The best start was still improving at its last epoch; more 'epochs' may gain a little.");
    }
}

/// The ranking is linear. Beside it stands how much the network misses each input, which need not be.
void addInputRanking(Result& result, const SensorSamples& samples) {
    const SoftSensor& sensor = samples.sensor;
    Examples validation = samples.scaled(1);
    const Vector means = samples.scaled(0).inputs.colwise().mean();
    const auto error = [&] {
        return sensor.targetRange().width() * (sensor.network(validation.inputs) - validation.targets).norm() /
               std::sqrt(validation.count());
    };
    const double whole = error();
    std::map<std::string, double> losses;
    for (int i = 0; i < sensor.inputCount(); ++i) {
        const Vector kept = validation.inputs.col(i);
        validation.inputs.col(i).setConstant(means[i]);
        losses[sensor.inputs[i].name()] = error() - whole;
        validation.inputs.col(i) = kept;
    }
    const Column names = columnOf<Texts>("input", "", samples.ranking,
                                         [&samples](const RankedInput& one) { return samples.candidates[one.input]; });
    const auto& texts = std::get<Texts>(names.cells);
    double before = 0;
    const Column gains = columnOf("r2_gained", "", samples.ranking,
                                  [&before](const RankedInput& one) { return one.r2 - std::exchange(before, one.r2); });
    result.tables.push_back(
        {"ranking",
         {names, columnOf("correlation", "", samples.ranking, &RankedInput::correlation), gains,
          columnOf("r2_cumulative", "", samples.ranking, &RankedInput::r2),
          columnOf<Flags>("used", "", texts, [&losses](const std::string& name) { return losses.contains(name); }),
          columnOf("rmse_added_without", sensor.unit, texts, [&losses](const std::string& name) {
              return losses.contains(name) ? losses.at(name) : notANumber;
          })}});
    result.figures.push_back(
        rankingFigure("ranking", "Input ranking", {"R² gained in turn"}, texts, *gains.numbers(), sensor.inputCount()));
}

void addSampleWords(Result& result, const SensorSamples& samples, const Options& options) {
    const int training = sizeOf(samples.parts[0].places);
    const int validation = sizeOf(samples.parts[1].places);
    result.values.insert(result.values.end(), {{"training_samples", static_cast<double>(training)},
                                               {"validation_samples", static_cast<double>(validation)},
                                               {"outliers", static_cast<double>(samples.outliers.size())}});
    result.findings.insert(
        result.findings.begin(),
        {"In the order of time, " + counted(training, "sample") + " train the network, " +
             counted(validation, "stops", "stop") + " it, and " +
             counted(sizeOf(samples.parts[2].places), "tests", "test") + " it" +
             (samples.outliers.empty()
                  ? ""
                  : "; " + counted(sizeOf(samples.outliers), "outlier is", "outliers are") + " left out") +
             ".",
         inputsText(samples.sensor)});
    if (std::get<double>(result.values[indexOfName(result.values, "network_r2")].value) < poorR2 &&
        options.get<NumberList>("lags").size() == 1) {
        result.findings.emplace_back("A plant answers late. Earlier readings, in 'lags', and the last measured value, "
                                     "through 'lab_delay', often help most.");
    }
    if (!options.has("lab_delay")) {
        result.findings.emplace_back("Without 'lab_delay', persistence repeats the previous sample, which a slow "
                                     "laboratory would not yet know.");
    }
    if (training < samples.sensor.network.weights.size()) {
        result.warnings.push_back("the network has " + counted(samples.sensor.network.weights.size(), "weight") +
                                  " and only " + counted(training, "training sample") +
                                  "; take fewer inputs or neurons");
    }
}

void offerToKeep(Result& result, const SoftSensor& sensor, const Options& options) {
    OptionValues saved = optionsOfSensor(sensor);
    saved["sensor.trained_on"] = options.get<std::string>("data");
    if (const std::optional<NamedTexts> formulas = options.find<NamedTexts>("derive")) {
        saved["derive"] = *formulas;
    }
    std::string text = "# Add this to a project file, with `data`, and `lab` if the target is not in "
                       "it.\n[[analysis]]\nname = \"saved-sensor\"\nkind = \"apply_sensor\"\n";
    for (const auto& [key, value] : saved) {
        text += key + " = " + toToml(value) + "\n";
    }
    for (const char* source : {"data", "lab"}) {
        if (const std::optional<std::string> name = options.find<std::string>(source)) {
            saved[source] = *name;
        }
    }
    result.actions.push_back(
        {.label = "Save the sensor in the project", .options = saved, .addedKind = "apply_sensor"});
    addExports(result, sensor);
    result.files.push_back({"sensor.toml", text});
}

TrainingPlan planOf(const Options& options, int inputs) {
    const auto whole = [&options](const char* name) { return static_cast<int>(options.get<double>(name)); };
    if (Network::weightCount(inputs, whole("hidden")) > mostSensorWeights) {
        throw options.error("hidden", counted(inputs, "input") + " and " + counted(whole("hidden"), "neuron") +
                                          " exceed the limit of " + counted(mostSensorWeights, "weight") +
                                          "; lower 'hidden', or set 'keep'");
    }
    return {activationNamed(options.get<std::string>("activation")),
            whole("hidden"),
            whole("starts"),
            whole("epochs"),
            options.find<double>("regularisation"),
            static_cast<std::uint64_t>(options.get<double>("seed"))};
}

Result runSoftSensor(const Request& request) {
    Result result{.linkage = Linkage{.tiles = {"trend", "parity", "training", "scores"}}};
    SensorSamples samples = sensorSamplesOf(request, result);
    const auto resultWith = [&samples](Result partial, const TrainingStarts& starts) {
        samples.sensor.network = starts[bestStartOf(starts)].best;
        addTrial(partial, {samples.sensor, samples.history, samples.values, samples.parts, samples.outliers});
        addTraining(partial, samples.sensor, starts);
        return partial;
    };
    const auto watch = [&](const TrainingStarts& starts) {
        const long running = std::ranges::count(starts, TrainingEnd::Running, &TrainingStart::end);
        request.publish({.summary = "Training: " + std::to_string(running) + " of " + counted(sizeOf(starts), "start") +
                                    " still running…",
                         .figures = resultWith({}, starts).figures,
                         .linkage = result.linkage,
                         .chosen = result.chosen});
    };
    const TrainingStarts starts =
        trainNetworks(samples.scaled(0), samples.scaled(1), planOf(request.options, samples.sensor.inputCount()),
                      request.monitor, request.publish ? watch : std::function<void(const TrainingStarts&)>());
    result = resultWith(std::move(result), starts);
    addInputRanking(result, samples);
    addSampleWords(result, samples, request.options);
    offerToKeep(result, samples.sensor, request.options);
    return result;
}

} // namespace

AnalysisKind softSensorKind() {
    return {
        .name = "soft_sensor",
        .title = "Soft sensor",
        .help = "Trains a neural network to predict what is rarely measured, and tests it beside a linear fit and "
                "persistence.",
        .options =
            {dataOption(),
             labOption(),
             {.name = "target",
              .type = item::column,
              .help = "What is to be predicted. Rows without it are no samples.",
              .automatic = "the last column",
              .group = OptionGroup::Data},
             {.name = "inputs",
              .type = listOf(item::numericColumn),
              .help = "The process readings that it is predicted from.",
              .automatic = "all other numbers but the time, row counters and what is derived from the target",
              .group = OptionGroup::Data},
             {.name = "derive",
              .label = "formulas",
              .type = tableOf(NameSource::NewColumns, item::formula),
              .help = "Further inputs, as formulas over the columns, such as a reflux ratio.",
              .automatic = "none"},
             {.name = "lags",
              .label = "lags (rows)",
              .type = listOf(item::number),
              .help = "Each input is taken so many rows ago.",
              .fallback = NumberList{0},
              .unit = "rows",
              .limits = {0, longestLag}},
             {.name = "lab_delay",
              .label = "lab delay (rows)",
              .type = item::wholeNumber,
              .help = "Adds as an input the last measured target that is at least this old.",
              .automatic = "not an input",
              .unit = "rows",
              .limits = {1, longestLag}},
             {.name = "outliers",
              .help = "Before the test rows, leave out samples that lie so many robust standard deviations from the "
                      "median or from a linear fit.",
              .automatic = "all stay",
              .limits = {1, 1e6}},
             {.name = "keep",
              .type = item::wholeNumber,
              .help = "Use only so many inputs, from the top of the ranking.",
              .automatic = "all inputs",
              .limits = {1, mostSensorInputs}},
             {.name = "hidden",
              .type = item::wholeNumber,
              .help = "The neurons of the hidden layer.",
              .fallback = 4.0,
              .limits = {1, 100}},
             {.name = "activation",
              .type = item::choice,
              .help = "Their function. The output is linear.",
              .fallback = std::string("tanh"),
              .words = activationWords()},
             {.name = "extrapolate",
              .type = item::choice,
              .help = "Beyond the training range, the linear fit takes over by degrees, or the network goes on alone.",
              .fallback = std::string("linear"),
              .words = {"linear", "network"}},
             {.name = "test_from",
              .label = "test from row",
              .type = item::wholeNumber,
              .help = "The first row of the test part, which takes all later ones too.",
              .automatic = "the last fifth of the samples",
              .limits = {1, 1e9}},
             {.name = "validation",
              .help =
                  "The last share of the samples before the test part. It stops the training and chooses the start.",
              .fallback = 0.2,
              .limits = {0.05, 0.6},
              .group = OptionGroup::Advanced},
             {.name = "regularisation",
              .help = "The price of the squared weights, beside the mean square error over the target's variance.",
              .automatic = "another for each start",
              .limits = {0, 1e6},
              .group = OptionGroup::Advanced},
             {.name = "starts",
              .type = item::wholeNumber,
              .help = "Networks that are trained from different random weights.",
              .fallback = 8.0,
              .limits = {1, 200},
              .group = OptionGroup::Advanced},
             {.name = "epochs",
              .type = item::wholeNumber,
              .help = "The most steps of each.",
              .fallback = 200.0,
              .limits = {1, 100'000},
              .group = OptionGroup::Advanced},
             seedOption()},
        .run = runSoftSensor,
        .model = ModelUse::None};
}

} // namespace retort
