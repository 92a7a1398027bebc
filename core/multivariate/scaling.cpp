#include "multivariate/scaling.h"

namespace retort {

Scaling Scaling::of(const Matrix& samples, Scale scale, const Vector& hiddenSquares) {
    Scaling scaling{Vector::Zero(samples.cols()), Vector::Ones(samples.cols())};
    std::vector<double> present;
    for (int j = 0; j < samples.cols(); ++j) {
        present.assign(samples.col(j).begin(), samples.col(j).end());
        std::erase_if(present, [](double value) { return std::isnan(value); });
        if (present.empty()) {
            continue;
        }
        // About the first value, so that a constant column has no spread at all.
        Vector deviations = toVector(present).array() - present.front();
        const double shift = deviations.mean();
        deviations.array() -= shift;
        scaling.centre[j] = present.front() + shift;
        const double spread =
            std::hypot(deviations.stableNorm(), hiddenSquares.size() == 0 ? 0 : std::sqrt(hiddenSquares[j]));
        if (scale == Scale::UnitVariance && spread > 0 && present.size() > 1) {
            scaling.divisor[j] = spread / std::sqrt(present.size() - 1);
        }
    }
    return scaling;
}

Matrix Scaling::applied(Matrix samples) const {
    for (int j = 0; j < samples.cols(); ++j) {
        samples.col(j) = (samples.col(j).array() - centre[j]) / divisor[j];
    }
    return samples;
}

Matrix Scaling::undone(Matrix scaled) const {
    for (int j = 0; j < scaled.cols(); ++j) {
        scaled.col(j) = scaled.col(j).array() * divisor[j] + centre[j];
    }
    return scaled;
}

Matrix zeroFilled(const Matrix& samples) {
    return samples.array().isNaN().select(0, samples);
}

} // namespace retort
