#include "estimation/estimator.h"

#include "estimation/predictor.h"
#include "model/evaluation/non_finite.h"
#include "numerics/linear/symmetric.h"
#include "support/text.h"

#include <set>
#include <utility>

namespace retort {
namespace {

/// Closer sigma points would mistake a kink in the function for an enormous curvature.
constexpr double leastSpread = 0.1;
/// A clipped correction stops short of the bound, where the model may be undefined, by this fraction of the way.
constexpr double shortOfBound = 0.01;
constexpr int mostHalvings = 20;
/// Times that differ by less than this fraction count as equal.
constexpr double timeTolerance = 1e-9;

/// The moments of a function of states that have the covariance S S'. With J = `jacobian`, the covariance of its values
/// is J J' + `residual`, and their cross-covariance with the states is S J'.
struct Moments {
    Vector mean;
    Matrix jacobian; ///< The statistical linearisation, along the columns of S.
    Matrix residual;
};

/// The scaled unscented transform with beta = 2 and kappa = 0. `centre` is the function's value at `states`. The sigma
/// points lie `spread` standard deviations out, or less where the bounds demand it. Nothing if that leaves too little
/// room, or if the function is not finite at one of them.
std::optional<Moments> unscentedTransform(const std::function<Vector(const Vector&)>& function, const Vector& states,
                                          const Vector& centre, const Matrix& root, double spread,
                                          const std::vector<Range>& bounds) {
    for (int j = 0; j < states.size(); ++j) {
        const double room = std::min(states[j] - bounds[j].low, bounds[j].high - states[j]);
        const double reach = root.row(j).cwiseAbs().maxCoeff();
        spread = reach > 0 ? std::min(spread, 0.99 * room / reach) : spread;
    }
    if (spread < leastSpread) {
        return std::nullopt;
    }
    Matrix jacobian = Matrix::Zero(centre.size(), root.cols());
    Matrix curvatures = jacobian;
    for (int j = 0; j < root.cols(); ++j) {
        if (root(j, j) > 0) {
            const Vector above = function(states + spread * root.col(j));
            const Vector below = function(states - spread * root.col(j));
            jacobian.col(j) = (above - below) / (2 * spread);
            curvatures.col(j) = (above + below - 2 * centre) / (2 * spread);
        }
    }
    const Vector shift = curvatures.rowwise().sum() / spread;
    const double alphaSquared = spread * spread / static_cast<double>(states.size());
    Moments moments{centre + shift, jacobian,
                    curvatures * curvatures.transpose() + (2 - alphaSquared) * shift * shift.transpose()};
    return moments.residual.allFinite() ? std::optional(std::move(moments)) : std::nullopt;
}

/// All that an estimator knows after a row.
struct FilterState {
    double time = 0;
    Vector states;
    Matrix covariance;
    std::vector<double> lastRead; ///< The time of each sensor's last reading.
    std::vector<int> clipCounts;  ///< Kept here, so that rows processed again for a delayed reading count once.
};

/// The linear Kalman filter keeps the Jacobians of the start. The other methods evaluate them along the estimate.
std::optional<Matrix> fixedJacobianOf(const StateFunction& jacobian, const ObservedModel& observed,
                                      const EstimatorDesign& design) {
    return design.method == EstimatorMethod::Kalman
               ? std::optional(StateFunction(jacobian).at(observed.startPoint()).jacobian)
               : std::nullopt;
}

/// The posterior covariance in Joseph's form, which holds for any gain. `root` is the prior's Cholesky factor.
Matrix correctedCovariance(const Matrix& root, const Moments& readings, const Matrix& gain) {
    const Matrix left = root - gain * readings.jacobian;
    const Matrix weighted = gain * readings.residual;
    return left * left.transpose() + weighted * gain.transpose();
}

Matrix kalmanGain(const Matrix& root, const Moments& readings) {
    const Matrix covariance = readings.jacobian * readings.jacobian.transpose() + readings.residual;
    const auto scale = covariance.diagonal().cwiseSqrt().cwiseInverse().eval();
    return (scale.asDiagonal() * solvePositive(scale.asDiagonal() * covariance * scale.asDiagonal(),
                                               scale.asDiagonal() * (readings.jacobian * root.transpose())))
        .transpose();
}

class RecursiveEstimator {
public:
    RecursiveEstimator(const ObservedModel& observed, const ObservationLog& log, const NoiseLevels& noise,
                       const EstimatorDesign& design, const GainLaw* law)
        : observed_(observed), log_(log), noise_(noise), design_(design),
          law_(law == nullptr ? nullptr : law->withSpeed(design.speed)),
          predictor_(observed, log.times.back(), noise.process, fixedJacobianOf(observed.rates, observed, design),
                     design.mostSteps),
          rates_(observed.rates), readings_(observed.readings), reports_(observed.reports),
          fixedOutputJacobian_(fixedJacobianOf(observed.readings, observed, design)),
          current_{observed.start, toVector(observed.setting.initial), noise.initial.asDiagonal(),
                   std::vector(observed.sensorCount(), notANumber), std::vector(observed.size(), 0)} {
        result_.values.resize(observed.reported.size());
        result_.deviations.resize(observed.reported.size());
        result_.innovations.resize(log.observations.size());
        if (design.isSteady && design.method == EstimatorMethod::Kalman) {
            settleCovariance();
        }
    }

    Estimation run(const Monitor& monitor) {
        try {
            predictor_.reinitialise(current_.time, current_.states);
            Pacer pacer;
            for (int row = 0; row < sizeOf(log_.times); ++row) {
                reach(row, monitor);
                record();
                pacer.whenDue([&] { monitor.reportProgress(static_cast<double>(row) / sizeOf(log_.times)); });
            }
        } catch (const RunFailure& failure) {
            result_.failure = predictor_.diagnosticOf(failure, "the estimate");
        }
        result_.clipCounts = current_.clipCounts;
        return std::move(result_);
    }

private:
    /// Replaces the initial covariance by the steady-state prior covariance, at the usual sampling intervals.
    void settleCovariance() {
        const double spacing = std::ranges::min(log_.spacings);
        const LinearFlow flow = discretisedFlow(*fixedJacobianOf(observed_.rates, observed_, design_),
                                                noise_.process.asDiagonal(), spacing);
        // A slow sensor counts as a fast one that is noisier.
        const Vector variances = noise_.measurement.cwiseProduct(toVector(log_.spacings)) / spacing;
        const Matrix information =
            fixedOutputJacobian_->transpose() * variances.cwiseInverse().asDiagonal() * *fixedOutputJacobian_;
        current_.covariance = steadyStateCovariance(flow, information, current_.covariance);
    }

    /// Advances to a row. If delayed readings have arrived by then, it first returns to the earliest of their samples.
    void reach(int row, const Monitor& monitor) {
        const double now = log_.times[row] + timeTolerance * (row > 0 ? log_.times[row] - log_.times[row - 1] : 0);
        int from = row;
        for (; !awaited_.empty() && awaited_.begin()->first <= now; awaited_.erase(awaited_.begin())) {
            from = std::min(from, awaited_.begin()->second);
        }
        if (from < row) {
            current_ = checkpoints_.at(from);
            predictor_.reinitialise(current_.time, current_.states);
        }
        for (int again = from; again <= row; ++again) {
            if (monitor.isCancelled()) {
                throw RunFailure{{}, "it was cancelled", "cancelled"};
            }
            checkpoints_.erase(again);
            std::vector<int> known;
            const auto inRow = std::ranges::equal_range(log_.observations, again, {}, &Observation::row);
            for (const Observation& one : inRow) {
                if (one.knownAt <= now) {
                    known.push_back(static_cast<int>(&one - log_.observations.data()));
                } else if (one.knownAt <= log_.times.back() * (1 + timeTolerance)) {
                    checkpoints_[again] = current_;
                    awaited_.emplace(one.knownAt, again);
                }
            }
            predict(log_.times[again]);
            correct(known);
        }
    }

    void predict(double time) {
        if (time == current_.time) {
            return;
        }
        const LinearFlow flow = predictor_.advanceTo(time);
        result_.steps = predictor_.steps();
        if (result_.steps > design_.mostSteps) {
            throw RunFailure{{}, "it took more than " + counted(design_.mostSteps, "step"), "too-many-steps"};
        }
        const Range times{std::exchange(current_.time, time), time};
        const Vector before = std::exchange(current_.states, toVector(predictor_.point().states));
        const std::optional<Moments> moments =
            design_.method == EstimatorMethod::Unscented ? unscentedStep(times, before) : std::nullopt;
        if (moments) {
            current_.covariance = moments->jacobian * moments->jacobian.transpose() + moments->residual + flow.noise;
            moveTo(moments->mean);
        } else {
            current_.covariance = flow(current_.covariance);
            result_.linearisedSteps += design_.method == EstimatorMethod::Unscented && time > furthest_ ? 1 : 0;
        }
        furthest_ = std::max(furthest_, time);
    }

    std::optional<Moments> unscentedStep(Range times, const Vector& before) {
        if (predictor_.hasFired()) {
            return std::nullopt;
        }
        try {
            return unscentedTransform([&](const Vector& states) { return predictor_.endOf(times, states); }, before,
                                      current_.states, choleskyRootOf(current_.covariance), design_.spread,
                                      observed_.setting.bounds);
        } catch (const RunFailure&) {
            return std::nullopt;
        }
    }

    /// The predicted moments of the readings. Their residual covariance includes the measurement noise.
    Moments expectedReadings(const std::vector<int>& sensors, const Matrix& root) {
        const RunPoint point = predictor_.point();
        const ValueAndJacobian linearised = readings_.at(point);
        for (const int sensor : sensors) {
            if (!std::isfinite(linearised.values[sensor])) {
                const Diagnostic fault = findNonFinite(observed_.model->equations(), observed_.sensor(sensor).node,
                                                       point.parameters, {point.time, point.states})
                                             .value_or(Diagnostic());
                const std::string name = inQuotes(observed_.sensor(sensor).name);
                throw RunFailure{fault.place, name + " is undefined: " + fault.message, "not-finite"};
            }
        }
        const Vector centre = linearised.values(sensors);
        const auto read = [&](const Vector& states) -> Vector {
            return readings_.at({point.time, spanOf(states), point.parameters}).values(sensors);
        };
        std::optional<Moments> moments =
            design_.method == EstimatorMethod::Unscented
                ? unscentedTransform(read, current_.states, centre, root, design_.spread, observed_.setting.bounds)
                : std::nullopt;
        if (!moments) {
            const Matrix jacobian =
                (fixedOutputJacobian_ ? *fixedOutputJacobian_ : linearised.jacobian)(sensors, Eigen::all);
            moments = {centre, jacobian * root, Matrix::Zero(centre.size(), centre.size())};
        }
        moments->residual.diagonal() += noise_.measurement(sensors);
        return std::move(*moments);
    }

    /// An observer corrects with all readings of one sampling interval together. Those that it does not use come last,
    /// under an infinite interval, and get the Kalman gain.
    void correct(const std::vector<int>& known) {
        std::map<double, std::vector<int>> byInterval;
        for (const int index : known) {
            const int sensor = log_.observations[index].sensor;
            const double last = std::exchange(current_.lastRead[sensor], current_.time);
            const double interval = std::isnan(last) ? log_.spacings[sensor] : current_.time - last;
            byInterval[law_ && law_->uses(sensor) ? interval : infinity].push_back(index);
        }
        for (const auto& [interval, group] : byInterval) {
            correctBy(group, interval);
        }
    }

    void correctBy(const std::vector<int>& group, double interval) {
        Correction correction{predictor_.point(), std::vector<int>(group.size()), interval, Vector(group.size())};
        std::ranges::transform(group, correction.sensors.begin(),
                               [this](int index) { return log_.observations[index].sensor; });
        correction.deviations = noise_.measurement(correction.sensors).cwiseSqrt();
        const Matrix root = choleskyRootOf(current_.covariance);
        const Moments expected = expectedReadings(correction.sensors, root);
        for (int i = 0; i < sizeOf(group); ++i) {
            correction.innovations[i] = log_.observations[group[i]].value - expected.mean[i];
            if (Innovation& noted = result_.innovations[group[i]]; std::isnan(noted.value)) {
                noted = {correction.innovations[i],
                         std::sqrt(expected.jacobian.row(i).squaredNorm() + expected.residual(i, i))};
            }
        }
        const Matrix gain = interval < infinity ? law_->sampledGain(correction) : kalmanGain(root, expected);
        current_.covariance = correctedCovariance(root, expected, gain);
        moveTo(current_.states + gain * correction.innovations);
    }

    /// Shortens a move that would leave the domain of the rates, as at a square root, to well inside its edge.
    Vector withinDomain(Vector states) {
        const RunPoint point = predictor_.point();
        const auto hasRates = [&] {
            return rates_.at({point.time, spanOf(states), point.parameters}).values.allFinite();
        };
        bool isInside = hasRates();
        for (int halving = 0; halving < mostHalvings && !isInside; ++halving) {
            states = 0.5 * (states + current_.states);
            if (hasRates()) {
                states = 0.5 * (states + current_.states);
                isInside = hasRates();
            }
        }
        return isInside ? states : current_.states;
    }

    void requireFinite(double value, int state, const char* subject) const {
        if (!std::isfinite(value)) {
            const std::string cause = subject + observed_.statesText({state}) + " grows without bound";
            throw RunFailure{observed_.model->states()[state].place, cause, "not-finite"};
        }
    }

    void moveTo(Vector states) {
        for (int j = 0; j < states.size(); ++j) {
            requireFinite(states[j], j, "the correction of ");
            // The model itself may have left the range, and is not pushed back.
            const double old = current_.states[j];
            const Range range = observed_.setting.bounds[j].unitedWith({old, old});
            if (!range.contains(states[j])) {
                states[j] = std::lerp(std::clamp(states[j], range.low, range.high), old, shortOfBound);
                ++current_.clipCounts[j];
            }
        }
        const LinearFlow events = predictor_.correct(withinDomain(states));
        current_.states = toVector(predictor_.point().states);
        if (predictor_.hasFired()) {
            current_.covariance = events(current_.covariance);
        }
    }

    void record() {
        for (int j = 0; j < observed_.size(); ++j) {
            requireFinite(current_.covariance(j, j), j, "the uncertainty of ");
        }
        const ValueAndJacobian reports = reports_.at(predictor_.point());
        const Vector variances =
            (reports.jacobian * current_.covariance).cwiseProduct(reports.jacobian).rowwise().sum();
        for (int i = 0; i < reports.values.size(); ++i) {
            result_.values[i].push_back(reports.values[i]);
            result_.deviations[i].push_back(std::sqrt(std::max(0.0, variances[i])));
        }
    }

    const ObservedModel& observed_;
    const ObservationLog& log_;
    const NoiseLevels& noise_;
    const EstimatorDesign& design_;
    std::unique_ptr<GainLaw> law_;
    StatePredictor predictor_;
    StateFunction rates_;
    StateFunction readings_;
    StateFunction reports_;
    std::optional<Matrix> fixedOutputJacobian_;
    FilterState current_;
    double furthest_ = -infinity;
    /// The arrival time and the row of each delayed reading, and the filter's state before each such row.
    std::set<std::pair<double, int>> awaited_;
    std::map<int, FilterState> checkpoints_;
    Estimation result_;
};

} // namespace

Estimation estimate(const ObservedModel& observed, const ObservationLog& log, const NoiseLevels& noise,
                    const EstimatorDesign& design, const GainLaw* law, const Monitor& monitor) {
    return RecursiveEstimator(observed, log, noise, design, law).run(monitor);
}

} // namespace retort
