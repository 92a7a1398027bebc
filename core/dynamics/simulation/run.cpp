#include "dynamics/simulation/run.h"

#include "dynamics/simulation/event_keeper.h"
#include "dynamics/simulation/feature_watch.h"
#include "dynamics/simulation/forcing_scan.h"
#include "dynamics/simulation/recorder.h"
#include "dynamics/simulation/tolerance_follower.h"
#include "support/text.h"

#include <utility>

namespace retort {
namespace {

/// This many switchings within a ten-thousandth of the time so far are chatter.
constexpr int chatterCount = 1000;

/// A step that leapt over a feature is taken again, up to this share of the way there.
constexpr double retakenShare = 0.99;

/// So many steps may be taken again while time moves by less than a billionth.
constexpr int mostRetakesAtMoment = 50;

/// So many steps may leave the domain of a root, each within a few steps of the last.
constexpr int mostExits = 12;
constexpr int stepsBetweenExits = 50;

/// Of two neighbouring times, the one that the user wrote: 500 and not 500.00000000000006.
double plainerOf(const Change& change) {
    return exactNumber(change.before).size() < exactNumber(change.after).size() ? change.before : change.after;
}

std::unique_ptr<Integrator> integratorFor(const Model& model, const Setting& setting, Method method, OdeSystem& system,
                                          const Tolerances& tolerances) {
    if (const int vars = model.equations().varCount(); vars > 0) {
        return makeDaeBdf(system, tolerances, model.stateCount() - vars, setting.bounds);
    }
    return method == Method::Rosenbrock ? makeRosenbrock(system, tolerances) : makeBdf(system, tolerances);
}

} // namespace

class Run {
public:
    Run(const Model& model, Setting setting, const SimulationOptions& options, const Tolerances& tolerances,
        const IntegratorMaker& makeIntegrator = {})
        : model_(model), equations_(model.equations()), setting_(std::move(setting)), options_(options),
          tolerances_(tolerances), nextReading_(layDrives(model, options.drives, 0, setting_.parameters)),
          system_(model, setting_.parameters),
          integrator_(makeIntegrator ? makeIntegrator(system_, tolerances)
                                     : integratorFor(model, setting_, options.method, system_, tolerances)),
          follower_(model, setting_, options, system_, tolerances_), features_(model, system_),
          domain_(model, setting_, tolerances_), vars_(model, setting_, system_, follower_.tolerances()),
          events_(model, setting_, options.until, system_, vars_, domain_, tolerances_),
          recorder_(model, setting_, options, domain_, result_), states_(setting_.initial),
          stops_(stopsAtPeaks(model, setting_.parameters, options.until)) {
        system_.softenRootsWithin(tolerances);
    }

    std::optional<Simulation> proceed(const Monitor& monitor, const std::function<void(const Simulation&)>& publish) {
        try {
            if (!std::exchange(hasStarted_, true)) {
                start();
            }
            while (time_ < options_.until) {
                if (const double stop = nextStop(); movesTo(stop) && !integrator_->isReadyFor(stop)) {
                    return std::nullopt;
                }
                advance();
                if (result_.steps % 16 != 0) {
                    continue;
                }
                if (monitor.isCancelled()) {
                    throw RunFailure{{}, "it was cancelled"};
                }
                pacer_.whenDue([&] {
                    monitor.reportProgress(time_ / options_.until);
                    if (publish) {
                        publish(result_);
                    }
                });
            }
        } catch (const RunFailure& failure) {
            result_.failure = {failure.place,
                               "the simulation stopped at t = " + briefNumber(time_) + ": " + failure.cause};
        }
        return std::move(result_);
    }

    void place(double time, std::span<const double> states) {
        time_ = lastSwitchTime_ = chatterWindowStart_ = time;
        std::ranges::copy(states, states_.begin());
        switchings_ = retakes_ = 0;
        follower_.reset();
        events_.contacts().endAll();
        layParameters();
        system_.hold(time_, states_);
        vars_.leave(time_, states_);
        events_.holdSwitches(time_, states_);
        events_.start(time_, states_);
        findTimedChange();
        restart(0);
    }

    void advanceTo(double time, const RunWatcher& watcher) {
        watcher_ = &watcher;
        pause_ = time;
        result_.steps = exits_ = lastExitStep_ = 0;
        result_.events.clear();
        while (time_ < time) {
            advance();
        }
    }

    void correct(std::span<const double> states, const RunWatcher& watcher) {
        watcher_ = &watcher;
        vars_.leave(time_, states_);
        std::ranges::copy(states, states_.begin());
        switchings_ = 0;
        chatterWindowStart_ = time_;
        events_.holdSwitches(time_, states_);
        fireEvents(time_);
        restart(0);
    }

    double time() const { return time_; }

    std::span<const double> states() {
        shownStates_ = states_;
        domain_.clean(shownStates_);
        return shownStates_;
    }

    std::span<const double> parameters() const { return setting_.parameters; }

private:
    void start() {
        system_.hold(0, states_);
        const std::optional<Diagnostic> fault = vars_.start(setting_, states_);
        if (fault) {
            // The one row of this run must not pass guesses off as values.
            std::fill(states_.end() - equations_.varCount(), states_.end(), notANumber);
            recorder_.recordPath(0, 0, states_);
            result_.warnings.clear();
            throw RunFailure{fault->place, fault->message};
        }
        recorder_.recordPath(0, 0, states_);

        recorder_.recordRequested(0, states_);
        for (const int event : events_.start(0, states_)) {
            result_.warnings.push_back("the condition " + events_.textOf(event) +
                                       " is true from the start, so its event fires only after it has been false");
        }
        findTimedChange();
        restart(0);
    }

    void advance() {
        if (++result_.steps > options_.mostSteps) {
            const State& worst = model_.states()[integrator_->leastAccurateState()];
            throw RunFailure{worst.place, "it took more than the limit of " + counted(options_.mostSteps, "step") +
                                              ", most for " + inQuotes(worst.name)};
        }
        const double from = time_;
        const double stop = nextStop();
        const bool moves = movesTo(stop);
        if (moves && !takeStep(stop)) {
            return;
        }
        const std::optional<Change> change = moves ? firstChangeInStep() : std::nullopt;
        if (moves && !keepsStepUpTo(change ? change->before : integrator_->time())) {
            return;
        }
        if (moves && watcher_ != nullptr && watcher_->stepped) {
            const double to = change ? change->after : integrator_->time();
            integrator_->interpolate(0.5 * (from + to), states_);
            watcher_->stepped({from, to}, states_);
        }
        if (change) {
            passStateChange(*change);
            return;
        }
        time_ = moves ? integrator_->time() : stop;
        recorder_.recordStepBefore(time_, *integrator_);
        std::ranges::copy(integrator_->states(), states_.begin());
        approach_ = time_ >= approach_ ? infinity : approach_;
        if (time_ >= nextReading_) {
            passReading();
        } else if (timedChange_ && time_ >= timedChange_->before) {
            passChange(*timedChange_, plainerOf(*timedChange_));
        } else {
            prepareNextStep();
            if (time_ > from) {
                recorder_.recordPath(time_, time_, states_);
                recorder_.recordRequested(time_, states_);
            }
        }
    }

    void prepareNextStep() {
        updateTolerances();
        // What the integrator knows of a root's slope on one side of zero misleads it on the other.
        if (features_.hasRadicandTurnedNegative() || follower_.wantsRestart()) {
            const double approach = approach_;
            restart(integrator_->lastStep());
            approach_ = approach;
        }
    }

    double nextStop() const {
        const auto peak = std::ranges::upper_bound(stops_, time_);
        return std::min({timedChange_ ? timedChange_->before : options_.until, peak == stops_.end() ? infinity : *peak,
                         nextReading_, pause_, approach_});
    }

    bool movesTo(double stop) const { return stop - time_ > 1e-15 * std::max(time_, 1e-3 * options_.until); }

    /// False if it must be tried again.
    bool takeStep(double stop) {
        const StepOutcome outcome = integrator_->step(stop);
        const std::optional<HeldSystem::Point> undefined = system_.takeUndefinedPoint();
        if (outcome == StepOutcome::Advanced) {
            return true;
        }
        if (!follower_.suspend(time_)) {
            throw explainFailedStep(model_, setting_, system_, *integrator_, outcome, {time_, states_}, undefined);
        }
        restart(1e-9 * (time_ > 0 ? time_ : options_.until));
        return false;
    }

    std::optional<Change> firstChangeInStep() {
        const std::optional<Change> ofSwitch = system_.changeInLastStep(*integrator_, time_, states_);
        const std::optional<Change> ofContact = events_.contacts().changeInLastStep(*integrator_, time_);
        return ofContact && (!ofSwitch || ofContact->after < ofSwitch->after) ? ofContact : ofSwitch;
    }

    /// False if the last step leapt over a feature before `end`, and will be taken again.
    bool keepsStepUpTo(double end) {
        const std::optional<FeatureWatch::Leap> leap =
            features_.inspect(*integrator_, time_, states_, end, follower_.tolerances());
        if (leap && mayRetake(leap->marker)) {
            follower_.resume();
            retake(retakenShare * leap->length);
            return false;
        }
        return staysInDomainUpTo(end);
    }

    void retake(double length) {
        restart(length);
        approach_ = length > 1e-12 * time_ && movesTo(time_ + length) ? time_ + length : infinity;
    }

    /// At a moment that holds the run up, a pole ends it. Any other feature is too brief to matter.
    bool mayRetake(const FeatureMarkers::Marker* marker) {
        if (retakes_ == 0 || time_ - firstRetakeTime_ > 1e-9 * time_) {
            firstRetakeTime_ = time_;
            retakes_ = 0;
        }
        if (++retakes_ > mostRetakesAtMoment && marker != nullptr && marker->isDenominator) {
            const Span span = equations_.graph.origin(marker->user);
            throw RunFailure{equations_.source.place(span), inQuotes(equations_.source.text(span)) +
                                                                " grows without bound: its denominator passes zero"};
        }
        return retakes_ <= mostRetakesAtMoment;
    }

    /// A step that overshoots the end of a root is taken again. If shorter ones keep doing so, the model is at fault.
    bool staysInDomainUpTo(double end) {
        if (std::ranges::none_of(features_.radicands(), [](double radicand) { return radicand < 0; })) {
            return true;
        }
        std::vector<double> states(states_.size());
        integrator_->interpolate(end, states);
        if (domain_.admits(end, states, features_.radicands())) {
            return true;
        }
        const double exit = domain_.exitTime(*integrator_, time_, end);
        exits_ = result_.steps - std::exchange(lastExitStep_, result_.steps) > stepsBetweenExits ? 1 : exits_ + 1;
        if (exits_ <= mostExits && exit > time_) {
            retake(0.5 * (exit - time_));
            return false;
        }
        recorder_.recordStepBefore(time_ = exit, *integrator_);
        integrator_->interpolate(time_, states_);
        recorder_.recordPath(time_, time_, states_);
        throw domain_.explain(time_, states_);
    }

    void passStateChange(const Change& change) {
        recorder_.recordStepBefore(change.after, *integrator_);
        integrator_->interpolate(change.before, states_);
        const std::vector<double> before = states_;
        integrator_->interpolate(change.after, states_);
        passChange(change, change.after, before);
    }

    /// Goes from just before a switch to just after it, where the states are `states_`. Rows and events show `shown`.
    void passChange(Change change, double shown, std::span<const double> statesBefore = {}) {
        recorder_.recordPath(shown, change.before, statesBefore.empty() ? states_ : statesBefore);
        vars_.leave(change.before, states_);
        time_ = change.after;
        const std::optional<NodeId> changed = events_.holdSwitches(time_, states_);
        guardAgainstEndlessSwitching(changed ? changed : events_.contacts().anyComparison());
        fireEvents(shown);
        recorder_.recordPath(shown, time_, states_);
        recorder_.recordRequested(time_, states_);
        if (timedChange_ && time_ >= timedChange_->after) {
            findTimedChange();
        }
        // A first step far shorter than the time since the last switch lets the next one be seen if it comes sooner.
        restart(1e-6 * std::max(time_ - lastSwitchTime_, 1e-9 * options_.until));
        lastSwitchTime_ = time_;
    }

    void layParameters() {
        if (options_.drives.empty()) {
            return;
        }
        nextReading_ = layDrives(model_, options_.drives, time_, setting_.parameters);
        system_.setParameters(setting_.parameters);
        recorder_.rebind();
        events_.rebind();
    }

    /// Goes on to the next reading of the data that drives parameters.
    void passReading() {
        recorder_.recordPath(time_, time_, states_);
        vars_.leave(time_, states_);
        layParameters();
        events_.holdSwitches(time_, states_);
        fireEvents(time_);
        recorder_.recordPath(time_, time_, states_);
        recorder_.recordRequested(time_, states_);
        findTimedChange();
        restart(0);
    }

    void findTimedChange() {
        const ChangeSearch search = system_.nextTimedChange(time_, std::min(options_.until, nextReading_));
        timedChange_ = search.change;
        if (search.resolution > 1e-7 * options_.until && !std::exchange(hasWarnedOfResolution_, true)) {
            result_.warnings.push_back("a condition in t stays so near its threshold that switches shorter than " +
                                       briefNumber(search.resolution, 2) + " may be missed");
        }
    }

    void restart(double firstStep) {
        std::vector<double> rates(states_.size());
        const bool hasRates = system_.rates(time_, states_, rates);
        if (!hasRates && time_ < options_.until) {
            throw explainFailedStep(model_, setting_, system_, *integrator_, StepOutcome::RatesUndefined,
                                    {time_, states_}, HeldSystem::Point{time_, states_});
        }
        features_.restart(time_, states_);
        domain_.restart();
        if (!domain_.admits(time_, states_, features_.radicands()) && time_ < options_.until) {
            throw domain_.explain(time_, states_);
        }
        approach_ = infinity;
        updateTolerances(rates);
        integrator_->restart(time_, states_, firstStep);
    }

    void updateTolerances(std::span<const double> ratesAfterJump = {}) {
        follower_.setRelativeFactor(features_.toleranceFactor());
        follower_.update(time_, states_, *integrator_, ratesAfterJump);
    }

    /// The events show as fired at `shown`.
    void fireEvents(double shown) {
        events_.fireEvents(time_, states_, [&](int event) {
            if (watcher_ != nullptr && watcher_->fires) {
                watcher_->fires(event, states_);
            }
            result_.events.push_back({shown, event});
        });
    }

    void guardAgainstEndlessSwitching(std::optional<NodeId> changed) {
        const Span span = equations_.graph.origin(changed.value_or(Graph::zero));
        const auto refuse = [&](const std::string& cause) {
            throw RunFailure{equations_.source.place(span), inQuotes(equations_.source.text(span)) + cause};
        };
        if (++switchings_ > mostSwitchings) {
            refuse(" keeps switching; a run has a limit of " + counted(mostSwitchings, "switch", "switches") +
                   " and events");
        }
        if (switchings_ % chatterCount != 0) {
            return;
        }
        const double window = time_ - std::exchange(chatterWindowStart_, time_);
        if (window < std::max(1e-4 * time_, 1e-12 * options_.until) && !events_.isAnyDyingAway()) {
            refuse(" switches back and forth without end; give it hysteresis with two events, or smooth it with tanh");
        }
    }

    const Model& model_;
    const Equations& equations_;
    Setting setting_;
    const SimulationOptions& options_;
    Tolerances tolerances_; ///< For states of their usual size.
    double nextReading_;
    Simulation result_;
    HeldSystem system_;
    std::unique_ptr<Integrator> integrator_;
    ToleranceFollower follower_;
    FeatureWatch features_;
    RootDomain domain_;
    VarKeeper vars_;
    EventKeeper events_;
    Recorder recorder_;
    Pacer pacer_;
    bool hasStarted_ = false;
    double time_ = 0;
    std::vector<double> states_;
    std::vector<double> shownStates_;
    std::vector<double> stops_;
    double approach_ = infinity; ///< A stop just before a feature.
    int exits_ = 0;
    int lastExitStep_ = 0;
    int retakes_ = 0;
    double firstRetakeTime_ = 0;
    std::optional<Change> timedChange_;
    bool hasWarnedOfResolution_ = false;
    int switchings_ = 0;
    double lastSwitchTime_ = 0;
    double chatterWindowStart_ = 0;
    double pause_ = infinity;
    const RunWatcher* watcher_ = nullptr;
};

WholeRun::WholeRun(const Model& model, const Setting& setting, const SimulationOptions& options,
                   const Tolerances& tolerances, const IntegratorMaker& makeIntegrator)
    : run_(std::make_unique<Run>(model, setting, options, tolerances, makeIntegrator)) {}

WholeRun::~WholeRun() = default;

std::optional<Simulation> WholeRun::proceed(const Monitor& monitor,
                                            const std::function<void(const Simulation&)>& publish) {
    return run_->proceed(monitor, publish);
}

GuidedRun::GuidedRun(const Model& model, const Setting& setting, const SimulationOptions& options,
                     const Tolerances& tolerances)
    : run_(std::make_unique<Run>(model, setting, options, tolerances)) {}

GuidedRun::~GuidedRun() = default;

void GuidedRun::place(double time, std::span<const double> states) {
    run_->place(time, states);
}

void GuidedRun::advanceTo(double time, const RunWatcher& watcher) {
    run_->advanceTo(time, watcher);
}

void GuidedRun::correct(std::span<const double> states, const RunWatcher& watcher) {
    run_->correct(states, watcher);
}

double GuidedRun::time() const {
    return run_->time();
}

std::span<const double> GuidedRun::states() const {
    return run_->states();
}

std::span<const double> GuidedRun::parameters() const {
    return run_->parameters();
}

} // namespace retort
