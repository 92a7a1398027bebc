#include "estimation/chain_structure.h"
#include "estimation/gain_law.h"
#include "numerics/linear_flow.h"
#include "numerics/linear_solver.h"
#include "numerics/symmetric.h"
#include "support/text.h"

#include <numeric>

// The high-gain, sliding-mode and geometric observers. All correct chains of integrators, and differ in their poles and
// in how many states the chains stand in for.
namespace retort {
namespace {

/// Where the coordinates are more nearly singular than this, the correction fades instead of growing without bound.
constexpr double leastSingularValue = 1e-7;
constexpr int mostHalvings = 12;

/// The factors of s^(n-1), ..., 1 in the product of all (s - root).
Vector coefficientsOf(const Poles& roots) {
    ComplexVector product = ComplexVector::Unit(sizeOf(roots) + 1, 0);
    for (const std::complex<double> root : roots) {
        for (int i = sizeOf(roots); i > 0; --i) {
            product[i] -= root * product[i - 1];
        }
    }
    return product.tail(sizeOf(roots)).real();
}

/// Ackermann's formula for a chain of integrators that is corrected at intervals of 1. It is written in powers of N,
/// the transition less the identity, so that poles near zero lose no digits.
class SampledChain {
public:
    explicit SampledChain(int length) : powers_(length, length + 1) {
        Matrix shift = Matrix::Zero(length, length);
        shift.diagonal(1).setOnes();
        const Matrix transition = exponentialOf(shift);
        Matrix readings(length, length);
        for (int k = 0; k < length; ++k) {
            readings.row(k) = k == 0 ? Matrix(transition.row(0)) : Matrix(readings.row(k - 1) * transition);
        }
        LinearSolver solver;
        solver.factor(readings);
        powers_.col(length) = solver.solve(Vector::Unit(length, length - 1));
        for (int k = length; k > 0; --k) {
            powers_.col(k - 1) = transition * powers_.col(k) - powers_.col(k);
        }
    }

    /// With it errors decay as they would with these poles.
    Vector gain(Poles poles, double interval) const {
        for (std::complex<double>& pole : poles) {
            pole = std::exp(pole * interval) - 1.0;
        }
        Vector gain = powers_.rightCols(sizeOf(poles)) * coefficientsOf(poles);
        for (int k = 1; k < gain.size(); ++k) {
            gain[k] /= std::pow(interval, k);
        }
        return gain;
    }

private:
    Matrix powers_;
};

class ChainObserver final : public GainLaw {
public:
    ChainObserver(const ObservedModel& observed, const EstimatorDesign& design, const std::vector<int>& sensors)
        : observed_(observed), design_(design),
          structure_(design.method == EstimatorMethod::Geometric ? partialChainsOf(observed, sensors, design.order)
                                                                 : wholeChainsOf(observed, sensors)),
          layers_(design.layer * readingDoubtsOf(observed)) {
        for (int length = 1; length <= std::ranges::max(structure_.lengths); ++length) {
            chains_.emplace_back(length);
        }
    }

    std::unique_ptr<GainLaw> withSpeed(double speed) const override {
        auto law = std::make_unique<ChainObserver>(*this);
        law->design_.speed = speed;
        return law;
    }

    bool uses(int sensor) const override { return structure_.lengths[sensor] > 0; }

    Matrix continuousGain() override {
        Matrix gains = Matrix::Zero(sizeOf(structure_.corrected), observed_.sensorCount());
        for (int sensor = 0; sensor < observed_.sensorCount(); ++sensor) {
            gains.col(sensor).segment(firstOf(sensor), structure_.lengths[sensor]) = coefficientsOf(polesOf(sensor, 0));
        }
        return statesPerCoordinate(structure_.coordinates.at(observed_.startPoint()).slopes) * gains;
    }

    Matrix sampledGain(const Correction& correction) override {
        const Tangents here = structure_.coordinates.at(correction.point);
        const Matrix inverse = statesPerCoordinate(here.slopes);
        Matrix gain(observed_.size(), correction.sensors.size());
        for (int i = 0; i < gain.cols(); ++i) {
            const int sensor = correction.sensors[i];
            const int length = structure_.lengths[sensor];
            const Vector along =
                chains_[length - 1].gain(polesOf(sensor, correction.innovations[i]), correction.interval);
            const Vector derived = inverse.middleCols(firstOf(sensor) + 1, length - 1) * along.tail(length - 1);
            gain.col(i) = inverse.col(firstOf(sensor)) * along[0] +
                          derived * trustedShare(correction.point, here, inverse, derived * correction.innovations[i]);
        }
        return gain;
    }

    std::string structureText() const override {
        std::vector<std::string> parts;
        for (int sensor = 0; sensor < observed_.sensorCount(); ++sensor) {
            if (const int length = structure_.lengths[sensor]; length > 0) {
                parts.push_back(inQuotes(observed_.sensor(sensor).name) +
                                (length > 1 ? " with " + counted(length - 1, "derivative") : ""));
            }
        }
        const bool isWhole = sizeOf(structure_.corrected) == observed_.size();
        return listed(parts) + (parts.size() == 1 ? " corrects " : " correct ") +
               (isWhole ? "all states."
                        : observed_.statesText(structure_.corrected) + "; the other states follow the model.");
    }

private:
    int firstOf(int sensor) const {
        return std::accumulate(structure_.lengths.begin(), structure_.lengths.begin() + sensor, 0);
    }

    /// Outside its boundary layer the sliding-mode observer slows down as the n-th root of the error. Its corrections
    /// are then those of Levant's differentiator: powers of the error, and for the last coordinate its sign alone.
    Poles polesOf(int sensor, double innovation) const {
        const int length = structure_.lengths[sensor];
        const double excess =
            design_.method == EstimatorMethod::SlidingMode ? std::max(1.0, std::abs(innovation) / layers_[sensor]) : 1;
        Poles poles(length, -design_.speed / std::pow(excess, 1.0 / std::max(1, length)));
        const std::complex<double> split = std::sqrt(std::complex<double>(design_.damping * design_.damping - 1));
        for (int k = 0; design_.method == EstimatorMethod::Geometric && k + 1 < length; k += 2) {
            poles[k] *= design_.damping + split;
            poles[k + 1] *= design_.damping - split;
        }
        return poles;
    }

    /// The share of a step over which the coordinates stay near their tangent. Near a singular point that is little.
    double trustedShare(const RunPoint& point, const Tangents& here, const Matrix& inverse, Vector step) {
        double share = 1;
        for (int halving = 0; halving < mostHalvings && scaledSize(step, observed_.doubts) > 1e-6; ++halving) {
            const Vector moved = toVector(point.states) + step;
            const Vector bend = structure_.coordinates.at({point.time, spanOf(moved), point.parameters}).values -
                                here.values - here.slopes * step;
            if (scaledSize(inverse * bend, observed_.doubts) <= 0.5 * scaledSize(step, observed_.doubts)) {
                break;
            }
            share /= 2;
            step /= 2;
        }
        return share;
    }

    Matrix statesPerCoordinate(const Matrix& coordinatesPerState) const {
        const std::vector<int>& states = structure_.corrected;
        const Vector doubts = observed_.doubts(states);
        Matrix slopes = coordinatesPerState(Eigen::all, states) * doubts.asDiagonal();
        const Vector rowScales = equilibrateRows(slopes);
        LinearSolver solver;
        Matrix inverse = solver.factor(slopes) ? solver.inverse() : Matrix::Constant(1, 1, infinity);
        if (!(inverse.norm() * leastSingularValue < 1)) {
            Matrix normal = slopes.transpose() * slopes;
            normal.diagonal().array() += leastSingularValue * leastSingularValue;
            inverse = solvePositive(normal, slopes.transpose());
        }
        Matrix whole = Matrix::Zero(observed_.size(), slopes.rows());
        whole(states, Eigen::all) = doubts.asDiagonal() * inverse * rowScales.asDiagonal();
        return whole;
    }

    const ObservedModel& observed_;
    EstimatorDesign design_;
    ChainStructure structure_;
    Vector layers_;
    std::vector<SampledChain> chains_; ///< By length, from 1.
};

} // namespace

std::unique_ptr<GainLaw> makeChainObserver(const ObservedModel& observed, const EstimatorDesign& design,
                                           const std::vector<int>& sensors) {
    return std::make_unique<ChainObserver>(observed, design, sensors);
}

} // namespace retort
