#include "project/project.h"

#include "support/text.h"

namespace retort {

void forEachDataName(const std::vector<OptionSpec>& specs, const OptionValues& options,
                     const std::function<void(const std::string& option, const std::string& name)>& visit) {
    for (const OptionSpec& spec : specs) {
        if ((spec.type == OptionType::Data || spec.type == OptionType::DataList) && options.contains(spec.name)) {
            for (const std::string& name : namesIn(options.at(spec.name))) {
                visit(spec.name, name);
            }
        }
    }
}

bool isXppautFile(const std::string& path) {
    return path.ends_with(".ode") || path.ends_with(".ODE");
}

bool ModelEntry::isImported() const {
    return isXppautFile(file);
}

std::string faultOfName(const std::string& name) {
    const bool hasControl = std::ranges::any_of(name, [](char byte) { return static_cast<unsigned char>(byte) < ' '; });
    if (name.empty() || name.size() > 200) {
        return "a name must have between 1 and 200 bytes";
    }
    if (hasControl || name.front() == '.' || name.find_first_of("/\\") != std::string::npos) {
        return "the name " + inQuotes(name) + " also names a file, so it cannot start with '.' or hold '/' or '\\'";
    }
    return {};
}

} // namespace retort
