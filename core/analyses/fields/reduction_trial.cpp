#include "analyses/fields/reduction_trial.h"

#include "dynamics/steady/steady_solver.h"
#include "support/parallel.h"
#include "support/text.h"

#include <ctime>

namespace retort {
namespace {

constexpr double poorShare = 0.05;

/// Other jobs that run meanwhile do not count in it.
double threadSeconds() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

struct Deviations {
    double error = 0;
    double spread = 0;

    void add(const std::vector<double>& full, const std::vector<double>& reduced, double weight) {
        const Vector truth = toVector(full);
        error += weight * (toVector(reduced) - truth).squaredNorm() / sizeOf(full);
        spread += weight * (truth.array() - truth.mean()).square().mean();
    }
};

void measure(ReductionTrial& trial, const Request& request, const ReducedModel& reduced) {
    const std::vector<std::vector<double>>& full = trial.fullRun.atTimes.outputs;
    const std::vector<std::vector<double>>& small = trial.reducedRun.atTimes.outputs;
    Deviations judged;
    judged.add(full[trial.fullOutput], small[trial.reducedOutput], 1);
    trial.error = std::sqrt(judged.error);
    trial.spread = std::sqrt(judged.spread);
    std::map<std::string, int> places;
    for (const Variable& output : trial.reduced.model->outputs()) {
        places.emplace(output.name, sizeOf(places));
    }
    for (int i = 0; i < sizeOf(reduced.groups); ++i) {
        const StateGroup& group = reduced.groups[i];
        Deviations own;
        for (int j = 0; j < sizeOf(group.states); ++j) {
            own.add(full[group.states[j]], small[places.at(request.model->states()[group.states[j]].name)],
                    group.weights[j]);
        }
        trial.groupErrors[i] = own.spread > 0 ? std::sqrt(own.error / own.spread) : notANumber;
    }
    const std::string name = inQuotes(request.model->outputs()[trial.fullOutput].name);
    if (!(trial.spread > 1e-6 * toVector(full[trial.fullOutput]).cwiseAbs().maxCoeff())) {
        trial.warnings.push_back(name +
                                 " hardly moves under this forcing, so its error says little of the reduced model");
    } else if (!(trial.error <= poorShare * trial.spread)) {
        trial.warnings.push_back("the reduced model is poor: its error in " + name + " is " +
                                 percent(trial.error / trial.spread, 2) +
                                 " of that output's spread; try more modes or segments, or another choice of 'slow'");
    }
}

/// A run may miss a mode that grows slowly, so the two are also compared where the full model rests.
void compareStability(ReductionTrial& trial, const Request& request, const ReducedModel& reduced) {
    Setting middle = request.setting;
    middle.initial = toValues(reduced.reduction.meanState);
    Setting small = trial.reduced.setting;
    for (const auto& [index, range, isManipulated] : reduced.forcing.parameters) {
        middle.parameters[index] = small.parameters[index] = range.at(0.5);
    }
    SteadySystem full(*request.model, middle, {});
    const std::optional<Vector> rest = SteadySolver(full).relax(full.start());
    if (!rest) {
        return;
    }
    full.moveTo(*rest);
    const Vector amplitudes = reduced.reduction.amplitudesOf(full.states());
    for (int i = 0, mode = 0; i < sizeOf(small.initial); ++i) {
        const int same = indexOfName(request.model->states(), trial.reduced.model->states()[i].name);
        small.initial[i] = same >= 0 ? full.states()[same] : amplitudes[mode++];
    }
    SteadySystem system(*trial.reduced.model, small, {});
    const std::optional<Vector> counterpart = SteadySolver(system).newton(system.start());
    system.moveTo(counterpart.value_or(system.start()));
    const bool isStable = full.leadingSpectrum().unstableCount() == 0;
    if (isStable != (system.spectrum().unstableCount() == 0)) {
        trial.warnings.emplace_back(isStable ? "the reduced model is unstable where the full one rests, in the middle "
                                               "of the forcing; try other 'modes' or 'slow'"
                                             : "the reduced model is stable at a steady state that is unstable in the "
                                               "full one, in the middle of the forcing");
    }
}

} // namespace

ReductionTrial trialOf(const Request& request, const ReducedModel& reduced) {
    const int segments = static_cast<int>(request.options.get<double>("segments")) - reduced.trainingSegments;
    SimulationOptions options = reduced.forcing.runThrough(reduced.trainingSegments, segments);
    ReductionTrial trial{compiledAt(request, reduced, reduced.lastState, true), options.drives};
    trial.fullOutput = judgedOutput(request);
    trial.reducedOutput = indexOfName(trial.reduced.model->outputs(), request.model->outputs()[trial.fullOutput].name);
    trial.groupErrors.assign(reduced.groups.size(), notANumber);
    Setting full = reduced.driven.setting;
    full.initial = reduced.lastState;

    const double start = threadSeconds();
    trial.fullRun = simulate(*reduced.driven.model, full, options, partOf(request.monitor, 0.4, 0.8));
    const double between = threadSeconds();
    options.mostSteps = 20 * trial.fullRun.steps + 10'000;
    trial.reducedRun = simulate(*trial.reduced.model, trial.reduced.setting, options, partOf(request.monitor, 0.8, 1));
    const double speedUp = (between - start) / (threadSeconds() - between);
    request.monitor.throwIfCancelled();

    trial.failure = trial.fullRun.failure;
    if (trial.reducedRun.failure) {
        trial.warnings.push_back("the reduced model is unstable or undefined under the test forcing; " +
                                 trial.reducedRun.failure->message);
    } else if (!trial.failure) {
        trial.speedUp = speedUp;
        measure(trial, request, reduced);
        compareStability(trial, request, reduced);
    }
    return trial;
}

} // namespace retort
