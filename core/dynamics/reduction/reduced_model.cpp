#include "dynamics/reduction/reduced_model.h"

#include "dynamics/steady/steady_solver.h"
#include "support/parallel.h"
#include "support/text.h"

#include <ctime>

namespace retort {
namespace {

/// Unless their number is given, modes are added until they leave out at most this fraction of the energy.
constexpr double energyLeftOut = 1e-6;
constexpr int mostAutomaticModes = 20;
constexpr double leastTotalEnergy = 1e-10;

std::vector<std::string> forcedNamesOf(const ReductionProblem& problem) {
    std::vector<std::string> names;
    names.reserve(problem.forcing.parameters.size());
    for (const FreeParameter& forced : problem.forcing.parameters) {
        names.push_back(problem.full.model->parameters()[forced.index].name);
    }
    return names;
}

Matrix trainingSnapshots(ReducedModel& reduced, const Monitor& monitor) {
    const ReductionProblem& problem = reduced.problem;
    ModelSource source = problem.source;
    source.driven = forcedNamesOf(problem);
    auto& [model, setting] = reduced.forced;
    model = Model::compile(source);
    setting = model->setting(problem.overrides);
    SimulationOptions options = problem.forcing.runThrough(0, problem.trainingSegments());
    options.times.push_back(options.until);
    const Simulation run = simulate(*model, setting, options, partOf(monitor, 0, 0.4));
    monitor.throwIfCancelled();
    if (run.failure) {
        throw InputError(problem.forcingPlace, run.failure->kind,
                         "the full model fails under this forcing: " + run.failure->message);
    }
    Matrix snapshots(problem.full.model->stateCount(), sizeOf(run.atTimes.time));
    for (int i = 0; i < snapshots.rows(); ++i) {
        snapshots.row(i) = toVector(run.atTimes.outputs[i]);
    }
    reduced.lastState = toValues(snapshots.rightCols(1));
    return snapshots.leftCols(snapshots.cols() - 1);
}

std::vector<bool> proposedSlowStates(ReducedModel& reduced, const Vector& mean, const Monitor& monitor) {
    const auto& [model, setting] = reduced.problem.full;
    for (const StateGroup& group : reduced.groups) {
        reduced.timeScales.push_back(timeScaleOf(*model, setting.parameters, spanOf(mean), group));
        monitor.throwIfCancelled();
    }
    reduced.isProposedSlow = proposeSlow(reduced.timeScales, reduced.problem.forcing.hold);
    std::vector<bool> isSlow(model->stateCount());
    for (int i = 0; i < sizeOf(reduced.groups); ++i) {
        for (const int state : reduced.groups[i].states) {
            isSlow[state] = reduced.isProposedSlow[i];
        }
    }
    return isSlow;
}

void chooseModeCount(ReducedModel& reduced) {
    const Vector& energies = reduced.reduction.basis.energies;
    if (energies.size() == 0 || energies.sum() < leastTotalEnergy) {
        throw InputError(reduced.problem.forcingPlace, "no-excitation",
                         "the slow states do not move under this forcing, so there are no modes");
    }
    int count = 1;
    while (count < std::min(sizeOf(energies), mostAutomaticModes) &&
           energies.tail(energies.size() - count).sum() > energyLeftOut * energies.sum()) {
        ++count;
    }
    count = reduced.problem.modeCount.value_or(count);
    if (count > sizeOf(energies)) {
        reduced.warnings.push_back({"too-few-modes", "the snapshots contain only " + counted(sizeOf(energies), "mode") +
                                                         " above the rounding error, so the model has that many"});
    }
    reduced.reduction.modeCount = std::min(count, sizeOf(energies));
}

void warnOfSlowSteadyStates(ReducedModel& reduced) {
    const auto& [model, setting] = reduced.problem.full;
    const double hold = reduced.problem.forcing.hold;
    const std::vector<int>& steady = reduced.reduction.steady;
    double time =
        steady.empty() ? 0 : timeScaleOf(*model, setting.parameters, spanOf(reduced.reduction.meanState), steady);
    for (int i = 0; i < sizeOf(reduced.groups) && time > 0; ++i) {
        const bool isSteady = std::ranges::count(steady, reduced.groups[i].states.front()) > 0;
        time = isSteady && reduced.timeScales[i] < infinity ? std::max(time, reduced.timeScales[i]) : time;
    }
    if (time < 0 || time > hold / settlingsPerHold) {
        const std::string cause = time < 0 || std::isinf(time)
                                      ? "do not settle by themselves"
                                      : "take " + briefNumber(time, 3) +
                                            " to settle, which is not short compared with the hold time of " +
                                            briefNumber(hold);
        reduced.warnings.push_back(
            {"not-quasi-steady", "the quasi-steady states " + cause + "; name more states in 'slow'"});
    }
}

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

void measureErrors(ReductionValidation& test, const ReducedModel& reduced) {
    const ReductionProblem& problem = reduced.problem;
    const std::vector<std::vector<double>>& full = test.fullRun.atTimes.outputs;
    const std::vector<std::vector<double>>& small = test.reducedRun.atTimes.outputs;
    MeanSquares ofOutput;
    ofOutput.add(full[problem.output], small[test.reducedOutput], 1);
    test.error = std::sqrt(ofOutput.error);
    test.deviation = std::sqrt(ofOutput.variance);
    std::map<std::string, int> indices;
    for (const Variable& output : test.reduced.model->outputs()) {
        indices.emplace(output.name, sizeOf(indices));
    }
    for (int i = 0; i < sizeOf(reduced.groups); ++i) {
        const StateGroup& group = reduced.groups[i];
        MeanSquares own;
        for (int j = 0; j < sizeOf(group.states); ++j) {
            own.add(full[group.states[j]], small[indices.at(problem.full.model->states()[group.states[j]].name)],
                    group.weights[j]);
        }
        test.groupErrors[i] = own.variance > 0 ? std::sqrt(own.error / own.variance) : notANumber;
    }
    const std::string name = inQuotes(problem.full.model->outputs()[problem.output].name);
    if (!(test.deviation > 1e-6 * toVector(full[problem.output]).cwiseAbs().maxCoeff())) {
        test.warnings.push_back(
            {"no-excitation",
             name + " hardly changes under this forcing, so its error says little of the reduced model"});
    } else if (!(test.error <= poorRelativeError * test.deviation)) {
        test.warnings.push_back(
            {"poor-reduction",
             "the reduced model is poor: its error in " + name + " is " + percent(test.error / test.deviation, 2) +
                 " of that output's standard deviation; try more modes or segments, or another choice of 'slow'"});
    }
}

/// A run may not show a mode that grows slowly, so the stability of a steady state is compared too.
void compareStability(ReductionValidation& test, const ReducedModel& reduced) {
    const ReductionProblem& problem = reduced.problem;
    Setting middle = problem.full.setting;
    middle.initial = toValues(reduced.reduction.meanState);
    Setting small = test.reduced.setting;
    for (const auto& [index, range, isManipulated] : problem.forcing.parameters) {
        middle.parameters[index] = small.parameters[index] = range.at(0.5);
    }
    SteadySystem full(*problem.full.model, middle, {});
    const std::optional<Vector> steadyState = SteadySolver(full).pseudoTransient(full.start());
    if (!steadyState) {
        return;
    }
    full.moveTo(*steadyState);
    const Vector amplitudes = reduced.reduction.amplitudesOf(full.states());
    for (int i = 0, mode = 0; i < sizeOf(small.initial); ++i) {
        const int same = indexOfName(problem.full.model->states(), test.reduced.model->states()[i].name);
        small.initial[i] = same >= 0 ? full.states()[same] : amplitudes[mode++];
    }
    SteadySystem system(*test.reduced.model, small, {});
    const std::optional<Vector> counterpart = SteadySolver(system).newton(system.start());
    system.moveTo(counterpart.value_or(system.start()));
    const bool isStable = full.leadingSpectrum().unstableCount() == 0;
    if (isStable != (system.spectrum().unstableCount() == 0)) {
        test.warnings.push_back(
            {"stability-differs", isStable ? "in the middle of the forcing's range, the reduced model is unstable at a "
                                             "stable steady state of the full one; try other 'modes' or 'slow'"
                                           : "in the middle of the forcing's range, the reduced model is stable at an "
                                             "unstable steady state of the full one"});
    }
}

} // namespace

ReducedModel trainReducedModel(const ReductionProblem& problem, const Monitor& monitor) {
    const auto& [model, setting] = problem.full;
    ReducedModel reduced{problem};
    reduced.groups = stateGroupsOf(*model);
    const Matrix snapshots = trainingSnapshots(reduced, monitor);
    const std::vector<bool> proposed = proposedSlowStates(reduced, snapshots.rowwise().mean(), monitor);
    reduced.reduction = reductionOf(reduced.groups, problem.isSlowState.value_or(proposed), snapshots);
    chooseModeCount(reduced);
    warnOfSlowSteadyStates(reduced);
    ModelDraft draft(problem.source, *model, problem.overrides);
    reduced.modeName = addReduction(draft, *model, setting, reduced.reduction);
    reduced.text = draft.text();
    return reduced;
}

ModelWithSetting compileReducedModel(const ReducedModel& reduced, std::span<const double> fullState, bool isForced) {
    const ReductionProblem& problem = reduced.problem;
    NamedValues start;
    for (int i = 0; i < problem.full.model->stateCount(); ++i) {
        start[problem.full.model->states()[i].name] = fullState[i];
    }
    const Vector amplitudes = reduced.reduction.amplitudesOf(fullState);
    for (int k = 0; k < sizeOf(amplitudes); ++k) {
        start[reduced.modeName + "[" + std::to_string(k + 1) + "]"] = amplitudes[k];
    }
    try {
        const std::shared_ptr<const Model> model =
            Model::compile({.fileName = "reduced model",
                            .text = reduced.text,
                            .driven = isForced ? forcedNamesOf(problem) : std::vector<std::string>()});
        return {model, model->setting(start)};
    } catch (const InputError& error) {
        const Diagnostic& cause = error.diagnostics().front();
        throw InputError(problem.slowPlace, cause.kind, "the reduced model cannot be built: " + cause.message);
    }
}

ReductionValidation validateReducedModel(const ReducedModel& reduced, const Monitor& monitor) {
    const ReductionProblem& problem = reduced.problem;
    const int first = problem.trainingSegments();
    SimulationOptions options = problem.forcing.runThrough(first, problem.segments - first);
    ReductionValidation test{compileReducedModel(reduced, reduced.lastState, true), options.sampledInputs};
    test.reducedOutput = indexOfName(test.reduced.model->outputs(), problem.full.model->outputs()[problem.output].name);
    test.groupErrors.assign(reduced.groups.size(), notANumber);
    Setting full = reduced.forced.setting;
    full.initial = reduced.lastState;

    const double start = threadSeconds();
    test.fullRun = simulate(*reduced.forced.model, full, options, partOf(monitor, 0.4, 0.8));
    const double between = threadSeconds();
    options.mostSteps = 20 * test.fullRun.steps + 10'000;
    test.reducedRun = simulate(*test.reduced.model, test.reduced.setting, options, partOf(monitor, 0.8, 1));
    const double speedUp = (between - start) / (threadSeconds() - between);
    monitor.throwIfCancelled();

    if (test.reducedRun.failure) {
        test.warnings.push_back(
            {"unstable-reduction",
             "the reduced model is unstable or undefined under the test forcing; " + test.reducedRun.failure->message});
    } else if (!test.fullRun.failure) {
        test.speedUp = speedUp;
        measureErrors(test, reduced);
        compareStability(test, reduced);
    }
    return test;
}

} // namespace retort
