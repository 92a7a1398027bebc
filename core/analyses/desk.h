#pragma once

#include "analyses/analysis.h"
#include "dynamics/steady_diagram.h"

// The computations behind a model's exploration desk. They are kinds like any other, but no project lists them.
namespace retort {

/// What a project remembers of a desk.
const std::vector<OptionSpec>& deskOptions();

/// The detail of deskModelKind().
struct DeskModel {
    std::shared_ptr<const Model> model;
    double suggestedUntil = 10;
};

/// The saved options without the names that the model no longer has, and with a choice for each that is missing.
OptionValues completeDeskOptions(const DeskModel& desk, const OptionValues& saved);

/// Compiles the model.
const AnalysisKind& deskModelKind();

/// The detail of deskRunKind().
struct DeskSteadyStates {
    std::shared_ptr<const Model> model;
    SteadyStates steady;
};

/// The trajectory and the phase portrait. Beyond the desk's options it takes `starts`,
/// further initial points in the portrait's plane as x, y, x, y..., and `x_view` and `y_view`, a zoomed view.
const AnalysisKind& deskRunKind();

/// The detail of deskDiagramKind().
struct DeskDiagram {
    std::shared_ptr<const Model> model;
    Setting setting;
    int parameter = 0;
    int output = 0;
    Diagram diagram;
};

const AnalysisKind& deskDiagramKind();

/// Of complete desk options, those on which the run depends, and those on which the diagram does.
OptionValues deskRunOptions(OptionValues options);
OptionValues deskDiagramOptions(const OptionValues& options);

} // namespace retort
