#pragma once

#include "dynamics/steady/stability.h"
#include "model/model.h"
#include "support/monitor.h"

namespace retort {

struct SteadyState {
    std::vector<double> states;
    Spectrum spectrum;
    std::vector<double> vars; ///< The vars of nonlinear balances, which may have several solutions at these states.
};

struct SteadyStates {
    std::vector<SteadyState> found; ///< Ordered by their first state, then their second, and so on.
    /// An interval search has shown that the ranges hold no others.
    bool isExhaustive = false;
    bool isContinuum = false; ///< Those that were found are samples of a line or surface.
    Warnings warnings;
};

/// How much work a search may do before it returns what it has. The least is for searches at very many points.
enum class Effort { Minimal, Coarse, Quick, Thorough };

/// The steady states inside the states' ranges. Throws InputError if the model is unsuited.
SteadyStates findSteadyStates(const Model& model, const Setting& setting, Effort effort = Effort::Thorough,
                              const Monitor& monitor = {});

/// Whether every rate is exactly zero at the initial values.
bool hasZeroInitialRates(const Model& model, const Setting& setting);

/// Why a search of this model could not be shown to be complete, and what would help.
std::string whyNotExhaustive(const Model& model, const Setting& setting);

} // namespace retort
