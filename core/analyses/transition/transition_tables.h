#pragma once

#include "data/table.h"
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

} // namespace retort
