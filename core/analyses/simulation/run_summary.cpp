#include "analyses/simulation/run_summary.h"

#include "analyses/api/amount_text.h"
#include "analyses/api/shared_parts.h"

#include <cmath>
#include <numeric>

namespace retort {
namespace {

constexpr int mostReportedOutputs = 3;

/// The fraction by which the periods of a sustained oscillation may differ, in length and in amplitude.
constexpr double periodTolerance = 0.01;

/// A smaller range, relative to the values, may be integration error.
constexpr double leastReportedRange = 1e-4;

/// A smaller overshoot, relative to the whole range, is not reported.
constexpr double leastReportedOvershoot = 0.05;

struct SustainedOscillation {
    Range extent;
    double period = 0;
};

double greatestMagnitude(Range extent) {
    return std::max(std::abs(extent.low), std::abs(extent.high));
}

Range extentOfRows(const Numbers& values, int first, int end) {
    const auto [low, high] = std::ranges::minmax(std::span(values).subspan(first, end - first));
    return {low, high};
}

/// Looks in the second half of the run for two or more equal periods, between upward crossings of the mid-level.
std::optional<SustainedOscillation> sustainedOscillationOf(const Numbers& time, const Numbers& values) {
    const auto first = static_cast<int>(std::ranges::lower_bound(time, time.back() / 2) - time.begin());
    const Range extent = extentOfRows(values, first, sizeOf(values));
    const double middle = std::midpoint(extent.low, extent.high);
    std::vector<int> rows;
    Numbers crossings;
    for (int row = first + 1; row < sizeOf(values); ++row) {
        if (values[row - 1] < middle && values[row] >= middle) {
            rows.push_back(row);
            crossings.push_back(
                std::lerp(time[row - 1], time[row], (middle - values[row - 1]) / (values[row] - values[row - 1])));
        }
    }
    if (sizeOf(crossings) < 3 || extent.width() < leastReportedRange * greatestMagnitude(extentOf(values))) {
        return std::nullopt;
    }
    const double period = (crossings.back() - crossings.front()) / (sizeOf(crossings) - 1);
    bool isSustained =
        std::max(crossings.front() - time[first], time.back() - crossings.back()) < (1 + periodTolerance) * period;
    for (int cycle = 1; cycle < sizeOf(crossings) && isSustained; ++cycle) {
        isSustained =
            std::abs(crossings[cycle] - crossings[cycle - 1] - period) < periodTolerance * period &&
            extentOfRows(values, rows[cycle - 1], rows[cycle]).width() > (1 - periodTolerance) * extent.width();
    }
    return isSustained ? std::optional<SustainedOscillation>({extent, period}) : std::nullopt;
}

bool overshootsItsEnds(const Numbers& values) {
    const Range extent = extentOf(values);
    return extent.width() > leastReportedRange * greatestMagnitude(extent) &&
           std::abs(values.back() - values.front()) < (1 - leastReportedOvershoot) * extent.width();
}

/// "T between 362.4 and 405.4 K", to three digits of the range, since the rows may not fall on a peak.
std::string outputRangeText(const Variable& output, Range extent) {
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

std::string transientText(const Request& request, const Trajectory& path) {
    double period = 0;
    NameList oscillations;
    NameList overshoots;
    for (const int i : shownOutputs(request)) {
        const Variable& output = request.model->outputs()[i];
        const Numbers& values = path.outputs[i];
        // Beyond this magnitude a range could overflow.
        if (!std::ranges::all_of(values, [](double value) { return std::abs(value) < 1e300; })) {
            continue;
        }
        if (const std::optional<SustainedOscillation> found = sustainedOscillationOf(path.time, values)) {
            period = oscillations.empty() ? found->period : period;
            if (std::abs(found->period - period) < periodTolerance * period &&
                sizeOf(oscillations) < mostReportedOutputs) {
                oscillations.push_back(outputRangeText(output, found->extent));
            }
        } else if (overshootsItsEnds(values) && sizeOf(overshoots) < mostReportedOutputs) {
            overshoots.push_back(outputRangeText(output, extentOf(values)));
        }
    }
    if (!oscillations.empty()) {
        return "The second half of the run oscillates every " + amountText(period, request.timeUnit, 3) + ": " +
               joined(oscillations, ", ") + ".";
    }
    return overshoots.empty() ? "" : "On the way it covers a wider range: " + joined(overshoots, ", ") + ".";
}

} // namespace retort
