#include "dynamics/simulation/drive.h"

namespace retort {

std::pair<double, double> Drive::lineAt(double time) const {
    const auto next = std::ranges::upper_bound(times, time) - times.begin();
    if (next == 0 || next == sizeOf(times) || !isLinear) {
        return {values[next == 0 ? 0 : next - 1], 0};
    }
    const double slope = (values[next] - values[next - 1]) / (times[next] - times[next - 1]);
    return {values[next - 1] + slope * (time - times[next - 1]), slope};
}

double layDrives(const Model& model, const std::vector<Drive>& drives, double time, std::vector<double>& parameters) {
    double end = infinity;
    for (const Drive& drive : drives) {
        const int line = model.parameters()[drive.parameter].line;
        std::tie(parameters[drive.parameter], parameters[line]) = drive.lineAt(time);
        parameters[line + 1] = time;
        if (const auto next = std::ranges::upper_bound(drive.times, time); next != drive.times.end()) {
            end = std::min(end, *next);
        }
    }
    return end;
}

} // namespace retort
