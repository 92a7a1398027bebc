#include "multivariate/pca.h"

#include "multivariate/principal_axes.h"

namespace retort {
namespace {

/// Adds, for each number of axes, the squared errors of predicting each cell of these complete rows from the others of
/// its row. With orthonormal axes, that error is the cell's residual over 1 - its leverage.
void addPredictionErrors(Matrix residuals, const Matrix& axes, Vector& errors) {
    Vector leverage = Vector::Zero(axes.rows());
    for (int a = 0; a < errors.size(); ++a) {
        if (a < axes.cols()) {
            const Vector scores = residuals * axes.col(a);
            residuals.noalias() -= scores * axes.col(a).transpose();
            leverage += axes.col(a).cwiseAbs2();
        }
        // A cell that alone decides a component cannot be predicted; the floor turns that into a large error.
        const Vector room = (1 - leverage.array()).max(1e-6);
        const Vector squares = residuals.colwise().squaredNorm();
        errors[a] +=
            (leverage.array() < 1 - 1e-6)
                .select(squares.cwiseQuotient(room.cwiseAbs2()), static_cast<double>(residuals.rows()) / room.array())
                .sum();
    }
}

/// Gram-Schmidt orthonormalisation, which keeps the span of the first columns. A dependent column becomes zero.
Matrix orthonormalised(Matrix columns) {
    for (int a = 0; a < columns.cols(); ++a) {
        for (int before = 0; before < a; ++before) {
            columns.col(a) -= columns.col(before).dot(columns.col(a)) * columns.col(before);
        }
        const double length = columns.col(a).norm();
        columns.col(a) *= length > 1e-7 ? 1 / length : 0;
    }
    return columns;
}

void addErrorsWithGaps(const Matrix& scaled, const Matrix& axes, Vector& errors) {
    std::vector<int> complete;
    for (int i = 0; i < scaled.rows(); ++i) {
        const std::vector<int> present = positionsWhere(!scaled.row(i).transpose().array().isNaN());
        if (std::ssize(present) == scaled.cols()) {
            complete.push_back(i);
        } else {
            addPredictionErrors(scaled(i, present), orthonormalised(axes(present, Eigen::all)), errors);
        }
    }
    addPredictionErrors(scaled(complete, Eigen::all), axes, errors);
}

Vector crossValidated(const Matrix& samples, const Matrix& filled, const LatentFitOptions& options, int components,
                      const Monitor& monitor) {
    Vector errors = Vector::Zero(components);
    double squares = 0;
    forEachFold(static_cast<int>(samples.rows()), options.folds, monitor, [&](const auto& kept, const auto& leftOut) {
        Matrix training = filled(kept, Eigen::all);
        const Scaling scaling = Scaling::of(training, options.scale);
        const Matrix axes = kept.size() < 2 ? Matrix(samples.cols(), 0)
                                            : principalAxes(scaling.applied(std::move(training)), {}, monitor).vectors;
        const Matrix scaled = scaling.applied(samples(leftOut, Eigen::all));
        addErrorsWithGaps(scaled, axes.leftCols(std::min<Eigen::Index>(components, axes.cols())), errors);
        squares += zeroFilled(scaled).squaredNorm();
    });
    return 1 - errors.array() / squares;
}

/// The route for gaps, wide tables and cross-validation, which need a copy of the samples. Sets scaling, filler and Q2.
EigenPairs axesOfMatrix(const Matrix& samples, const LatentFitOptions& options, const Monitor& monitor, Pca& pca) {
    LatentModel& model = pca.model;
    Matrix filled = samples;
    Matrix hidden = samples.hasNaN() ? model.filler.emplace(samples, monitor).fill(filled, monitor) : Matrix();
    model.scaling = Scaling::of(filled, options.scale, hidden.diagonal());
    if (hidden.size() > 0) {
        hidden = hidden.cwiseQuotient(model.scaling.divisor * model.scaling.divisor.transpose());
    }
    // Each fold rescales its rows, so the folds can start from the scaled samples.
    const Matrix scaled = model.scaling.applied(std::move(filled));
    EigenPairs axes = principalAxes(scaled, hidden, monitor);
    if (options.rule == ComponentRule::Q2) {
        const auto tried = std::min<Eigen::Index>(
            {std::max(mostComponentsTried, options.components.value_or(0)), axes.values.size(), samples.cols() - 1});
        pca.q2 = crossValidated(model.scaling.applied(samples), scaled, options, static_cast<int>(tried), monitor);
    }
    return axes;
}

} // namespace

Pca fitPca(const SampleView& samples, const LatentFitOptions& options, const Monitor& monitor) {
    Pca pca;
    LatentModel& model = pca.model;
    EigenPairs axes;
    if (options.rule == ComponentRule::Q2 || samples.cols() > samples.rows() || samples.hasGaps()) {
        axes = axesOfMatrix(samples.whole(), options, monitor, pca);
    } else {
        model.scaling = Scaling::of(samples, options.scale);
        axes = principalAxesOnceScaled(samples, model.scaling, monitor);
    }
    pca.eigenvalues = axes.values;
    model.sampleCount = static_cast<int>(samples.rows());
    const int count = chosenComponents(options, axes.values, pca.q2,
                                       {model.sampleCount, static_cast<int>(samples.cols()), axes.values.sum()});
    model.projection = model.loadings = axes.vectors.leftCols(count);
    model.variances = axes.values.head(count);
    model.residualVariances = axes.values.tail(axes.values.size() - count);
    return pca;
}

} // namespace retort
