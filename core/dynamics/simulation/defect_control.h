#pragma once

#include "dynamics/simulation/switched_system.h"
#include "model/evaluation/feature_markers.h"

namespace retort {

/// Scales the relative tolerance on the peak of a heat capacity. In C(T) dT/dt = Q, an error in T that is made on a
/// peak of C, such as a latent heat, grows by the peak's relative height once T has left it. The same holds for any
/// denominator.
class PeakTolerance {
public:
    PeakTolerance(const FeatureMarkers& features, SwitchedSystem& system);

    /// Call it when the parameters or the switches may have changed.
    void restart() { std::ranges::fill(known_, notANumber); }

    /// The factor, at most 1, for the relative tolerance at a point. `markers` holds the markers' values there.
    double factorAt(double time, std::span<const double> states, std::span<const double> markers);

private:
    SwitchedSystem& system_;
    std::vector<int> capacities_; ///< The markers that may peak.
    std::vector<double> known_;   ///< Their magnitudes where `factor_` was computed.
    double factor_ = 1;
    std::vector<double> scaled_;
    std::array<std::vector<double>, 2> atBase_;
};

/// Rejects steps that have passed over a narrow feature of the rates. Where a marker (see FeatureMarkers) crosses its
/// level within the step, a secant search approaches the crossing and evaluates the defect f(t, u) - du/dt of the
/// integrator's interpolant u. The defect of an accurate step is within the tolerance. A step that reached the peak of
/// a heat capacity with too loose a tolerance is rejected too.
class DefectControl {
public:
    DefectControl(const Model& model, SwitchedSystem& system);

    /// Sets the point at which the next step starts.
    void restart(double time, std::span<const double> states);

    struct Rejection {
        double length = 0;                              ///< From the start of the step to a point of the feature.
        const FeatureMarkers::Marker* marker = nullptr; ///< Null if the tolerance alone caused the rejection.
    };

    /// Checks the integrator's last step up to `to`, where the next step is taken to start.
    std::optional<Rejection> inspect(const Integrator& integrator, double from, std::span<const double> startStates,
                                     double to, const Tolerances& tolerances);

    /// The factor for the relative tolerance of the next step; see PeakTolerance.
    double toleranceFactor() const { return factor_; }

    /// The radicands of ClampedRoots at the start of the next step.
    std::span<const double> radicands() const { return std::span(atStart_).subspan(features_.markers.size()); }

    /// Whether a radicand changed from positive to zero or less in the step that was last inspected.
    bool hasRadicandTurnedNegative() const;

private:
    struct Crossing {
        int marker = 0;
        double level = 0;
        double fraction = 1; ///< The fraction of the step at which the marker is beyond its level, or nearest to it.
    };

    /// A point of the step, with a marker's distance from its level.
    struct Probe {
        double fraction = 0;
        std::vector<double> states;
        double distance = 0;
    };

    bool mayReachLevels() const;
    void findCrossings();
    void addCrossings(int marker, double level);
    void keepFewOfEachFormula();
    std::optional<double> examine(const Crossing& crossing);
    Probe probeAt(double fraction, const Crossing& crossing);
    Probe probeBetween(const Probe& near, const Probe& far, double part, const Crossing& crossing);
    void measure(Probe& probe, const Crossing& crossing);
    void interpolate(double fraction, std::span<double> out) const;
    bool needsTighterTolerance() const;
    bool hasLargeDefect(const Probe& probe);
    bool isResolvedInTime(double fractions) const;

    const Graph& graph_;
    const FeatureMarkers& features_;
    SwitchedSystem& system_;
    int firstVar_;
    PeakTolerance peaks_;
    double factor_ = 1;
    std::vector<double> atStart_;
    std::vector<double> atPrevious_; ///< At the start of the step before, which took `previousLength_`.
    double previousLength_ = 0;
    std::vector<double> atMiddle_;
    std::vector<double> atEnd_;
    std::vector<double> atProbe_;
    std::vector<Crossing> crossings_;
    std::vector<double> states_;

    // The step that is being inspected.
    const Integrator* integrator_ = nullptr;
    const Tolerances* tolerances_ = nullptr;
    std::span<const double> startStates_;
    Range times_;
    double length_ = 0;
    double neededFactor_ = 1;
    std::vector<double> allowedDefects_; ///< Empty until they are needed.
};

} // namespace retort
