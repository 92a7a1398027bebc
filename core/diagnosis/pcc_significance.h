#pragma once

#include "diagnosis/paired_samples.h"

// Permutation tests of whether the process's partial correlations of order 1 are the model's. The statistic is Wald's,
// of the differences in Fisher's z with their covariance in the permutations, so the p-value holds for all coefficients
// together. The tables must be complete.
namespace retort {

/// Whether the repetitions of both sides would differ only by noise if the model were right. That is not so if the two
/// sides repeat different inputs.
bool areExchangeable(const PairedSamples& samples);

/// Permutes whole repetitions between the two sides. Each side needs three.
double pValueAcrossRepetitions(const PairedSamples& samples, std::uint64_t seed);

/// Permutes the samples of two tables between the two sides, in blocks if they are autocorrelated.
double pValueAcrossSamples(const Matrix& model, const Matrix& process, std::uint64_t seed);

} // namespace retort
