#pragma once

#include "diagnosis/paired_samples.h"

// Permutation tests of whether the process's partial correlations of order 1 are the model's. The statistic is Wald's,
// of the differences in Fisher's z with their covariance in the permutations, so the p-value holds for all coefficients
// together. The tables must be complete.
namespace retort {

/// Whether the repetitions of both sides differ by their noise alone if the model is right. They do not if each side
/// repeats inputs of its own.
bool areExchangeable(const PairedSamples& samples);

/// Deals whole repetitions to the two sides. Each side needs three.
double pValueAcrossRepetitions(const PairedSamples& samples, std::uint64_t seed);

/// Deals the samples of two tables to the two sides, in blocks where neighbours are alike.
double pValueAcrossSamples(const Matrix& model, const Matrix& process, std::uint64_t seed);

} // namespace retort
