#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/branches/diagram.h"
#include "dynamics/simulation/simulation.h"
#include "support/rounding.h"

// What the designs of control share: their options, and views of a plant and of its closed loops.
namespace retort {

OptionSpec handleOption();
OptionSpec measuredOption();

/// A number that is tuned by hand, with a slider.
OptionSpec gainOption(std::string name, std::string help, std::string automatic, Range limits = {1e-100, 1e100});

/// The position of the parameter that an option names.
int parameterIndex(const Request& request, const std::string& option);

/// A model with its values.
struct Variant {
    std::shared_ptr<const Model> model;
    Setting setting;
};

/// Compiles the text of a closed loop. Throws InputError, at the place of the analysis.
Variant loopOf(const Request& request, const std::string& text, const NamedValues& values = {},
               std::vector<Signal> signalInputs = {});

/// The source with further lets, named by formulaName. Each formula comes with the option that it is from, at which an
/// InputError is placed.
std::shared_ptr<const Model> modelWithFormulas(const Request& request, const ModelSource& source,
                                               const std::vector<std::pair<std::string, std::string>>& formulas);

struct DiagramWish {
    std::string name;
    std::string title;
    std::string parameter;
    Range range;
    NameList show;
    bool hasCycles = false;
    /// The variant starts at an operating point, and branches that do not meet the one through it are left out.
    bool isOfOperatingPoint = false;
};

struct DiagramView {
    Diagram diagram;
    Figure figure;
    std::string words; ///< Its special points, and what it may lack.
};

/// These two throw Cancelled.
DiagramView diagramView(const Request& request, const Variant& variant, const DiagramWish& wish);
Figure mapFigure(const Request& request, const Variant& variant, const NameList& parameters, Range across, Range up);

/// Gives the panels of two figures of the same outputs the same ranges.
void shareRanges(Figure& first, Figure& second);

struct LabelledRun {
    std::string label;
    Variant variant;
    Simulation run;
};

/// Throws Cancelled.
LabelledRun runOf(const Request& request, std::string label, Variant variant, SimulationOptions options);

/// One panel for each name, which is an output of the last run's model. In the others it may be a parameter.
Figure runsFigure(std::string name, std::string title, const std::string& timeUnit, const NameList& show,
                  const std::vector<LabelledRun>& runs);

/// Hands the closed loop on, and offers to open it.
void offerLoop(Result& result, ClosedLoop loop);

} // namespace retort
