#pragma once

#include "control/closed_loop.h"
#include "control/operating_point.h"

namespace retort {

/// u = bias + Kc (e + integral of e / Ti + Td y'), with a filtered derivative, and back-calculation at the limits.
struct PidLaw {
    int manipulated = 0; ///< A parameter, whose value is the bias.
    int measured = 0;    ///< An output.
    double setpoint = 0;
    bool isDirect = false; ///< The manipulated variable rises with the measurement.
    double gain = 1;
    std::optional<double> integralTime;
    std::optional<double> derivativeTime;
    double filterRatio = 10; ///< The derivative time over that of its filter.
    Range limits;

    std::string title() const { return std::string("P") + (integralTime ? "I" : "") + (derivativeTime ? "D" : ""); }
    bool operator==(const PidLaw&) const = default;
};

/// The names that a PID's parameters got in the closed loop.
struct PidNames {
    std::string gain;
    std::string setpoint;
};

struct PidLoop {
    std::string text;
    PidNames names;
};

struct SimcSettings {
    double gain = notANumber;
    std::optional<double> integralTime;
    std::string refusal; ///< Why there are no settings; empty if there are.
};

/// The eigenvalues at the initial values.
Spectrum spectrumOf(const Variant& variant);

/// Builds PID loops around one plant. Steady states are solved for once, and only when they are needed.
class PidLoops {
public:
    PidLoops(DesignPlant controlled, Monitor progress) : plant(std::move(controlled)), monitor(std::move(progress)) {}

    const std::optional<SteadyState>& plantSteadyState();

    /// The plant's operating point, or its initial values if it has no steady state.
    std::vector<double> startStates() { return plantSteadyState().value_or(SteadyState{plant.setting.initial}).states; }
    double startOutput(int output) {
        return outputValue(*plant.model, plant.setting.parameters, startStates(), output);
    }

    /// `values` override those of the plant.
    PidLoop write(const PidLaw& law, NamedValues values = {}) const;

    /// The closed loop at the start states, with the controller at rest. The disturbance changes no initial value.
    Variant startedLoop(const PidLaw& law, const NamedValues& disturbance = {});
    Variant loopAtSteadyState(const PidLaw& law);

    /// Follows the operating point as the setpoint moves to the law's, since the nearest steady state of the loop may
    /// lie on another branch.
    const std::optional<SteadyState>& loopSteadyState(const PidLaw& law);

    /// Skogestad's (SIMC) PI settings, from a small step of the manipulated variable.
    SimcSettings simcSettings(const PidLaw& law);
    bool needsDirectAction(PidLaw law);

    const DesignPlant plant;
    const Monitor monitor;

private:
    bool hasSearched_ = false;
    std::optional<SteadyState> plantSteadyState_;
    std::optional<PidLaw> solvedLaw_;
    std::optional<SteadyState> loopSteadyState_;
};

} // namespace retort
