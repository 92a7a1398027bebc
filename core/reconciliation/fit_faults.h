#pragma once

#include "reconciliation/closure.h"

// What went wrong with a fit, or is doubtful about it, in the user's names.
namespace retort {

std::optional<Diagnostic> failureOf(const FitProblem& problem, const BestFit& fit);
Warnings doubtsOf(const BalanceSystem& system, const Closure& closure);

/// "'F1 = F2' (line 4)".
std::string balanceText(const BalanceSystem& system, int row);

} // namespace retort
