#pragma once

#include "dynamics/simulation/run_failure.h"
#include "model/evaluation/clamped_roots.h"

namespace retort {

/// Tells a radicand that is negative by the errors of the states, as the level of an empty tank may be, from one that
/// the model truly drives below zero. See ClampedRoots.
class RootDomain {
public:
    /// The setting and the tolerances must outlive it.
    RootDomain(const Model& model, const Setting& setting, const Tolerances& tolerances);

    /// Takes note that the parameters or the switches may have changed.
    void restart();

    /// Whether the rates and conditions have values within the errors of the states. `radicands` are those there.
    bool admits(double time, std::span<const double> states, std::span<const double> radicands);

    /// When the integrator's last step left the domain, between `from` and `to`, which is outside it.
    double exitTime(const Integrator& integrator, double from, double to);

    /// What is undefined at a point outside the domain.
    RunFailure explain(double time, std::span<const double> states) const;

    /// Sets to zero the states that cannot be negative, and are so only by their errors.
    void clean(std::span<double> states) const;

    /// Sets to zero the last drops of SoftenedRoots. False if there are none.
    bool dry(std::span<double> states) const;

    /// Gives values to the lets that lack them only by the errors of the states.
    void completeLets(double time, std::span<const double> states, std::span<double> lets);

private:
    bool isDefinedNear(double time, std::span<const double> states);

    struct Evaluators {
        IntervalEvaluator written;
        IntervalEvaluator writtenLets;
        Evaluator clampedLets;
    };
    Evaluators& evaluators();

    const Equations& equations_;
    const ClampedRoots& roots_;
    const Setting& setting_;
    const Tolerances& tolerances_;
    std::vector<int> nonNegative_;
    std::vector<double> admitted_; ///< For each radicand, the lowest value that has been checked.
    std::optional<Evaluators> evaluators_;
};

} // namespace retort
