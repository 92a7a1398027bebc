#include "numerics/linear/precise_number.h"

#include "numerics/random.h"
#include "support/basics.h"

#include <bit>
#include <cmath>

namespace retort {
namespace {

/// Inputs may be off by many roundings, and both sampled errors may happen to be small.
constexpr double errorMargin = 1e4;
constexpr double ownRounding = 1e-32;

} // namespace

PreciseNumber PreciseNumber::rounded(double value, double relativeError) {
    PreciseNumber number = exact(value);
    number.addError(relativeError * value, std::abs(value));
    return number;
}

/// Equal keys give equal errors.
void PreciseNumber::addError(double size, double key) {
    const std::uint64_t bits = scrambled(std::bit_cast<std::uint64_t>(key));
    errors_[0] += size * static_cast<std::int32_t>(bits) * 0x1p-31;
    errors_[1] += size * static_cast<std::int32_t>(bits >> 32U) * 0x1p-31;
}

double PreciseNumber::significance() const {
    return high_ == 0 ? 0 : std::abs(high_) / (errorMargin * std::max(std::abs(errors_[0]), std::abs(errors_[1])));
}

/// Knuth's error-free sum of two doubles.
PreciseNumber PreciseNumber::sumOf(double a, double b) {
    PreciseNumber sum = exact(a + b);
    const double partOfB = sum.high_ - a;
    sum.low_ = (a - (sum.high_ - partOfB)) + (b - partOfB);
    return sum;
}

PreciseNumber PreciseNumber::operator+(const PreciseNumber& other) const {
    const PreciseNumber leading = sumOf(high_, other.high_);
    PreciseNumber sum = sumOf(leading.high_, leading.low_ + (low_ + other.low_));
    sum.errors_ = {errors_[0] + other.errors_[0], errors_[1] + other.errors_[1]};
    sum.addError(ownRounding * std::max(std::abs(high_), std::abs(other.high_)), sum.high_);
    return sum;
}

PreciseNumber PreciseNumber::operator*(const PreciseNumber& other) const {
    const double leading = high_ * other.high_;
    PreciseNumber product =
        sumOf(leading, std::fma(high_, other.high_, -leading) + (high_ * other.low_ + low_ * other.high_));
    for (int i = 0; i < sizeOf(errors_); ++i) {
        product.errors_[i] = errors_[i] * other.high_ + high_ * other.errors_[i];
    }
    return product;
}

PreciseNumber PreciseNumber::operator/(const PreciseNumber& other) const {
    const double leading = high_ / other.high_;
    const PreciseNumber rest = *this - other * exact(leading);
    PreciseNumber quotient = sumOf(leading, rest.high_ / other.high_);
    quotient.errors_ = {rest.errors_[0] / other.high_, rest.errors_[1] / other.high_};
    return quotient;
}

} // namespace retort
