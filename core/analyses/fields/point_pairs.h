#pragma once

#include "data/table.h"
#include "dynamics/branches/diagram.h"
#include "model/graph/equations.h"

namespace retort {

/// The parameter at one special point in two diagrams; NaN in one that lacks it.
struct PointPair {
    PointType type = PointType::Fold;
    double first = notANumber;
    double second = notANumber;

    double change() const { return second - first; }
};

/// The points of the steady states. Those of one type that are nearest to each other are paired first.
std::vector<PointPair> pairedPoints(const Diagram& first, const Diagram& second);

Table tableOfPairs(std::string name, const std::vector<PointPair>& pairs, const Parameter& parameter, std::string first,
                   std::string second);

} // namespace retort
