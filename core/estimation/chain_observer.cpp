#include "estimation/chain_structure.h"
#include "estimation/gain_law.h"
#include "numerics/linear/linear_solver.h"
#include "numerics/linear/symmetric.h"
#include "numerics/state_space/linear_flow.h"
#include "support/text.h"

#include <numeric>

// The high-gain, sliding-mode and geometric observers. All correct chains of integrators, and differ in their poles and
// in how many states the chains stand in for.
namespace retort {
namespace {

/// Where the coordinates are more nearly singular than this, the correction fades instead of growing without bound.
constexpr double leastSingularValue = 1e-7;
constexpr int mostCorrectionHalvings = 12;
/// A correction fades once the inverse has grown by this factor, and noise would cause errors of so many doubts.
constexpr double usualGrowth = 2;
constexpr double mostNoisiness = 0.05;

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
          layers_(design.layer * readingDoubtsOf(observed)), leastInverses_(observed.sensorCount(), infinity) {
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

    /// The part of each gain that mends the reading itself is safe; the rest goes through the inverse of the
    /// coordinates.
    Matrix sampledGain(const Correction& correction) override {
        const Tangents here = structure_.coordinates.at(correction.point);
        const Matrix inverse = statesPerCoordinate(here.slopes);
        Matrix gain(observed_.size(), correction.sensors.size());
        for (int i = 0; i < gain.cols(); ++i) {
            const int sensor = correction.sensors[i];
            const int length = structure_.lengths[sensor];
            const double innovation = correction.innovations[i];
            const Vector along = chains_[length - 1].gain(polesOf(sensor, innovation), correction.interval);
            const Matrix nearest = statesPerReading(here.slopes, firstOf(sensor));
            const Vector direct = nearest.col(firstOf(sensor)) * along[0];
            const Vector rest = inverse.middleCols(firstOf(sensor), length) * along - direct;
            const double faded = fadedShare(
                sensor, inverse, scaledSize(rest, observed_.doubts) * correction.deviations[i] / std::sqrt(along[0]));
            gain.col(i) = direct * trustedShare(correction.point, here, nearest, direct * innovation) +
                          faded * rest * trustedShare(correction.point, here, inverse, faded * rest * innovation);
        }
        return gain;
    }

    std::string structureText() override {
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

    /// The least change of the states that moves one coordinate, in that coordinate's column.
    Matrix statesPerReading(const Matrix& coordinatesPerState, int coordinate) const {
        const Vector doubts = observed_.doubts(structure_.corrected);
        const Vector gradient = doubts.cwiseProduct(coordinatesPerState(coordinate, structure_.corrected).transpose());
        Matrix change = Matrix::Zero(observed_.size(), coordinatesPerState.rows());
        change(structure_.corrected, coordinate) =
            doubts.cwiseProduct(gradient) / std::max(gradient.squaredNorm(), 1e-300);
        return change;
    }

    /// When a sensor stops showing the states, as one of a substrate that is used up does, the inverse would turn its
    /// noise into errors of `noisiness` doubts. The correction then fades. In a linear model it never does.
    double fadedShare(int sensor, const Matrix& inverse, double noisiness) {
        const double size = scaledSize(inverse.col(firstOf(sensor) + structure_.lengths[sensor] - 1), observed_.doubts);
        leastInverses_[sensor] = size > 0 ? std::min(leastInverses_[sensor], size) : leastInverses_[sensor];
        const double share = std::max(usualGrowth * leastInverses_[sensor] / size, mostNoisiness / noisiness);
        return share < 1 ? share * share : 1;
    }

    /// The share of a step over which the coordinates stay near their tangent. Near a singular point that is little.
    double trustedShare(const RunPoint& point, const Tangents& here, const Matrix& inverse, Vector step) {
        double share = 1;
        for (int halving = 0; halving < mostCorrectionHalvings && scaledSize(step, observed_.doubts) > 1e-6;
             ++halving) {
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
    std::vector<double> leastInverses_; ///< So far, for each sensor.

    std::vector<SampledChain> chains_; ///< By length, from 1.
};

} // namespace

std::unique_ptr<GainLaw> makeChainObserver(const ObservedModel& observed, const EstimatorDesign& design,
                                           const std::vector<int>& sensors) {
    return std::make_unique<ChainObserver>(observed, design, sensors);
}

} // namespace retort
