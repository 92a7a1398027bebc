#pragma once

#include "dynamics/diagram.h"
#include "model/equations.h"

namespace retort {

/// "Folds at Tc = 298.08 and 303.23 K; supercritical Hopf point at Tc = 306.22 K."
std::string specialPointsText(const Diagram& diagram, const Parameter& parameter);

} // namespace retort
