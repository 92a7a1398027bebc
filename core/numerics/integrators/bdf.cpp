#include "numerics/integrators/sundials_parts.h"

#include <cvodes/cvodes.h>

namespace retort {
namespace {

using sundials::require;
using sundials::valuesOf;

StepOutcome outcomeOfCvodes(int flag) {
    switch (flag) {
    case CV_RHSFUNC_FAIL:
    case CV_FIRST_RHSFUNC_ERR:
    case CV_REPTD_RHSFUNC_ERR:
    case CV_UNREC_RHSFUNC_ERR: return StepOutcome::RatesUndefined;
    case CV_TOO_MUCH_ACC: return StepOutcome::ToleranceTooTight;
    case CV_ERR_FAILURE: return StepOutcome::AccuracyNotMet;
    default: return flag < 0 ? StepOutcome::NoConvergence : StepOutcome::Advanced;
    }
}

class Bdf final : public Integrator {
public:
    Bdf(OdeSystem& system, const Tolerances& tolerances)
        : work_(system, tolerances),
          memory_(sundials::owned(CVodeCreate(CV_BDF, work_.context.get()), [](void* handle) { CVodeFree(&handle); })) {
        void* memory = memory_.get();
        require(CVodeSetErrFile(memory, nullptr));
        require(CVodeInit(memory, rates, 0, work_.states.get()));
        require(CVodeSetUserData(memory, &work_));
        require(CVodeWFtolerances(memory, weights));
        require(CVodeSetLinearSolver(memory, work_.linearSolver.get(), work_.matrix.get()));
        require(CVodeSetJacFn(memory, jacobian));
        // The Jacobian is exact and cheap. A stale one that is far too steep, as that of a tank which was nearly empty,
        // makes Newton's method seem to converge at once, on whatever was predicted.
        require(CVodeSetJacEvalFrequency(memory, 1));
        // A kink in the rates can take many reductions of the step to pass.
        require(CVodeSetMaxErrTestFails(memory, 30));
        require(CVodeSetMaxConvFails(memory, 30));
        // Steps grow gently after a restart, so that a condition that flips straight back is seen.
        require(CVodeSetEtaMaxFirstStep(memory, 10));
    }

    void restart(double time, std::span<const double> states, double firstStep) override {
        std::ranges::copy(states, valuesOf(work_.states.get()).begin());
        work_.clock = {.origin = time, .time = time};
        require(CVodeReInit(memory_.get(), 0, work_.states.get()));
        require(CVodeSetInitStep(memory_.get(), firstStep));
    }

    StepOutcome step(double stopTime) override {
        if (work_.clock.skipsTo(stopTime)) {
            return StepOutcome::Advanced;
        }
        const double stop = stopTime - work_.clock.origin;
        double elapsed = work_.clock.elapsed;
        require(CVodeSetStopTime(memory_.get(), stop));
        const int flag = CVode(memory_.get(), stop, work_.states.get(), &elapsed, CV_ONE_STEP);
        const bool stalls = work_.clock.stallsAt(elapsed, stopTime, flag == CV_TSTOP_RETURN);
        return flag >= 0 && stalls ? StepOutcome::AccuracyNotMet : outcomeOfCvodes(flag);
    }

    void setTolerances(const Tolerances& tolerances) override { work_.tolerances = tolerances; }

    double lastStep() const override {
        double length = 0;
        CVodeGetLastStep(memory_.get(), &length);
        return length;
    }

    double time() const override { return work_.clock.time; }
    std::span<const double> states() const override { return valuesOf(work_.states.get()); }

    void interpolate(double time, std::span<double> out) const override {
        work_.interpolate(
            time, lastStep(),
            [this](double elapsed, N_Vector to) { return CVodeGetDky(memory_.get(), elapsed, 0, to) == CV_SUCCESS; },
            out);
    }

    int leastAccurateState() const override {
        const sundials::Owned<N_Vector> weights = work_.makeVector();
        CVodeGetErrWeights(memory_.get(), weights.get());
        CVodeGetEstLocalErrors(memory_.get(), work_.scratch.get());
        return sundials::Workspace::worstOf(weights.get(), work_.scratch.get());
    }

private:
    static int weights(N_Vector states, N_Vector out, void* workspace) {
        static_cast<sundials::Workspace*>(workspace)->weigh(states, out);
        return 0;
    }

    static int rates(double elapsed, N_Vector states, N_Vector out, void* workspace) {
        const auto& work = *static_cast<sundials::Workspace*>(workspace);
        return work.system.rates(work.clock.origin + elapsed, valuesOf(states), valuesOf(out)) ? 0 : 1;
    }

    static int jacobian(double elapsed, N_Vector states, N_Vector /*rates*/, SUNMatrix out, void* workspace,
                        N_Vector /*work1*/, N_Vector /*work2*/, N_Vector /*work3*/) {
        auto& work = *static_cast<sundials::Workspace*>(workspace);
        work.evaluateJacobian(elapsed, states);
        work.storeJacobian(out);
        return 0;
    }

    sundials::Workspace work_;
    sundials::Owned<void*> memory_;
};

} // namespace

std::unique_ptr<Integrator> makeBdf(OdeSystem& system, const Tolerances& tolerances) {
    return std::make_unique<Bdf>(system, tolerances);
}

} // namespace retort
