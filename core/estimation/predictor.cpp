#include "estimation/predictor.h"

#include "support/text.h"

namespace retort {
namespace {

constexpr double relativeTolerance = 1e-7;

/// Jacobians are nearly the same if no entry differs by more than this share.
constexpr double jacobianTolerance = 0.03;

} // namespace

StatePredictor::StatePredictor(const ObservedModel& observed, double until, const Vector& density,
                               std::optional<Matrix> fixedJacobian, long mostSteps)
    : observed_(observed), options_{.until = until,
                                    .mostSteps = static_cast<int>(std::min(mostSteps, mostStepsBetweenRows)),
                                    .sampledInputs = observed.sampledInputs,
                                    .keepsPath = false,
                                    .method = Method::Rosenbrock},
      tolerances_{relativeTolerance, toValues(0.01 * relativeTolerance * observed.scales)},
      run_(*observed.model, observed.setting, options_, tolerances_), rates_(observed.rates), resets_(observed.resets),
      density_(density.asDiagonal()), fixedJacobian_(std::move(fixedJacobian)) {
    watcher_.afterStep = [this](Range times, std::span<const double> halfway) { noteStep(times, halfway); };
    watcher_.beforeEvent = [this](int event, std::span<const double> before) {
        flush();
        hasFired_ = true;
        flow_.append({resets_[event].at({run_.time(), before, run_.parameters()}).jacobian, 0 * density_});
    };
}

void StatePredictor::resetFlow() {
    flow_ = LinearFlow::none(observed_.size());
    hasFired_ = false;
    pending_ = 0;
}

LinearFlow StatePredictor::advanceTo(double time) {
    resetFlow();
    run_.advanceTo(time, watcher_);
    flush();
    return std::move(flow_);
}

LinearFlow StatePredictor::correct(const Vector& states) {
    resetFlow();
    run_.correct(spanOf(states), watcher_);
    return std::move(flow_);
}

void StatePredictor::noteStep(Range times, std::span<const double> halfway) {
    const Matrix jacobian =
        fixedJacobian_ ? *fixedJacobian_ : rates_.at({times.at(0.5), halfway, run_.parameters()}).jacobian;
    ++steps_;
    if (pending_ > 0 &&
        ((jacobian - firstJacobian_).array().abs() > jacobianTolerance * firstJacobian_.array().abs()).any()) {
        flush();
    }
    if (pending_ == 0) {
        firstJacobian_ = jacobian;
        jacobianIntegral_ = 0 * jacobian;
    }
    jacobianIntegral_ += times.width() * jacobian;
    pending_ += times.width();
}

void StatePredictor::flush() {
    if (pending_ > 0) {
        flow_.append(discretisedFlow(jacobianIntegral_ / pending_, density_, pending_));
    }
    pending_ = 0;
}

Vector StatePredictor::endOf(Range times, const Vector& states) {
    if (!smoothRun_) {
        Equations equations = observed_.model->equations();
        equations.events.clear();
        smoothModel_ = std::make_shared<const Model>(std::move(equations));
        smoothRun_ = std::make_unique<HybridRun>(*smoothModel_, observed_.setting, options_, tolerances_);
    }
    const RunCallbacks nobody;
    smoothRun_->reinitialise(times.low, spanOf(states));
    smoothRun_->advanceTo(times.high, nobody);
    return toVector(smoothRun_->states());
}

Diagnostic StatePredictor::diagnosticOf(const RunFailure& failure, const std::string& subject) const {
    return {failure.place, failure.kind,
            subject + " stopped at t = " + briefNumber(run_.time()) + ": " + failure.cause};
}

Matrix choleskyRootOf(const Matrix& covariance) {
    const Eigen::Index size = covariance.rows();
    Matrix root = Matrix::Zero(size, size);
    for (Eigen::Index j = 0; j < size; ++j) {
        const Vector rest =
            covariance.col(j).tail(size - j) - root.bottomLeftCorner(size - j, j) * root.row(j).head(j).transpose();
        if (rest[0] > 1e-13 * covariance(j, j) && rest[0] > 0) {
            root.col(j).tail(size - j) = rest / std::sqrt(rest[0]);
        }
    }
    return root;
}

} // namespace retort
