#include "control/schedule.h"

namespace retort {

std::vector<double> SchedulePoint::values() const {
    std::vector<double> all = states;
    all.insert(all.end(), inputs.begin(), inputs.end());
    return all;
}

std::vector<std::vector<double>> Schedule::rows(const std::function<std::vector<double>(int)>& valuesOf) const {
    std::vector<std::vector<double>> all;
    for (int i = 0; i < sizeOf(points); ++i) {
        std::vector<double> row = valuesOf(i);
        row.insert(row.begin(), points[i].parameter);
        all.insert(all.end(), points[i].isCorner ? 2 : 1, row);
    }
    return all;
}

ScheduleCurve::ScheduleCurve(const Schedule& schedule) : stateCount_(sizeOf(schedule.points.front().states)) {
    const std::vector<std::vector<double>> rows = schedule.rows([&](int i) { return schedule.points[i].values(); });
    const auto column = [&rows](int j) {
        std::vector<double> values(rows.size());
        std::ranges::transform(rows, values.begin(), [j](const std::vector<double>& row) { return row[j]; });
        return values;
    };
    for (int j = 1; j < sizeOf(rows.front()); ++j) {
        splines_.emplace_back(column(0), column(j));
    }
}

SchedulePoint ScheduleCurve::at(double parameter) const {
    SchedulePoint point{parameter};
    for (int j = 0; j < sizeOf(splines_); ++j) {
        (j < stateCount_ ? point.states : point.inputs).push_back(splines_[j](parameter));
    }
    return point;
}

} // namespace retort
