#pragma once

#include "numerics/optimisation/descent.h"
#include "transition/leg.h"

namespace retort {

/// A run has arrived once its deviation stays within this share.
inline constexpr double arrivalShare = 0.02;

/// The quantity that is farthest from the target, and how far: a state as a share of the start's distance, or a goal as
/// a share of its own change.
struct TargetDeviation {
    int quantity = 0;
    double share = 0;
};

TargetDeviation deviationAt(const Transition& transition, const Moment& moment);

/// What follows the horizon under the target's law, if the plant has not arrived by then.
struct Sequel {
    double arrival = notANumber;
    int brokenLimit = -1;       ///< The first of the path limits to be broken.
    double breach = notANumber; ///< When that is.
};

/// How the plant goes, from the start to the horizon.
struct Course {
    std::vector<Moment> moments; ///< Where a handle jumps, two have the same time.
    double cost = 0;
    Vector excesses;   ///< The largest of each path limit.
    std::string fault; ///< Why it ends before the horizon.

    std::optional<Sequel> sequel;
    /// Where a replay that is on target at the horizon ends up, if that is off the target.
    std::optional<Moment> departure;

    double time() const { return moments.empty() ? 0 : moments.back().time; }
    double worstExcess() const { return excesses.size() == 0 ? -infinity : excesses.maxCoeff(); }
    bool keepsLimits() const { return worstExcess() <= 2 * keptExcess && (!sequel || sequel->brokenLimit < 0); }

    /// NaN if it does not arrive.
    double arrivalTime(const Transition& transition) const;

    Range extentOf(int quantity) const;

    /// The position at a time, just after any jump there.
    Vector positionAt(double when) const;
};

/// A law, and when it takes over: NaN if it is passed over.
struct Stage {
    LocalLaw law;
    double time = notANumber;
};

/// What a method does, and what comes of it.
struct Plan {
    std::vector<Stage> stages; ///< From the start to the target; empty for predictive control.
    Course course;
    double stationaryCost = notANumber;
    std::string failure; ///< Why the method gave up.
    std::string doubt;
    std::string remark;

    /// It arrives, and keeps the limits.
    bool succeeds(const Transition& transition) const;
};

/// Is offered the best plan so far, as a function that makes it, since that takes a while.
using PlanListener = std::function<void(const std::function<Plan()>&)>;

/// Runs a plant under one law after another, and keeps the record.
class CourseRecorder {
public:
    CourseRecorder(const Transition& transition, const Plant& plant);

    /// False if the course has a fault.
    bool follow(const LocalLaw& law, double until);

    /// After the horizon, with the target's law.
    void followOn(const LocalLaw& law);

    const Course& course() const { return course_; }
    const Vector& states() const { return states_; }

private:
    const Transition& transition_;
    LegRunner runner_;
    Course course_;
    Vector states_;
};

/// The stages on a plant, each at its time.
Plan planOf(const Transition& transition, const Plant& plant, std::vector<Stage> stages);

/// On another plant the target is no steady state, so a course may be only passing through it at the horizon. Follows
/// such a course on under `law`, and sets its departure.
void checkThatItStays(const Transition& transition, const Plant& plant, const LocalLaw& law, Course& course);

/// The target's law from the start. Both ends must have laws.
Plan holdTarget(const Transition& transition);

} // namespace retort
