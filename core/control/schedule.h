#pragma once

#include "model/model.h"
#include "numerics/spline.h"

namespace retort {

struct SchedulePoint {
    double parameter = 0;
    std::vector<double> states;
    std::vector<double> inputs;
    double cost = 0;
    double margin = notANumber; ///< The distance to bifurcation, where it is near the least allowed.
    bool isStable = false;
    bool isCorner = false;

    /// The states, and then the inputs.
    std::vector<double> values() const;
};

struct ScheduleChange {
    enum class Kind { ReachesLimit, LeavesLimit, Jumps, TurnsUnstable, TurnsStable, BecomesFeasible, TurnsInfeasible };

    double parameter = 0;
    Kind kind = Kind::Jumps;
    std::string limit; ///< The limit that is reached or left, such as "Qc = 3".
};

/// Steady states along a parameter, and the inputs that hold them. The points are dense enough for cubic splines.
struct Schedule {
    int parameter = 0;
    std::vector<int> inputs;
    std::vector<SchedulePoint> points;     ///< By rising parameter. There are none, or at least two.
    std::vector<ScheduleChange> changes;   ///< By rising parameter.
    bool isAccurate = true;                ///< False if the splines did not reach their tolerance.
    std::vector<double> feasibleElsewhere; ///< Values of the parameter that are feasible beyond a gap.

    Range range() const { return {points.front().parameter, points.back().parameter}; }

    /// The rows of a table: the parameter and `valuesOf(index)` for each point. A corner has two equal rows.
    std::vector<std::vector<double>> rows(const std::function<std::vector<double>(int)>& valuesOf) const;
};

/// Interpolates the states and inputs of a schedule.
class ScheduleCurve {
public:
    explicit ScheduleCurve(const Schedule& schedule);

    SchedulePoint at(double parameter) const;

private:
    int stateCount_;
    std::vector<Spline> splines_;
};

} // namespace retort
