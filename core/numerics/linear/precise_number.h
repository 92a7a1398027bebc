#pragma once

#include <array>

namespace retort {

/// A double-double number of 32 digits (Dekker 1971) with an estimate of its rounding error. It propagates two random
/// perturbations of all inputs. Equal inputs get equal perturbations, so their errors cancel where they themselves
/// cancel, and a term 1e-20 times as large is still distinguished from zero.
class PreciseNumber {
public:
    PreciseNumber() = default;

    static PreciseNumber exact(double value) { return {value, 0, {}}; }

    /// A value that already has a rounding error, such as 0.1 or an exponential.
    static PreciseNumber rounded(double value, double relativeError);

    double value() const { return high_; }

    /// The ratio of the value to a bound on its rounding error. Up to 1, the number counts as zero.
    double significance() const;

    PreciseNumber operator-() const { return {-high_, -low_, {-errors_[0], -errors_[1]}}; }
    PreciseNumber operator+(const PreciseNumber& other) const;
    PreciseNumber operator-(const PreciseNumber& other) const { return *this + -other; }
    PreciseNumber operator*(const PreciseNumber& other) const;
    PreciseNumber operator/(const PreciseNumber& other) const;

private:
    PreciseNumber(double high, double low, std::array<double, 2> errors) : high_(high), low_(low), errors_(errors) {}

    static PreciseNumber sumOf(double a, double b);
    void addError(double size, double key);

    double high_ = 0;
    double low_ = 0;
    std::array<double, 2> errors_{};
};

} // namespace retort
