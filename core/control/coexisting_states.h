#pragma once

#include "control/scheduled_loop.h"
#include "dynamics/branches/diagram.h"

// The steady states that a closed loop has besides those of its schedule.
namespace retort {

struct StabilityInterval {
    Range range;
    bool isStable = false;
};

class CoexistenceFinder {
public:
    /// `loop` has the plant's states first, and the inputs as outputs. `swept` is the parameter of the diagrams.
    CoexistenceFinder(const ScheduledPlant& plant, const Model& loop, Setting setting, int swept);

    /// The intervals with coexisting steady states, the stable ones first. A state does not count if it needs a
    /// negative value of an input that is positive all along the schedule.
    std::vector<StabilityInterval> coexistingIn(const Diagram& diagram) const {
        return intervalsOf(diagram, Role::Coexisting);
    }

    bool hasUncounted(const Diagram& diagram) const;

    /// The value of the swept parameter above which the scheduled state is stable and unique, up to the diagram's end.
    double uniquenessThreshold(const Diagram& diagram) const;

private:
    enum class Role { Intended, Coexisting, Unphysical };

    Role roleOf(const SteadyPoint& point) const;
    std::vector<StabilityInterval> intervalsOf(const Diagram& diagram, Role role) const;

    ScheduleCurve curve_;
    const Model& loop_;
    Setting setting_;
    int swept_;
    int scheduled_;
    std::vector<double> tolerances_;
    std::vector<std::pair<int, double>> positiveInputs_; ///< The index among the loop's outputs, and a typical value.
};

inline constexpr double largestLambda = 16;

/// By value of the parameter, the least factor on the feedback that makes the scheduled state stable and unique, or
/// infinity. It scans the loop's own value, a grid, and more values around the worst. Throws Cancelled.
std::map<double, double> leastLambdas(const ScheduledPlant& plant, const ModelWithSetting& loop, int lambda,
                                      const Monitor& monitor);

} // namespace retort
