#pragma once

#include <array>

namespace retort {

/// A number of 32 digits, as the sum of two doubles (Dekker 1971), that knows how much of it is rounding. It carries
/// what two random roundings of all its inputs would change in it. An input that occurs twice is rounded alike both
/// times, so its error cancels where it cancels itself, and a term 1e-20 times as large is still told from nothing.
class PreciseNumber {
public:
    PreciseNumber() = default;

    static PreciseNumber exact(double value);

    /// A value that is off by about this share, such as 0.1 or a rounded exponential.
    static PreciseNumber rounded(double value, double share);

    double value() const { return high_; }

    /// How many times it exceeds all that rounding could leave of zero. Up to 1 it counts as zero.
    double significance() const;

    PreciseNumber operator-() const;
    PreciseNumber operator+(const PreciseNumber& other) const;
    PreciseNumber operator-(const PreciseNumber& other) const { return *this + -other; }
    PreciseNumber operator*(const PreciseNumber& other) const;
    PreciseNumber operator/(const PreciseNumber& other) const;

private:
    static PreciseNumber sumOf(double a, double b);
    void addError(double size, double key);

    double high_ = 0;
    double low_ = 0;
    std::array<double, 2> errors_{};
};

} // namespace retort
