#include "dynamics/simulation/sampled_input.h"

namespace retort {

std::pair<double, double> SampledInput::valueAndSlopeAt(double time) const {
    const auto next = std::ranges::upper_bound(times, time) - times.begin();
    if (next == 0 || next == sizeOf(times) || !isLinear) {
        return {values[next == 0 ? 0 : next - 1], 0};
    }
    const double slope = (values[next] - values[next - 1]) / (times[next] - times[next - 1]);
    return {values[next - 1] + slope * (time - times[next - 1]), slope};
}

double applySampledInputs(const Model& model, const std::vector<SampledInput>& sampledInputs, double time,
                          std::vector<double>& parameters) {
    double end = infinity;
    for (const SampledInput& drive : sampledInputs) {
        const int line = model.parameters()[drive.parameter].slopeParameter;
        std::tie(parameters[drive.parameter], parameters[line]) = drive.valueAndSlopeAt(time);
        parameters[line + 1] = time;
        if (const auto next = std::ranges::upper_bound(drive.times, time); next != drive.times.end()) {
            end = std::min(end, *next);
        }
    }
    return end;
}

} // namespace retort
