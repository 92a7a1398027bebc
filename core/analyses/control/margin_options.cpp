#include "analyses/control/margin_options.h"

#include "support/text.h"

namespace retort {
namespace {

constexpr int mostListed = 30;

} // namespace

OptionSpecs marginOptions(const std::string& prefix) {
    return {{.name = prefix + "parameters",
             .label = prefix.empty() ? "" : "margin in",
             .type = listOf(item::parameter),
             .help = "The parameters that are uncertain.",
             .automatic = prefix.empty() ? "" : "none"},
            {.name = prefix + "scales",
             .label = "scales",
             .type = listOf(item::number),
             .help = "What counts as a distance of 1 in each.",
             .automatic = "all 1",
             .limits = {1e-100, 1e100}}};
}

std::vector<int> listedParameters(const Request& request, const std::string& option) {
    const NameList names = request.options.find<NameList>(option).value_or(NameList());
    if (names.empty() || sizeOf(names) > mostListed) {
        throw request.options.error(option, inQuotes(option) + " needs from 1 to " + counted(mostListed, "parameter"));
    }
    std::vector<int> indices;
    for (const std::string& name : names) {
        if (std::ranges::count(names, name) > 1) {
            throw request.options.error(option, inQuotes(name) + " is named twice in " + inQuotes(option));
        }
        indices.push_back(indexOfName(request.model->parameters(), name));
    }
    return indices;
}

MarginDemand marginOf(const Request& request, const std::string& prefix) {
    MarginDemand margin{.parameters = listedParameters(request, prefix + "parameters")};
    margin.scales =
        toVector(request.options.find<NumberList>(prefix + "scales").value_or(NumberList(margin.parameters.size(), 1)));
    if (margin.scales.size() != sizeOf(margin.parameters)) {
        throw request.options.error(prefix + "scales", "give one scale for each of the " +
                                                           counted(sizeOf(margin.parameters), "parameter"));
    }
    return margin;
}

} // namespace retort
