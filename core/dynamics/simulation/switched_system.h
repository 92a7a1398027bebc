#pragma once

#include "model/model.h"
#include "numerics/integrators/first_change.h"
#include "numerics/integrators/integrator.h"

namespace retort {

/// The box of all values within `radius` tolerances of the states.
std::vector<Interval> errorBox(const Tolerances& tolerances, std::span<const double> states, double radius);

/// A model whose switches are held constant during a step (discontinuity locking), so that the integrator sees smooth
/// equations. It also locates the times at which a switch must change.
class SwitchedSystem final : public OdeSystem {
public:
    SwitchedSystem(const Model& model, std::span<const double> parameters);

    const Sparsity& sparsity() const override { return switches_.held.jacobianNodes.sparsity; }
    bool rates(double time, std::span<const double> states, std::span<double> out) noexcept override;
    void jacobian(double time, std::span<const double> states, std::span<double> entries) noexcept override;

    bool mayDependOnTime() const override { return dependsOnTime_; }

    bool hasPoleBetween(double time, std::span<const double> from, std::span<const double> to) override;

    /// The outputs of the FeatureMarkers' kernel.
    void markers(double time, std::span<const double> states, std::span<double> out) {
        markers_({time, states, held_}, out);
    }

    void setParameters(std::span<const double> parameters);
    std::span<const double> parameters() const { return parameters_; }
    std::span<const double> heldValues() const { return held_; }

    /// Holds every switch at its value at this point. Returns one that changed, if any did.
    std::optional<NodeId> hold(double time, std::span<const double> states);

    /// A pinned switch keeps this value, and is not monitored, until it is unpinned and held again.
    void pin(int index, double value);
    void unpin(int index) { isPinned_[index] = false; }

    /// See SoftenedRoots. Until this is called the roots are exact.
    void softenRootsWithin(const Tolerances& tolerances);

    /// Sets one of the extra inputs that follow the switches.
    void setInput(int index, double value) { held_[index] = value; }

    /// The events' conditions under the held switches.
    std::vector<double> conditions(double time, std::span<const double> states);

    ChangeSearch nextTimedChange(double from, double until);

    /// The first change of a switch that the states drive within the integrator's last step, which began at `from`.
    std::optional<Change> changeInLastStep(const Integrator& integrator, double from,
                                           std::span<const double> startStates);

    /// The first change of any condition on the states. The tests are those of ChangeTests, on a box or at a point.
    std::optional<Change> changeInLastStep(const Integrator& integrator, double from,
                                           const std::function<bool(const Inputs<Interval>&)>& mayChange,
                                           const std::function<bool(const Inputs<double>&)>& hasChanged);

    struct Point {
        double time = 0;
        std::vector<double> states;
    };

    /// The last point at which the rates were undefined, if there was one since the previous call.
    std::optional<Point> takeUndefinedPoint();

private:
    void enclosePath(std::span<const double> first, std::span<const double> middle, std::span<const double> last);
    bool differsFromHeld(std::span<const double> values, int first) const;
    bool mayDifferFromHeld(std::span<const Interval> values, int first) const;

    const Switches& switches_;
    bool dependsOnTime_;
    std::vector<double> parameters_;
    Evaluator heldRates_;
    Evaluator plainRates_;
    Evaluator heldJacobian_;
    Evaluator conditions_;
    Evaluator markers_;
    Evaluator timed_;
    Evaluator stateDriven_;
    IntervalEvaluator timedOverSpan_;
    IntervalEvaluator stateDrivenOverBox_;
    int eventCount_;
    std::vector<double> held_;
    std::vector<bool> isPinned_;
    std::vector<double> current_;
    std::array<std::vector<double>, 2> markerValues_;
    std::array<std::vector<double>, 3> samples_;
    std::vector<int> watchedStates_; ///< The states that switches and barriers read; `box_` encloses only these.
    std::vector<Interval> box_;
    Point undefined_;
    bool wasUndefined_ = false;
};

} // namespace retort
