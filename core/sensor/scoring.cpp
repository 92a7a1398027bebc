#include "sensor/scoring.h"

namespace retort {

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

Accuracy accuracyOf(const Vector& predicted, const Vector& measured, const std::vector<int>& indices) {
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
