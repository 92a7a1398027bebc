#pragma once

#include "dynamics/steady/steady_system.h"
#include "numerics/continuation/periodic_function.h"
#include "numerics/linear/cyclic_system.h"

namespace retort {

/// A periodic orbit with its period and parameter, or a direction in which all three change.
struct Cycle {
    PeriodicFunction orbit; ///< The independent states over one period.
    double logPeriod = 0;
    double parameter = 0;

    double period() const { return std::exp(logPeriod); }

    /// This plus `factor` times a cycle on the same mesh.
    Cycle plus(double factor, const Cycle& other) const;
    Cycle times(double factor) const;
    Cycle on(const std::vector<double>& mesh) const { return {orbit.on(mesh), logPeriod, parameter}; }
};

/// The units in which changes of a cycle are measured.
struct CycleScale {
    static constexpr double logPeriod = 4;

    Vector states;
    double parameter = 1;

    double product(const Cycle& a, const Cycle& b) const;
    double length(const Cycle& a) const { return std::sqrt(product(a, a)); }
    Cycle unit(const Cycle& a) const { return a.times(1 / length(a)); }
};

struct SolvedCycle {
    Cycle cycle;
    Cycle tangent; ///< The tangent of the branch, of scaled length 1.
    int iterations = 0;
};

/// The corrector for limit cycles. It solves dx/dτ = T f(x, p) with x(0) = x(1) by orthogonal collocation, at four
/// Gauss points in each piece of the mesh, with an integral phase condition.
class Collocation {
public:
    /// The system has one free parameter.
    explicit Collocation(SteadySystem& system);

    /// The cycle in the plane through `guess` normal to `direction`, if it is within `reach` of the guess.
    std::optional<SolvedCycle> correct(const Cycle& guess, const Cycle& direction, const CycleScale& scale,
                                       double reach);

    /// The cycle near `guess` with the same parameter; the tangent points to higher values.
    std::optional<SolvedCycle> atFixedParameter(const Cycle& guess, const CycleScale& scale);

    /// At a branch point of cycles, the tangent of the branch that does not run along `tangent`.
    std::optional<Cycle> crossingDirection(const Cycle& cycle, const Cycle& tangent, const CycleScale& scale);

private:
    /// The first right-hand side is the residual, or else `forcing`. The solution for the second is the tangent.
    bool linearize(const Cycle& cycle, const Cycle& reference, const Cycle& direction, const CycleScale& scale,
                   const Cycle* forcing);
    bool fillEquations(const Cycle& cycle, int piece, const CycleScale& scale, const Cycle* forcing);
    void fillBorders(const Cycle& reference, const Cycle& direction, int piece, const CycleScale& scale);
    Cycle solution(int side, const Cycle& like, const CycleScale& scale) const;

    SteadySystem& system_;
    int size_;
    CyclicSystem equations_;
    Vector position_;
    Vector derivative_;
    Vector rates_;
    Matrix jacobian_;
};

} // namespace retort
