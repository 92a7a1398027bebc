#include "fitting/parameter_estimation.h"

#include "fitting/misfit.h"
#include "numerics/distributions.h"
#include "numerics/optimisation/least_squares.h"

namespace retort {
namespace {

constexpr int mostReweightings = 8;
/// The weights have settled when the ratios between them change by less than this factor.
constexpr double settledWeightFactor = 1.02;
/// Until then a rough solution will do, with these tolerances of the sum of squares and of the integrator.
constexpr double roughGain = 1e-4;
constexpr double roughTolerance = 1e-8;
/// The final tolerance of the sum of squares goes with the square of the integrator's, through this pair of values.
constexpr double finalGain = 1e-15;
constexpr double finalTolerance = 1e-11;

/// With fewer samples for each parameter, or by a smaller factor, chance could widen an interval as well.
constexpr int fewestSamplesToWiden = 10;
constexpr double leastWidening = 1.2;
constexpr double sigmaTestConfidence = 0.999;
constexpr double leastEvidenceOfRelativeNoise = 5;

/// Iteratively reweighted least squares. An output without a known sigma gets the root mean square of its residuals.
class WeightedFit {
public:
    WeightedFit(const Experiments& experiments, const std::vector<FittedParameter>& parameters,
                const ParameterEstimationOptions& options, const Monitor& monitor)
        : experiments_(experiments), parameters_(parameters), options_(options), monitor_(monitor),
          isPresent_(!experiments.observed.array().isNaN()), sigmas_(experiments.observed.cols()) {
        solution_.point.resize(sizeOf(parameters));
        for (int j = 0; j < sizeOf(parameters); ++j) {
            problem_.bounds.push_back(parameters[j].bounds);
            solution_.point[j] = std::clamp(parameters[j].start, parameters[j].bounds.low, parameters[j].bounds.high);
        }
        problem_.typicalSizes = (solution_.point.array() == 0).select(1, solution_.point.cwiseAbs());
        problem_.residuals = [this](const Vector& point) { return weighted(predictedAt(point)); };
        reweigh(experiments.nominal);
    }

    ParameterEstimationStop solve() {
        if (!problem_.residuals(solution_.point).allFinite()) {
            return ParameterEstimationStop::StartFailed;
        }
        settleWeights();
        if (!monitor_.isCancelled()) {
            problem_.reductionTolerance =
                finalGain * std::pow(experiments_.study.relativeTolerance / finalTolerance, 2);
            solution_ = solveLeastSquares(problem_, solution_.point, monitor_.isCancelled);
        }
        if (monitor_.isCancelled()) {
            return ParameterEstimationStop::Cancelled;
        }
        return solution_.hasConverged ? ParameterEstimationStop::Converged : ParameterEstimationStop::NotConverged;
    }

    const LeastSquaresSolution& solution() const { return solution_; }
    Matrix predictions() const { return experiments_.predicted(variationAt(solution_.point), {}); }
    bool isAtBound(int j) const {
        return solution_.point[j] <= problem_.bounds[j].low || solution_.point[j] >= problem_.bounds[j].high;
    }

    /// (J'J)^-1, without the parameters that are at a bound or move the outputs no more than the integrator's error.
    UnscaledCovariance curvature() const {
        const double size = weighted(Matrix::Zero(isPresent_.rows(), isPresent_.cols())).norm();
        Vector negligible = 1e-6 * size * solution_.point.cwiseAbs().cwiseMax(problem_.typicalSizes).cwiseInverse();
        for (int j = 0; j < negligible.size(); ++j) {
            negligible[j] = isAtBound(j) ? infinity : negligible[j];
        }
        return unscaledCovarianceOf(solution_.jacobian, negligible);
    }

private:
    void settleWeights() {
        problem_.reductionTolerance = roughGain;
        leastTolerance_ = roughTolerance;
        for (int round = 0; round < mostReweightings && !monitor_.isCancelled(); ++round) {
            solution_ = solveLeastSquares(problem_, solution_.point, monitor_.isCancelled);
            const Vector used = sigmas_;
            reweigh(predictions());
            const Vector change = sigmas_.cwiseQuotient(used);
            if (change.maxCoeff() < settledWeightFactor * change.minCoeff()) {
                break;
            }
        }
        leastTolerance_ = 0;
    }

    Variation variationAt(const Vector& point) const {
        Variation variation{.leastTolerance = leastTolerance_};
        for (int j = 0; j < point.size(); ++j) {
            variation.values[parameters_[j].name] = point[j];
        }
        return variation;
    }

    /// A cancelled run counts as a failed one, so that the search ends on its best point.
    Matrix predictedAt(const Vector& point) const {
        try {
            return experiments_.predicted(variationAt(point), monitor_.withoutProgress());
        } catch (const Cancelled&) {
            return Matrix::Constant(isPresent_.rows(), isPresent_.cols(), notANumber);
        }
    }

    Matrix errorsOf(const Matrix& predicted) const {
        const Matrix errors = experiments_.observed - predicted;
        if (!options_.isRelative) {
            return isPresent_.select(errors, 0);
        }
        return (isPresent_ && experiments_.observed.array() != 0)
            .select(errors.cwiseQuotient(experiments_.observed.cwiseAbs()), 0);
    }

    Vector weighted(const Matrix& predicted) const {
        return (errorsOf(predicted) * sigmas_.cwiseInverse().asDiagonal()).reshaped();
    }

    void reweigh(const Matrix& predicted) {
        const Matrix errors = errorsOf(predicted);
        const Matrix sizes = errorsOf(Matrix::Zero(errors.rows(), errors.cols()));
        for (int k = 0; k < sigmas_.size(); ++k) {
            // The floor keeps an output that can be fitted exactly from taking all the weight.
            const double estimated = std::max({errors.col(k).norm(), 1e-7 * sizes.col(k).norm(), 1e-150}) /
                                     std::sqrt(std::max<Eigen::Index>(1, isPresent_.col(k).count()));
            const auto known = options_.sigmas.find(experiments_.output(k).name);
            sigmas_[k] = known == options_.sigmas.end() ? estimated : known->second;
        }
    }

    const Experiments& experiments_;
    const std::vector<FittedParameter>& parameters_;
    const ParameterEstimationOptions& options_;
    const Monitor& monitor_;
    Eigen::Array<bool, Eigen::Dynamic, Eigen::Dynamic> isPresent_;
    Vector sigmas_;
    double leastTolerance_ = 0;
    LeastSquaresProblem problem_;
    LeastSquaresSolution solution_;
};

/// White's sandwich estimate of the standard deviations. It allows the outputs of one sample to be correlated.
Vector sandwichSd(const LeastSquaresSolution& solution, const UnscaledCovariance& curvature, Eigen::Index samples) {
    const Matrix terms = solution.residuals.asDiagonal() * solution.jacobian;
    Matrix gradients = Matrix::Zero(samples, terms.cols());
    for (Eigen::Index first = 0; first < terms.rows(); first += samples) {
        gradients += terms.middleRows(first, samples);
    }
    return (gradients * curvature.inverse.array().isNaN().select(0, curvature.inverse).matrix()).colwise().norm();
}

void setUncertainty(ParameterEstimates& estimates, const WeightedFit& fit, const Experiments& experiments,
                    double confidence, bool areSigmasKnown) {
    const UnscaledCovariance curvature = fit.curvature();
    const Vector roots = curvature.inverse.diagonal().cwiseSqrt();
    const auto degrees = static_cast<double>(experiments.measurementCount() - curvature.rank);
    estimates.correlations = curvature.inverse.cwiseQuotient(roots * roots.transpose());
    estimates.degreesOfFreedom = degrees;
    estimates.widening = Vector::Ones(roots.size());
    if (areSigmasKnown) {
        estimates.sd = roots;
        estimates.halfWidths = normalQuantile(0.5 + confidence / 2) * roots;
        return;
    }
    estimates.sd = roots * (degrees > 0 ? fit.solution().residuals.norm() / std::sqrt(degrees) : notANumber);
    estimates.halfWidths = std::sqrt(fisherQuantile(confidence, 1, std::max(1.0, degrees))) * estimates.sd;
    const Eigen::Index samples = experiments.observed.rows();
    if (experiments.observed.cols() > 1 && samples >= fewestSamplesToWiden * (roots.size() + 1)) {
        const Vector factors = sandwichSd(fit.solution(), curvature, samples).cwiseQuotient(estimates.sd);
        estimates.widening = (factors.array() > leastWidening).select(factors, 1);
        estimates.sd.array() *= estimates.widening.array();
        estimates.halfWidths.array() *= estimates.widening.array();
    }
}

/// By how much the log-likelihood would rise if the noise were taken as proportional to each prediction.
double evidenceOfRelativeNoise(const Matrix& observed, const Matrix& fitted) {
    double evidence = 0;
    for (int k = 0; k < observed.cols(); ++k) {
        const Eigen::ArrayXd errors = observed.col(k) - fitted.col(k);
        const Eigen::ArrayXd sizes = fitted.col(k).cwiseAbs();
        const Eigen::Array<bool, Eigen::Dynamic, 1> counts = !errors.isNaN() && sizes > 0;
        const double ratio = counts.select(errors, 0).square().sum() / counts.select(errors / sizes, 0).square().sum();
        if (std::isfinite(ratio)) {
            evidence +=
                0.5 * static_cast<double>(counts.count()) * std::log(ratio) - counts.select(sizes.log(), 0).sum();
        }
    }
    return evidence;
}

} // namespace

ParameterEstimates estimateParameters(const Experiments& experiments, const std::vector<FittedParameter>& parameters,
                                      const ParameterEstimationOptions& options, const Monitor& monitor) {
    WeightedFit fit(experiments, parameters, options, monitor);
    ParameterEstimates estimates{.stop = fit.solve()};
    if (estimates.stop == ParameterEstimationStop::StartFailed) {
        return estimates;
    }
    const Matrix& observed = experiments.observed;
    estimates.values = fit.solution().point;
    estimates.predictions = fit.predictions();
    const auto residuals = observed.array().isNaN().select(0, observed - estimates.predictions);
    estimates.residuals = residuals;
    estimates.sumOfSquares = residuals.squaredNorm();
    for (int j = 0; j < sizeOf(parameters); ++j) {
        estimates.isAtBound.push_back(fit.isAtBound(j));
    }
    const bool areSigmasKnown = std::ranges::all_of(experiments.study.outputs, [&](int output) {
        return options.sigmas.contains(experiments.study.model->outputs()[output].name);
    });
    setUncertainty(estimates, fit, experiments, options.confidence, areSigmasKnown);
    if (estimates.stop != ParameterEstimationStop::Converged) {
        estimates.sd = estimates.halfWidths.setConstant(notANumber);
        return estimates;
    }
    const Misfit misfit(observed, ResidualScale::Absolute, experiments.continuesRun());
    estimates.areResidualsBiased =
        misfit.bias(misfit.residuals(estimates.predictions)).maxCoeff() > residualBiasThreshold;
    estimates.doesNoiseLookRelative =
        !options.isRelative && !areSigmasKnown &&
        evidenceOfRelativeNoise(observed, estimates.predictions) > leastEvidenceOfRelativeNoise;
    const double squares = fit.solution().residuals.squaredNorm();
    if (const double degrees = estimates.degreesOfFreedom;
        areSigmasKnown && degrees > 0 && squares > chiSquaredQuantile(sigmaTestConfidence, degrees)) {
        estimates.excessOverSigma = std::sqrt(squares / degrees);
    }
    return estimates;
}

} // namespace retort
