#pragma once

#include "numerics/linear/echelon.h"

#include <string>

namespace retort {

inline constexpr int mostCorrelatedMeters = 300;

struct Meter {
    std::string name;
    int quantity = 0; ///< An index into the quantities of a BalanceSystem.
    double value = 0;
    double sigma = 1;
    bool isPrior = false; ///< A prior on a parameter counts as one more reading.
    bool isSetAside = false;
};

struct MeterCorrelation {
    int first = 0;
    int second = 0;
    double coefficient = 0;
};

struct Measurements {
    std::vector<Meter> meters;
    std::vector<MeterCorrelation> correlations;
};

/// The Cholesky factor S of the measurement covariance V = S S'. The errors are S e, for independent e of variance 1.
class ErrorFactor {
public:
    /// Throws InputError, without a place, if a group of correlations is too large or not positive definite.
    explicit ErrorFactor(const Measurements& measurements);

    const SparseRow& rowOf(int meter) const { return rows_[meter]; }

    /// The meter's column of the inverse of S, among the meters in use; empty if it is set aside.
    const SparseRow& inverseColumnOf(int meter) const { return inverseColumns_[meter]; }

private:
    void factorGroup(const Measurements& measurements, std::vector<int> group);

    std::vector<SparseRow> rows_;
    std::vector<SparseRow> inverseColumns_;
};

} // namespace retort
