#pragma once

#include "dynamics/simulation/capacity_watch.h"

namespace retort {

/// Finds the narrow features of the rates that a step has leapt over. Where a marker passes its level within the step,
/// it closes in on the place, and compares the rates there with the slope of the integrator's interpolant. They agree
/// to the tolerance if the integrator has seen all there is. A step that went onto a peak of a capacity with too loose
/// a tolerance counts as a leap too.
class FeatureWatch {
public:
    FeatureWatch(const Model& model, HeldSystem& system);

    /// The next step starts here.
    void restart(double time, std::span<const double> states);

    struct Leap {
        double length = 0;                              ///< From the start of the step to a point of the feature.
        const FeatureMarkers::Marker* marker = nullptr; ///< Null if only the tolerance was at fault.
    };

    /// Looks at the integrator's last step, from its start up to `to`. The next one starts there.
    std::optional<Leap> inspect(const Integrator& integrator, double from, std::span<const double> startStates,
                                double to, const Tolerances& tolerances);

    /// For the relative tolerance of the next step; see CapacityWatch.
    double toleranceFactor() const { return factor_; }

    /// Those of ClampedRoots, where the next step starts.
    std::span<const double> radicands() const { return std::span(atStart_).subspan(features_.markers.size()); }

    /// In the step that was last inspected.
    bool hasRadicandTurnedNegative() const;

private:
    struct Suspect {
        int marker = 0;
        double level = 0;
        double share = 1; ///< Of the step: where the marker is beyond its level, or comes nearest to it.
    };

    /// A point of the step, with a marker's distance from its level.
    struct Probe {
        double share = 0;
        std::vector<double> states;
        double distance = 0;
    };

    bool mayReachLevels() const;
    void findSuspects();
    void addSuspects(int marker, double level);
    void keepFewOfEachFormula();
    std::optional<double> examine(const Suspect& suspect);
    Probe probeAt(double share, const Suspect& suspect);
    Probe probeBetween(const Probe& near, const Probe& far, double part, const Suspect& suspect);
    void measure(Probe& probe, const Suspect& suspect);
    void interpolate(double share, std::span<double> out) const;
    bool needsTighterTolerance() const;
    bool isMissed(const Probe& probe);
    bool isResolvedInTime(double shares) const;

    const Graph& graph_;
    const FeatureMarkers& features_;
    HeldSystem& system_;
    int firstVar_;
    CapacityWatch capacities_;
    double factor_ = 1;
    std::vector<double> atStart_;
    std::vector<double> atPrevious_; ///< At the start of the step before, which took `previousLength_`.
    double previousLength_ = 0;
    std::vector<double> atMiddle_;
    std::vector<double> atEnd_;
    std::vector<double> atProbe_;
    std::vector<Suspect> suspects_;
    std::vector<double> states_;

    // The step in hand
    const Integrator* integrator_ = nullptr;
    const Tolerances* tolerances_ = nullptr;
    std::span<const double> startStates_;
    Range times_;
    double length_ = 0;
    double neededFactor_ = 1;
    std::vector<double> allowedDefects_; ///< Empty until they are needed.
};

} // namespace retort
