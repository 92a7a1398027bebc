#include "sensor/samples.h"

#include "support/text.h"

#include <utility>

namespace retort {
namespace {

constexpr int fewestSamples = 10;
constexpr double usualTestFraction = 0.2;

RegressionData regressionDataAt(const SensorSamples& samples, const std::vector<int>& indices) {
    return {samples.values(indices, Eigen::all), samples.history.targets()(indices)};
}

/// The index at which the test part starts.
int testStartOf(const SamplingPlan& plan, const ProcessHistory& history, const std::vector<int>& indices,
                Warnings& warnings) {
    const std::optional<double> row = plan.firstTestRow;
    if (!row) {
        return indices[static_cast<int>((1 - usualTestFraction) * sizeOf(indices))];
    }
    const auto start = std::ranges::find(history.rows(), static_cast<int>(*row) - 1) - history.rows().begin();
    if (start > indices.back()) {
        throw InputError(plan.placeOf("test_from"), "out-of-range",
                         "there is no sample to test on from row " + briefNumber(*row, 10) +
                             " on; the last is in row " + std::to_string(history.rows()[indices.back()] + 1));
    }
    if (!std::ranges::is_sorted(history.rows())) {
        warnings.emplace_back("unordered-rows", "the rows are not in time order; the test part is row " +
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

void requireEnough(const SamplingPlan& plan, const SensorSamples& samples, int count, const std::string& where) {
    if (count < fewestSamples) {
        throw InputError(plan.placeOf("data"), "too-little-data",
                         "a soft sensor needs " + counted(fewestSamples, "sample") + where + " with " +
                             inQuotes(samples.sensor.target) + " and all inputs, and there are " +
                             std::to_string(count) + "; the target has " +
                             counted(samples.history.targets().array().isFinite().count(), "value") + ", and " +
                             scarcestInputText(samples));
    }
}

void removeOutliers(const SamplingPlan& plan, SensorSamples& samples, std::vector<int>& indices, Warnings& warnings) {
    const std::optional<double> distance = plan.outlierDistance;
    const std::vector<bool> isOutlier =
        outliersOf(regressionDataAt(samples, indices), distance.value_or(usualOutlierDistance));
    const long count = std::ranges::count(isOutlier, true);
    const bool areFew = count <= sizeOf(indices) / 10;
    if (!distance) {
        samples.suspectCount = areFew ? static_cast<int>(count) : 0;
        return;
    }
    std::vector<int> kept;
    for (int i = 0; i < sizeOf(indices); ++i) {
        (isOutlier[i] ? samples.outliers : kept).push_back(indices[i]);
    }
    if (!areFew) {
        warnings.emplace_back("many-outliers",
                              percent(static_cast<double>(count) / sizeOf(indices), 2) +
                                  " of the samples count as outliers; they may be another operating regime, "
                                  "which the sensor then does not learn");
    }
    indices = std::move(kept);
}

void splitByTime(const SamplingPlan& plan, SensorSamples& samples, Warnings& warnings) {
    std::vector<int> indices = samples.completeIndices();
    requireEnough(plan, samples, sizeOf(indices), "");
    if (const long lost = samples.history.targets().array().isFinite().count() - sizeOf(indices);
        5 * lost > sizeOf(indices)) {
        warnings.emplace_back("incomplete-samples", counted(lost, "sample") +
                                                        " lack an input or its history, and are left out; " +
                                                        scarcestInputText(samples));
    }
    const auto firstTest = std::ranges::lower_bound(indices, testStartOf(plan, samples.history, indices, warnings));
    const std::vector<int> test(firstTest, indices.end());
    indices.erase(firstTest, indices.end());
    requireEnough(plan, samples, sizeOf(indices), " before the test rows");
    removeOutliers(plan, samples, indices, warnings);
    requireEnough(plan, samples, sizeOf(indices), " other than outliers");
    const auto firstValidation = indices.end() - std::max(1L, std::lround(plan.validationFraction * sizeOf(indices)));
    samples.parts = {{"training", {indices.begin(), firstValidation}},
                     {"validation", {firstValidation, indices.end()}},
                     {"test", test}};
}

/// Drops the inputs that are constant in the training part, and keeps the best `mostInputs` of the others.
void chooseInputs(const SamplingPlan& plan, SensorSamples& samples, Warnings& warnings) {
    const RegressionData training = regressionDataAt(samples, samples.parts.front().indices);
    if (training.targets.minCoeff() == training.targets.maxCoeff()) {
        throw InputError(plan.placeOf("target"), "constant-target",
                         inQuotes(samples.sensor.target) +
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
        } else if (sizeOf(kept) < plan.mostInputs) {
            kept.push_back(ranked.input);
        }
    }
    if (kept.empty()) {
        throw InputError(plan.placeOf("inputs"), "constant-input", "every input is constant in the training rows");
    }
    if (!constant.empty()) {
        warnings.emplace_back("constant-input",
                              "these inputs are constant in the training rows, and are left out: " + listed(constant));
    }
    std::ranges::sort(kept);
    std::ranges::transform(kept, std::back_inserter(samples.sensor.inputs), [&all](int input) { return all[input]; });
    samples.values = samples.values(Eigen::all, kept).eval();
}

} // namespace

RegressionData SensorSamples::scaled(int part) const {
    const RegressionData plain = regressionDataAt(*this, parts[part].indices);
    return {sensor.scaled(plain.inputs),
            (plain.targets.array() - sensor.targetRange().low) / sensor.targetRange().width()};
}

std::vector<int> SensorSamples::completeIndices() const {
    std::vector<int> indices;
    for (int index = 0; index < history.size(); ++index) {
        if (std::isfinite(history.targets()[index]) && values.row(index).allFinite()) {
            indices.push_back(index);
        }
    }
    return indices;
}

void prepareForTraining(SensorSamples& samples, const SamplingPlan& plan, Warnings& warnings) {
    SoftSensor& sensor = samples.sensor;
    splitByTime(plan, samples, warnings);
    chooseInputs(plan, samples, warnings);
    std::vector<int> known = samples.parts[0].indices;
    std::ranges::copy(samples.parts[1].indices, std::back_inserter(known));
    const RegressionData calibration = regressionDataAt(samples, known);
    sensor.lows = sensor.highs = Vector(sensor.inputCount() + 1);
    sensor.lows << calibration.inputs.colwise().minCoeff().transpose(), calibration.targets.minCoeff();
    sensor.highs << calibration.inputs.colwise().maxCoeff().transpose(), calibration.targets.maxCoeff();
    if (!(sensor.highs - sensor.lows).allFinite()) {
        throw InputError(plan.placeOf("data"), "not-finite", "the readings are too large to be scaled");
    }
    sensor.linear = linearFitOf(calibration);
}

Predictions predictionsOf(const SensorSamples& samples) {
    const SoftSensor& sensor = samples.sensor;
    Predictions predictions{sensor(samples.values), linearValuesOf(sensor.linear, samples.values),
                            samples.history.lastTargets(sensor.labDelay), Flags(samples.history.size()),
                            Texts(samples.history.size())};
    for (int i = sensor.inputCount() - 1; i >= 0; --i) {
        const std::string name = sensor.inputs[i].name();
        for (int index = 0; index < samples.history.size(); ++index) {
            if (sensor.isOutside(i, samples.values(index, i)) && !std::isnan(predictions.network[index])) {
                predictions.isOutside[index] = true;
                predictions.outsideInputs[index] = name;
            }
        }
    }
    return predictions;
}

PredictionAccuracy accuracyOf(const Vector& predicted, const Vector& measured, const std::vector<int>& indices) {
    std::vector<int> known = indices;
    std::erase_if(known, [&](int index) { return std::isnan(predicted[index] + measured[index]); });
    if (known.empty()) {
        return {};
    }
    const Eigen::ArrayXd truth = measured(known);
    const Eigen::ArrayXd errors = predicted(known).array() - truth;
    const double squares = errors.square().sum();
    return {sizeOf(known), std::sqrt(squares / sizeOf(known)),
            truth.maxCoeff() > truth.minCoeff() ? 1 - squares / (truth - truth.mean()).square().sum() : notANumber,
            100 * (truth != 0).select((errors / truth).abs(), 0).sum() / static_cast<double>((truth != 0).count())};
}

std::map<std::string, double> inputImportanceOf(const SensorSamples& samples) {
    const SoftSensor& sensor = samples.sensor;
    RegressionData validation = samples.scaled(1);
    const Vector means = samples.scaled(0).inputs.colwise().mean();
    const auto error = [&] {
        return sensor.targetRange().width() * (sensor.network(validation.inputs) - validation.targets).norm() /
               std::sqrt(validation.count());
    };
    const double whole = error();
    std::map<std::string, double> rises;
    for (int i = 0; i < sensor.inputCount(); ++i) {
        const Vector kept = validation.inputs.col(i);
        validation.inputs.col(i).setConstant(means[i]);
        rises[sensor.inputs[i].name()] = error() - whole;
        validation.inputs.col(i) = kept;
    }
    return rises;
}

} // namespace retort
