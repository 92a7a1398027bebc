#pragma once

#include "dynamics/simulation/active_constraints.h"
#include "dynamics/simulation/consistent_initialiser.h"
#include "dynamics/simulation/root_domain.h"
#include "dynamics/simulation/simulation.h"

#include <utility>

namespace retort {

/// Detects Zeno behaviour of one event: intervals that shrink towards a time beyond which there is no solution.
class ZenoDetector {
public:
    /// Records a firing, and returns whether the firings accumulate before `until`.
    bool accumulatesAfter(double time, double until) {
        const double gap = time - std::exchange(last_, time);
        const double ratio = gap / std::exchange(gap_, gap);
        const bool isGeometric = ratio < 1 && std::abs(ratio / ratio_ - 1) < ratioTolerance;
        geometricRun_ = isGeometric ? geometricRun_ + 1 : 0;
        runStart_ = ratio < 1 && ratio > 0 ? runStart_ : time - gap;
        ratio_ = ratio;
        const double remaining = gap * ratio / (1 - ratio);
        return (gap > 0 && gap < shortestInterval * time) ||
               (geometricRun_ >= 2 && remaining < negligibleRemainder * (time - runStart_) && time + remaining < until);
    }

    bool isConverging() const { return geometricRun_ >= 10; }

private:
    static constexpr double ratioTolerance = 0.2;       ///< Of successive ratios in a geometric sequence.
    static constexpr double shortestInterval = 1e-11;   ///< Relative to the elapsed time.
    static constexpr double negligibleRemainder = 1e-4; ///< Relative to the duration of the sequence.

    double last_ = notANumber;
    double gap_ = notANumber;
    double ratio_ = notANumber;
    double runStart_ = 0;
    int geometricRun_ = 0;
};

/// The event iteration at one instant of a run: it updates the switches, makes the vars consistent, fires the events
/// and maintains the active constraints. Its functions throw RunFailure.
class EventHandler {
public:
    /// All arguments must outlive it.
    EventHandler(const Model& model, const Setting& setting, double until, SwitchedSystem& system,
                 ConsistentInitialiser& initialiser, const RootDomain& domain, const Tolerances& tolerances);

    /// Call it when the parameters of the setting have changed.
    void rebind();

    /// Initialises without firing events; the switches must be held already. Returns the events whose conditions are
    /// true, except those that act as constraints from the start.
    std::vector<int> start(double time, std::span<double> states);

    /// Updates the switches and calls ConsistentInitialiser::reinitialise. Returns a switch that changed, if any did.
    std::optional<NodeId> holdSwitches(double time, std::span<double> states, bool refines = false);

    /// Fires the events that have turned true, in the order written, and then those that their assignments turn true.
    /// `fires` is called for each event before it sets the states.
    void fireEvents(double time, std::span<double> states, const std::function<void(int event)>& fires);

    /// Whether the intervals of some event shrink steadily, which ends in an active constraint or a failure.
    bool isAnyConverging() const { return std::ranges::any_of(detectors_, &ZenoDetector::isConverging); }

    ActiveConstraints& constraints() { return constraints_; }
    std::string textOf(int event) const;

private:
    ActiveConstraints::Firing firingOf(int event, double time, std::span<const double> states);
    void activateConstraints(const std::vector<ActiveConstraints::Firing>& firings, double time,
                             std::span<double> states);
    std::vector<double> checkedConditions(double time, std::span<const double> states);
    std::vector<double> assignedValues(int index, double time, std::span<const double> states);
    void throwIfUndefined(NodeId node, const Inputs<double>& inputs, const std::string& context) const;
    RunFailure failureOf(int event, MessageKind kind, const std::string& cause) const;

    const Equations& equations_;
    const Setting& setting_;
    double until_;
    SwitchedSystem& system_;
    ConsistentInitialiser& initialiser_;
    const RootDomain& domain_;
    ActiveConstraints constraints_;
    std::vector<Evaluator> assignments_;
    std::vector<double> wasTrue_;
    std::vector<ZenoDetector> detectors_;
};

} // namespace retort
