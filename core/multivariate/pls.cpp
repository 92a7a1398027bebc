#include "multivariate/pls.h"

#include "multivariate/principal_axes.h"
#include "support/basics.h"

namespace retort {
namespace {

/// A sum of squares that has fallen below this fraction of its first value is rounding error.
constexpr double exhaustedShare = 1e-20;

struct Components {
    Matrix weights;
    Matrix loadings;
    Matrix projection;
    Vector scoreSquares;
    Matrix explainedSquares;
    /// For each number of components, the regression on 1 and their scores; one column a response.
    std::vector<Matrix> regressions;

    int count() const { return static_cast<int>(scoreSquares.size()); }

    void resize(Eigen::Index variables, Eigen::Index responses, int count) {
        for (Matrix* matrix : {&weights, &loadings, &projection}) {
            matrix->conservativeResize(variables, count);
        }
        explainedSquares.conservativeResize(responses, count);
        scoreSquares.conservativeResize(count);
        regressions.resize(count);
    }
};

Vector firstLeftSingularVector(const Matrix& matrix) {
    const Vector vector = matrix * symmetricEigenPairs(matrix.transpose() * matrix).vectors.col(0);
    return vector * (signOfLargest(vector) / vector.norm());
}

/// Regresses responses on 1 and a growing number of scores. Over all rows these are orthogonal, and this is the
/// deflation of NIPALS. Over the rows of a response with gaps they are not, and it needs the full regression.
class ResponseRegression {
public:
    ResponseRegression(const Matrix& responses, int most)
        : responses_(responses), regressors_(Matrix::Ones(responses.rows(), most + 1)),
          coefficients_(Matrix::Zero(1, responses.cols())), residuals_(zeroFilled(responses)) {}

    /// Zero where a response is missing.
    const Matrix& residuals() const { return residuals_; }

    const Matrix& add(const Vector& scores) {
        const Eigen::Index last = coefficients_.rows();
        regressors_.col(last) = scores;
        coefficients_.conservativeResize(last + 1, Eigen::NoChange);
        for (int k = 0; k < responses_.cols(); ++k) {
            if (responses_.col(k).hasNaN()) {
                regressWherePresent(k);
            } else {
                coefficients_(last, k) = residuals_.col(k).dot(scores) / scores.squaredNorm();
                residuals_.col(k) -= coefficients_(last, k) * scores;
            }
        }
        return coefficients_;
    }

private:
    void regressWherePresent(int response) {
        const std::vector<int> rows = positionsWhere(!responses_.col(response).array().isNaN());
        const Matrix regressors = regressors_(rows, Eigen::seqN(0, coefficients_.rows()));
        const Vector values = responses_(rows, response);
        Matrix normal = regressors.transpose() * regressors;
        // Keeps a response with fewer readings than components solvable.
        normal.diagonal() *= 1 + 1e-12;
        coefficients_.col(response) = solvePositive(normal, regressors.transpose() * values);
        residuals_(rows, response) = values - regressors * coefficients_.col(response);
    }

    const Matrix& responses_;
    Matrix regressors_;
    Matrix coefficients_;
    Matrix residuals_;
};

/// The deflated samples. A long table does not fit the cache, so each pass over it does all that it can with one
/// stretch of rows before it takes the next.
class DeflatedSamples {
public:
    DeflatedSamples(Matrix samples, const Monitor& monitor)
        : samples_(std::move(samples)), view_(samples_), monitor_(monitor) {}

    /// Returns the products of the columns with the scores.
    Vector score(const Vector& weights, Vector& scores) {
        scores.resize(samples_.rows());
        return sumOver(samples_.cols(), [&](Eigen::Index first, Eigen::Index count, Vector& sum) {
            const auto block = samples_.middleRows(first, count);
            scores.segment(first, count).noalias() = block * weights;
            for (Eigen::Index j = 0; j < block.cols(); ++j) {
                sum(j) += block.col(j).dot(scores.segment(first, count));
            }
        });
    }

    /// Takes a component out. Returns the products of the columns with each response, and last with themselves.
    Matrix deflate(const Vector& scores, const Vector& loadings, const Matrix& responses) {
        const Eigen::Index last = responses.cols();
        const auto visit = [&](Eigen::Index first, Eigen::Index count, Vector& sum) {
            for (Eigen::Index j = 0; j < samples_.cols(); ++j) {
                auto column = samples_.col(j).segment(first, count);
                column -= loadings[j] * scores.segment(first, count);
                for (Eigen::Index k = 0; k < last; ++k) {
                    sum(j * (last + 1) + k) += column.dot(responses.col(k).segment(first, count));
                }
                sum(j * (last + 1) + last) += column.squaredNorm();
            }
        };
        return sumOver(samples_.cols() * (last + 1), visit).reshaped(last + 1, samples_.cols()).transpose();
    }

private:
    Vector sumOver(Eigen::Index size, const std::function<void(Eigen::Index, Eigen::Index, Vector&)>& add) const {
        std::vector<Vector> parts(view_.partCount(), Vector::Zero(size));
        view_.forEachStretch(monitor_,
                             [&](int part, Eigen::Index first, Eigen::Index count) { add(first, count, parts[part]); });
        Vector sum = Vector::Zero(size);
        for (const Vector& part : parts) {
            sum += part;
        }
        return sum;
    }

    Matrix samples_;
    SampleView view_;
    const Monitor& monitor_;
};

/// Extracts up to `most` components from scaled blocks. The samples are complete, and the responses may have gaps.
Components extract(Matrix samples, const Matrix& responses, int most, const Monitor& monitor) {
    // Brings the sums of a seldom measured response to the size of the others'.
    const Vector presenceWeights =
        static_cast<double>(samples.rows()) / (!responses.array().isNaN()).cast<double>().colwise().sum().max(1);
    ResponseRegression regression(responses, most);
    const Eigen::Index variables = samples.cols();
    Vector scores = Vector::Zero(samples.rows());
    DeflatedSamples deflated(std::move(samples), monitor);
    Matrix products = deflated.deflate(scores, Vector::Zero(variables), regression.residuals());
    const double sampleSquares = products.rightCols(1).sum();
    const double responseSquares = regression.residuals().squaredNorm();
    Components found;
    found.resize(variables, responses.cols(), 0);
    for (int a = 0; a < most && products.rightCols(1).sum() > exhaustedShare * sampleSquares; ++a) {
        const Matrix covariances = products.leftCols(responses.cols()) * presenceWeights.asDiagonal();
        if (covariances.squaredNorm() <= 1e-6 * exhaustedShare * sampleSquares * responseSquares) {
            break;
        }
        const Vector weights = firstLeftSingularVector(covariances);
        const Vector withScores = deflated.score(weights, scores);
        const Vector squaresBefore = regression.residuals().colwise().squaredNorm();
        found.resize(variables, responses.cols(), a + 1);
        found.weights.col(a) = weights;
        found.scoreSquares[a] = scores.squaredNorm();
        found.loadings.col(a) = withScores / found.scoreSquares[a];
        found.projection.col(a) =
            weights - found.projection.leftCols(a) * (found.loadings.leftCols(a).transpose() * weights);
        found.regressions[a] = regression.add(scores);
        found.explainedSquares.col(a) =
            (squaresBefore - regression.residuals().colwise().squaredNorm().transpose()).cwiseMax(0);
        products = deflated.deflate(scores, found.loadings.col(a), regression.residuals());
    }
    return found;
}

/// The squared errors of predicting left-out rows: one row a response and one column a number of components.
Matrix predictionErrors(const Matrix& samples, const Matrix& responses, const LatentFitOptions& options, int components,
                        const Monitor& monitor) {
    Matrix errors = Matrix::Zero(responses.cols(), components);
    forEachFold(static_cast<int>(samples.rows()), options.folds, monitor, [&](const auto& kept, const auto& leftOut) {
        Matrix training = samples(kept, Eigen::all);
        const Matrix known = responses(kept, Eigen::all);
        const Scaling scaling = Scaling::of(training, options.scale);
        const Scaling responseScaling = Scaling::of(known, options.scale);
        const Components found =
            extract(scaling.applied(std::move(training)), responseScaling.applied(known), components, monitor);
        const Matrix scores = scaling.applied(samples(leftOut, Eigen::all)) * found.projection;
        const Matrix observed = responseScaling.applied(responses(leftOut, Eigen::all));
        Matrix left = observed;
        for (int a = 0; a < components; ++a) {
            if (a < found.count()) {
                const Matrix& regression = found.regressions[a];
                left = (observed - scores.leftCols(a + 1) * regression.bottomRows(a + 1)).rowwise() - regression.row(0);
            }
            errors.col(a) += zeroFilled(left * responseScaling.divisor.asDiagonal()).colwise().squaredNorm();
        }
    });
    return errors;
}

} // namespace

Pls fitPls(const Matrix& samples, const Matrix& responses, const LatentFitOptions& options, const Monitor& monitor) {
    Pls pls;
    LatentModel& model = pls.model;
    Matrix scaled = samples;
    if (samples.hasNaN()) {
        model.filler.emplace(samples, monitor).fill(scaled, monitor);
    }
    model.scaling = Scaling::of(scaled, options.scale);
    model.sampleCount = static_cast<int>(samples.rows());
    pls.responseScaling = Scaling::of(responses, options.scale);
    scaled = model.scaling.applied(std::move(scaled));
    const Matrix targets = pls.responseScaling.applied(responses);

    const int shownBeyond = 3;
    const int most =
        std::min(model.sampleCount - 1, options.components ? *options.components + shownBeyond : mostComponentsTried);
    Components found = extract(scaled, targets, std::min(most, static_cast<int>(samples.cols())), monitor);
    if (found.count() == 0) {
        return pls;
    }
    const double degrees = model.sampleCount - 1;
    const double variance = scaled.squaredNorm() / degrees;
    const Vector squares = zeroFilled(targets).colwise().squaredNorm();
    const Matrix errors = predictionErrors(scaled, targets, options, found.count(), monitor);
    pls.eigenvalues = found.scoreSquares.cwiseProduct(found.loadings.colwise().squaredNorm().transpose()) / degrees;
    pls.r2x = cumulativeSums(pls.eigenvalues / variance);
    pls.r2y = cumulativeSums(found.explainedSquares.colwise().sum() / squares.sum());
    pls.q2 = 1 - errors.colwise().sum().array() / squares.sum();

    const int count = chosenComponents(options, pls.eigenvalues, pls.q2,
                                       {model.sampleCount, static_cast<int>(samples.cols()), variance});
    found.resize(samples.cols(), responses.cols(), count);
    pls.responseR2 = found.explainedSquares.rowwise().sum().cwiseQuotient(squares);
    pls.responseQ2 = 1 - errors.col(count - 1).cwiseQuotient(squares).array();
    pls.weights = found.weights;
    pls.responseLoadings = found.regressions.back().bottomRows(count).transpose();
    pls.responseScaling.centre += found.regressions.back().row(0).transpose().cwiseProduct(pls.responseScaling.divisor);
    pls.explainedSquares = found.explainedSquares;
    model.loadings = found.loadings;
    model.projection = found.projection;
    model.variances = found.scoreSquares / degrees;
    const Matrix scores = scaled * model.projection;
    scaled.noalias() -= scores * model.loadings.transpose();
    model.residualVariances = principalAxes(scaled, {}, monitor).values;
    return pls;
}

Matrix Pls::predicted(const Matrix& scores) const {
    return responseScaling.undone(scores * responseLoadings.transpose());
}

Matrix Pls::scaledCoefficients() const {
    return model.projection * responseLoadings.transpose();
}

Matrix Pls::coefficients() const {
    return model.scaling.divisor.cwiseInverse().asDiagonal() * scaledCoefficients() *
           responseScaling.divisor.asDiagonal();
}

Vector Pls::intercepts() const {
    return responseScaling.centre - coefficients().transpose() * model.scaling.centre;
}

Vector Pls::vip(std::optional<int> response) const {
    const Vector shares = response ? Vector(explainedSquares.row(*response)) : Vector(explainedSquares.colwise().sum());
    return (static_cast<double>(weights.rows()) * weights.cwiseAbs2() * shares / shares.sum()).cwiseSqrt();
}

} // namespace retort
