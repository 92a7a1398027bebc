#include "exchange/model_formats.h"

#include "exchange/xppaut/import.h"
#include "exchange/xppaut/text.h"

namespace retort {

const std::vector<ModelFormat>& modelFormats() {
    static const std::vector<ModelFormat> formats{{"XPPAUT models", {".ode"}, importXppaut}};
    return formats;
}

const ModelFormat* modelFormatOf(std::string_view path) {
    const std::string name = xpp::lowerCase(path);
    const auto found = std::ranges::find_if(modelFormats(), [&name](const ModelFormat& format) {
        return std::ranges::any_of(format.suffixes, [&name](const std::string& end) { return name.ends_with(end); });
    });
    return found == modelFormats().end() ? nullptr : &*found;
}

std::string modelFormatPatterns() {
    std::string patterns;
    for (const ModelFormat& format : modelFormats()) {
        for (const std::string& suffix : format.suffixes) {
            patterns.append(patterns.empty() ? "*" : " *").append(suffix);
        }
    }
    return patterns;
}

} // namespace retort
