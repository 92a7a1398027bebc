#include "numerics/integrators/sundials_parts.h"

#include <cvodes/cvodes.h>

namespace retort {
namespace {

using sundials::BdfIntegrator, sundials::require, sundials::valuesOf;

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

class Bdf final : public BdfIntegrator {
public:
    Bdf(OdeSystem& solved, const Tolerances& given)
        : BdfIntegrator(solved, given,
                        {[](SUNContext within) { return CVodeCreate(CV_BDF, within); }, CVodeFree, CVodeGetLastStep,
                         CVodeGetDky, CVodeGetErrWeights, CVodeGetEstLocalErrors}) {
        void* const solver = memory.get();
        require(CVodeSetErrFile(solver, nullptr));
        require(CVodeInit(solver, rates, 0, stateVector.get()));
        require(CVodeSetUserData(solver, static_cast<BdfIntegrator*>(this)));
        require(CVodeWFtolerances(solver, weights));
        require(CVodeSetLinearSolver(solver, linearSolver.get(), matrix.get()));
        require(CVodeSetJacFn(solver, jacobian));
        // The Jacobian is exact and cheap. An outdated one that is far too steep, such as that of a tank which was
        // nearly empty, makes Newton's method seem to converge at once on whatever was predicted.
        require(CVodeSetJacEvalFrequency(solver, 1));
        // Passing a kink in the rates can take many reductions of the step.
        require(CVodeSetMaxErrTestFails(solver, 30));
        require(CVodeSetMaxConvFails(solver, 30));
        // Steps grow slowly after a restart, so that a condition that switches straight back is seen.
        require(CVodeSetEtaMaxFirstStep(solver, 10));
    }

    void restart(double time, std::span<const double> states, double firstStep) override {
        resetTo(time, states);
        require(CVodeReInit(memory.get(), 0, stateVector.get()));
        require(CVodeSetInitStep(memory.get(), firstStep));
    }

private:
    StepOutcome advance(double stop, double stopTime) override {
        double reached = elapsed;
        require(CVodeSetStopTime(memory.get(), stop));
        const int flag = CVode(memory.get(), stop, stateVector.get(), &reached, CV_ONE_STEP);
        const bool progresses = recordStep(reached, stopTime, flag == CV_TSTOP_RETURN);
        return flag >= 0 && !progresses ? StepOutcome::AccuracyNotMet : outcomeOfCvodes(flag);
    }

    static Bdf& selfOf(void* integrator) { return static_cast<Bdf&>(*static_cast<BdfIntegrator*>(integrator)); }

    static int rates(double at, N_Vector states, N_Vector out, void* integrator) {
        const Bdf& self = selfOf(integrator);
        return self.system.rates(self.origin + at, valuesOf(states), valuesOf(out)) ? 0 : 1;
    }

    static int jacobian(double at, N_Vector states, N_Vector /*rates*/, SUNMatrix out, void* integrator,
                        N_Vector /*work1*/, N_Vector /*work2*/, N_Vector /*work3*/) {
        selfOf(integrator).storeJacobian(at, states, out);
        return 0;
    }
};

} // namespace

std::unique_ptr<Integrator> makeBdf(OdeSystem& system, const Tolerances& tolerances) {
    return std::make_unique<Bdf>(system, tolerances);
}

} // namespace retort
