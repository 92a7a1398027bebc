#pragma once

#include "control/margin.h"
#include "control/operating_point.h"
#include "control/schedule.h"

#include <set>

namespace retort {

/// Beyond this, eigenvalues and SLSQP at hundreds of points take too long.
inline constexpr int mostScheduledStates = 60;

/// A node that must stay within a range.
struct NodeLimit {
    std::string name;
    NodeId node = Graph::zero;
    Range range;
    bool isWritten = false; ///< The name is the text of a whole constraint.
};

/// What the steady state must satisfy at each value of the scheduling parameter.
struct ScheduleSpec {
    FreeParameter parameter;
    std::vector<double> at;            ///< Values of the parameter that must be points of the schedule.
    std::vector<FreeParameter> inputs; ///< The range of each is its limits.
    NodeIds zeros;                     ///< The residuals of the targets; at most one per input.
    /// Without a cost, the schedule follows one branch, on which the inputs move as little as they can.
    std::optional<NodeId> cost;
    std::vector<NodeLimit> limits;
    std::optional<MarginSpec> margin;
    double movePenalty = 0; ///< The weight of the squared moves of the inputs in one step.
    int moves = 50;         ///< The number of such steps in the range.
};

struct ScheduleSolution {
    SchedulePoint point;
    Optimum optimum;              ///< Its point holds the independent states, and then the inputs.
    std::set<std::string> limits; ///< The names of the active limits.
    std::vector<CriticalPoint> critical;
    double slowest = 0; ///< The least magnitude of an eigenvalue.
};

/// Solves the steady-state optimisation at single values of the parameter. Every method may throw Cancelled.
class ScheduleProblem {
public:
    ScheduleProblem(const Model& model, const Setting& setting, const ScheduleSpec& spec, const Monitor& monitor);

    /// The local optimum that continues a neighbouring one, or else any that a search from there finds.
    std::optional<ScheduleSolution> solveNear(double parameter, const ScheduleSolution& neighbour);

    /// The best optimum of a multistart search, from the steady states at several values of the inputs.
    std::optional<ScheduleSolution> solveFromScratch(double parameter);

    /// Sets the values from which the move penalty measures the inputs.
    void setPreviousInputs(std::function<std::vector<double>(double parameter)> previous) {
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
    const ScheduleSpec& spec_;
    const Monitor& monitor_;
    SteadySystem system_;
    SteadyOutputs outputs_;
    std::unique_ptr<MarginSearch> margin_;
    std::vector<std::pair<int, double>> ends_; ///< Each finite end of a NodeLimit: -1 if low, 1 if high.
    ConstrainedProblem problem_;
    std::function<std::vector<double>(double)> previous_;
};

/// The schedule over the longest interval of the range in which it is feasible. Throws Cancelled.
Schedule traceSchedule(const Model& model, const Setting& setting, const ScheduleSpec& spec, const Monitor& monitor);

} // namespace retort
