#pragma once

#include "dynamics/simulation/held_system.h"
#include "model/evaluation/barriers.h"

namespace retort {

/// The barriers that the states of a run are touching. While the rates press the states against one, it holds them.
/// Its event does not fire again until they have left it, or a jump has taken them through it.
class Contacts {
public:
    Contacts(const Model& model, HeldSystem& system, const Tolerances& tolerances);

    /// What an event found when it fired.
    struct Firing {
        int event = 0;
        std::vector<double> states;
        std::vector<double> held;
        bool accumulates = false; ///< It fires ever faster.
    };

    bool hasBarrier(int event) const { return std::ranges::count(barriers_.all, event, &Barrier::event) > 0; }

    /// Makes contact if the event has left the states on one of its barriers. Returns whether they are too slow to get
    /// clear of it, in which case what is left of their speed is taken away.
    bool make(const Firing& firing, double time, std::span<double> states);

    /// Ends the contacts that are over, and notes which of the others are pressed. `isTrue` has the events' conditions;
    /// that of an event which must fire again is cleared. Returns whether any ended, after which switches must be held.
    bool review(double time, std::span<const double> states, std::vector<double>& isTrue);

    void endAll();

    /// When, within the integrator's last step, a review first has something to do.
    std::optional<Change> changeInLastStep(const Integrator& integrator, double from);

    /// The comparison of a barrier that is being touched.
    std::optional<NodeId> anyComparison() const;

private:
    /// The first three of a barrier's measures, each negative towards the inside of the event's condition.
    template <class Value>
    struct Measures {
        Value gap;
        Value constraint;
        Value push;
    };

    struct Contact {
        double side = 1; ///< Turns the barrier's measures into those above.
        Measures<double> errors{};
        std::vector<double> direction;
        bool isPressed = false;
        bool rebounds = false; ///< It is on its way out, and only rounding could make its event fire again.
    };

    template <class Value>
    static Measures<Value> measuresIn(std::span<const Value> all, const Barrier& barrier, double side);

    void evaluate(double time, std::span<const double> states);
    std::span<const Interval> evaluate(const Inputs<Interval>& box);
    Measures<double> errorsAt(const Barrier& barrier, double time, std::span<const double> states);
    bool makeWith(int index, const Firing& firing, double time, std::span<double> states);
    std::vector<double> directionOf(const Barrier& barrier, double side, double time, std::span<const double> states);
    double slopeAlong(const Barrier& barrier, std::span<const double> direction) const;
    bool mayNeedReview(std::span<const Interval> all) const;
    void press(int index, bool isPressed);
    void end(int index);

    const Model& model_;
    const Barriers& barriers_;
    HeldSystem& system_;
    const Tolerances& tolerances_;
    std::vector<std::optional<Contact>> contacts_; ///< One a barrier.
    int count_ = 0;
    std::vector<double> boundParameters_;
    Evaluator measures_;
    IntervalEvaluator measuresOverBox_;
    std::vector<double> values_;
};

} // namespace retort
