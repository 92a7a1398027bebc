#pragma once

#include "analyses/analysis.h"

namespace retort {

AnalysisKind simulateKind();
AnalysisKind steadyStatesKind();
AnalysisKind bifurcationKind();
AnalysisKind regimeMapKind();
AnalysisKind describeKind();
AnalysisKind pcaKind();
AnalysisKind plsKind();
AnalysisKind campaignKind();
AnalysisKind fitKind();
AnalysisKind locateKind();
AnalysisKind mrlrKind();
AnalysisKind pccKind();
AnalysisKind diagnoseKind();
AnalysisKind stepTestKind();
AnalysisKind pidKind();
AnalysisKind washoutKind();
AnalysisKind tailorKind();
AnalysisKind optimalScheduleKind();
AnalysisKind feedbackKind();
AnalysisKind marginKind();
AnalysisKind transitionKind();
AnalysisKind reduceKind();
AnalysisKind reconcileKind();
AnalysisKind placeSensorsKind();
AnalysisKind observabilityKind();
AnalysisKind estimatorKind();
AnalysisKind softSensorKind();
AnalysisKind applySensorKind();

/// Every kind of analysis that a project can hold.
const std::vector<AnalysisKind>& catalogue();

/// Null if there is no such kind.
const AnalysisKind* findKind(std::string_view name);

/// The options of every kind as Markdown tables, for docs/options.md.
std::string optionReference();

} // namespace retort
