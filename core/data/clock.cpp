#include "data/clock.h"

#include "data/dates.h"

#include <cmath>

namespace retort {
namespace {

/// How the readings follow each other, from the earliest on.
struct ClockSteps {
    bool runsBackwards = false;
    double first = notANumber;
    double longestRise = 0;
    double deepestFall = 0;
};

ClockSteps clockStepsOf(Numbers times) {
    std::erase_if(times, [](double time) { return std::isnan(time); });
    long balance = 0;
    Range steps{0, 0};
    for (std::size_t i = 1; i < times.size(); ++i) {
        const double step = times[i] - times[i - 1];
        balance += std::abs(step) < secondsInDay / 2 ? static_cast<int>(step > 0) - static_cast<int>(step < 0) : 0;
        steps = steps.unitedWith({step, step});
    }
    return balance < 0 ? ClockSteps{true, times.back(), -steps.low, steps.high}
                       : ClockSteps{false, times.empty() ? 0 : times.front(), steps.high, -steps.low};
}

} // namespace

bool isReadFromClock(const Numbers& times, double period) {
    const Range extent = extentOf(times);
    const ClockSteps steps = clockStepsOf(times);
    // A spreadsheet shows times of day with fractions of a second as mm:ss.0, and saves them so.
    const double ofShortRun = extent.high < secondsInDay / 2 ? std::min(extent.width(), secondsInHour - 1) : 0;
    const double soon =
        period < secondsInDay ? extent.width() : std::max(ofShortRun, std::min(steps.longestRise, 2 * secondsInHour));
    const bool startsAgain = steps.deepestFall >= std::max(period / 2, period - 2 * steps.longestRise);
    return extent.high <= period && (startsAgain || steps.first > soon);
}

void unwrapClock(Numbers& readings, const Numbers& log, double period) {
    const auto isReading = [](double value) { return !std::isnan(value); };
    const auto first = std::ranges::find_if(log, isReading);
    if (period == 0 || first == log.end()) {
        return;
    }
    const bool runsBackwards = clockStepsOf(readings).runsBackwards;
    double last = runsBackwards ? 0 : *first;
    double shift = 0;
    for (std::size_t i = 0; i < readings.size(); ++i) {
        if (double& reading = readings[runsBackwards ? readings.size() - 1 - i : i]; isReading(reading)) {
            shift += last - reading - shift >= period / 2 ? period : 0;
            reading += shift;
            last = reading;
        }
    }
}

} // namespace retort
