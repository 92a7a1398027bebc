#include "estimation/predictor.h"

namespace retort {
namespace {

constexpr double relativeTolerance = 1e-7;

/// Jacobians are nearly the same if no entry differs by more than this share.
constexpr double mostDrift = 0.03;

} // namespace

Predictor::Predictor(const ObservedModel& observed, double until, const Vector& density,
                     std::optional<Matrix> fixedSlopes, long mostSteps)
    : observed_(observed), options_{.until = until,
                                    .mostSteps = static_cast<int>(std::min(mostSteps, mostStepsBetweenRows)),
                                    .drives = observed.drives,
                                    .keepsPath = false,
                                    .method = Method::Rosenbrock},
      tolerances_{relativeTolerance, toValues(0.01 * relativeTolerance * observed.doubts)},
      run_(*observed.model, observed.setting, options_, tolerances_), rates_(observed.rates), resets_(observed.resets),
      density_(density.asDiagonal()), fixedSlopes_(std::move(fixedSlopes)) {
    watcher_.stepped = [this](Range times, std::span<const double> halfway) { noteStep(times, halfway); };
    watcher_.fires = [this](int event, std::span<const double> before) {
        flush();
        hasFired_ = true;
        flow_.append({resets_[event].at({run_.time(), before, run_.parameters()}).slopes, 0 * density_});
    };
}

void Predictor::begin() {
    flow_ = LinearFlow::none(observed_.size());
    hasFired_ = false;
    pending_ = 0;
}

LinearFlow Predictor::advanceTo(double time) {
    begin();
    run_.advanceTo(time, watcher_);
    flush();
    return std::move(flow_);
}

LinearFlow Predictor::correct(const Vector& states) {
    begin();
    run_.correct(spanOf(states), watcher_);
    return std::move(flow_);
}

void Predictor::noteStep(Range times, std::span<const double> halfway) {
    const Matrix slopes = fixedSlopes_ ? *fixedSlopes_ : rates_.at({times.at(0.5), halfway, run_.parameters()}).slopes;
    ++steps_;
    if (pending_ > 0 && ((slopes - firstSlopes_).array().abs() > mostDrift * firstSlopes_.array().abs()).any()) {
        flush();
    }
    if (pending_ == 0) {
        firstSlopes_ = slopes;
        slopeIntegral_ = 0 * slopes;
    }
    slopeIntegral_ += times.width() * slopes;
    pending_ += times.width();
}

void Predictor::flush() {
    if (pending_ > 0) {
        flow_.append(flowOver(slopeIntegral_ / pending_, density_, pending_));
    }
    pending_ = 0;
}

Vector Predictor::endOf(Range times, const Vector& states) {
    if (!smoothRun_) {
        Equations equations = observed_.model->equations();
        equations.events.clear();
        smoothModel_ = std::make_shared<const Model>(std::move(equations));
        smoothRun_ = std::make_unique<GuidedRun>(*smoothModel_, observed_.setting, options_, tolerances_);
    }
    const RunWatcher nobody;
    smoothRun_->place(times.low, spanOf(states));
    smoothRun_->advanceTo(times.high, nobody);
    return toVector(smoothRun_->states());
}

Matrix rootOf(const Matrix& covariance) {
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
