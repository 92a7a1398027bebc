#pragma once

#include "multivariate/sample_view.h"

// In this folder a matrix has one row for each sample and one column for each variable, and NaN is a missing cell.
namespace retort {

enum class Scale {
    UnitVariance,
    Original, ///< Only centred.
};

struct Scaling {
    Vector centre;
    Vector divisor; ///< 1 for a column that does not vary.

    /// Uses the cells that are present. `hiddenSquares`, if given, is added to each column's sum of squares.
    static Scaling of(const SampleView& samples, Scale scale, const Vector& hiddenSquares = {});

    Matrix applied(Matrix samples) const;
    Matrix undone(Matrix scaled) const;
};

/// The positions of the values from the greatest to the least, with NaN last.
std::vector<int> descendingOrder(const Vector& values);

std::vector<int> positionsWhere(const Eigen::ArrayX<bool>& isWanted);

Vector cumulativeSums(Vector values);

/// Replaces missing cells by zeros.
Matrix zeroFilled(const Matrix& samples);

} // namespace retort
