#include "analyses/analysis.h"
#include "analyses/diagram_result.h"
#include "analyses/grid_check.h"
#include "analyses/profile_figures.h"
#include "analyses/shared_parts.h"

namespace retort {

AnalysisKind bifurcationKind() {
    return {.name = "bifurcation",
            .title = "Bifurcation diagram",
            .help = "Follows the steady states and cycles as one parameter varies, and locates the bifurcations.",
            .options = {setOption(),
                        {.name = "parameter", .type = OptionType::Parameter, .help = "The parameter that varies."},
                        {.name = "range",
                         .type = OptionType::Range,
                         .help = "The values that it takes.",
                         .automatic = "the slider's range"},
                        showOption(),
                        cyclesOption(),
                        {.name = "doublings",
                         .type = OptionType::WholeNumber,
                         .help = "How many period doublings in a row are followed.",
                         .fallback = static_cast<double>(DiagramOptions().doublings),
                         .limits = {0, 6},
                         .isRare = true},
                        {.name = "at",
                         .type = OptionType::Sequence,
                         .help = "The tables also have rows at exactly these values.",
                         .fallback = NumberList(),
                         .isRare = true},
                        profilesOption(),
                        gridCheckOption()},
            .run = [](const Request& request) { return diagramResult(request, Effort::Thorough); },
            .check =
                [](const Request& request) {
                    diagramOptionsOf(request);
                    shownOutputs(request);
                    shownProfiles(request);
                    requireCheckableGrid(request);
                }};
}

} // namespace retort
