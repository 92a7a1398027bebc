#include "dynamics/reduction/validation.h"

#include "dynamics/steady/steady_solver.h"
#include "support/parallel.h"
#include "support/text.h"

#include <ctime>

namespace retort {
namespace {

/// An error above this fraction of the output's standard deviation gives a warning.
constexpr double poorRelativeError = 0.05;

/// The processor time of this thread, which other jobs do not affect.
double threadSeconds() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

struct MeanSquares {
    double error = 0;
    double variance = 0;

    void add(const std::vector<double>& full, const std::vector<double>& reduced, double weight) {
        const Vector truth = toVector(full);
        error += weight * (toVector(reduced) - truth).squaredNorm() / sizeOf(full);
        variance += weight * (truth.array() - truth.mean()).square().mean();
    }
};

void measureErrors(ReductionValidation& validation, const ReductionProblem& problem, const ReducedModel& reduced) {
    const std::vector<std::vector<double>>& full = validation.fullRun.atTimes.outputs;
    const std::vector<std::vector<double>>& small = validation.reducedRun.atTimes.outputs;
    MeanSquares ofOutput;
    ofOutput.add(full[problem.output], small[validation.reducedOutput], 1);
    validation.error = std::sqrt(ofOutput.error);
    validation.deviation = std::sqrt(ofOutput.variance);
    std::map<std::string, int> indices;
    for (const Variable& output : validation.reduced.model->outputs()) {
        indices.emplace(output.name, sizeOf(indices));
    }
    for (int i = 0; i < sizeOf(reduced.groups); ++i) {
        const StateGroup& group = reduced.groups[i];
        MeanSquares own;
        for (int j = 0; j < sizeOf(group.states); ++j) {
            own.add(full[group.states[j]], small[indices.at(problem.full.model->states()[group.states[j]].name)],
                    group.weights[j]);
        }
        validation.groupErrors[i] = own.variance > 0 ? std::sqrt(own.error / own.variance) : notANumber;
    }
    const std::string name = inQuotes(problem.full.model->outputs()[problem.output].name);
    if (!(validation.deviation > 1e-6 * toVector(full[problem.output]).cwiseAbs().maxCoeff())) {
        validation.warnings.emplace_back(
            "no-excitation",
            name + " hardly changes under this forcing, so its error says little of the reduced model");
    } else if (!(validation.error <= poorRelativeError * validation.deviation)) {
        validation.warnings.emplace_back(
            "poor-reduction",
            "the reduced model is poor: its error in " + name + " is " +
                percent(validation.error / validation.deviation, 2) +
                " of that output's standard deviation; try more modes or segments, or another choice of 'slow'");
    }
}

/// A run may not show a mode that grows slowly, so the stability of a steady state is compared too.
void compareStability(ReductionValidation& validation, const ReductionProblem& problem, const ReducedModel& reduced) {
    Setting middle = problem.full.setting;
    middle.initial = toValues(reduced.reduction.meanState);
    Setting small = validation.reduced.setting;
    for (const auto& [index, range, isManipulated] : problem.forcing.parameters) {
        middle.parameters[index] = small.parameters[index] = range.at(0.5);
    }
    SteadySystem full(*problem.full.model, middle, {});
    const std::optional<Vector> steadyState = SteadySolver(full).relax(full.start());
    if (!steadyState) {
        return;
    }
    full.moveTo(*steadyState);
    const Vector amplitudes = reduced.reduction.amplitudesOf(full.states());
    for (int i = 0, mode = 0; i < sizeOf(small.initial); ++i) {
        const int same = indexOfName(problem.full.model->states(), validation.reduced.model->states()[i].name);
        small.initial[i] = same >= 0 ? full.states()[same] : amplitudes[mode++];
    }
    SteadySystem system(*validation.reduced.model, small, {});
    const std::optional<Vector> counterpart = SteadySolver(system).newton(system.start());
    system.moveTo(counterpart.value_or(system.start()));
    const bool isStable = full.leadingSpectrum().unstableCount() == 0;
    if (isStable != (system.spectrum().unstableCount() == 0)) {
        validation.warnings.emplace_back(
            "stability-differs", isStable ? "in the middle of the forcing's range, the reduced model is unstable at a "
                                            "stable steady state of the full one; try other 'modes' or 'slow'"
                                          : "in the middle of the forcing's range, the reduced model is stable at an "
                                            "unstable steady state of the full one");
    }
}

} // namespace

ReductionValidation validateReducedModel(const ReductionProblem& problem, const ReducedModel& reduced,
                                         const Monitor& monitor) {
    const int first = problem.trainingSegments();
    SimulationOptions options = problem.forcing.runThrough(first, problem.segments - first);
    ReductionValidation validation{compileReducedModel(problem, reduced, reduced.lastState, true), options.drives};
    validation.reducedOutput =
        indexOfName(validation.reduced.model->outputs(), problem.full.model->outputs()[problem.output].name);
    validation.groupErrors.assign(reduced.groups.size(), notANumber);
    Setting full = reduced.forced.setting;
    full.initial = reduced.lastState;

    const double start = threadSeconds();
    validation.fullRun = simulate(*reduced.forced.model, full, options, partOf(monitor, 0.4, 0.8));
    const double between = threadSeconds();
    options.mostSteps = 20 * validation.fullRun.steps + 10'000;
    validation.reducedRun =
        simulate(*validation.reduced.model, validation.reduced.setting, options, partOf(monitor, 0.8, 1));
    const double speedUp = (between - start) / (threadSeconds() - between);
    monitor.throwIfCancelled();

    if (validation.reducedRun.failure) {
        validation.warnings.emplace_back("unstable-reduction",
                                         "the reduced model is unstable or undefined under the test forcing; " +
                                             validation.reducedRun.failure->message);
    } else if (!validation.fullRun.failure) {
        validation.speedUp = speedUp;
        measureErrors(validation, request, reduced);
        compareStability(validation, request, reduced);
    }
    return validation;
}

} // namespace retort
