#include "estimation/estimator.h"

#include "estimation/predictor.h"
#include "estimation/unscented.h"
#include "model/evaluation/fault.h"
#include "numerics/linear/symmetric.h"
#include "support/text.h"

#include <set>
#include <utility>

namespace retort {
namespace {

/// A correction that would leave a state's range stops this share of the way short of its end, where the model may have
/// no value.
constexpr double shortOfBound = 0.01;
constexpr int mostHalvings = 20;

/// All that an estimator knows after a row.
struct Belief {
    double time = 0;
    Vector states;
    Matrix covariance;
    std::vector<double> lastRead; ///< By each sensor.
    std::vector<int> timesHeld;   ///< Here, so that rows gone through again for a late reading count once.
};

std::optional<Matrix> fixedSlopesOf(const Slopes& slopes, const ObservedModel& observed,
                                    const EstimatorDesign& design) {
    return design.method == EstimatorMethod::Kalman ? std::optional(Slopes(slopes).at(observed.startPoint()).slopes)
                                                    : std::nullopt;
}

/// Joseph's form, which holds for any gain.
Matrix correctedCovariance(const Matrix& root, const Image& readings, const Matrix& gain) {
    const Matrix left = root - gain * readings.slopes;
    const Matrix weighted = gain * readings.rest;
    return left * left.transpose() + weighted * gain.transpose();
}

Matrix gainOfLeastVariance(const Matrix& root, const Image& readings) {
    const Matrix covariance = readings.slopes * readings.slopes.transpose() + readings.rest;
    const auto scale = covariance.diagonal().cwiseSqrt().cwiseInverse().eval();
    return (scale.asDiagonal() * solvePositive(scale.asDiagonal() * covariance * scale.asDiagonal(),
                                               scale.asDiagonal() * (readings.slopes * root.transpose())))
        .transpose();
}

class Filter {
public:
    Filter(const ObservedModel& observed, const ObservationLog& log, const NoiseLevels& noise,
           const EstimatorDesign& design, const GainLaw* law)
        : observed_(observed), log_(log), noise_(noise), design_(design),
          law_(law == nullptr ? nullptr : law->withSpeed(design.speed)),
          predictor_(observed, log.times.back(), noise.process, fixedSlopesOf(observed.rates, observed, design),
                     design.mostSteps),
          rates_(observed.rates), readings_(observed.readings), reports_(observed.reports),
          fixedSensors_(fixedSlopesOf(observed.readings, observed, design)),
          belief_{observed.start, toVector(observed.setting.initial), noise.initial.asDiagonal(),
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
            predictor_.place(belief_.time, belief_.states);
            Pacer pacer;
            for (int row = 0; row < sizeOf(log_.times); ++row) {
                reach(row, monitor);
                record();
                pacer.whenDue([&] { monitor.reportProgress(static_cast<double>(row) / sizeOf(log_.times)); });
            }
        } catch (const RunFailure& failure) {
            result_.failure = {failure.place, "the estimate stopped at t = " + briefNumber(predictor_.point().time) +
                                                  ": " + failure.cause};
        }
        result_.timesHeld = belief_.timesHeld;
        return std::move(result_);
    }

private:
    /// To where it is before each reading, when all sensors are read as usual for long enough.
    void settleCovariance() {
        const double spacing = std::ranges::min(log_.spacings);
        const LinearFlow flow =
            flowOver(*fixedSlopesOf(observed_.rates, observed_, design_), noise_.process.asDiagonal(), spacing);
        // A slow sensor counts as a fast one that is noisier.
        const Vector variances = noise_.measurement.cwiseProduct(toVector(log_.spacings)) / spacing;
        const Matrix sight = fixedSensors_->transpose() * variances.cwiseInverse().asDiagonal() * *fixedSensors_;
        belief_.covariance = settledCovariance(flow, sight, belief_.covariance);
    }

    void reach(int row, const Monitor& monitor) {
        const double now = log_.times[row] + 1e-9 * (row > 0 ? log_.times[row] - log_.times[row - 1] : 0);
        int from = row;
        for (; !awaited_.empty() && awaited_.begin()->first <= now; awaited_.erase(awaited_.begin())) {
            from = std::min(from, awaited_.begin()->second);
        }
        if (from < row) {
            belief_ = checkpoints_.at(from);
            predictor_.place(belief_.time, belief_.states);
        }
        for (int again = from; again <= row; ++again) {
            if (monitor.isCancelled()) {
                throw RunFailure{{}, "it was cancelled"};
            }
            checkpoints_.erase(again);
            std::vector<int> known;
            const auto inRow = std::ranges::equal_range(log_.observations, again, {}, &Observation::row);
            for (const Observation& one : inRow) {
                if (one.knownAt <= now) {
                    known.push_back(static_cast<int>(&one - log_.observations.data()));
                } else if (one.knownAt <= log_.times.back() * (1 + 1e-9)) {
                    checkpoints_[again] = belief_;
                    awaited_.emplace(one.knownAt, again);
                }
            }
            predict(log_.times[again]);
            correct(known);
        }
    }

    void predict(double time) {
        if (time == belief_.time) {
            return;
        }
        const LinearFlow flow = predictor_.advanceTo(time);
        result_.steps = predictor_.steps();
        if (result_.steps > design_.mostSteps) {
            throw RunFailure{{}, "it took more than " + counted(design_.mostSteps, "step")};
        }
        const Range times{std::exchange(belief_.time, time), time};
        const Vector before = std::exchange(belief_.states, toVector(predictor_.point().states));
        const std::optional<Image> image =
            design_.method == EstimatorMethod::Unscented ? unscentedStep(times, before) : std::nullopt;
        if (image) {
            belief_.covariance = image->slopes * image->slopes.transpose() + image->rest + flow.noise;
            moveTo(image->mean);
        } else {
            belief_.covariance = flow(belief_.covariance);
            result_.linearisedSteps += design_.method == EstimatorMethod::Unscented && time > furthest_ ? 1 : 0;
        }
        furthest_ = std::max(furthest_, time);
    }

    std::optional<Image> unscentedStep(Range times, const Vector& before) {
        if (predictor_.hasFired()) {
            return std::nullopt;
        }
        try {
            return unscentedImage([&](const Vector& states) { return predictor_.endOf(times, states); }, before,
                                  belief_.states, rootOf(belief_.covariance), design_.spread, observed_.setting.bounds);
        } catch (const RunFailure&) {
            return std::nullopt;
        }
    }

    /// With the noise of the sensors in its rest.
    Image expectedReadings(const std::vector<int>& sensors, const Matrix& root) {
        const RunPoint point = predictor_.point();
        const Tangents tangents = readings_.at(point);
        for (const int sensor : sensors) {
            if (!std::isfinite(tangents.values[sensor])) {
                const auto fault = findFault(observed_.model->equations(), observed_.sensor(sensor).node,
                                             point.parameters, {point.time, point.states});
                throw RunFailure{fault.value_or(Diagnostic()).place,
                                 inQuotes(observed_.sensor(sensor).name) +
                                     " has no value: " + fault.value_or(Diagnostic()).message};
            }
        }
        const Vector centre = tangents.values(sensors);
        const auto read = [&](const Vector& states) -> Vector {
            return readings_.at({point.time, spanOf(states), point.parameters}).values(sensors);
        };
        std::optional<Image> image =
            design_.method == EstimatorMethod::Unscented
                ? unscentedImage(read, belief_.states, centre, root, design_.spread, observed_.setting.bounds)
                : std::nullopt;
        if (!image) {
            const Matrix slopes = (fixedSensors_ ? *fixedSensors_ : tangents.slopes)(sensors, Eigen::all);
            image = {centre, slopes * root, Matrix::Zero(centre.size(), centre.size())};
        }
        image->rest.diagonal() += noise_.measurement(sensors);
        return std::move(*image);
    }

    /// A law takes the readings that come after the same interval together. Those that it does not use come last.
    void correct(const std::vector<int>& known) {
        std::map<double, std::vector<int>> byInterval;
        for (const int index : known) {
            const int sensor = log_.observations[index].sensor;
            const double last = std::exchange(belief_.lastRead[sensor], belief_.time);
            const double interval = std::isnan(last) ? log_.spacings[sensor] : belief_.time - last;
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
        const Matrix root = rootOf(belief_.covariance);
        const Image expected = expectedReadings(correction.sensors, root);
        for (int i = 0; i < sizeOf(group); ++i) {
            correction.innovations[i] = log_.observations[group[i]].value - expected.mean[i];
            if (Innovation& noted = result_.innovations[group[i]]; std::isnan(noted.value)) {
                noted = {correction.innovations[i],
                         std::sqrt(expected.slopes.row(i).squaredNorm() + expected.rest(i, i))};
            }
        }
        const Matrix gain = interval < infinity ? law_->sampledGain(correction) : gainOfLeastVariance(root, expected);
        belief_.covariance = correctedCovariance(root, expected, gain);
        moveTo(belief_.states + gain * correction.innovations);
    }

    /// A state without a range may still have a domain, as under a root. The move stops well short of its edge.
    Vector withinDomain(Vector states) {
        const RunPoint point = predictor_.point();
        const auto hasRates = [&] {
            return rates_.at({point.time, spanOf(states), point.parameters}).values.allFinite();
        };
        bool isInside = hasRates();
        for (int halving = 0; halving < mostHalvings && !isInside; ++halving) {
            states = 0.5 * (states + belief_.states);
            if (hasRates()) {
                states = 0.5 * (states + belief_.states);
                isInside = hasRates();
            }
        }
        return isInside ? states : belief_.states;
    }

    void moveTo(Vector states) {
        for (int j = 0; j < states.size(); ++j) {
            if (!std::isfinite(states[j])) {
                throw RunFailure{observed_.model->states()[j].place,
                                 "the correction of " + observed_.statesText({j}) + " grows without bound"};
            }
            // The model itself may have left the range, and is not pushed back.
            const double old = belief_.states[j];
            const Range range = observed_.setting.bounds[j].unitedWith({old, old});
            if (!range.contains(states[j])) {
                states[j] = std::lerp(std::clamp(states[j], range.low, range.high), old, shortOfBound);
                ++belief_.timesHeld[j];
            }
        }
        const LinearFlow events = predictor_.correct(withinDomain(states));
        belief_.states = toVector(predictor_.point().states);
        if (predictor_.hasFired()) {
            belief_.covariance = events(belief_.covariance);
        }
    }

    void record() {
        for (int j = 0; j < observed_.size(); ++j) {
            if (!std::isfinite(belief_.covariance(j, j))) {
                throw RunFailure{observed_.model->states()[j].place,
                                 "the uncertainty of " + observed_.statesText({j}) + " grows without bound"};
            }
        }
        const Tangents reports = reports_.at(predictor_.point());
        const Vector variances = (reports.slopes * belief_.covariance).cwiseProduct(reports.slopes).rowwise().sum();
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
    Predictor predictor_;
    Slopes rates_;
    Slopes readings_;

    Slopes reports_;
    std::optional<Matrix> fixedSensors_;
    Belief belief_;
    double furthest_ = -infinity;
    /// When late readings arrive, with their rows; and the belief before each such row.
    std::set<std::pair<double, int>> awaited_;
    std::map<int, Belief> checkpoints_;
    Estimation result_;
};

} // namespace

Estimation estimate(const ObservedModel& observed, const ObservationLog& log, const NoiseLevels& noise,
                    const EstimatorDesign& design, const GainLaw* law, const Monitor& monitor) {
    return Filter(observed, log, noise, design, law).run(monitor);
}

} // namespace retort
