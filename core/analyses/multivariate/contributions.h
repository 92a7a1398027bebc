#pragma once

#include "analyses/multivariate/latent_study.h"

namespace retort {

/// Which variables make the selected rows unusual; without rows, those with an alarm, or else all. The result has a
/// summary, the table and figure `contributions`, and the figure `variable`, the trend of the selected variable or else
/// of the one that contributes most. Throws Cancelled.
Result explain(const LatentStudy& study, const Selection& selection, const Monitor& monitor);

} // namespace retort
