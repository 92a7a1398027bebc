#pragma once

#include "model/model.h"
#include "numerics/spline.h"

#include <functional>

namespace retort {

struct SchedulePoint {
    double parameter = 0;
    std::vector<double> states;
    std::vector<double> handles;
    double cost = 0;
    double margin = notANumber; ///< The distance to a bifurcation, where that is near the least allowed.
    bool isStable = false;
    bool isCorner = false;
};

struct ScheduleChange {
    enum class Kind { ReachesLimit, LeavesLimit, Jumps, TurnsUnstable, TurnsStable, BecomesFeasible, TurnsInfeasible };

    double parameter = 0;
    Kind kind = Kind::Jumps;
    std::string limit; ///< "Qc = 3".
};

/// Steady states along a parameter, and the values of the handles that hold them. Splines through the points are as
/// good as the points.
struct Schedule {
    int parameter = 0;
    std::vector<int> handles;
    std::vector<SchedulePoint> points;     ///< Rising; none, or two at least.
    std::vector<ScheduleChange> changes;   ///< As the parameter rises.
    bool isAccurate = true;                ///< Otherwise the splines did not reach their tolerance.
    std::vector<double> feasibleElsewhere; ///< Values of the parameter beyond a gap.

    Range range() const { return {points.front().parameter, points.back().parameter}; }

    /// The rows of a table: for each point its parameter and `valuesOf(index)`, and for a corner twice.
    std::vector<std::vector<double>> rows(const std::function<std::vector<double>(int)>& valuesOf) const;

    /// The setting at a point, which starts on it.
    Setting settingAt(Setting setting, const SchedulePoint& point) const;
};

/// The states and handles of a schedule between its points.
class ScheduleCurve {
public:
    explicit ScheduleCurve(const Schedule& schedule);

    SchedulePoint at(double parameter) const;

private:
    int stateCount_;
    std::vector<Spline> splines_;
};

} // namespace retort
