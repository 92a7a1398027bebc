#include "numerics/integrators/algebraic_solver.h"
#include "numerics/integrators/branch_signs.h"
#include "numerics/integrators/nested_bdf.h"
#include "numerics/integrators/sundials_parts.h"

#include <idas/idas.h>

namespace retort {
namespace {

StepOutcome outcomeOfIdas(int flag) {
    switch (flag) {
    case IDA_RES_FAIL:
    case IDA_FIRST_RES_FAIL:
    case IDA_REP_RES_ERR: return StepOutcome::RatesUndefined;
    case IDA_TOO_MUCH_ACC: return StepOutcome::ToleranceTooTight;
    case IDA_ERR_FAIL: return StepOutcome::AccuracyNotMet;
    default: return flag < 0 ? StepOutcome::NoConvergence : StepOutcome::Advanced;
    }
}

class DaeBdf final : public Integrator {
public:
    DaeBdf(OdeSystem& system, const Tolerances& tolerances, int firstAlgebraic, std::vector<Range> bounds,
           bool hasRescue)
        : work_(system, tolerances), wanted_(tolerances), bounds_(std::move(bounds)), fences_(bounds_.size()),
          firstAlgebraic_(firstAlgebraic), hasRescue_(hasRescue), algebraic_(system, firstAlgebraic),
          branches_(system, firstAlgebraic), leftOver_(system.sparsity().size()), slopes_(work_.makeVector()),
          memory_(sundials::owned(IDACreate(work_.context.get()), [](void* handle) { IDAFree(&handle); })) {
        using sundials::require;
        void* memory = memory_.get();
        require(IDASetErrFile(memory, nullptr));
        require(IDAInit(memory, residuals, 0, work_.states.get(), slopes_.get()));
        require(IDASetUserData(memory, this));
        require(IDAWFtolerances(memory, weights));
        require(IDASetLinearSolver(memory, work_.linearSolver.get(), work_.matrix.get()));
        require(IDASetJacFn(memory, jacobian));
        // An algebraic value that follows t starts with a wrong slope, and one that follows a corner has a corner.
        require(IDASetMaxErrTestFails(memory, 50));
        require(IDASetMaxConvFails(memory, 30));
    }

    void restart(double time, std::span<const double> states, double firstStep) override {
        const std::span<double> slopes = sundials::valuesOf(slopes_.get());
        std::ranges::copy(states, sundials::valuesOf(work_.states.get()).begin());
        work_.clock = {.origin = time, .time = time};
        work_.system.rates(time, states, leftOver_);
        std::ranges::copy(leftOver_, slopes.begin());
        algebraic_.completeSlopes(time, states, slopes);
        fadingTime_ = longestRecentStep_;
        branches_.settleAt(time, states);
        sundials::require(IDAReInit(memory_.get(), 0, work_.states.get(), slopes_.get()));
        sundials::require(IDASetInitStep(memory_.get(), firstStep));
    }

    StepOutcome step(double stopTime) override {
        if (work_.clock.skipsTo(stopTime)) {
            return StepOutcome::Advanced;
        }
        const double stop = stopTime - work_.clock.origin;
        double elapsed = work_.clock.elapsed;
        allowForRounding();
        setFences();
        sundials::require(IDASetStopTime(memory_.get(), stop));
        const int flag = IDASolve(memory_.get(), stop, &elapsed, work_.states.get(), slopes_.get(), IDA_ONE_STEP);
        longestRecentStep_ = std::max(0.9 * longestRecentStep_, elapsed - work_.clock.elapsed);
        const bool stalls = work_.clock.stallsAt(elapsed, stopTime, flag == IDA_TSTOP_RETURN);
        return flag >= 0 && (stalls || crawls() || hasChangedBranch()) ? StepOutcome::AccuracyNotMet
                                                                       : outcomeOfIdas(flag);
    }

    void setTolerances(const Tolerances& tolerances) override { work_.tolerances = wanted_ = tolerances; }

    double lastStep() const override {
        double length = 0;
        IDAGetLastStep(memory_.get(), &length);
        return length;
    }

    double time() const override { return work_.clock.time; }
    std::span<const double> states() const override { return sundials::valuesOf(work_.states.get()); }

    void interpolate(double time, std::span<double> out) const override {
        work_.interpolate(
            time, lastStep(),
            [this](double elapsed, N_Vector to) { return IDAGetDky(memory_.get(), elapsed, 0, to) == IDA_SUCCESS; },
            out);
    }

    int leastAccurateState() const override {
        const sundials::Owned<N_Vector> weights = work_.makeVector();
        IDAGetErrWeights(memory_.get(), weights.get());
        IDAGetEstLocalErrors(memory_.get(), work_.scratch.get());
        return sundials::Workspace::worstOf(weights.get(), work_.scratch.get());
    }

private:
    /// Every few steps one fails near a point where the residuals' slopes are singular.
    bool crawls() const {
        long steps = 0;
        long failures = 0;
        long rejections = 0;
        IDAGetNumSteps(memory_.get(), &steps);
        IDAGetNumNonlinSolvConvFails(memory_.get(), &failures);
        IDAGetNumErrTestFails(memory_.get(), &rejections);
        return hasRescue_ && (failures > 200 + steps / 20 || rejections > 2000 + steps / 8);
    }

    /// Where two solutions meet or pass close by, as those of q^2 = h do at zero, the smooth way on is the wrong one.
    bool hasChangedBranch() { return !branches_.moveTo(time(), states()); }

    /// No algebraic value is more exact than its residual, whose terms may cancel, as they do at an equivalence point.
    void allowForRounding() {
        const SparseMatrix slopes = branches_.jacobian().absolute();
        const Vector terms = slopes.times(toVector(states()).cwiseAbs());
        slopes.forEachEntry([&](int row, int column, double slope) {
            if (row == column && row >= firstAlgebraic_ && branches_.isAloneInBlock(row - firstAlgebraic_)) {
                const double rounding = 10 * machineEpsilon * terms[row] / slope;
                const bool counts = rounding < 1e-3 * std::abs(states()[row]);
                work_.tolerances.absolute[row] = std::max(wanted_.absolute[row], counts ? rounding : 0);
            }
        });
    }

    void setFences() {
        for (int i = firstAlgebraic_; i < sizeOf(bounds_); ++i) {
            const double value = states()[i];
            const double tolerance = work_.tolerances.of(i, value);
            fences_[i] = {value - tolerance > bounds_[i].low ? bounds_[i].low : -infinity,
                          value + tolerance < bounds_[i].high ? bounds_[i].high : infinity};
        }
    }

    static int weights(N_Vector states, N_Vector out, void* integrator) {
        static_cast<DaeBdf*>(integrator)->work_.weigh(states, out);
        return 0;
    }

    static int residuals(double elapsed, N_Vector states, N_Vector slopes, N_Vector out, void* integrator) {
        const auto& self = *static_cast<DaeBdf*>(integrator);
        const std::span<double> values = sundials::valuesOf(out);
        const std::span<const double> given = sundials::valuesOf(slopes);
        const auto holds = [](Range fence, double value) { return fence.contains(value); };
        if (!std::ranges::equal(self.fences_, sundials::valuesOf(states), holds) ||
            !self.work_.system.rates(self.work_.clock.origin + elapsed, sundials::valuesOf(states), values)) {
            return 1;
        }
        const double share = self.fadingTime_ > 0 ? std::exp(-elapsed / self.fadingTime_) : 0;
        for (int i = 0; i < sizeOf(values); ++i) {
            values[i] -= i < self.firstAlgebraic_ ? given[i] : share * self.leftOver_[i];
        }
        return 0;
    }

    static int jacobian(double elapsed, double slopeWeight, N_Vector states, N_Vector /*slopes*/,
                        N_Vector /*residuals*/, SUNMatrix out, void* integrator, N_Vector /*work1*/, N_Vector /*work2*/,
                        N_Vector /*work3*/) {
        auto& self = *static_cast<DaeBdf*>(integrator);
        self.work_.evaluateJacobian(elapsed, states);
        self.work_.system.sparsity().forEachEntry([&](int entry, int row, int column) {
            self.work_.entries[entry] -= row == column && row < self.firstAlgebraic_ ? slopeWeight : 0;
        });
        self.work_.storeJacobian(out);
        return 0;
    }

    sundials::Workspace work_;
    Tolerances wanted_;
    std::vector<Range> bounds_;
    std::vector<Range> fences_; ///< The bounds that hold in this step.
    int firstAlgebraic_;
    bool hasRescue_;
    AlgebraicSolver algebraic_;
    BranchSigns branches_;
    std::vector<double> leftOver_; ///< The residuals at the last restart.
    double fadingTime_ = 0;
    double longestRecentStep_ = 0;
    sundials::Owned<N_Vector> slopes_;
    sundials::Owned<void*> memory_;
};

} // namespace

std::unique_ptr<Integrator> makeDaeBdf(OdeSystem& system, const Tolerances& tolerances, int firstAlgebraic,
                                       std::vector<Range> bounds) {
    std::unique_ptr<Integrator> nested = makeNestedBdf(system, tolerances, firstAlgebraic, bounds);
    auto usual = std::make_unique<DaeBdf>(system, tolerances, firstAlgebraic, std::move(bounds), nested != nullptr);
    return nested ? withRescue(std::move(usual), std::move(nested)) : std::move(usual);
}

} // namespace retort
