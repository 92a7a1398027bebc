#pragma once

#include "support/monitor.h"
#include "transition/plant.h"

namespace retort {

/// Values beyond one per input must agree with the steady state to this relative tolerance.
inline constexpr double endPointTolerance = 1e-4;

struct EndPointSpec {
    std::map<int, double> values; ///< By quantity. With fewer than inputs, the last inputs keep their values.
    std::vector<Range> limits;    ///< One per quantity.
    Vector near;                  ///< Of several steady states, the nearest to this position is taken.
    bool avoidsNear = false;      ///< Whether that position itself is excluded.
};

/// The texts follow the words "the start" or "the target".
struct EndPoint {
    Vector position; ///< Empty if there is a refusal.
    std::optional<Message> refusal;
    std::string ambiguity;
};

/// Finds the steady state with the specified values. Throws Cancelled.
EndPoint findEndPoint(const Model& model, const Setting& setting, const std::vector<FreeParameter>& inputs, Plant plant,
                      const EndPointSpec& spec, const Monitor& monitor);

/// The position that the setting's initial states and inputs describe.
Vector ownPosition(const Plant& plant, const Setting& setting, const std::vector<FreeParameter>& inputs);

/// "CA = 0.5 mol/L, T = 350 K, Tc = 300 K": the first few states, and the inputs.
std::string positionText(Plant& plant, const Vector& position, int digits = 5);

} // namespace retort
