#pragma once

#include <functional>
#include <optional>

namespace retort {

/// Tests on a discrete function of time, such as the truth of a condition.
struct ChangeTests {
    /// False only if it is certain to keep its present value all through [from, to].
    std::function<bool(double from, double to)> mayChange;
    std::function<bool(double time)> hasChanged;
};

/// Neighbouring times: the last with the old value and the first with the new.
struct Change {
    double before = 0;
    double after = 0;
};

struct ChangeSearch {
    std::optional<Change> change;
    /// A change that was undone again within this time may have been missed.
    double resolution = 0;
};

/// Finds the first change in (from, to], however briefly it lasts, down to `resolution`. Where `mayChange` cannot
/// decide, the resolution is coarsened after every `testsPerResolution` tests, which bounds the work.
ChangeSearch findFirstChange(const ChangeTests& tests, double from, double to, double resolution,
                             int testsPerResolution);

} // namespace retort
