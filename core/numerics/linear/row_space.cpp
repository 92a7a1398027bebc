#include "numerics/linear/row_space.h"
#include "support/diagnostic.h"

#include <Eigen/SparseCholesky>

namespace retort {

struct RowSpace::Factors {
    using Sparse = Eigen::SparseMatrix<double>;

    Sparse rows; ///< U, with each row divided by its largest entry.
    Vector sizes;
    Eigen::SimplicialLLT<Sparse> cholesky;
    // Workspace, which is zero between calls.
    Vector sums;
    Vector terms;
    std::vector<bool> isReached;

    /// Adds U times the vector to `sums`, in the order of the factors, and returns the columns of L that this reaches.
    std::vector<int> scatter(const SparseRow& vector) {
        const Sparse& lower = cholesky.matrixL().nestedExpression();
        std::vector<int> reach;
        for (const RowEntry& entry : vector) {
            for (Sparse::InnerIterator item(rows, entry.column); item; ++item) {
                int place = cholesky.permutationP().indices()[item.row()];
                sums[place] += item.value() * entry.value;
                terms[place] += std::abs(item.value() * entry.value);
                // A column starts with its diagonal, and the next entry is its parent in the elimination tree.
                while (place >= 0 && !isReached[place]) {
                    isReached[place] = true;
                    reach.push_back(place);
                    const int second = lower.outerIndexPtr()[place] + 1;
                    place = second < lower.outerIndexPtr()[place + 1] ? lower.innerIndexPtr()[second] : -1;
                }
            }
        }
        std::ranges::sort(reach);
        return reach;
    }
};

RowSpace::RowSpace(const std::vector<SparseRow>& rows, int columns) : factors_(std::make_unique<Factors>()) {
    Factors& factors = *factors_;
    factors.sizes = factors.sums = factors.terms = Vector::Zero(sizeOf(rows));
    factors.isReached.resize(rows.size());
    std::vector<Eigen::Triplet<double>> entries;
    for (int row = 0; row < sizeOf(rows); ++row) {
        for (const RowEntry& entry : rows[row]) {
            factors.sizes[row] = std::max(factors.sizes[row], std::abs(entry.value));
        }
        std::ranges::transform(rows[row], std::back_inserter(entries), [&](const RowEntry& entry) {
            return Eigen::Triplet<double>(row, entry.column, entry.value / factors.sizes[row]);
        });
    }
    factors.rows.resize(sizeOf(rows), columns);
    factors.rows.setFromTriplets(entries.begin(), entries.end());
    if (!rows.empty() && factors.cholesky.compute(factors.rows * factors.rows.transpose()).info() != Eigen::Success) {
        throw MethodError("singular", "the equations are too close to linearly dependent to be solved");
    }
}

RowSpace::~RowSpace() = default;

Vector RowSpace::weightsFor(const Vector& products) const {
    const Factors& factors = *factors_;
    const Vector scaled = products.cwiseQuotient(factors.sizes);
    Vector weights = Vector::Zero(scaled.size());
    // The second pass is a step of iterative refinement.
    for (int round = 0; round < 2 && scaled.size() > 0; ++round) {
        const Vector rest = scaled - factors.rows * Vector(factors.rows.transpose() * weights);
        weights += factors.cholesky.solve(rest);
    }
    return weights.cwiseQuotient(factors.sizes);
}

Vector RowSpace::combination(const Vector& weights) const {
    return factors_->rows.transpose() * Vector(weights.cwiseProduct(factors_->sizes));
}

Vector RowSpace::projection(const Vector& vector) const {
    return combination(weightsFor(Vector(factors_->rows * vector).cwiseProduct(factors_->sizes)));
}

double RowSpace::squaredProjection(const SparseRow& vector) const {
    Factors& factors = *factors_;
    if (factors.sizes.size() == 0) {
        return 0;
    }
    const std::vector<int> reach = factors.scatter(vector);
    const bool isRounding = std::ranges::all_of(reach, [&factors](int place) {
        return RowEntry{0, factors.sums[place], factors.terms[place]}.isRounding();
    });
    double square = 0;
    for (const int place : reach) {
        Factors::Sparse::InnerIterator item(factors.cholesky.matrixL().nestedExpression(), place);
        const double solved = factors.sums[place] / item.value();
        for (++item; item; ++item) {
            factors.sums[item.row()] -= item.value() * solved;
        }
        square += solved * solved;
        factors.sums[place] = factors.terms[place] = 0;
        factors.isReached[place] = false;
    }
    return isRounding ? 0 : square;
}

double RowSpace::squaredDistance(const SparseRow& vector) const {
    double whole = 0;
    for (const RowEntry& entry : vector) {
        whole += entry.value * entry.value;
    }
    if (const double difference = whole - squaredProjection(vector); difference >= 1e-5 * whole) {
        return difference;
    }
    // The difference has lost too many digits.
    Vector dense = Vector::Zero(factors_->rows.cols());
    for (const RowEntry& entry : vector) {
        dense[entry.column] = entry.value;
    }
    const double distance = (dense - projection(dense)).squaredNorm();
    return distance > 1e-26 * whole ? distance : 0;
}

} // namespace retort
