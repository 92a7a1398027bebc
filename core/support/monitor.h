#pragma once

#include "support/diagnostic.h"

#include <chrono>
#include <functional>

namespace retort {

/// Thrown when work is cancelled whose partial result would be of no use.
class Cancelled : public MethodError {
public:
    Cancelled() : MethodError("cancelled", "it was cancelled") {}
};

/// Reports the progress of a long computation, and tells it when to stop. A default one never cancels.
struct Monitor {
    std::function<bool()> isCancelled = [] { return false; };
    std::function<void(double fraction)> reportProgress = [](double) {};

    void throwIfCancelled() const {
        if (isCancelled()) {
            throw Cancelled();
        }
    }

    /// For a part of the work whose own progress would mislead.
    Monitor withoutProgress() const { return {.isCancelled = isCancelled}; }
};

/// Paces the publication of partial results, so that it takes little of the time however large they grow.
class Pacer {
public:
    template <class Action>
    void whenDue(const Action& action) {
        const Clock::time_point start = Clock::now();
        if (start < due_) {
            return;
        }
        action();
        const Clock::time_point end = Clock::now();
        due_ = end + shortestPause + 5 * (end - start);
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds shortestPause{80};
    Clock::time_point due_ = Clock::now() + shortestPause;
};

} // namespace retort
