#include "analyses/api/amount_text.h"
#include "analyses/api/analysis.h"
#include "analyses/data/data_figures.h"
#include "analyses/fitting/experiments.h"
#include "analyses/simulation/campaign_plan.h"
#include "diagnosis/locate.h"
#include "numerics/distributions.h"
#include "numerics/optimisation/least_squares.h"
#include "support/rounding.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostUnknowns = 100;
constexpr int mostReweightings = 8;
constexpr double strongCorrelation = 0.99;
/// With fewer rows for each unknown, or by a smaller factor, chance could widen an interval as well.
constexpr int fewestRowsToWiden = 10;
constexpr double leastWidening = 1.2;

/// The least-squares problem of a request. An output without a given sigma gets the one that its residuals show.
class Fit {
public:
    Fit(const Request& request, const Experiments& experiments, const Matrix& unchanged)
        : request_(request), experiments_(experiments), names_(request.options.get<NameList>("parameters")),
          givenSigmas_(request.options.find<NamedValues>("sigma").value_or(NamedValues())),
          isPresent_(!experiments.observed.array().isNaN()), sigmas_(experiments.observed.cols()) {
        const NamedRanges bounds = request.options.find<NamedRanges>("bounds").value_or(NamedRanges());
        solution_.point.resize(sizeOf(names_));
        for (int j = 0; j < sizeOf(names_); ++j) {
            const Range range =
                bounds.contains(names_[j]) ? Range{bounds.at(names_[j])[0], bounds.at(names_[j])[1]} : Range{};
            problem_.bounds.push_back(range);
            solution_.point[j] =
                std::clamp(inputValue(*request.model, request.setting, names_[j]), range.low, range.high);
        }
        problem_.typicalSizes = (solution_.point.array() == 0).select(1, solution_.point.cwiseAbs());
        problem_.residuals = [this](const Vector& point) { return weighted(predictedAt(point)); };
        reweigh(unchanged);
    }

    void solve() {
        if (!problem_.residuals(solution_.point).allFinite()) {
            throw request_.options.error("bounds",
                                         "the model cannot be run from the bounds that are nearest to its values");
        }
        // Until the weights have settled, a rough solution will do.
        problem_.leastGain = 1e-4;
        leastTolerance_ = 1e-8;
        for (int round = 0; round < mostReweightings && !request_.monitor.isCancelled(); ++round) {
            solution_ = solveLeastSquares(problem_, solution_.point, request_.monitor.isCancelled);
            const Vector used = sigmas_;
            reweigh(predictions());
            const Vector change = sigmas_.cwiseQuotient(used);
            if (change.maxCoeff() < 1.02 * change.minCoeff()) {
                break;
            }
        }
        leastTolerance_ = 0;
        if (!request_.monitor.isCancelled()) {
            problem_.leastGain = 1e-15 * std::pow(experiments_.campaign.relativeTolerance / 1e-11, 2);
            solution_ = solveLeastSquares(problem_, solution_.point, request_.monitor.isCancelled);
        }
    }

    const NameList& names() const { return names_; }
    const LeastSquaresSolution& solution() const { return solution_; }
    Matrix predictions() const { return experiments_.predicted(variationAt(solution_.point), {}); }
    bool isAtBound(int j) const {
        return solution_.point[j] <= problem_.bounds[j].low || solution_.point[j] >= problem_.bounds[j].high;
    }
    bool areSigmasGiven() const {
        return std::ranges::all_of(experiments_.outputs,
                                   [this](const std::string& name) { return givenSigmas_.contains(name); });
    }

    /// An unknown at a bound is held there. One that moves the outputs no more than the integrator's error does is not
    /// seen.
    Curvature curvature() const {
        const double size = weighted(Matrix::Zero(isPresent_.rows(), isPresent_.cols())).norm();
        Vector negligible = 1e-6 * size * solution_.point.cwiseAbs().cwiseMax(problem_.typicalSizes).cwiseInverse();
        for (int j = 0; j < negligible.size(); ++j) {
            negligible[j] = isAtBound(j) ? infinity : negligible[j];
        }
        return curvatureOf(solution_.jacobian, negligible);
    }

private:
    Variation variationAt(const Vector& point) const {
        Variation variation{.leastTolerance = leastTolerance_};
        for (int j = 0; j < point.size(); ++j) {
            variation.values[names_[j]] = point[j];
        }
        return variation;
    }

    /// A cancelled run counts as a failed one, so that the search ends on its best point.
    Matrix predictedAt(const Vector& point) const {
        try {
            return experiments_.predicted(variationAt(point), request_.monitor.withoutProgress());
        } catch (const Cancelled&) {
            return Matrix::Constant(isPresent_.rows(), isPresent_.cols(), notANumber);
        }
    }

    Matrix errorsOf(const Matrix& predicted) const {
        const Matrix errors = experiments_.observed - predicted;
        if (!request_.options.get<bool>("relative")) {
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
            // The floor keeps an output that can be met exactly from taking all the weight.
            const double estimated = std::max({errors.col(k).norm(), 1e-7 * sizes.col(k).norm(), 1e-150}) /
                                     std::sqrt(std::max<Eigen::Index>(1, isPresent_.col(k).count()));
            sigmas_[k] =
                givenSigmas_.contains(experiments_.outputs[k]) ? givenSigmas_.at(experiments_.outputs[k]) : estimated;
        }
    }

    const Request& request_;
    const Experiments& experiments_;
    NameList names_;
    NamedValues givenSigmas_;
    Eigen::Array<bool, Eigen::Dynamic, Eigen::Dynamic> isPresent_;
    Vector sigmas_;
    double leastTolerance_ = 0;
    LeastSquaresProblem problem_;
    LeastSquaresSolution solution_;
};

struct Uncertainty {
    Vector sd;
    Vector halfWidth;
    Matrix correlations;
    double degrees = 0;
    NameList widened;
};

/// The sd of each unknown if the rows are independent but the outputs within one are not: White's sandwich.
Vector sdByRows(const LeastSquaresSolution& solution, const Curvature& curvature, Eigen::Index rows) {
    const Matrix terms = solution.residuals.asDiagonal() * solution.jacobian;
    Matrix pulls = Matrix::Zero(rows, terms.cols());
    for (Eigen::Index first = 0; first < terms.rows(); first += rows) {
        pulls += terms.middleRows(first, rows);
    }
    return (pulls * curvature.inverse.array().isNaN().select(0, curvature.inverse).matrix()).colwise().norm();
}

Uncertainty uncertaintyOf(const Fit& fit, const Matrix& observed, double confidence) {
    const Curvature curvature = fit.curvature();
    const Vector roots = curvature.inverse.diagonal().cwiseSqrt();
    Uncertainty result{.correlations = curvature.inverse.cwiseQuotient(roots * roots.transpose()),
                       .degrees = static_cast<double>((!observed.array().isNaN()).count() - curvature.rank)};
    if (fit.areSigmasGiven()) {
        result.sd = roots;
        result.halfWidth = normalQuantile(0.5 + confidence / 2) * roots;
    } else {
        result.sd =
            roots * (result.degrees > 0 ? fit.solution().residuals.norm() / std::sqrt(result.degrees) : notANumber);
        result.halfWidth = std::sqrt(fisherQuantile(confidence, 1, std::max(1.0, result.degrees))) * result.sd;
    }
    if (observed.cols() > 1 && observed.rows() >= fewestRowsToWiden * (roots.size() + 1) && !fit.areSigmasGiven()) {
        const Vector factors = sdByRows(fit.solution(), curvature, observed.rows()).cwiseQuotient(result.sd);
        for (int j = 0; j < factors.size(); ++j) {
            if (factors[j] > leastWidening) {
                result.sd[j] *= factors[j];
                result.halfWidth[j] *= factors[j];
                result.widened.push_back(fit.names()[j] + " by " + briefNumber(factors[j], 2));
            }
        }
    }
    return result;
}

void warnOfUnknowns(const Fit& fit, const Uncertainty& uncertainty, Warnings& warnings) {
    std::map<std::string, NameList> concerned;
    for (int j = 0; j < sizeOf(fit.names()); ++j) {
        const std::string name = inQuotes(fit.names()[j]);
        if (fit.isAtBound(j)) {
            concerned["held at a bound, and so without an interval: "].push_back(name);
        } else if (std::isnan(uncertainty.correlations(j, j))) {
            concerned["not identifiable, since other values fit the data just as well: "].push_back(name);
        } else if (uncertainty.halfWidth[j] > std::abs(fit.solution().point[j])) {
            concerned["so poorly determined that the interval takes in zero: "].push_back(name);
        }
        for (int other = 0; other < j; ++other) {
            if (std::abs(uncertainty.correlations(j, other)) > strongCorrelation) {
                concerned["correlated by more than " + briefNumber(strongCorrelation) + ", and so hard to tell apart: "]
                    .push_back(inQuotes(fit.names()[other]) + " with " + name);
            }
        }
    }
    for (const auto& [concern, names] : concerned) {
        warnings.push_back(concern + listed(names));
    }
}

/// By how much the log-likelihood would rise if the noise were taken as a share of each prediction.
double evidenceOfRelativeNoise(const Matrix& observed, const Matrix& fitted) {
    double evidence = 0;
    for (int k = 0; k < observed.cols(); ++k) {
        const Eigen::ArrayXd errors = observed.col(k) - fitted.col(k);
        const Eigen::ArrayXd sizes = fitted.col(k).cwiseAbs();
        const Eigen::Array<bool, Eigen::Dynamic, 1> counts = !errors.isNaN() && sizes > 0;
        const double ratio = counts.select(errors, 0).square().sum() / counts.select(errors / sizes, 0).square().sum();
        evidence += std::isfinite(ratio) ? 0.5 * static_cast<double>(counts.count()) * std::log(ratio) -
                                               counts.select(sizes.log(), 0).sum()
                                         : 0;
    }
    return evidence;
}

void warnOfMisfit(const Fit& fit, const Experiments& experiments, const Matrix& fitted, double degrees,
                  Warnings& warnings) {
    const Misfit misfit(experiments.observed, Residuals::Absolute, experiments.followsOn());
    if (misfit.bias(misfit.residuals(fitted)).maxCoeff() > mostBias) {
        warnings.emplace_back("the residuals are not random, so the model may be wrong or the fit a local one, and the "
                              "intervals are too narrow");
    }
    if (degrees <= 0) {
        warnings.emplace_back("there are no more measurements than unknowns, so nothing checks the fit");
    } else if (const double squares = fit.solution().residuals.squaredNorm();
               fit.areSigmasGiven() && squares > chiSquaredQuantile(0.999, degrees)) {
        warnings.push_back("the residuals are " + briefNumber(std::sqrt(squares / degrees), 3) +
                           " times what 'sigma' allows, so the intervals are too narrow");
    }
}

void addEstimates(Result& result, const Request& request, const Fit& fit, const Uncertainty& uncertainty) {
    const Vector& point = fit.solution().point;
    Numbers starts;
    NameList parts;
    Flags isIdentifiable;
    Action apply{"Apply to model"};
    Table correlations{"correlations", {{"parameter", "", fit.names()}}};
    for (int j = 0; j < point.size(); ++j) {
        const std::string& name = fit.names()[j];
        starts.push_back(inputValue(*request.model, request.setting, name));
        isIdentifiable.push_back(fit.isAtBound(j) || !std::isnan(uncertainty.correlations(j, j)));
        const std::string unit = inputVariable(*request.model, name).unit;
        const std::string spread =
            std::isnan(uncertainty.halfWidth[j]) ? "" : " ± " + briefNumber(uncertainty.halfWidth[j], 2);
        parts.push_back(withUnit(quantityText(name, point[j], "", 5) + spread, unit) +
                        (isIdentifiable.back() ? "" : " (not identifiable)"));
        apply.modelValues[name] = roundedTo(point[j], 8);
        correlations.columns.push_back({name, "", toValues(uncertainty.correlations.col(j))});
    }
    const std::string level = ", at " + percent(request.options.get<double>("confidence"), 6) + " confidence";
    result.summary = listed(parts) + (uncertainty.halfWidth.array().isNaN().all() ? "" : level) + ".";
    result.tables = {{"parameters",
                      {{"parameter", "", fit.names()},
                       {"start", "", starts},
                       {"value", "", toValues(point)},
                       {"sd", "", toValues(uncertainty.sd)},
                       {"low", "", toValues(point - uncertainty.halfWidth)},
                       {"high", "", toValues(point + uncertainty.halfWidth)},
                       {"identifiable", "", isIdentifiable}}},
                     correlations};
    const Axis axis = axisOfNames("", std::make_shared<const Texts>(fit.names()));
    result.figures.push_back(heatMap("correlations", "Correlations", axis, axis,
                                     toValues(uncertainty.correlations.reshaped()), "correlation"));
    result.figures.back().shade->range = {-1, 1};
    result.actions = {apply};
}

Result runFit(const Request& request) {
    Result result;
    Experiments experiments =
        experimentsOf(request, request.source, request.options.get<double>("rtol"), result.warnings);
    const Matrix unchanged = experiments.start(request.monitor.withoutProgress(), result.warnings);
    Fit fit(request, experiments, unchanged);
    request.monitor.throwIfCancelled();
    fit.solve();
    const Matrix fitted = fit.predictions();
    const long measurements = (!experiments.observed.array().isNaN()).count();
    Uncertainty uncertainty = uncertaintyOf(fit, experiments.observed, request.options.get<double>("confidence"));
    if (!fit.solution().hasConverged || request.monitor.isCancelled()) {
        result.failure = {{},
                          std::string(request.monitor.isCancelled()
                                          ? "the fit was cancelled"
                                          : "the fit did not settle; try other starting values, or bounds") +
                              "; its best values so far are kept"};
        uncertainty.sd = uncertainty.halfWidth.setConstant(notANumber);
    } else {
        warnOfUnknowns(fit, uncertainty, result.warnings);
        warnOfMisfit(fit, experiments, fitted, uncertainty.degrees, result.warnings);
        if (!request.options.get<bool>("relative") && !fit.areSigmasGiven() &&
            evidenceOfRelativeNoise(experiments.observed, fitted) > 5) {
            result.warnings.emplace_back(
                "the residuals grow with the values, so the intervals may be too narrow; set 'relative'");
        }
        if (!uncertainty.widened.empty()) {
            result.findings.push_back(
                "The residuals of a row go together, or differ in size from row to row, so intervals were widened: " +
                listed(uncertainty.widened) + ".");
        }
    }
    result.figures = {matchFigure(experiments, request.timeUnit, unchanged, fitted, "fitted"),
                      residualFigure(experiments, request.timeUnit, {}, fitted, "")};
    addEstimates(result, request, fit, uncertainty);
    result.findings.insert(result.findings.begin(), "From " + experiments.description(request.timeUnit) + ".");
    result.tables.push_back(experiments.table("predictions", fitted));
    result.values = {{"measurements", static_cast<double>(measurements)},
                     {"degrees_of_freedom", uncertainty.degrees},
                     {"sum_of_squares",
                      experiments.observed.array().isNaN().select(0, experiments.observed - fitted).squaredNorm()}};
    result.linkage = Linkage{.tiles = {"match", "residuals"}};
    return result;
}

void checkFit(const Request& request) {
    const Options& options = request.options;
    const auto& names = options.get<NameList>("parameters");
    if (names.empty() || sizeOf(names) > mostUnknowns) {
        throw options.error("parameters", "choose from 1 to " + counted(mostUnknowns, "parameter") + " to fit");
    }
    for (const std::string& name : names) {
        if (std::ranges::count(names, name) > 1 ||
            options.find<NamedTexts>("inputs").value_or(NamedTexts()).contains(name)) {
            throw options.error("parameters",
                                inQuotes(name) + " is named twice, in 'parameters' and 'inputs' together");
        }
    }
    Warnings warnings;
    experimentsOf(request, request.source, 1, warnings);
}

} // namespace

AnalysisKind fitKind() {
    AnalysisKind kind{.name = "fit",
                      .title = "Fit",
                      .help = "Least squares for chosen parameters and initial states.",
                      .options = experimentOptions(),
                      .run = runFit,
                      .check = checkFit};
    kind.options.insert(
        kind.options.end(),
        {{.name = "parameters",
          .type = listOf(item::input),
          .help = "The parameters and initial states to fit. Each starts at its present value.",
          .isAskedFirst = true},
         {.name = "bounds",
          .type = tableOf(NameSource::Inputs, item::range),
          .help = "An end may be inf or -inf.",
          .automatic = "none",
          .offers =
              [](const OptionContext& context) {
                  return optionOr(context.values, "parameters",
                                  context.model ? context.model->inputNames() : NameList());
              }},
         {.name = "sigma",
          .type = tableOf(NameSource::Outputs, item::number),
          .help = "The known sd of an output's measurements.",
          .automatic = "from the residuals",
          .limits = {1e-100, 1e100},
          .offers = chosenOutputs},
         {.name = "relative",
          .type = item::flag,
          .help = "Residuals, and sigma, are shares of the measurements.",
          .fallback = false},
         {.name = "confidence", .help = "Of the intervals.", .fallback = 0.95, .limits = {0.5, 0.999999}},
         {.name = "rtol",
          .help = "The relative error allowed in one step.",
          .fallback = 1e-11,
          .limits = {1e-13, 1e-8},
          .group = OptionGroup::Advanced}});
    return kind;
}

} // namespace retort
