#pragma once

#include "model/model.h"
#include "numerics/integrators/first_change.h"
#include "numerics/integrators/integrator.h"

namespace retort {

/// All values within so many tolerances of the states.
std::vector<Interval> errorBox(const Tolerances& tolerances, std::span<const double> states, double radius);

/// A model with its switches held, which is smooth, and the means to find when a switch should change.
class HeldSystem final : public OdeSystem {
public:
    HeldSystem(const Model& model, std::span<const double> parameters);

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

    /// Holds every switch at its value here. Returns one that changed, if any did.
    std::optional<NodeId> hold(double time, std::span<const double> states);

    /// A pinned switch keeps this value, and is not watched, until it is unpinned and held again.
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

    /// The same for anything else that depends on the states. The tests are those of ChangeTests, on a box or a point.
    std::optional<Change> changeInLastStep(const Integrator& integrator, double from,
                                           const std::function<bool(const Inputs<Interval>&)>& mayChange,
                                           const std::function<bool(const Inputs<double>&)>& hasChanged);

    struct Point {
        double time = 0;
        std::vector<double> states;
    };

    /// Where the rates were last undefined, since this was last asked.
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
    std::vector<int> watchedStates_; ///< Those that switches and barriers read. Only they are kept up in `box_`.
    std::vector<Interval> box_;
    Point undefined_;
    bool wasUndefined_ = false;
};

} // namespace retort
