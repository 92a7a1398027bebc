#pragma once

#include "support/monitor.h"
#include "transition/plant.h"

namespace retort {

/// Values beyond one a handle must agree with the steady state to this share.
inline constexpr double endPointTolerance = 1e-4;

struct EndPointWish {
    std::map<int, double> values; ///< By quantity. If there are fewer than handles, the last handles keep their own.
    std::vector<Range> limits;    ///< One a quantity.
    Vector near;                  ///< Of several states, the one nearest to this position is taken.
    bool avoidsNear = false;      ///< But not that position itself.
};

struct EndPoint {
    Vector position;     ///< Empty if it is refused.
    std::string refusal; ///< These two follow the words "the start" or "the target".
    std::string doubt;
};

/// The steady state with the wished values. Throws Cancelled.
EndPoint findEndPoint(const Model& model, const Setting& setting, const std::vector<FreeParameter>& handles,
                      Plant plant, const EndPointWish& wish, const Monitor& monitor);

/// The position of the initial values and the handles' own values.
Vector ownPosition(const Plant& plant, const Setting& setting, const std::vector<FreeParameter>& handles);

/// "CA = 0.5 mol/L, T = 350 K, Tc = 300 K": the first few states, and the handles.
std::string positionText(Plant& plant, const Vector& position, int digits = 5);

} // namespace retort
