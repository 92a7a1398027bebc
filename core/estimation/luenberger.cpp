#include "estimation/gain_law.h"
#include "estimation/observability.h"
#include "numerics/eigenvalues/eigenvalues.h"
#include "numerics/linear/linear_solver.h"
#include "numerics/state_space/linear_flow.h"
#include "numerics/state_space/riccati.h"
#include "support/text.h"

namespace retort {
namespace {

/// Default poles are given up if they need a higher relative gain, since the least nonlinearity would upset them.
constexpr double mostGainPerSpeed = 30;

/// The constant-gain observer. Its gains are in scaled states until they are returned.
class Luenberger final : public GainLaw {
public:
    Luenberger(const ObservedModel& observed, EstimatorDesign design, std::vector<int> sensors)
        : observed_(observed), design_(std::move(design)), sensors_(std::move(sensors)),
          linear_(designModelAt(observed, observed.startPoint())) {
        requireJacobianAtStart(observed);
        const Observability observability = observabilityOf(linear_.withSensors(sensors_));
        rank_ = observability.rank();
        const bool isWhole = unobservableStatesOf(observed, observability).empty();
        const bool isDesignable = observability.isDetectable && rank_ > 0;
        const int poleCount = sizeOf(design_.poles);
        if (!isDesignable || (!isWhole && poleCount > rank_)) {
            const std::string fewer = ", or give " + counted(rank_, "pole") + " for the observable part";
            throw Unsuitable("not-observable",
                             "the poles cannot be placed: " + unobservableText(observed, observability) +
                                 "; add a sensor" + (isDesignable ? fewer : ""));
        }
        if (poleCount > 0 && poleCount != rank_) {
            throw Unsuitable("wrong-pole-count", "'poles' must hold " + counted(rank_, "pole") +
                                                     ", one for each estimated state, not " +
                                                     std::to_string(poleCount));
        }
        for (int i = 0; i < poleCount; ++i) {
            design_.speed = std::min(i == 0 ? infinity : design_.speed, -design_.poles[i].real());
        }
    }

    std::unique_ptr<GainLaw> withSpeed(double speed) const override {
        auto law = std::make_unique<Luenberger>(*this);
        law->design_.speed = design_.poles.empty() ? speed : design_.speed;
        law->gains_.clear();
        return law;
    }

    bool uses(int sensor) const override { return std::ranges::count(sensors_, sensor) > 0; }

    Matrix continuousGain() override {
        Matrix gain = Matrix::Zero(observed_.size(), observed_.sensorCount());
        gain(Eigen::all, sensors_) = observed_.scales.asDiagonal() * gainsFor(sensors_).continuous;
        return gain;
    }

    Matrix sampledGain(const Correction& correction) override {
        Gains& gains = gainsFor(correction.sensors);
        if (!(std::abs(gains.interval - correction.interval) < 1e-9 * correction.interval)) {
            gains.interval = correction.interval;
            gains.sampled = sampled(linear_.withSensors(correction.sensors), gains.continuous, correction.interval);
        }
        return observed_.scales.asDiagonal() * gains.sampled;
    }

    std::string structureText() override {
        if (!gainsFor(sensors_).isPlaced) {
            return "The gain is constant. Moving every pole by the speed would need a very high gain, so weakly "
                   "observable modes stay near their open-loop poles.";
        }
        const int rest = static_cast<int>(std::ranges::count(observed_.isDiscrete, false)) - rank_;
        return "The gain is constant, and places " + counted(rank_, "pole") +
               " of the model as linearised at its start" +
               (rest > 0 ? "; " + counted(rest, "unobservable mode is", "unobservable modes are") + " not moved."
                         : ".");
    }

private:
    struct Gains {
        Matrix continuous;
        bool isPlaced = true; ///< False if the gain is the fallback of kalmanLikeGain.
        double interval = 0;  ///< The sampling interval for which `sampled` holds.
        Matrix sampled;
    };

    Poles polesFor(const Matrix& a) const {
        if (sizeOf(design_.poles) == a.rows()) {
            return design_.poles;
        }
        Poles poles = sortedEigenvalues(a);
        for (std::complex<double>& pole : poles) {
            pole.real(-std::abs(pole.real()) - design_.speed);
        }
        return poles;
    }

    /// A low gain for this speed: that of a Kalman filter with equal process noise on every state.
    std::optional<Matrix> kalmanLikeGain(const Matrix& a, const Matrix& c) const {
        const Matrix weighted = c.transpose() * c.rowwise().squaredNorm().cwiseMax(1e-300).cwiseInverse().asDiagonal();
        const std::optional<Matrix> solution = solveRiccati(
            a.transpose(), weighted * c, design_.speed * design_.speed * Matrix::Identity(a.rows(), a.rows()));
        return solution ? std::optional<Matrix>(*solution * weighted) : std::nullopt;
    }

    Gains designedFor(const std::vector<int>& sensors) const {
        const ScaledModel linear = linear_.withSensors(sensors);
        const ObservableSpace space = observableSpaceOf(linear.a, linear.c);
        if (space.rank() == 0) {
            return {Matrix::Zero(observed_.size(), sizeOf(sensors))};
        }
        // A change of basis would mix fast modes into slow ones, so it is skipped if all states are observable.
        const Matrix basis =
            space.unobservable.cols() == 0 ? Matrix::Identity(space.rank(), space.rank()) : space.observable;
        const Matrix a = basis.transpose() * (linear.a * basis);
        const Matrix c = linear.c * basis;
        std::optional<Matrix> gain = placePoles(a, c, polesFor(a));
        const bool isPlaced = sizeOf(design_.poles) == a.rows() ||
                              (gain && (*gain * c).norm() <= mostGainPerSpeed * (design_.speed + typicalRateOf(a)));
        gain = isPlaced ? gain : kalmanLikeGain(a, c);
        if (!gain) {
            throw Unsuitable("ill-conditioned", "the model is barely observable from " + observed_.sensorsText() +
                                                    ", so rounding would misplace these poles; choose poles nearer the "
                                                    "model's own, or a Kalman filter");
        }
        return {basis * *gain, isPlaced};
    }

    /// When only some sensors are read, they place the poles that are observable from them.
    Gains& gainsFor(const std::vector<int>& sensors) {
        if (!gains_.contains(sensors)) {
            gains_[sensors] = designedFor(sensors);
        }
        return gains_[sensors];
    }

    /// The discrete gain L that matches the continuous observer over one interval. The output error is taken to run
    /// linearly from (I - C L) times the innovation, which the last correction left, to the innovation.
    static Matrix sampled(const ScaledModel& linear, const Matrix& gain, double interval) {
        const Eigen::Index size = gain.rows();
        const Eigen::Index count = gain.cols();
        Matrix joint = Matrix::Zero(size + 2 * count, size + 2 * count);
        joint.topLeftCorner(size, size + count) << (linear.a - gain * linear.c) * interval, gain * interval;
        joint.block(size, size + count, count, count).setIdentity();
        const Matrix sensitivities = exponentialOf(joint);
        const Matrix toConstant = sensitivities.block(0, size, size, count);
        const Matrix toFalling = toConstant - sensitivities.topRightCorner(size, count);
        LinearSolver solver;
        return solver.factor(Matrix::Identity(size, size) + toFalling * linear.c) ? solver.inverse() * toConstant
                                                                                  : toConstant;
    }

    const ObservedModel& observed_;
    EstimatorDesign design_;
    std::vector<int> sensors_;
    ScaledModel linear_;
    int rank_ = 0;
    std::map<std::vector<int>, Gains> gains_;
};

} // namespace

std::unique_ptr<GainLaw> makeLuenberger(const ObservedModel& observed, const EstimatorDesign& design,
                                        const std::vector<int>& sensors) {
    return std::make_unique<Luenberger>(observed, design, sensors);
}

} // namespace retort
