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
    return {.name = "regime_map",
            .title = "Regime map",
            .help = "Follows folds and Hopf points in two parameters, and names the regions between them by behaviour.",
            .options = {setOption(),
                        {.name = "parameters",
                         .type = pairOf(item::parameter),
                         .help = "Across and up the map.",
                         .role = OptionRole::Swept,
                         .voids = {"ranges"},
                         .first = mappedParameters},
                        {.name = "ranges",
                         .type = pairOf(item::range),
                         .help = "The values that they take.",
                         .automatic = "the sliders' ranges"}},
            .run = [](const Request& request) { return mapResult(request, Effort::Thorough); }};
}

} // namespace retort
