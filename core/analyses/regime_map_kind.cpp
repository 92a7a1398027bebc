#include "analyses/analysis.h"
#include "analyses/map_result.h"
#include "analyses/shared_parts.h"

namespace retort {

AnalysisKind regimeMapKind() {
    return {.name = "regime_map",
            .title = "Regime map",
            .help = "Follows folds and Hopf points in two parameters, and names the regions between them by behaviour.",
            .options = {setOption(),
                        {.name = "parameters", .type = OptionType::ParameterPair, .help = "Across and up the map."},
                        {.name = "ranges",
                         .type = OptionType::RangePair,
                         .help = "The values that they take.",
                         .automatic = "the sliders' ranges"}},
            .run = [](const Request& request) { return mapResult(request, Effort::Thorough); }};
}

} // namespace retort
