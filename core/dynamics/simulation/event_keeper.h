#pragma once

#include "dynamics/simulation/contacts.h"
#include "dynamics/simulation/root_domain.h"
#include "dynamics/simulation/simulation.h"
#include "dynamics/simulation/var_keeper.h"

#include <utility>

namespace retort {

/// The firings of one event, watched for gaps that shrink towards a moment past which there is no solution.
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

    bool isDyingAway() const { return geometricRun_ >= 10; }

private:
    double last_ = notANumber;
    double gap_ = notANumber;
    double ratio_ = notANumber;
    double runStart_ = 0;
    int geometricRun_ = 0;
};

/// Does all that happens at one moment of a run: it holds the switches, makes the vars follow, fires the events and
/// keeps the contacts. Its functions throw RunFailure.
class EventKeeper {
public:
    /// All arguments must outlive it.
    EventKeeper(const Model& model, const Setting& setting, double until, HeldSystem& system, VarKeeper& vars,
                const RootDomain& domain, const Tolerances& tolerances);

    /// Takes note that the parameters of the setting have changed.
    void rebind();

    /// Starts anew, with the switches held already. No event fires. Returns those whose conditions are true, except for
    /// any that holds the states from the start.
    std::vector<int> start(double time, std::span<double> states);

    /// Returns a switch that changed, if any did. The vars follow, as in VarKeeper::follow.
    std::optional<NodeId> holdSwitches(double time, std::span<double> states, bool polishes = false);

    /// Events that turn true together fire in the order written; what they set may turn others true. `fires` is told of
    /// each, before it sets the states.
    void fireEvents(double time, std::span<double> states, const std::function<void(int event)>& fires);

    /// Whether some event's firings draw steadily closer, so that they will end in a contact or a refusal.
    bool isAnyDyingAway() const { return std::ranges::any_of(histories_, &FiringHistory::isDyingAway); }

    Contacts& contacts() { return contacts_; }
    std::string textOf(int event) const;

private:
    Contacts::Firing firingOf(int event, double time, std::span<const double> states);
    void makeContacts(const std::vector<Contacts::Firing>& firings, double time, std::span<double> states);
    std::vector<double> checkedConditions(double time, std::span<const double> states);
    std::vector<double> assignedValues(int index, double time, std::span<const double> states);
    void refuseFault(NodeId node, const Inputs<double>& inputs, const std::string& context) const;
    RunFailure failureOf(int event, const std::string& cause) const;

    const Equations& equations_;
    const Setting& setting_;
    double until_;
    HeldSystem& system_;
    VarKeeper& vars_;
    const RootDomain& domain_;
    Contacts contacts_;
    std::vector<Evaluator> assignments_;
    std::vector<double> wasTrue_;
    std::vector<FiringHistory> histories_;
};

} // namespace retort
