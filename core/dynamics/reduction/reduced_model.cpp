#include "dynamics/reduction/reduced_model.h"

#include "support/parallel.h"
#include "support/text.h"

namespace retort {
namespace {

/// Unless their number is given, modes are added until they leave out at most this fraction of the energy.
constexpr double energyLeftOut = 1e-6;
constexpr int mostAutomaticModes = 20;
constexpr double leastTotalEnergy = 1e-10;

std::vector<std::string> forcedNamesOf(const ReductionProblem& problem) {
    std::vector<std::string> names(problem.forcing.parameters.size());
    std::ranges::transform(problem.forcing.parameters, names.begin(), [&problem](const FreeParameter& forced) {
        return problem.full.model->parameters()[forced.index].name;
    });
    return names;
}

Matrix trainingSnapshots(const ReductionProblem& problem, ReducedModel& reduced, const Monitor& monitor) {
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

std::vector<bool> proposedSlowStates(const ReductionProblem& problem, ReducedModel& reduced, const Vector& mean,
                                     const Monitor& monitor) {
    const auto& [model, setting] = problem.full;
    for (const StateGroup& group : reduced.groups) {
        reduced.timeScales.push_back(timeScaleOf(*model, setting.parameters, spanOf(mean), group));
        monitor.throwIfCancelled();
    }
    reduced.isProposedSlow = proposeSlow(reduced.timeScales, problem.forcing.hold);
    std::vector<bool> isSlow(model->stateCount());
    for (int i = 0; i < sizeOf(reduced.groups); ++i) {
        for (const int state : reduced.groups[i].states) {
            isSlow[state] = reduced.isProposedSlow[i];
        }
    }
    return isSlow;
}

void chooseModeCount(const ReductionProblem& problem, ReducedModel& reduced) {
    const Vector& energies = reduced.reduction.basis.energies;
    if (energies.size() == 0 || energies.sum() < leastTotalEnergy) {
        throw InputError(problem.forcingPlace, "no-excitation",
                         "the slow states do not move under this forcing, so there are no modes");
    }
    int count = 1;
    while (count < std::min(sizeOf(energies), mostAutomaticModes) &&
           energies.tail(energies.size() - count).sum() > energyLeftOut * energies.sum()) {
        ++count;
    }
    count = problem.modeCount.value_or(count);
    if (count > sizeOf(energies)) {
        reduced.warnings.emplace_back("too-few-modes", "the snapshots contain only " +
                                                           counted(sizeOf(energies), "mode") +
                                                           " above the rounding error, so the model has that many");
    }
    reduced.reduction.modeCount = std::min(count, sizeOf(energies));
}

void warnOfSlowSteadyStates(const ReductionProblem& problem, ReducedModel& reduced) {
    const auto& [model, setting] = problem.full;
    const std::vector<int>& steady = reduced.reduction.steady;
    double time =
        steady.empty() ? 0 : timeScaleOf(*model, setting.parameters, spanOf(reduced.reduction.meanState), steady);
    for (int i = 0; i < sizeOf(reduced.groups) && time > 0; ++i) {
        const bool isSteady = std::ranges::count(steady, reduced.groups[i].states.front()) > 0;
        time = isSteady && reduced.timeScales[i] < infinity ? std::max(time, reduced.timeScales[i]) : time;
    }
    if (time < 0 || time > problem.forcing.hold / settlingsPerHold) {
        const std::string cause = time < 0 || std::isinf(time)
                                      ? "do not settle by themselves"
                                      : "take " + briefNumber(time, 3) +
                                            " to settle, which is not short compared with the hold time of " +
                                            briefNumber(problem.forcing.hold);
        reduced.warnings.emplace_back("not-quasi-steady",
                                      "the quasi-steady states " + cause + "; name more states in 'slow'");
    }
}

} // namespace

ReducedModel trainReducedModel(const ReductionProblem& problem, const Monitor& monitor) {
    const auto& [model, setting] = problem.full;
    ReducedModel reduced;
    reduced.groups = stateGroupsOf(*model);
    const Matrix snapshots = trainingSnapshots(problem, reduced, monitor);
    const std::vector<bool> proposed = proposedSlowStates(problem, reduced, snapshots.rowwise().mean(), monitor);
    reduced.reduction = reductionOf(reduced.groups, problem.isSlowState.value_or(proposed), snapshots);
    chooseModeCount(problem, reduced);
    warnOfSlowSteadyStates(problem, reduced);
    ModelDraft draft(problem.source, *model, problem.overrides);
    reduced.modeName = addReduction(draft, *model, setting, reduced.reduction);
    reduced.text = draft.text();
    return reduced;
}

ModelWithSetting compileReducedModel(const ReductionProblem& problem, const ReducedModel& reduced,
                                     std::span<const double> fullState, bool isForced) {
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

} // namespace retort
