#pragma once

#include "analyses/api/analysis.h"

// The kind `diagnose` borrows the options of these while the catalogue is still being made.
namespace retort {

AnalysisKind locateKind();
AnalysisKind mrlrKind();
AnalysisKind pccKind();

} // namespace retort
