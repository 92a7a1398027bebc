#pragma once

#include "analyses/control/design_views.h"
#include "transition/setup.h"

namespace retort {

/// The name of a method in options and tables.
std::string keyOf(TransitionMethod method);

struct MethodPlan {
    TransitionMethod method = TransitionMethod::TargetLaw;
    Plan plan;
};

/// The methods' plans on one plant. That of the chosen method comes first.
using MethodPlans = std::vector<MethodPlan>;

/// Where a trajectory comes nearest to a limit, or goes farthest beyond one.
struct ClosestApproach {
    std::string limit;
    std::string unit;
    double clearance = notANumber;
    double time = notANumber;
};

/// "T <= 360".
std::string limitText(const Plant& plant, const Limit& limit);

/// Inputs often rest on their limits, so these count only if no state or output has a limit.
ClosestApproach closestApproachOf(const Transition& transition, const PlantTrajectory& trajectory);

/// NaN if the trajectory ends before the horizon.
double wholeCost(const Transition& transition, const PlantTrajectory& trajectory);

Table methodTable(std::string name, const Transition& transition, const MethodPlans& plans,
                  const std::string& timeUnit);
Table trajectoryTable(std::string name, const Plant& plant, const PlantTrajectory& trajectory,
                      const std::string& timeUnit);
Table pointTable(Plant plant, const std::vector<Stage>& stages, const std::string& timeUnit);

/// The LQR gains, or the matrix of the Lin-Sontag Lyapunov function, in the user's units.
Table lawTable(const Transition& transition, const std::vector<Stage>& stages);

/// The bifurcation diagram in the first input with feedback, on which the ends are shown and picked. It is traced twice
/// if the other inputs differ between the start and the target.
class TransitionDiagram {
public:
    /// Throws Cancelled.
    TransitionDiagram(const Request& request, const TransitionSpec& spec, const TransitionEnds& ends,
                      const NameList& shown);

    /// `transition` is null while there is none; otherwise the plans are drawn over the diagram.
    Figure figure(const Transition* transition, const MethodPlans& plans) const;

    /// Offers to start or end at the steady state under a click.
    std::optional<Pick> pick(const Click& click) const;

private:
    struct DiagramSlice {
        Request request; ///< The request of a bifurcation analysis, for picking points.
        DiagramView view;
        NamedValues otherInputs;
    };

    void addPlans(Panel& panel, const Transition& transition, const MethodPlans& plans, int yQuantity) const;
    NamedValues valuesAt(const DiagramSlice& slice, const Pick& pick, int panel) const;

    std::vector<Variable> quantities_;
    std::vector<Range> ranges_;
    int input_ = 0; ///< The index of the diagram's parameter among the quantities.
    int parameter_ = 0;
    std::vector<DiagramSlice> slices_;
    std::vector<std::pair<std::string, Vector>> ends_;
};

/// States and inputs against time, with the limits shaded and the switches marked.
Figure trajectoryPlot(std::string name, std::string title, const Request& request, const NameList& shown,
                      const Transition& transition, const MethodPlans& plans);

/// Fills in the summary, values, tables and findings, and a failure if the first plan has one. `replays` may be empty.
void reportTransition(Result& result, const Request& request, const TransitionSetup& setup, const MethodPlans& plans,
                      const MethodPlans& replays);

} // namespace retort
