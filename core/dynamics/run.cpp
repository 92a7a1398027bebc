#include "dynamics/run.h"

#include "dynamics/forcing_scan.h"
#include "dynamics/held_system.h"
#include "dynamics/recorder.h"
#include "dynamics/var_keeper.h"
#include "model/fault.h"
#include "support/text.h"

#include <utility>

namespace retort {
namespace {

constexpr int mostEventRounds = 100;
/// This many switchings within a ten-thousandth of the time so far are chatter.
constexpr int chatterCount = 1000;

/// Of two neighbouring times, the one that the user wrote: 500 and not 500.00000000000006.
double plainerOf(const Change& change) {
    return exactNumber(change.before).size() < exactNumber(change.after).size() ? change.before : change.after;
}

/// The firings of one event, watched for gaps that shrink towards a moment past which there is no solution. That must
/// be seen early: once the motion between firings is below the tolerances, a bouncing ball falls through its floor.
class FiringHistory {
public:
    /// Notes a firing, and returns whether the firings accumulate before `until`.
    bool accumulatesAfter(double time, double until) {
        const double gap = time - std::exchange(last_, time);
        const double ratio = gap / std::exchange(gap_, gap);
        const bool isGeometric = ratio < 1 && std::abs(ratio / ratio_ - 1) < 0.2;
        geometricRun_ = isGeometric ? geometricRun_ + 1 : 0;
        runStart_ = ratio < 1 && ratio > 0 ? runStart_ : time - gap;
        ratio_ = ratio;
        const double remaining = gap * ratio / (1 - ratio);
        return (gap > 0 && gap < 1e-11 * time) ||
               (geometricRun_ >= 2 && remaining < 1e-4 * (time - runStart_) && time + remaining < until);
    }

private:
    double last_ = notANumber;
    double gap_ = notANumber;
    double ratio_ = notANumber;
    double runStart_ = 0;
    int geometricRun_ = 0;
};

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
          nextReading_(layDrives(model, options.drives, 0, setting_.parameters)), system_(model, setting_.parameters),
          integrator_(makeIntegrator ? makeIntegrator(system_, tolerances)
                                     : integratorFor(model, setting_, options.method, system_, tolerances)),
          vars_(model, system_, tolerances), recorder_(model, setting_, options, result_), states_(setting_.initial),
          stops_(stopsAtPeaks(model, setting_.parameters, options.until)), firings_(equations_.events.size()) {
        for (const std::shared_ptr<const Kernel>& kernel : model.switches().assignments) {
            assignments_.emplace_back(kernel, setting_.parameters);
        }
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
        std::ranges::fill(firings_, FiringHistory());
        switchings_ = 0;
        layParameters();
        holdSwitches();
        wasTrue_ = checkedConditions();
        findTimedChange();
        restart(0);
    }

    void advanceTo(double time, const RunWatcher& watcher) {
        watcher_ = &watcher;
        pause_ = time;
        result_.steps = 0;
        result_.events.clear();
        while (time_ < time) {
            advance();
        }
    }

    void correct(std::span<const double> states, const RunWatcher& watcher) {
        watcher_ = &watcher;
        std::ranges::copy(states, states_.begin());
        switchings_ = 0;
        chatterWindowStart_ = time_;
        holdSwitches();
        fireEvents(time_);
        restart(0);
    }

    double time() const { return time_; }
    std::span<const double> states() const { return states_; }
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
        wasTrue_ = checkedConditions();
        for (int event = 0; event < sizeOf(wasTrue_); ++event) {
            if (wasTrue_[event] != 0) {
                result_.warnings.push_back("the condition " + textOf(event) +
                                           " is true from the start, so its event "
                                           "fires only after it has been false");
            }
        }
        findTimedChange();
        restart(0);
    }

    void advance() {
        if (++result_.steps > options_.mostSteps) {
            throw RunFailure{placeOfState(integrator_->leastAccurateState()),
                             "it took more than the limit of " + counted(options_.mostSteps, "step") + ", most for " +
                                 inQuotes(model_.states()[integrator_->leastAccurateState()].name)};
        }
        const double from = time_;
        const double stop = nextStop();
        const bool moves = movesTo(stop);
        if (moves) {
            takeStep(stop);
        }
        const std::optional<Change> change = moves ? system_.changeInLastStep(*integrator_, from) : std::nullopt;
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
        if (time_ >= nextReading_) {
            passReading();
        } else if (timedChange_ && time_ >= timedChange_->before) {
            passChange(*timedChange_, plainerOf(*timedChange_));
        } else if (time_ > from) {
            recorder_.recordPath(time_, time_, states_);
            recorder_.recordRequested(time_, states_);
        }
    }

    double nextStop() const {
        const auto peak = std::ranges::upper_bound(stops_, time_);
        return std::min({timedChange_ ? timedChange_->before : options_.until, peak == stops_.end() ? infinity : *peak,
                         nextReading_, pause_});
    }

    bool movesTo(double stop) const { return stop - time_ > 1e-15 * std::max(time_, 1e-3 * options_.until); }

    void takeStep(double stop) {
        const StepOutcome outcome = integrator_->step(stop);
        const std::optional<HeldSystem::Point> undefined = system_.takeUndefinedPoint();
        if (outcome != StepOutcome::Advanced) {
            throw explain(outcome, undefined);
        }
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
        time_ = change.after;
        const std::optional<NodeId> changed = holdSwitches();
        guardAgainstEndlessSwitching(changed);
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
        for (Evaluator& assignment : assignments_) {
            assignment.setParameters(setting_.parameters);
        }
    }

    /// Goes on to the next reading of the data that drives parameters.
    void passReading() {
        recorder_.recordPath(time_, time_, states_);
        layParameters();
        holdSwitches();
        fireEvents(time_);
        recorder_.recordPath(time_, time_, states_);
        recorder_.recordRequested(time_, states_);
        findTimedChange();
        restart(0);
    }

    /// Returns a switch that changed, if any did. The vars follow.
    std::optional<NodeId> holdSwitches() {
        const std::optional<NodeId> changed = system_.hold(time_, states_);
        if (const std::optional<Diagnostic> fault = vars_.follow(setting_, time_, states_)) {
            throw RunFailure{fault->place, fault->message};
        }
        return changed;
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
        if (!system_.rates(time_, states_, rates) && time_ < options_.until) {
            throw explain(StepOutcome::RatesUndefined, HeldSystem::Point{time_, states_});
        }
        integrator_->restart(time_, states_, firstStep);
    }

    std::vector<double> checkedConditions() {
        std::vector<double> conditions = system_.conditions(time_, states_);
        for (int event = 0; event < sizeOf(conditions); ++event) {
            if (std::isnan(conditions[event])) {
                refuseFault(equations_.events[event].condition, "the condition " + textOf(event));
            }
        }
        return conditions;
    }

    void refuseFault(NodeId node, const std::string& context) const {
        if (const auto fault = findFault(equations_, node, setting_.parameters, {time_, states_})) {
            throw RunFailure{fault->place, fault->message + ", in " + context};
        }
    }

    /// Events that turn true together fire in the order written; what they set may turn others true.
    void fireEvents(double shown) {
        for (int round = 0;; ++round) {
            const std::vector<double> isTrue = checkedConditions();
            const std::vector<double> wasTrue = std::exchange(wasTrue_, isTrue);
            const std::size_t firedBefore = result_.events.size();
            for (int event = 0; event < sizeOf(isTrue); ++event) {
                if (isTrue[event] != 0 && wasTrue[event] == 0) {
                    fire(event, round);
                    result_.events.push_back({shown, event});
                }
            }
            if (result_.events.size() == firedBefore) {
                return;
            }
            holdSwitches();
        }
    }

    void fire(int index, int round) {
        const Event& event = equations_.events[index];
        const bool accumulates = firings_[index].accumulatesAfter(time_, options_.until);
        if (accumulates || round >= mostEventRounds) {
            throw RunFailure{equations_.source.place(event.conditionText),
                             "the event " + textOf(index) +
                                 (accumulates ? " fires ever faster, without end"
                                              : " and what it sets trigger each other more than the limit of " +
                                                    counted(mostEventRounds, "time"))};
        }
        std::vector<double> values(event.values.size());
        assignments_[index]({time_, states_}, values);
        for (int i = 0; i < sizeOf(values); ++i) {
            if (!std::isfinite(values[i])) {
                refuseFault(event.values[i], "the new value of " + inQuotes(model_.states()[event.targets[i]].name));
            }
        }
        if (watcher_ != nullptr && watcher_->fires) {
            watcher_->fires(index, states_);
        }
        for (int i = 0; i < sizeOf(values); ++i) {
            states_[event.targets[i]] = values[i];
        }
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
        if (window < std::max(1e-4 * time_, 1e-12 * options_.until)) {
            refuse(" switches back and forth without end; give it hysteresis with two events, or smooth it with tanh");
        }
    }

    RunFailure explain(StepOutcome outcome, const std::optional<HeldSystem::Point>& undefined) {
        if (outcome == StepOutcome::ToleranceTooTight) {
            return {{}, "the tolerances ask for more digits than there are; raise rtol or atol"};
        }
        std::vector<double> rates(states_.size());
        const bool hasRates = system_.rates(time_, states_, rates);
        if (const int runaway = hasRates ? runawayState(rates) : -1; runaway >= 0) {
            return {placeOfState(runaway), inQuotes(model_.states()[runaway].name) + " grows without bound; it has " +
                                               "reached " + briefNumber(states_[runaway], 3)};
        }
        const auto fault = undefined
                               ? findFaultInRates(equations_, setting_.parameters, {undefined->time, undefined->states})
                               : std::nullopt;
        if (fault) {
            return {fault->place, fault->message};
        }
        const int worst = integrator_->leastAccurateState();
        if (model_.states()[worst].isVar) {
            return {placeOfState(worst), "the balances stop deciding " + inQuotes(model_.states()[worst].name) +
                                             " near " + briefNumber(states_[worst]) +
                                             ": their solution ends there, or moves without bound"};
        }

        return {placeOfState(worst), inQuotes(model_.states()[worst].name) + " changes too abruptly to follow; it is " +
                                         briefNumber(states_[worst]) + " and its rate is " +
                                         briefNumber(rates[worst], 3)};
    }

    /// The state that is moving away from zero the fastest, if that is faster than time can resolve; otherwise -1.
    int runawayState(const std::vector<double>& rates) const {
        int fastest = -1;
        double fastestGrowth = 1e9 / time_;
        for (int i = 0; i < sizeOf(rates); ++i) {
            const double growth = std::abs(states_[i]) > 1e290 ? infinity : rates[i] / states_[i];
            if (std::abs(states_[i]) > setting_.typicalSize(i) && growth > fastestGrowth) {
                fastest = i;
                fastestGrowth = growth;
            }
        }
        return fastest;
    }

    Place placeOfState(int state) const { return model_.states()[state].place; }
    std::string textOf(int event) const {
        return inQuotes(equations_.source.text(equations_.events[event].conditionText));
    }

    const Model& model_;
    const Equations& equations_;
    Setting setting_;
    const SimulationOptions& options_;
    double nextReading_;
    Simulation result_;
    HeldSystem system_;
    std::unique_ptr<Integrator> integrator_;
    VarKeeper vars_;
    Recorder recorder_;
    Pacer pacer_;
    bool hasStarted_ = false;
    double time_ = 0;
    std::vector<double> states_;
    std::vector<double> stops_;
    std::optional<Change> timedChange_;
    bool hasWarnedOfResolution_ = false;
    std::vector<Evaluator> assignments_;
    std::vector<double> wasTrue_;
    std::vector<FiringHistory> firings_;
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
