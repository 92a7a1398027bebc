#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/bifurcation/map_result.h"

namespace retort {
namespace {

std::optional<OptionValue> mappedParameters(const AnalysisOrigin& origin) {
    if (!origin.page.contains("parameter") || !origin.page.contains("map_parameter")) {
        return std::nullopt;
    }
    return NameList{optionOr<std::string>(origin.page, "parameter"),
                    optionOr<std::string>(origin.page, "map_parameter")};
}

} // namespace

AnalysisKind regimeMapKind() {
    return {
        .name = "regime_map",
        .title = "Regime map",
        .help = "Continues folds and Hopf points in two parameters, and classifies the regions between them by their "
                "behaviour.",
        .options = {setOption(),
                    {.name = "parameters",
                     .label = "Parameters (x, y)",
                     .type = pairOf(item::parameter),
                     .help = "The first parameter varies along the x axis of the map, and the second along the y axis.",
                     .role = OptionRole::Swept,
                     .voids = {"ranges"},
                     .first = mappedParameters},
                    optionalSpec("ranges", "Parameter ranges", pairOf(item::range), "the ranges of their sliders",
                                 "Each of the two parameters varies over its range, given in its own unit.")},
        .run = [](const Request& request) { return mapResult(request, Effort::Thorough); }};
}

} // namespace retort
