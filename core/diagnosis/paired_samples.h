#pragma once

#include "diagnosis/partial_correlation.h"

#include <cstdint>

namespace retort {

/// The model's and the process's repetitions of the same samples. Here a row may still hold NaN, where a run failed.
struct PairedSamples {
    Repetitions model;
    Repetitions process;

    /// Of the longer of the two tables.
    int sampleCount() const;

    PairedSamples subset(const std::vector<int>& samples) const;
    PairedSamples columns(const std::vector<int>& chosen) const;

    /// Without the rows that have a gap. Where the two sides are equally long, they lose the same samples throughout,
    /// since a correlation changes with the samples far more than with the noise.
    PairedSamples complete() const;

    /// The same, but each repetition loses only its own; for gaps that are scattered over most samples.
    PairedSamples eachComplete() const;

    /// Repetitions that are drawn from the samples with replacement, alike for both sides.
    PairedSamples resampled(int count, std::uint64_t seed) const;

    /// Keeps each sample's repetitions in which one column's mismatch exceeds its own spread over the repetitions, and
    /// the samples that keep a fifth of them. All then get as many as the poorest has. Both sides must have the same
    /// shape.
    PairedSamples aboveNoise(int column) const;
};

} // namespace retort
