#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/bifurcation/diagram_result.h"
#include "analyses/fields/grid_check.h"
#include "analyses/fields/profile_figures.h"

namespace retort {

AnalysisKind bifurcationKind() {
    OptionSpec cycles = cyclesOption();
    cycles.first = fromModelPage("cycles");
    return {.name = "bifurcation",
            .title = "Bifurcation diagram",
            .help = "Follows the steady states and cycles as one parameter varies, and locates the bifurcations.",
            .options = {setOption(),
                        {.name = "parameter",
                         .type = item::parameter,
                         .help = "The parameter that varies.",
                         .role = OptionRole::Swept,
                         .voids = {"range", "at"},
                         .first = fromModelPage("parameter")},
                        {.name = "range",
                         .type = item::range,
                         .help = "The values that it takes.",
                         .automatic = "the slider's range",
                         .first = fromModelPage("range")},
                        showOption(),
                        cycles,
                        {.name = "doublings",
                         .type = item::wholeNumber,
                         .help = "How many period doublings in a row are followed.",
                         .fallback = static_cast<double>(DiagramOptions().doublings),
                         .limits = {0, 6},
                         .group = OptionGroup::Advanced},
                        {.name = "at",
                         .type = listOf(item::number),
                         .help = "The tables also have rows at exactly these values.",
                         .fallback = NumberList(),
                         .group = OptionGroup::Advanced},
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
