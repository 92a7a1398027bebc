#include "numerics/integrators/first_change.h"

#include "support/basics.h"

#include <cmath>

namespace retort {
namespace {

Change bisect(const ChangeTests& tests, Change change) {
    // Near time zero the doubles grow ever denser, so the halvings are counted too.
    for (int halving = 0; halving < 60; ++halving) {
        const double middle = 0.5 * (change.before + change.after);
        if (middle <= change.before || middle >= change.after) {
            break;
        }
        (tests.hasChanged(middle) ? change.after : change.before) = middle;
    }
    return change;
}

} // namespace

ChangeSearch findFirstChange(const ChangeTests& tests, double from, double to, double resolution,
                             int testsPerResolution) {
    double width = to - from;
    for (int test = 1; from < to; ++test) {
        resolution *= test % testsPerResolution == 0 ? 16 : 1;
        const double finest = std::max(resolution, 4 * machineEpsilon * std::abs(from));
        width = std::max(width, finest);
        const double end = std::min(to, from + width);
        const bool hasChanged = tests.hasChanged(end);
        if (width > finest && (hasChanged || tests.mayChange(from, end))) {
            width = 0.5 * (end - from);
        } else if (hasChanged) {
            return {bisect(tests, {from, end}), resolution};
        } else {
            from = end;
            width *= 2;
        }
    }
    return {std::nullopt, resolution};
}

} // namespace retort
