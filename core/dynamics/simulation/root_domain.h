#pragma once

#include "dynamics/simulation/run_failure.h"
#include "model/evaluation/clamped_roots.h"

namespace retort {

/// Distinguishes a radicand that is negative through integration error, as the level of an empty tank may be, from one
/// that the model drives below zero. See ClampedRoots.
class RootDomain {
public:
    /// The setting and the tolerances must outlive it.
    RootDomain(const Model& model, const Setting& setting, const Tolerances& tolerances);

    /// Call it when the parameters or the switches may have changed.
    void restart();

    /// Whether the rates and conditions are defined within the errors of the states, whose `radicands` are given.
    bool admits(double time, std::span<const double> states, std::span<const double> radicands);

    /// The time at which the integrator's last step left the domain. The states at `to` must be outside it.
    double exitTime(const Integrator& integrator, double from, double to);

    /// Names the expression that is undefined at a point outside the domain.
    RunFailure explain(double time, std::span<const double> states) const;

    /// Sets to zero the states that cannot be negative, and are so only by their errors.
    void clean(std::span<double> states) const;

    /// Sets to zero the tiny remainders that SoftenedRoots leaves in the states. Returns whether there were any.
    bool removeRemainders(std::span<double> states) const;

    /// Fills in the algebraic variables that are undefined only through the errors of the states.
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
