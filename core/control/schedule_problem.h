#pragma once

#include "control/margin.h"
#include "control/operating_point.h"
#include "control/schedule.h"

#include <set>

namespace retort {

/// Eigenvalues and SLSQP, at hundreds of points, take too long beyond this.
inline constexpr int mostScheduledStates = 60;

/// A node that must stay within a range.
struct NodeLimit {
    std::string name;
    NodeId node = Graph::zero;
    Range range;
    bool isWritten = false; ///< The name is the whole condition.
};

struct MarginDemand {
    double distance = 0;
    std::vector<int> parameters;
    Vector scales;
};

/// What the steady state is to be, at each value of a parameter.
struct ScheduleDemand {
    FreeParameter parameter;
    std::vector<double> at;
    std::vector<FreeParameter> handles; ///< With their limits.
    NodeIds zeros;                      ///< No more than there are handles.
    /// Without one, the schedule keeps to one branch, on which the handles move as little as they can.
    std::optional<NodeId> cost;
    std::vector<NodeLimit> limits;
    std::optional<MarginDemand> margin;
    double movePenalty = 0; ///< Times the squares of the handles' moves in one step along the range.
    int moves = 50;
};

struct ScheduleSolution {
    SchedulePoint point;
    Optimum optimum;              ///< Its point has the independent states, and then the handles.
    std::set<std::string> limits; ///< Those that hold it back.
    std::vector<CriticalPoint> critical;
    double slowest = 0; ///< The least size of an eigenvalue.
};

/// Solves a demand at single values of its parameter. All throws Cancelled.
class ScheduleProblem {
public:
    ScheduleProblem(const Model& model, const Setting& setting, const ScheduleDemand& demand, const Monitor& monitor);

    /// The local optimum that continues a neighbour, or else one that is found from there.
    std::optional<ScheduleSolution> solveNear(double parameter, const ScheduleSolution& neighbour);

    /// The best that is found from the steady states at several values of the handles.
    std::optional<ScheduleSolution> solveAfresh(double parameter);

    /// Sets what the move penalty measures each handle from.
    void setPreviousHandles(std::function<std::vector<double>(double parameter)> previous) {
        previous_ = std::move(previous);
    }

    bool isStableAt(const SchedulePoint& point);
    double distance(const ScheduleSolution& a, const ScheduleSolution& b) const;

private:
    bool evaluate(double parameter, const Vector& point, const std::vector<CriticalPoint>& critical, Vector& values,
                  Matrix& gradients);
    void moveTo(double parameter, const Vector& point);
    Vector marginPosition() const;
    std::optional<ScheduleSolution> solve(double parameter, ScheduleSolution start, bool isNear);
    std::optional<CriticalPoint> violatedMargin(ScheduleSolution& solution, const Vector& start);
    std::string nameOfLimit(int limit, const ScheduleSolution& solution) const;

    Setting setting_;
    const ScheduleDemand& demand_;
    const Monitor& monitor_;
    SteadySystem system_;
    SteadyOutputs outputs_;
    std::unique_ptr<MarginSearch> margin_;
    std::vector<std::pair<int, double>>
        ends_; ///< Each finite end of a NodeLimit, with -1 for a low and 1 for a high one.
    ConstrainedProblem problem_;
    std::function<std::vector<double>(double)> previous_;
};

} // namespace retort
