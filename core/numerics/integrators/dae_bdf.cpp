#include "numerics/integrators/algebraic_solver.h"
#include "numerics/integrators/branch_signs.h"
#include "numerics/integrators/sundials_parts.h"

#include <idas/idas.h>

namespace retort {
namespace {

using sundials::BdfIntegrator, sundials::require, sundials::valuesOf;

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

class DaeBdf final : public BdfIntegrator {
public:
    DaeBdf(OdeSystem& solved, const Tolerances& given, int firstAlgebraic, std::vector<Range> bounds, bool hasFallback)
        : BdfIntegrator(solved, given,
                        {IDACreate, IDAFree, IDAGetLastStep, IDAGetDky, IDAGetErrWeights, IDAGetEstLocalErrors}),
          requested_(given), bounds_(std::move(bounds)), enforcedBounds_(bounds_.size()),
          firstAlgebraic_(firstAlgebraic), hasFallback_(hasFallback), algebraic_(solved, firstAlgebraic),
          equations_(solved, firstAlgebraic), signs_(equations_), initialRates_(solved.sparsity().size()),
          derivatives_(makeVector()) {
        void* const solver = memory.get();
        require(IDASetErrFile(solver, nullptr));
        require(IDAInit(solver, residuals, 0, stateVector.get(), derivatives_.get()));
        require(IDASetUserData(solver, static_cast<BdfIntegrator*>(this)));
        require(IDAWFtolerances(solver, weights));
        require(IDASetLinearSolver(solver, linearSolver.get(), matrix.get()));
        require(IDASetJacFn(solver, jacobian));
        // An algebraic state that depends on t starts with a wrong derivative, and it inherits every kink of its
        // inputs.
        require(IDASetMaxErrTestFails(solver, 50));
        require(IDASetMaxConvFails(solver, 30));
    }

    void restart(double time, std::span<const double> states, double firstStep) override {
        resetTo(time, states);
        system.rates(time, states, initialRates_);
        std::ranges::copy(initialRates_, valuesOf(derivatives_.get()).begin());
        algebraic_.completeDerivatives(time, states, valuesOf(derivatives_.get()));
        decayTime_ = longestRecentStep_;
        signs_.evaluate(time, states);
        signs_.acceptSigns();
        require(IDAReInit(memory.get(), 0, stateVector.get(), derivatives_.get()));
        require(IDASetInitStep(memory.get(), firstStep));
    }

    void setTolerances(const Tolerances& given) override { tolerances = requested_ = given; }

private:
    StepOutcome advance(double stop, double stopTime) override {
        double reached = elapsed;
        allowForRounding();
        enforceDistantBounds();
        require(IDASetStopTime(memory.get(), stop));
        const int flag = IDASolve(memory.get(), stop, &reached, stateVector.get(), derivatives_.get(), IDA_ONE_STEP);
        longestRecentStep_ = std::max(0.9 * longestRecentStep_, reached - elapsed);
        const bool progresses = recordStep(reached, stopTime, flag == IDA_TSTOP_RETURN);
        return flag >= 0 && (!progresses || failsTooOften() || !staysOnBranch()) ? StepOutcome::AccuracyNotMet
                                                                                 : outcomeOfIdas(flag);
    }

    /// Near a point where dg/dy is singular, one step in every few fails. The fallback is quicker there.
    bool failsTooOften() const {
        long steps = 0;
        long failures = 0;
        long rejections = 0;
        IDAGetNumSteps(memory.get(), &steps);
        IDAGetNumNonlinSolvConvFails(memory.get(), &failures);
        IDAGetNumErrTestFails(memory.get(), &rejections);
        return hasFallback_ && (failures > 200 + steps / 20 || rejections > 2000 + steps / 8);
    }

    /// Where two solutions meet or nearly meet, as those of q^2 = h do at zero, the smooth continuation is the wrong
    /// one.
    bool staysOnBranch() {
        if (!signs_.areKeptAt(time(), states())) {
            return false;
        }
        signs_.acceptSigns();
        return true;
    }

    /// Widens the tolerance of an algebraic state to the rounding error of its residual, whose terms may cancel, as
    /// they do at the equivalence point of a titration.
    void allowForRounding() {
        const Vector terms = equations_.termSizes(toVector(states()));
        equations_.algebraicBlock().forEachEntry([&](int row, int column, double derivative) {
            if (row == column && signs_.isAloneInBlock(row)) {
                const int state = firstAlgebraic_ + row;
                const double rounding = 10 * machineEpsilon * terms[row] / std::abs(derivative);
                const bool counts = rounding < 1e-3 * std::abs(states()[state]);
                tolerances.absolute[state] = std::max(requested_.absolute[state], counts ? rounding : 0);
            }
        });
    }

    /// In the next step, a state may cross a bound only if it is already within its tolerance of that bound.
    void enforceDistantBounds() {
        for (int i = firstAlgebraic_; i < sizeOf(bounds_); ++i) {
            const double value = states()[i];
            const double tolerance = tolerances.of(i, value);
            enforcedBounds_[i] = {value - tolerance > bounds_[i].low ? bounds_[i].low : -infinity,
                                  value + tolerance < bounds_[i].high ? bounds_[i].high : infinity};
        }
    }

    static DaeBdf& selfOf(void* integrator) { return static_cast<DaeBdf&>(*static_cast<BdfIntegrator*>(integrator)); }

    static int residuals(double at, N_Vector states, N_Vector derivatives, N_Vector out, void* integrator) {
        const DaeBdf& self = selfOf(integrator);
        const std::span<double> values = valuesOf(out);
        const std::span<const double> given = valuesOf(derivatives);
        if (!std::ranges::equal(self.enforcedBounds_, valuesOf(states), &Range::contains) ||
            !self.system.rates(self.origin + at, valuesOf(states), values)) {
            return 1;
        }
        const double decay = self.decayTime_ > 0 ? std::exp(-at / self.decayTime_) : 0;
        for (int i = 0; i < sizeOf(values); ++i) {
            values[i] -= i < self.firstAlgebraic_ ? given[i] : decay * self.initialRates_[i];
        }
        return 0;
    }

    static int jacobian(double at, double shift, N_Vector states, N_Vector /*derivatives*/, N_Vector /*residuals*/,
                        SUNMatrix out, void* integrator, N_Vector /*work1*/, N_Vector /*work2*/, N_Vector /*work3*/) {
        selfOf(integrator).storeJacobian(at, states, out, shift, selfOf(integrator).firstAlgebraic_);
        return 0;
    }

    Tolerances requested_;
    std::vector<Range> bounds_;
    std::vector<Range> enforcedBounds_;
    int firstAlgebraic_;
    bool hasFallback_;
    AlgebraicSolver algebraic_;
    AlgebraicEquations equations_;
    BranchSigns signs_;
    std::vector<double> initialRates_; ///< At the last restart. The residuals among them decay over `decayTime_`.
    double decayTime_ = 0;
    double longestRecentStep_ = 0;
    sundials::Owned<N_Vector> derivatives_;
};

/// Where the usual integrator fails, the nested one takes over until the next restart.
class BdfWithFallback final : public Integrator {
public:
    BdfWithFallback(std::unique_ptr<Integrator> usual, std::unique_ptr<Integrator> nested)
        : usual_(std::move(usual)), nested_(std::move(nested)), current_(usual_.get()) {}

    void restart(double time, std::span<const double> states, double firstStep) override {
        current_ = usual_.get();
        usual_->restart(time, states, firstStep);
    }

    StepOutcome step(double stopTime) override {
        if (current_ == usual_.get()) {
            const double from = time();
            before_.assign(states().begin(), states().end());
            if (usual_->step(stopTime) == StepOutcome::Advanced) {
                return StepOutcome::Advanced;
            }
            current_ = nested_.get();
            nested_->restart(from, before_, 0);
        }
        return nested_->step(stopTime);
    }

    void setTolerances(const Tolerances& tolerances) override {
        usual_->setTolerances(tolerances);
        nested_->setTolerances(tolerances);
    }

    double time() const override { return current_->time(); }
    double lastStep() const override { return current_->lastStep(); }
    std::span<const double> states() const override { return current_->states(); }
    void interpolate(double time, std::span<double> out) const override { current_->interpolate(time, out); }
    int leastAccurateState() const override { return current_->leastAccurateState(); }

private:
    std::unique_ptr<Integrator> usual_;
    std::unique_ptr<Integrator> nested_;
    Integrator* current_;
    std::vector<double> before_;
};

} // namespace

std::unique_ptr<Integrator> makeDaeBdf(OdeSystem& system, const Tolerances& tolerances, int firstAlgebraic,
                                       std::vector<Range> bounds) {
    std::unique_ptr<Integrator> nested = makeNestedBdf(system, tolerances, firstAlgebraic, bounds);
    std::unique_ptr<Integrator> usual =
        std::make_unique<DaeBdf>(system, tolerances, firstAlgebraic, std::move(bounds), nested != nullptr);
    return nested ? std::make_unique<BdfWithFallback>(std::move(usual), std::move(nested)) : std::move(usual);
}

} // namespace retort
