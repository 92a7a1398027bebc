#include "estimation/gain_law.h"
#include "estimation/observability.h"
#include "numerics/linear/eigenvalues.h"
#include "numerics/linear/linear_solver.h"
#include "numerics/state_space/linear_flow.h"
#include "numerics/state_space/riccati.h"
#include "support/text.h"

namespace retort {
namespace {

/// Poles that the user has not named are given up beyond this, as the least nonlinearity would upset them.
constexpr double mostGainPerSpeed = 30;

/// Gains are in units of the doubts until they are handed out.
class Luenberger final : public GainLaw {
public:
    Luenberger(const ObservedModel& observed, EstimatorDesign design, std::vector<int> sensors)
        : observed_(observed), design_(std::move(design)), sensors_(std::move(sensors)),
          linear_(designModelAt(observed, observed.startPoint())) {
        requireSlopesAtStart(observed);
        const Sight sight = sightOf(linear_.through(sensors_));
        const bool isWhole = unknowableStates(observed, sight).empty();
        const int poleCount = sizeOf(design_.poles);
        if (!sight.isDetectable || sight.rank() == 0 || (!isWhole && poleCount > sight.rank())) {
            throw Unsuitable("the poles cannot be placed: " + hiddenText(observed, sight) + "; measure more" +
                             (sight.isDetectable && sight.rank() > 0
                                  ? ", or give " + counted(sight.rank(), "pole") + " for the rest"
                                  : ""));
        }
        if (poleCount > 0 && poleCount != sight.rank()) {
            throw Unsuitable("'poles' must hold " + counted(sight.rank(), "pole") +
                             ", one for each state that is estimated, not " + std::to_string(poleCount));
        }
        rank_ = sight.rank();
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
        gain(Eigen::all, sensors_) = observed_.doubts.asDiagonal() * gainsFor(sensors_).continuous;
        return gain;
    }

    Matrix sampledGain(const Correction& correction) override {
        Gains& gains = gainsFor(correction.sensors);
        if (!(std::abs(gains.interval - correction.interval) < 1e-9 * correction.interval)) {
            gains.interval = correction.interval;
            gains.sampled = sampled(linear_.through(correction.sensors), gains.continuous, correction.interval);
        }
        return observed_.doubts.asDiagonal() * gains.sampled;
    }

    std::string structureText() override {
        if (!gainsFor(sensors_).isPlaced) {
            return "The gain is constant. Moving every pole by the speed would take an enormous one, so modes that are "
                   "barely seen stay near their own poles.";
        }
        const int rest = static_cast<int>(std::ranges::count(observed_.isLogic, false)) - rank_;
        return "The gain is constant, and places " + counted(rank_, "pole") +
               " of the model as linearised at its start" +
               (rest > 0 ? "; " + counted(rest, "hidden mode keeps its", "hidden modes keep their") + " own." : ".");
    }

private:
    struct Gains {
        Matrix continuous;
        bool isPlaced = true;

        double interval = 0;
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

    /// The poles that cost the least gain for this speed: those of a Kalman filter with like noise on every state.
    std::optional<Matrix> thriftyGain(const Matrix& a, const Matrix& c) const {
        const Matrix weighted = c.transpose() * c.rowwise().squaredNorm().cwiseMax(1e-300).cwiseInverse().asDiagonal();
        const std::optional<Matrix> solution = solveRiccati(
            a.transpose(), weighted * c, design_.speed * design_.speed * Matrix::Identity(a.rows(), a.rows()));
        return solution ? std::optional<Matrix>(*solution * weighted) : std::nullopt;
    }

    Gains designedFor(const std::vector<int>& sensors) const {
        const LinearModel linear = linear_.through(sensors);
        const ObservableSpace space = observableSpaceOf(linear.a, linear.c);
        if (space.rank() == 0) {
            return {Matrix::Zero(observed_.size(), sizeOf(sensors))};
        }
        // A rotation would mix fast modes into slow ones, so it is spared if nothing is hidden.
        const Matrix basis = space.hidden.cols() == 0 ? Matrix::Identity(space.rank(), space.rank()) : space.seen;
        const Matrix a = basis.transpose() * (linear.a * basis);
        const Matrix c = linear.c * basis;
        std::optional<Matrix> gain = placePoles(a, c, polesFor(a));
        const bool isPlaced = sizeOf(design_.poles) == a.rows() ||
                              (gain && (*gain * c).norm() <= mostGainPerSpeed * (design_.speed + typicalRateOf(a)));
        gain = isPlaced ? gain : thriftyGain(a, c);
        if (!gain) {
            throw Unsuitable("these poles need so large a gain that rounding would misplace them: the model is barely "
                             "observable from " +
                             observed_.sensorsText() + "; choose poles nearer the model's own, or a Kalman filter");
        }
        return {basis * *gain, isPlaced};
    }

    /// When only some sensors are read, they move the poles that they can see.
    Gains& gainsFor(const std::vector<int>& sensors) {
        if (!gains_.contains(sensors)) {
            gains_[sensors] = designedFor(sensors);
        }
        return gains_[sensors];
    }

    /// What the continuous observer adds to the model's prediction over an interval, if the model's miss runs straight
    /// from what the last correction left, (I - CL) times the innovation, to the innovation.
    static Matrix sampled(const LinearModel& linear, const Matrix& gain, double interval) {
        const Eigen::Index size = gain.rows();
        const Eigen::Index count = gain.cols();
        Matrix joint = Matrix::Zero(size + 2 * count, size + 2 * count);
        joint.topLeftCorner(size, size + count) << (linear.a - gain * linear.c) * interval, gain * interval;
        joint.block(size, size + count, count, count).setIdentity();
        const Matrix responses = exponentialOf(joint);
        const Matrix toConstant = responses.block(0, size, size, count);
        const Matrix toFalling = toConstant - responses.topRightCorner(size, count);
        LinearSolver solver;
        return solver.factor(Matrix::Identity(size, size) + toFalling * linear.c) ? solver.inverse() * toConstant
                                                                                  : toConstant;
    }

    const ObservedModel& observed_;
    EstimatorDesign design_;
    std::vector<int> sensors_;
    LinearModel linear_;
    int rank_ = 0;
    std::map<std::vector<int>, Gains> gains_;
};

} // namespace

std::unique_ptr<GainLaw> makeLuenberger(const ObservedModel& observed, const EstimatorDesign& design,
                                        const std::vector<int>& sensors) {
    return std::make_unique<Luenberger>(observed, design, sensors);
}

} // namespace retort
