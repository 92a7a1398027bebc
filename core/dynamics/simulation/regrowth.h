#pragma once

#include "dynamics/simulation/simulation.h"

namespace retort {

/// A state that is far below its usual size.
struct SmallState {
    int index = 0;
    double sign = 1;

    bool operator==(const SmallState&) const = default;
};

/// Which of the small states can grow by their own doing, alone or by feeding each other as chain carriers do, or feed
/// one that can. A small error in any of those becomes a large one. `slopeOf` encloses an entry of the Jacobian, and
/// the states from `firstVar` on are vars. Growth that takes longer than `horizon` for a factor e does not count.
///
/// The test is whether the positive parts of the slopes, a Metzler matrix M, have an eigenvalue above 1/horizon. They
/// do not if and only if (1/horizon - M) z = 1 has a positive solution.
std::vector<bool> amplifiedAmong(const std::vector<SmallState>& small, const Sparsity& sparsity,
                                 const std::function<Interval(int entry)>& slopeOf, int firstVar, double horizon);

/// Encloses the slopes that a model can ever have in a run, with respect to a state that is near zero.
class SlopeBounds {
public:
    /// All three must outlive it.
    SlopeBounds(const Model& model, const Setting& setting, const SimulationOptions& options);

    /// As amplifiedAmong, for any time of the run and any values of the other states.
    std::vector<bool> mayBeAmplifiedAmong(const std::vector<SmallState>& small);

private:
    void keepSignsThatLast();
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
