#include "diagnosis/partial_correlation.h"

#include "support/basics.h"

namespace retort {
namespace {

/// A smaller share of a variance is rounding error.
constexpr double leastLeft = 1e-12;

double conditioned(double between, double firstWithGiven, double secondWithGiven) {
    const double firstLeft = 1 - firstWithGiven * firstWithGiven;
    const double secondLeft = 1 - secondWithGiven * secondWithGiven;
    if (!(firstLeft > leastLeft && secondLeft > leastLeft)) {
        return notANumber;
    }
    return std::clamp((between - firstWithGiven * secondWithGiven) / std::sqrt(firstLeft * secondLeft), -1.0, 1.0);
}

} // namespace

std::vector<Coefficient> coefficientsOfOrder(int variables, int order) {
    std::vector<Coefficient> all;
    for (int i = 0; i < variables && order == 0; ++i) {
        for (int j = i + 1; j < variables; ++j) {
            all.push_back({i, j});
        }
    }
    // A higher order adds one conditioning variable, after any that a coefficient has already.
    for (const Coefficient& lower :
         order > 0 ? coefficientsOfOrder(variables, order - 1) : std::vector<Coefficient>()) {
        for (int k = lower.given + 1; k < variables; ++k) {
            if (k != lower.first && k != lower.second) {
                all.push_back({lower.first, lower.second, order == 1 ? k : lower.given, order == 1 ? -1 : k});
            }
        }
    }
    return all;
}

Matrix covarianceOf(const Matrix& samples) {
    // Subtracting the first row first gives a constant column a variance of exactly zero.
    Matrix centred = samples.rowwise() - samples.row(0);
    centred.rowwise() -= centred.colwise().mean().eval();
    return centred.transpose() * centred / static_cast<double>(samples.rows() - 1);
}

Matrix correlationOf(const Matrix& covariance) {
    const Vector inverse =
        (covariance.diagonal().array() > 0).select(covariance.diagonal().array().rsqrt(), notANumber);
    return inverse.asDiagonal() * covariance * inverse.asDiagonal();
}

double partialCorrelation(const Matrix& correlation, const Coefficient& coefficient) {
    const auto [i, j, k, l] = coefficient;
    const auto givenFirst = [&correlation, given = k](int a, int b) {
        return given < 0 ? correlation(a, b)
                         : conditioned(correlation(a, b), correlation(a, given), correlation(b, given));
    };
    return l < 0 ? givenFirst(i, j) : conditioned(givenFirst(i, j), givenFirst(i, l), givenFirst(j, l));
}

Matrix partialCorrelations(const Repetitions& repetitions, const std::vector<Coefficient>& coefficients) {
    Matrix values(sizeOf(repetitions), sizeOf(coefficients));
    for (int b = 0; b < values.rows(); ++b) {
        const Matrix correlation = correlationOf(covarianceOf(repetitions[b]));
        for (int c = 0; c < values.cols(); ++c) {
            values(b, c) = partialCorrelation(correlation, coefficients[c]);
        }
    }
    return values;
}

} // namespace retort
