#include "fitting/experiments.h"

#include "support/text.h"

namespace retort {
namespace {

Matrix outputsAtSamples(const Experiments& experiments, const std::vector<BatchResult>& results) {
    Matrix predictions(experiments.observed.rows(), experiments.observed.cols());
    for (int i = 0; i < predictions.rows(); ++i) {
        predictions.row(i) = results[experiments.origins[i].batch].outputs.row(experiments.origins[i].time);
    }
    return predictions;
}

} // namespace

void Experiments::runNominal(const Monitor& monitor, Warnings& warnings) {
    const std::vector<BatchResult> results = runStudy(study, {}, monitor);
    monitor.throwIfCancelled();
    nominal = outputsAtSamples(*this, results);
    const auto failed = std::ranges::find_if(results, [](const BatchResult& run) { return run.failure.has_value(); });
    const Diagnostic cause =
        failed == results.end() ? Diagnostic{{}, "not-finite", "an output has no value"} : *failed->failure;
    const long measured = measurementCount();
    observed = nominal.array().isNaN().select(notANumber, observed);
    if (measurementCount() == 0) {
        throw InputError(cause.place, cause.kind, "the model predicts none of the measurements: " + cause.message);
    }
    if (const long lost = measured - measurementCount(); lost > 0) {
        warnings.emplace_back("measurements-not-predicted",
                              "the model cannot predict " +
                                  counted(lost, "measurement, which is", "measurements, which are") +
                                  " left out: " + cause.message);
    }
}

Matrix Experiments::predicted(const Variation& variation, const Monitor& monitor) const {
    const std::vector<BatchResult> results = runStudy(study, variation, monitor);
    monitor.throwIfCancelled();
    return outputsAtSamples(*this, results);
}

std::vector<bool> Experiments::continuesRun() const {
    std::vector<bool> continues(origins.size());
    std::transform(origins.begin(), origins.end(), continues.begin(), [](Origin origin) { return origin.time > 0; });
    return continues;
}

} // namespace retort
