#include "numerics/state_space/observable_space.h"

#include "numerics/eigenvalues/eigenvalues.h"
#include "numerics/linear/null_space.h"
#include "numerics/random.h"
#include "support/basics.h"

#include <array>
#include <numeric>

namespace retort {
namespace {

using Wide = long double;
using WideValues = std::vector<Wide>;

constexpr Wide krylovPerturbation = 1e-12L;
/// Two residuals agree if their relative difference is below this.
constexpr Wide krylovAgreement = 0.02L;
/// A residual that is this fraction of its terms is too large to be their rounding error.
constexpr Wide clearlyNonzero = 1e-5L;

Wide wideDot(const WideValues& a, const WideValues& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), Wide(0));
}

/// The Krylov basis of one copy of the system, whose entries are perturbed unless `seed` is 0.
class KrylovBasis {
public:
    KrylovBasis(const Matrix& a, const Matrix& c, int seed)
        : size_(static_cast<int>(a.rows())), residual_(size_), terms_(size_) {
        RandomStream random(seed);
        const auto copyOf = [&](const auto& line) {
            WideValues values(line.begin(), line.end());
            for (Wide& value : values) {
                value *= seed == 0 ? 1 : 1 + krylovPerturbation * random.between(-1, 1);
            }
            return values;
        };
        for (int j = 0; j < size_; ++j) {
            const WideValues column = copyOf(a.col(j));
            for (int i = 0; i < size_; ++i) {
                if (column[i] != 0) {
                    entries_.push_back({column[i], i, j});
                }
            }
        }
        std::ranges::transform(c.rowwise().begin(), c.rowwise().end(), std::back_inserter(sensors_), copyOf);
    }

    /// Orthogonalises a candidate against the basis. The candidates are the rows of C, then A' times each basis vector.
    void findResidual(int trial) {
        if (trial < sizeOf(sensors_)) {
            residual_ = sensors_[trial];
            std::ranges::transform(residual_, terms_.begin(), [](Wide value) { return std::abs(value); });
        } else {
            multiply(vectors_[trial - sizeOf(sensors_)]);
        }
        for (int pass = 0; pass < 3; ++pass) {
            for (const WideValues& vector : vectors_) {
                const Wide along = wideDot(vector, residual_);
                for (int i = 0; i < size_ && along != 0; ++i) {
                    residual_[i] -= along * vector[i];
                    terms_[i] += std::abs(along * vector[i]);
                }
            }
        }
    }

    /// Whether the residual exceeds this fraction of its terms in some component.
    bool exceedsAnywhere(Wide fraction) const {
        return !std::ranges::equal(residual_, terms_,
                                   [fraction](Wide left, Wide term) { return std::abs(left) <= fraction * term; });
    }

    bool isLarge() const {
        return wideDot(residual_, residual_) > clearlyNonzero * clearlyNonzero * wideDot(terms_, terms_);
    }

    bool agreesWith(const KrylovBasis& other) const {
        const Wide own = wideDot(residual_, residual_);
        return own - 2 * wideDot(residual_, other.residual_) + wideDot(other.residual_, other.residual_) <
               krylovAgreement * krylovAgreement * own;
    }

    void accept() {
        const Wide length = std::sqrt(wideDot(residual_, residual_));
        std::ranges::for_each(residual_, [length](Wide& value) { value = length > 0 ? value / length : 0; });
        vectors_.push_back(residual_);
    }

    const std::vector<WideValues>& vectors() const { return vectors_; }

private:
    struct Entry {
        Wide value;
        int row;
        int column;
    };

    void multiply(const WideValues& vector) {
        std::ranges::fill(residual_, 0);
        std::ranges::fill(terms_, 0);
        for (const Entry& entry : entries_) {
            residual_[entry.column] += entry.value * vector[entry.row];
            terms_[entry.column] += std::abs(entry.value * vector[entry.row]);
        }
    }

    int size_;
    std::vector<Entry> entries_; ///< The nonzero entries of A.
    std::vector<WideValues> sensors_;
    std::vector<WideValues> vectors_;
    WideValues residual_;
    WideValues terms_; ///< The sizes of all that was added up to each component of the residual.
};

} // namespace

ObservableSpace observableSpaceOf(const Matrix& a, const Matrix& c) {
    std::array copies{KrylovBasis(a, c, 0), KrylovBasis(a, c, 1), KrylovBasis(a, c, 2)};
    const KrylovBasis& own = copies.front();
    ObservableSpace space;
    for (int trial = 0; trial < c.rows() + sizeOf(own.vectors()) && sizeOf(own.vectors()) < a.rows(); ++trial) {
        for (KrylovBasis& copy : copies) {
            copy.findResidual(trial);
        }
        const bool isReproducible = own.agreesWith(copies[1]) && own.agreesWith(copies[2]);
        if (own.exceedsAnywhere(64 * std::numeric_limits<Wide>::epsilon()) && (isReproducible || own.isLarge())) {
            space.isRankCertain = space.isRankCertain && isReproducible;
            std::ranges::for_each(copies, &KrylovBasis::accept);
        }
    }
    space.observable.resize(a.rows(), sizeOf(own.vectors()));
    for (int k = 0; k < space.rank(); ++k) {
        std::ranges::transform(own.vectors()[k], space.observable.col(k).begin(),
                               [](Wide value) { return static_cast<double>(value); });
    }
    space.unobservable =
        space.rank() == 0 ? Matrix::Identity(a.rows(), a.rows()) : nullSpaces(space.observable, space.rank()).left;
    return space;
}

bool isStableOnSubspace(const Matrix& a, const Matrix& space) {
    if (space.cols() == 0) {
        return true;
    }
    const Matrix moved = a * space;
    const Matrix terms = a.cwiseAbs() * space.cwiseAbs();
    // The second term stands for the rounding of `space` itself.
    const double rounding =
        1e-11 * (space.cwiseAbs().transpose() * terms).maxCoeff() + 8 * machineEpsilon * a.cwiseAbs().maxCoeff();
    const std::vector<std::complex<double>> modes = sortedEigenvalues(space.transpose() * moved);
    return !modes.empty() && modes.front().real() < -rounding;
}

} // namespace retort
