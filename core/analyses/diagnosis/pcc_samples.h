#pragma once

#include "analyses/diagnosis/comparison.h"
#include "diagnosis/paired_samples.h"

namespace retort {

/// The options that choose the samples and repetitions of `pcc`.
OptionSpecs samplingOptions();

/// Brings the rows of the two tables into repetitions, by those options.
class PccSampling {
public:
    /// Throws InputError. `warnings` is told what is left out and what is resampled.
    PccSampling(const Request& request, const Comparison& usual, Warnings& warnings);

    /// The chosen samples of these variables, which may still have gaps.
    PairedSamples chosen(const Comparison& comparison) const;

    /// Without gaps. Throws InputError if too few are left.
    PairedSamples completed(const PairedSamples& samples) const;

    /// The same, and resampled if need be: ready to be labelled.
    PairedSamples finished(const PairedSamples& samples) const;

    bool resamples() const { return resamples_; }

private:
    /// For each repetition, the row of each sample; -1 for none.
    using Layout = std::vector<std::vector<int>>;

    Layout layoutOf(const Dataset& data) const;
    PairedSamples arranged(const std::vector<SharedColumn>& model, const std::vector<SharedColumn>& process) const;
    std::pair<SharedColumn, SharedColumn> columnPair(const std::string& option) const;
    void chooseSamples();

    const Request& request_;
    Layout model_;
    Layout process_;
    std::vector<int> samples_;
    bool resamples_ = false;
};

} // namespace retort
