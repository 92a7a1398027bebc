#pragma once

#include "diagnosis/partial_correlation.h"

#include <cstdint>

namespace retort {

/// The model's and the process's repetitions of the same samples. Here a row may still hold NaN, where a run failed.
struct PairedSamples {
    Repetitions model;
    Repetitions process;

    /// The number of samples in a repetition, on the side that has more.
    int sampleCount() const;

    PairedSamples subset(const std::vector<int>& samples) const;

    /// Drops the rows that have a gap. If the two sides are equally long, they lose the same samples throughout,
    /// since a correlation changes with the samples far more than with the noise.
    PairedSamples complete() const;

    /// Drops from each repetition only its own incomplete rows. This suits gaps that are scattered over most samples.
    PairedSamples eachComplete() const;

    /// Bootstrap repetitions: the samples are drawn with replacement, with the same draws on both sides.
    PairedSamples resampled(int count, std::uint64_t seed) const;

    /// The noise screen. For each sample it keeps the repetitions in which the mismatch of `screen` exceeds the range
    /// of that mismatch, and it drops samples that keep less than a fifth. All samples are then cut to the fewest
    /// repetitions that any has kept. `screen` has one column, and all must have the same samples and repetitions.
    PairedSamples aboveNoise(const PairedSamples& screen) const;
};

} // namespace retort
