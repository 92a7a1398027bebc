#pragma once

#include "data/table.h"
#include "transition/plan.h"

namespace retort {

enum class TransitionMethod { Dynamic, Static, Predictive, TargetLaw };

/// The word in options and tables.
std::string keyOf(TransitionMethod method);

struct MethodPlan {
    TransitionMethod method = TransitionMethod::TargetLaw;
    Plan plan;
};

/// The methods' plans on one plant. That of the chosen method comes first.
using MethodPlans = std::vector<MethodPlan>;

/// Where a course comes nearest to a limit, or goes farthest beyond one.
struct Approach {
    std::string limit;
    std::string unit;
    double clearance = notANumber;
    double time = notANumber;
};

/// "T <= 360".
std::string limitText(const Plant& plant, const Limit& limit);

/// Handles often rest on their limits, so they count only where nothing else has any.
Approach approachOf(const Transition& transition, const Course& course);

/// NaN if the course ends before the horizon.
double wholeCost(const Transition& transition, const Course& course);

Table methodTable(std::string name, const Transition& transition, const MethodPlans& plans,
                  const std::string& timeUnit);
Table courseTable(std::string name, const Plant& plant, const Course& course, const std::string& timeUnit);
Table pointTable(Plant plant, const std::vector<Stage>& stages, const std::string& timeUnit);

/// In the user's units: the LQR's gains, or the matrix of Lin and Sontag's function.
Table lawTable(const Transition& transition, const std::vector<Stage>& stages);

} // namespace retort
