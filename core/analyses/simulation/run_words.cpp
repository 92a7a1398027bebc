#include "analyses/simulation/run_words.h"

#include "analyses/api/amount_text.h"
#include "analyses/api/shared_parts.h"

#include <cmath>
#include <numeric>

namespace retort {
namespace {

constexpr int mostToldOutputs = 3;

/// The share by which the laps of an even oscillation may differ, in length and in height.
constexpr double lapTolerance = 0.01;

/// A smaller swing, as a share of the values, may be the integrator's own.
constexpr double leastToldSwing = 1e-4;

/// A smaller overshoot, as a share of the whole swing, is not worth a sentence.
constexpr double leastToldOvershoot = 0.05;

struct EvenOscillation {
    Range extent;
    double period = 0;
};

double greatestSize(Range extent) {
    return std::max(std::abs(extent.low), std::abs(extent.high));
}

Range extentOfRows(const Numbers& values, int first, int end) {
    const auto [low, high] = std::ranges::minmax(std::span(values).subspan(first, end - first));
    return {low, high};
}

/// In the second half of the run, which must hold two whole laps, each from a rise through the middle to the next.
std::optional<EvenOscillation> evenOscillationOf(const Numbers& time, const Numbers& values) {
    const auto first = static_cast<int>(std::ranges::lower_bound(time, time.back() / 2) - time.begin());
    const Range extent = extentOfRows(values, first, sizeOf(values));
    const double middle = std::midpoint(extent.low, extent.high);
    std::vector<int> rows;
    Numbers rises;
    for (int row = first + 1; row < sizeOf(values); ++row) {
        if (values[row - 1] < middle && values[row] >= middle) {
            rows.push_back(row);
            rises.push_back(
                std::lerp(time[row - 1], time[row], (middle - values[row - 1]) / (values[row] - values[row - 1])));
        }
    }
    if (sizeOf(rises) < 3 || extent.width() < leastToldSwing * greatestSize(extentOf(values))) {
        return std::nullopt;
    }
    const double period = (rises.back() - rises.front()) / (sizeOf(rises) - 1);
    bool isEven = std::max(rises.front() - time[first], time.back() - rises.back()) < (1 + lapTolerance) * period;
    for (int lap = 1; lap < sizeOf(rises) && isEven; ++lap) {
        isEven = std::abs(rises[lap] - rises[lap - 1] - period) < lapTolerance * period &&
                 extentOfRows(values, rows[lap - 1], rows[lap]).width() > (1 - lapTolerance) * extent.width();
    }
    return isEven ? std::optional<EvenOscillation>({extent, period}) : std::nullopt;
}

bool overshootsItsEnds(const Numbers& values) {
    const Range extent = extentOf(values);
    return extent.width() > leastToldSwing * greatestSize(extent) &&
           std::abs(values.back() - values.front()) < (1 - leastToldOvershoot) * extent.width();
}

/// "T between 362.4 and 405.4 K", to three digits of the swing: the rows may just miss a peak.
std::string swingText(const Variable& output, Range extent) {
    const double step = std::pow(10.0, std::floor(std::log10(extent.width())) - 2);
    const auto rounded = [step](double value) { return std::round(value / step) * step + 0.0; };
    return output.name + " between " + briefNumber(rounded(extent.low), 8) + " and " +
           amountText(rounded(extent.high), output.unit, 8);
}

} // namespace

std::string endOfRunText(const Request& request, const Simulation& simulation) {
    NameList ends;
    for (const int i : shownOutputs(request)) {
        const Variable& output = request.model->outputs()[i];
        ends.push_back(quantityText(output.name, simulation.path.outputs[i].back(), output.unit, 5));
    }
    const std::string events =
        simulation.events.empty() ? "" : ", after " + counted(sizeOf(simulation.events), "event");
    return "At " + quantityText("t", simulation.path.time.back(), request.timeUnit) + events + ", " + listed(ends) +
           ".";
}

std::string courseOfRunText(const Request& request, const Trajectory& path) {
    double period = 0;
    NameList oscillations;
    NameList overshoots;
    for (const int i : shownOutputs(request)) {
        const Variable& output = request.model->outputs()[i];
        const Numbers& values = path.outputs[i];
        // Past this size a swing could overflow.
        if (!std::ranges::all_of(values, [](double value) { return std::abs(value) < 1e300; })) {
            continue;
        }
        if (const std::optional<EvenOscillation> found = evenOscillationOf(path.time, values)) {
            period = oscillations.empty() ? found->period : period;
            if (std::abs(found->period - period) < lapTolerance * period && sizeOf(oscillations) < mostToldOutputs) {
                oscillations.push_back(swingText(output, found->extent));
            }
        } else if (overshootsItsEnds(values) && sizeOf(overshoots) < mostToldOutputs) {
            overshoots.push_back(swingText(output, extentOf(values)));
        }
    }
    if (!oscillations.empty()) {
        return "The second half of the run oscillates every " + amountText(period, request.timeUnit, 3) + ": " +
               joined(oscillations, ", ") + ".";
    }
    return overshoots.empty() ? "" : "On the way it swings: " + joined(overshoots, ", ") + ".";
}

} // namespace retort
