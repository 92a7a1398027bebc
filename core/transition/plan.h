#pragma once

#include "numerics/optimisation/descent.h"
#include "transition/segment.h"

namespace retort {

/// The plant has arrived once its deviation from the target stays within this fraction.
inline constexpr double arrivalShare = 0.02;

/// The quantity that is farthest from the target. A state is measured against the distance of the start, and a
/// controlled variable against its own change.
struct TargetDeviation {
    int quantity = 0;
    double share = 0;
};

TargetDeviation deviationAt(const Transition& transition, const PlantSample& sample);

/// What follows the horizon under the target's law, if the plant has not arrived by then.
struct HorizonExtension {
    double arrival = notANumber;
    int brokenLimit = -1;       ///< The first of the path limits to be broken.
    double breach = notANumber; ///< The time at which it is broken.
};

/// The trajectory of the plant from the start to the horizon.
struct PlantTrajectory {
    std::vector<PlantSample> samples; ///< Where an input jumps, two samples have the same time.
    double cost = 0;
    Vector excesses;        ///< The largest excess over each path limit.
    std::string stopReason; ///< Why it ends before the horizon; empty if it does not.

    std::optional<HorizonExtension> extension;
    /// The final state of a replay that is on target at the horizon, but leaves it later.
    std::optional<PlantSample> departure;

    double time() const { return samples.empty() ? 0 : samples.back().time; }
    double worstExcess() const { return excesses.size() == 0 ? -infinity : excesses.maxCoeff(); }
    bool keepsLimits() const {
        return worstExcess() <= 2 * feasibilityTolerance && (!extension || extension->brokenLimit < 0);
    }

    /// The time from which the plant stays at the target; NaN if it does not arrive.
    double arrivalTime(const Transition& transition) const;

    Range extentOf(int quantity) const;

    /// The position at a time, just after any jump there.
    Vector positionAt(double when) const;
};

/// A law, and the time at which it takes over; NaN if it is skipped.
struct Stage {
    LocalLaw law;
    double time = notANumber;
};

/// The stages that a method has planned, and the trajectory that results.
struct Plan {
    std::vector<Stage> stages; ///< From the start to the target; empty for predictive control.
    PlantTrajectory trajectory;
    double stationaryCost = notANumber;
    std::optional<Message> failure; ///< Why the method gave up.
    Warnings warnings;
    std::string remark; ///< A sentence for the findings.

    /// Whether the plant arrives and keeps the limits.
    bool succeeds(const Transition& transition) const;
};

/// Receives the best plan so far. The plan comes as a function, since it takes time to compute.
using PlanListener = std::function<void(const std::function<Plan()>&)>;

/// Runs a plant under one law after another, and records the trajectory.
class TrajectoryRecorder {
public:
    TrajectoryRecorder(const Transition& transition, const Plant& plant);

    /// Runs a law up to the time `until`. False if the integration has failed.
    bool follow(const LocalLaw& law, double until);

    /// If the plant has not arrived at the horizon, finds out what the target's law makes of it afterwards.
    void extendBeyondHorizon(const LocalLaw& law);

    const PlantTrajectory& trajectory() const { return trajectory_; }
    const Vector& states() const { return states_; }

private:
    const Transition& transition_;
    SegmentRunner runner_;
    PlantTrajectory trajectory_;
    Vector states_;
};

/// Runs a plant through the stages, each from its own time.
Plan planOf(const Transition& transition, const Plant& plant, std::vector<Stage> stages);

/// On a different plant the target is not steady, so a trajectory may be merely passing through it at the horizon. This
/// continues it under `law`, and sets its departure.
void findDeparture(const Transition& transition, const Plant& plant, const LocalLaw& law, PlantTrajectory& trajectory);

/// The plan that applies the target's law from the start. Both ends must have laws.
Plan targetLawPlan(const Transition& transition);

} // namespace retort
