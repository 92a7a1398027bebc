#include "estimation/sensor_survey.h"

#include "support/parallel.h"

namespace retort {

std::optional<Diagnostic> SensorSurvey::simulateUntil(double until, const Monitor& monitor) {
    RunSensitivities found = runSensitivitiesOf(observed, until, monitor);
    if (!found.failure) {
        horizon = until;
        sensitivities = found.sensitivities;
        run = found;
    }
    return found.failure;
}

SensorMerit SensorSurvey::meritWith(int added, const Observability* known) const {
    std::vector<int> sensors = measured;
    if (added >= 0) {
        sensors.push_back(added);
    }
    return {added, known != nullptr ? *known : observabilityOf(linear.withSensors(sensors)),
            run ? runObservabilityOf(*run, sensors) : RunObservability(),
            informationOf(sensitivities, deviations, sensors)};
}

std::vector<SensorMerit> SensorSurvey::rankedCandidates(const Observability& present, const Monitor& monitor) const {
    const Observability* known = present.unobservable.empty() ? &present : nullptr;
    std::vector<SensorMerit> merits(observed.sensorCount() - sizeOf(measured));
    const auto assess = [&](int index, const Monitor&) { merits[index] = meritWith(sizeOf(measured) + index, known); };
    if (!forEachInParallel(sizeOf(merits), monitor, assess)) {
        throw Cancelled();
    }
    // Candidates that differ only by rounding keep the model's order.
    std::ranges::stable_sort(merits, std::greater(), [](const SensorMerit& merit) {
        return std::tuple(merit.bestRank(), merit.observability.isDetectable, std::round(1e6 * merit.information.bits));
    });
    return merits;
}

std::vector<LocalObservability> SensorSurvey::alongRun(const Monitor& monitor) const {
    std::vector<LocalObservability> points(run->times.size());
    const auto assess = [&](int k, const Monitor&) {
        const ScaledModel local =
            linearModelAt(observed, {run->times[k], run->states[k], observed.setting.parameters}).withSensors(measured);
        const Observability observability = observabilityOf(local);
        const Information information =
            informationOf(linearSensitivitiesOf(local, horizonOf(local.a)), deviations, measured);
        points[k] = {static_cast<double>(observability.rank()), observability.isDetectable,
                     information.remainingDeviations.maxCoeff()};
    };
    if (!forEachInParallel(sizeOf(points), monitor, assess)) {
        throw Cancelled();
    }
    return points;
}

} // namespace retort
