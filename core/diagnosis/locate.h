#pragma once

#include "numerics/linear/matrix.h"
#include "support/basics.h"
#include "support/monitor.h"

#include <map>

// Finds the one multiplier, on one candidate, that best explains why a model misses its data.
namespace retort {

/// Thresholds that were found by trial, for 100 batches of 5 outputs.
inline constexpr double leastGainOfMismatch = 25;
inline constexpr double widestTie = 10;
inline constexpr double mostBias = 4;

inline constexpr double widestMultiplier = 16;

enum class Residuals {
    Automatic, ///< Relative for an output that keeps one sign.
    Relative,  ///< 2 (y - yhat) / (|y| + |yhat|)
    Absolute,  ///< y - yhat, over the mean size of y.
};

/// Measurements, and how far a prediction is from them. Matrices have one column an output; NaN is missing.
class Misfit {
public:
    /// `followsOn` tells for each row whether it continues the trajectory of the row before; it may be empty.
    Misfit(Matrix observed, Residuals kind, std::vector<bool> followsOn = {});

    /// A prediction that is missing, because its run failed, is as far off as a relative one can be.
    Matrix residuals(const Matrix& predicted) const;

    /// A change of the prediction in the units of the residuals; zero where it is not known.
    Matrix sensitivity(const Matrix& predicted, Matrix change) const;

    /// -2 ln of a Laplace likelihood, with each output's scale unknown.
    double score(const Matrix& residuals) const;

    /// For each output, in standard errors, how far the signs of its residuals are from those of chance: all to one
    /// side, or in runs along a trajectory.
    Vector bias(const Matrix& residuals) const;

private:
    Matrix observed_;
    Vector scales_; ///< NaN for relative residuals.
    std::vector<bool> followsOn_;
};

/// The outputs with one candidate multiplied. Throws Cancelled.
using Predictor = std::function<Matrix(int candidate, double multiplier, const Monitor&)>;

struct Suspect {
    int candidate = 0;
    double projectedMultiplier = 1; ///< By the linear screen.
    double projectedGain = 0;
    double multiplier = notANumber; ///< NaN if it was not refitted.
    double gain = notANumber;       ///< By how much the score falls.
    std::map<double, double> gains; ///< At each multiplier that was tried.
};

enum class Verdict { Located, NoMismatch, Unexplained };

struct Location {
    Verdict verdict = Verdict::NoMismatch;
    std::vector<Suspect> suspects; ///< The best first.
    int tiedCount = 0;             ///< How many of the first the data cannot tell apart.
    Matrix best;                   ///< The prediction of the first.
    Vector bias;                   ///< Of that prediction.
    Vector misses;                 ///< The mean size of its residuals, for each output.
    bool isComplete = false;       ///< Otherwise it was cancelled, and the verdict means nothing.
};

/// Screens all candidates by projection, and refits the best `refitted` of them.
Location locate(const Misfit& misfit, const Matrix& unchanged, const Predictor& predict, int candidates, int refitted,
                const Monitor& monitor);

} // namespace retort
