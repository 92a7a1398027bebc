#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/branches/thresholds.h"

namespace retort {

/// "Folds at Tc = 298.08 and 303.23 K; supercritical Hopf point at Tc = 306.22 K."
std::string specialPointsText(const Diagram& diagram, const Parameter& parameter);

/// The same, followed by the limits at which a branch runs to infinity, and by the lines of neutral states.
std::string diagramConclusion(const Model& model, const Diagram& diagram, const Parameter& parameter);

/// Puts a diagram's thresholds into an engineer's words.
class ThresholdWords {
public:
    ThresholdWords(const Request& request, const Diagram& diagram, const Parameter& parameter);

    /// One sentence a threshold, and one for each way in which the search fell short.
    std::vector<std::string> sentences(const std::vector<Threshold>& thresholds) const;
    Table table(const std::vector<Threshold>& thresholds) const;

private:
    std::string sentence(const Threshold& threshold) const;
    std::string consequence(const Threshold& threshold) const;
    std::string regimeText(const Regime& regime, int state) const;

    const Request& request_;
    const Diagram& diagram_;
    const Parameter& parameter_;
    int digits_;
};

} // namespace retort
