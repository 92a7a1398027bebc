#pragma once

#include "reconciliation/local_search.h"

namespace retort {

/// The values nearest to the measurements that meet the balances. Nonlinear ones are searched from several starts.
/// `earlier` is tried first, and with `trustsEarlier` alone if it converges. Throws Cancelled.
BestFit findBestFit(const FitProblem& problem, const Vector* earlier, bool trustsEarlier, const Monitor& monitor);

} // namespace retort
