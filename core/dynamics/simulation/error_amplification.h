#pragma once

#include "dynamics/simulation/simulation.h"

namespace retort {

/// A state that is far below its usual size.
struct SmallState {
    int index = 0;
    double sign = 1;

    bool operator==(const SmallState&) const = default;
};

/// Finds the small states whose errors are amplified: those that can grow by themselves, alone or in a loop as chain
/// carriers do, and those that feed such a state. `entryOf` encloses an entry of the Jacobian, and the states from
/// `firstVar` on are vars. Growth with a time constant longer than `horizon` is ignored.
///
/// The test is whether the Metzler matrix M of the Jacobian's positive couplings has an eigenvalue above 1/horizon. It
/// has none if and only if (I/horizon - M) z = 1 has a positive solution.
std::vector<bool> amplifiedAmong(const std::vector<SmallState>& small, const Sparsity& sparsity,
                                 const std::function<Interval(int entry)>& entryOf, int firstVar, double horizon);

/// Encloses, over a whole run, the Jacobian's columns for states that are near zero.
class JacobianEnclosure {
public:
    /// The arguments must outlive it.
    JacobianEnclosure(const Model& model, const Setting& setting, const SimulationOptions& options);

    /// The test of amplifiedAmong, for all times of the run and all values of the other states.
    std::vector<bool> mayBeAmplifiedAmong(const std::vector<SmallState>& small);

private:
    void findPositiveInvariantBox();
    void encloseColumnsOf(int group);

    const Model& model_;
    const Setting& setting_;
    Interval times_;
    std::vector<Interval> parameters_;
    std::vector<std::vector<int>> groups_;
    std::vector<int> groupOf_;
    std::vector<bool> isEnclosed_; ///< For each group.
    std::vector<Interval> box_;
    IntervalEvaluator jacobian_;
    std::vector<Interval> entries_;
};

} // namespace retort
