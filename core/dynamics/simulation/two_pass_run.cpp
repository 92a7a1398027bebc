#include "dynamics/simulation/two_pass_run.h"

namespace retort {
namespace {

/// A state's absolute tolerance is the relative tolerance times this fraction of its magnitude.
constexpr double negligibleFraction = 1e-4;

/// Tightens the tolerance of each state that stayed far smaller than was assumed. False if there was none.
bool tightenForSmallStates(const Model& model, const Simulation& run, Tolerances& tolerances) {
    bool tightened = false;
    for (int i = 0; i < sizeOf(tolerances.absolute); ++i) {
        const double resolvable = tolerances.relative * run.peaks[i];
        if (resolvable > 1e-250 && tolerances.absolute[i] > resolvable && !model.states()[i].fullAmplitude) {
            tolerances.absolute[i] = negligibleFraction * resolvable;
            tightened = true;
        }
    }
    return tightened;
}

} // namespace

TwoPassRun::TwoPassRun(const Model& model, Setting setting, SimulationOptions options, IntegratorMaker makeIntegrator)
    : model_(model), setting_(std::move(setting)), options_(std::move(options)),
      makeIntegrator_(std::move(makeIntegrator)), tolerances_{.relative = options_.relativeTolerance} {
    for (int i = 0; i < model.stateCount(); ++i) {
        const double size = model.states()[i].fullAmplitude.value_or(negligibleFraction * setting_.typicalSize(i));
        tolerances_.absolute.push_back(options_.absoluteTolerance.value_or(options_.relativeTolerance * size));
    }
    run_.emplace(model_, setting_, options_, tolerances_, makeIntegrator_);
}

std::optional<Simulation> TwoPassRun::proceed(const Monitor& monitor,
                                              const std::function<void(const Simulation&)>& publish) {
    if (!first_) {
        std::optional<Simulation> first = run_->proceed(monitor, publish);
        if (!first || first->failure || options_.absoluteTolerance ||
            !tightenForSmallStates(model_, *first, tolerances_)) {
            return first;
        }
        // No step is accurate enough for a state that is only rounding noise. The step limit then ends the second pass,
        // and the first one is returned.
        options_.mostSteps = std::min(options_.mostSteps, 5 * first->steps + 20'000);
        first_ = std::move(first);
        run_.emplace(model_, setting_, options_, tolerances_, makeIntegrator_);
    }
    std::optional<Simulation> second = run_->proceed(monitor, {});
    return second && second->failure ? std::move(first_) : std::move(second);
}

} // namespace retort
