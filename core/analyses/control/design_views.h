#pragma once

#include "analyses/api/analysis.h"
#include "control/closed_loop.h"
#include "dynamics/branches/diagram.h"
#include "support/rounding.h"

// What the control designs share: their options, and figures of a plant and of its closed loops.
namespace retort {

struct MarginSpec;

OptionSpec manipulatedOption();
OptionSpec measuredOption();
OptionSpec parameterRangeOption();
OptionSpec settlingUntilOption();

/// The options `parameters` and `scales`, after a prefix. With a prefix they may be left out.
OptionSpecs marginOptions(const std::string& prefix);

/// Reads the marginOptions. Throws InputError.
MarginSpec marginOf(const Request& request, const std::string& prefix);

/// The positions of the parameters that an option lists. Throws InputError for none, too many, or one that is repeated.
std::vector<int> listedParameters(const Request& request, const std::string& option);

/// The position of the parameter that an option names.
int parameterIndex(const Request& request, const std::string& option);

DesignPlant designPlantOf(const Request& request);

/// Compiles the source with one more output for each pair of option and formula. Throws InputError at that option.
std::shared_ptr<const Model> modelWithFormulas(const Request& request, const ModelSource& source,
                                               const std::vector<std::pair<std::string, std::string>>& formulas);
NodeId formulaNode(const Model& model, int formula);

struct DiagramSpec {
    std::string name;
    std::string title;
    std::string parameter;
    Range range;
    NameList show;
    bool hasCycles = false;
    /// The variant starts at an operating point, and only its branch and those that cross it are drawn.
    bool isOfOperatingPoint = false;
};

struct DiagramView {
    Diagram diagram;
    Figure figure;
    std::string words; ///< Sentences on its special points, and on what it may lack.
};

/// These two throw Cancelled.
DiagramView diagramView(const Request& request, const ModelWithSetting& variant, const DiagramSpec& spec);
Figure mapFigure(const Request& request, const ModelWithSetting& variant, const NameList& parameters, Range x, Range y);

Series verticalAt(double x, std::string label);
Series markerAt(double x, double y, Style style, std::string tag, std::string label = "");

/// Gives the panels of two figures of the same outputs the same ranges.
void shareRanges(Figure& first, Figure& second);

/// One panel for each name, which is an output of the last run's model. In the others it may be a parameter.
Figure runsFigure(std::string name, std::string title, const std::string& timeUnit, const NameList& show,
                  const std::vector<LabelledRun>& runs);

/// Stores the closed loop in the result, with the action that opens it.
void offerLoop(Result& result, ClosedLoop loop);

} // namespace retort
