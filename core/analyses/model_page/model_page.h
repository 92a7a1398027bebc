#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/steady/steady_states.h"

// The computations behind the model page. They are kinds like any other, but no project lists them.
namespace retort {

/// Up to this size the steady states are found in a moment, and the plots wait for them.
inline constexpr int mostStatesAwaited = 8;

/// The keys that the page edits by other means than its form.
namespace page_key {

inline constexpr const char* until = "until";
inline constexpr const char* show = "show";
inline constexpr const char* steady = "steady";
inline constexpr const char* phaseX = "phase_x";
inline constexpr const char* phaseY = "phase_y";
inline constexpr const char* portrait = "portrait";
inline constexpr const char* profile = "profile";
inline constexpr const char* parameter = "parameter";
inline constexpr const char* diagramY = "diagram_y";
inline constexpr const char* view = "view";
inline constexpr const char* mapParameter = "map_parameter";
inline constexpr const char* cycles = "cycles";
// These three are not saved.
inline constexpr const char* earlierStarts = "starts";
inline constexpr const char* xView = "x_view";
inline constexpr const char* yView = "y_view";

} // namespace page_key

/// What a project remembers of a model page.
const OptionSpecs& modelPageOptions();

/// A key of the model itself, which the model page edits beside its own options.
OptionSpec modelTimeUnitOption();

/// The content of a result of compileModelKind().
struct CompiledModel {
    std::shared_ptr<const Model> model;
    double suggestedUntil = 10;
    /// The steady states then depend on the initial values.
    bool mayHaveConservationLaws = true;
    bool isBatch = false; ///< It opens without steady states.
    NameList candidates;  ///< What mismatch localisation may try as the cause.
};

/// The saved options without the names that the model no longer has, and with a choice for each that is missing.
OptionValues completePageOptions(const CompiledModel& page, const OptionValues& saved);

/// Compiles the model.
const AnalysisKind& compileModelKind();

/// The content of a result of modelPageRunKind().
struct ShownSteadyStates {
    SteadyStates steady;
    bool wereSought = true;
    NameList places; ///< Each steady state, in words.
};

/// The trajectory and the phase portrait. Beyond the model page's options it takes `starts`,
/// further initial points in the portrait's plane as x, y, x, y..., and `x_view` and `y_view`, a zoomed view.
const AnalysisKind& modelPageRunKind();

/// In place of modelPageRunKind() for a model without states: one figure, and as findings what the balances alone tell.
const AnalysisKind& modelPageBalancesKind();

/// What the model page's diagram can show: the values of the option `view`.
const NameList& diagramViews();

/// What can stand beside it: the values of the option `portrait`.
const NameList& portraitViews();

/// Keeps those of the complete options on which the run depends.
OptionValues modelPageRunOptions(OptionValues options);

/// The kind and options of the model page's diagram or map. Nothing if the model has too few parameters for it.
std::optional<std::pair<const AnalysisKind*, OptionValues>> modelDiagram(const CompiledModel& page,
                                                                         const OptionValues& options);

} // namespace retort
