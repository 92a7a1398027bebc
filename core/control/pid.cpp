#include "control/pid.h"

#include "control/measurement_filter.h"
#include "control/operating_point.h"

namespace retort {
namespace {

Range sliderAround(double value) {
    return {value / 10, 4 * value};
}

} // namespace

PidNames addPid(ModelDraft& draft, const Model& model, const Setting& setting, const PidLaw& law,
                const std::string& timeUnit) {
    const Parameter& handle = model.parameters()[law.handle];
    const Variable& measured = model.outputs()[law.measured];
    const std::string bias = draft.freshName(handle.name + "_bias");
    const auto signedDifference = [&](const std::string& other) {
        return law.isDirect ? measured.name + " - " + other : other + " - " + measured.name;
    };
    draft.release(handle.name, bias);
    draft.addHeading(std::string("P") + (law.integralTime ? "I" : "") + (law.derivativeTime ? "D" : "") +
                     " control of " + measured.name + " by " + handle.name);
    PidNames names{draft.addParameter("Kc", law.gain, "", {0, law.gain > 0 ? 4 * law.gain : 1}, "gain"),
                   draft.addParameter(measured.name + "_sp", law.setpoint, measured.unit, {}, "setpoint")};
    const std::string error = draft.freshName("error");
    draft.addLine("let " + error + " = " + signedDifference(names.setpoint));
    std::string wanted = bias + " + " + names.gain + "*" + error;
    std::string integralTime;
    std::string integral;
    if (law.integralTime) {
        integralTime =
            draft.addParameter("Ti", *law.integralTime, timeUnit, sliderAround(*law.integralTime), "integral time");
        integral = draft.addState("integral", "0", handle.unit, {}, "the integral action");
        wanted += " + " + integral;
    }
    std::string trackingTime = integralTime;
    if (law.derivativeTime) {
        const std::string time = draft.addParameter("Td", *law.derivativeTime, timeUnit,
                                                    sliderAround(*law.derivativeTime), "derivative time");
        const std::string ratio = draft.addParameter("Nd", law.filterRatio, "", sliderAround(law.filterRatio),
                                                     "derivative time over filter time");
        const std::string filtered = addFilterState(draft, model, setting, law.measured, "_filtered", {});
        draft.addLine(filtered + "' = " + ratio + "/" + time + "*(" + measured.name + " - " + filtered + ")");
        wanted += " + " + names.gain + "*" + ratio + "*(" + signedDifference(filtered) + ")";
        trackingTime = "sqrt(" + integralTime + "*" + time + ")";
    }
    std::string unwinding;
    if (law.limits != Range()) {
        const std::string unlimited = draft.freshName(handle.name + "_wanted");
        draft.addLine("let " + unlimited + " = " + wanted);
        wanted = clampedText(unlimited, law.limits);
        unwinding = " + (" + handle.name + " - " + unlimited + ")/" + trackingTime;
    }
    draft.define(handle.name, wanted);
    if (law.integralTime) {
        draft.addLine(integral + "' = " + names.gain + "/" + integralTime + "*" + error + unwinding,
                      unwinding.empty() ? "" : "the last term is the anti-windup");
    }
    return names;
}

LoopPerformance performanceOf(const Simulation& run, int output, double setpoint, double end,
                              std::optional<double> band) {
    std::vector<std::pair<double, double>> points;
    for (const Trajectory* rows : {&run.path, &run.atTimes}) {
        for (int i = 0; i < sizeOf(rows->time); ++i) {
            points.emplace_back(rows->time[i], rows->outputs[output][i]);
        }
    }
    std::ranges::stable_sort(points, {}, &std::pair<double, double>::first);
    LoopPerformance performance;
    if (run.failure) {
        return performance;
    }
    const double way = end - points.front().second;
    double farthest = 0;
    double beyond = 0;
    performance.peakError = performance.absoluteError = 0;
    for (int i = 0; i < sizeOf(points); ++i) {
        const auto [time, value] = points[i];
        const auto [earlier, before] = points[std::max(0, i - 1)];
        performance.peakError =
            std::abs(value - setpoint) > std::abs(performance.peakError) ? value - setpoint : performance.peakError;
        performance.absoluteError +=
            0.5 * (time - earlier) * (std::abs(value - setpoint) + std::abs(before - setpoint));
        farthest = std::max(farthest, std::abs(value - end));
        beyond = std::max(beyond, (value - end) / way);
    }
    // The integrator's error. An output that has clearly moved beyond it is judged by its move alone.
    const double noise = farthest > 3e-7 * std::abs(end) ? 0 : 1e-7 * std::abs(end);
    const double allowed = band.value_or(std::max(0.02 * farthest, noise));
    const auto outside = std::find_if(points.rbegin(), points.rend(),
                                      [&](const auto& point) { return !(std::abs(point.second - end) <= allowed); });
    // A run that is inside the band only at its very end may be just passing through.
    if (outside != points.rend() && outside->first > 0.9 * points.back().first) {
        return performance;
    }
    performance.offset = std::abs(end - setpoint) > 1e-9 * std::max(farthest, std::abs(end)) ? end - setpoint : 0;
    performance.overshoot = std::abs(way) > 0.05 * farthest + noise ? beyond : notANumber;
    performance.settlingTime = 0;
    if (outside != points.rend()) {
        const auto [time, value] = *std::prev(outside);
        const double edge = end + std::copysign(allowed, outside->second - end);
        performance.settlingTime =
            std::lerp(outside->first, time, (edge - outside->second) / (value - outside->second));
    }
    return performance;
}

} // namespace retort
