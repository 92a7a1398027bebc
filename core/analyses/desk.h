#pragma once

#include "analyses/analysis.h"
#include "dynamics/steady_states.h"

// The computations behind a model's exploration desk. They are kinds like any other, but no project lists them.
namespace retort {

/// What a project remembers of a desk.
const std::vector<OptionSpec>& deskOptions();

/// A key of the model itself, which the desk edits beside its own options.
OptionSpec modelTimeUnitOption();

/// The detail of deskModelKind().
struct DeskModel {
    std::shared_ptr<const Model> model;
    double suggestedUntil = 10;
    /// The steady states then depend on the initial values.
    bool mayConserveSums = true;
    bool isBatch = false; ///< It opens without steady states.
    NameList candidates;  ///< What a search for the cause of a mismatch may try.
};

/// The saved options without the names that the model no longer has, and with a choice for each that is missing.
OptionValues completeDeskOptions(const DeskModel& desk, const OptionValues& saved);

/// Compiles the model.
const AnalysisKind& deskModelKind();

/// The detail of deskRunKind().
struct DeskSteadyStates {
    SteadyStates steady;
    bool wereSought = true;
    NameList places; ///< Each steady state, in words.
};

/// The trajectory and the phase portrait. Beyond the desk's options it takes `starts`,
/// further initial points in the portrait's plane as x, y, x, y..., and `x_view` and `y_view`, a zoomed view.
const AnalysisKind& deskRunKind();

/// In place of deskRunKind() for a model without states: one figure, and as findings what the balances alone tell.
const AnalysisKind& deskBalancesKind();

/// What the desk's diagram can show: the values of the option `view`.
const NameList& deskViews();

/// What can stand beside it: the values of the option `portrait`.
const NameList& deskPortraits();

/// Of complete desk options, those on which the run depends.
OptionValues deskRunOptions(OptionValues options);

/// The kind and options of the desk's diagram or map. Nothing if the model has too few parameters for it.
std::optional<std::pair<const AnalysisKind*, OptionValues>> deskDiagram(const DeskModel& desk,
                                                                        const OptionValues& options);

} // namespace retort
