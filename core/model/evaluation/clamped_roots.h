#pragma once

#include "model/evaluation/tape.h"
#include "model/graph/equations.h"

namespace retort {

/// A level that drains by sqrt(h) reaches zero in a finite time, and no integrator lands on zero exactly. So a run
/// takes each root and fractional power of a negative number as that of zero, and checks after each step that the
/// number is negative by no more than the errors of the states.
struct ClampedRoots {
    explicit ClampedRoots(Equations& equations);

    /// The rates, and then the events' conditions, with their roots clamped.
    NodeIds ratesAndConditions;

    /// The expressions under those roots.
    NodeIds radicands;

    /// The states of which a radicand is a multiple, as 2 g h is of h.
    std::vector<int> rootedStates;

    /// The extra inputs of SoftenedRoots.
    int firstInput = 0;
    int inputCount = 0;

    /// The rates and conditions, and then the algebraic variables, without clamping. All three are null without
    /// radicands.
    std::shared_ptr<const Tape> written;
    std::shared_ptr<const Tape> writtenLets;
    std::shared_ptr<const Kernel> clampedLets;
};

} // namespace retort
