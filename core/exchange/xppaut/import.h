#pragma once

#include "exchange/model_formats.h"

namespace retort {

/// Converts the text of an XPPAUT .ode file to the model language. Throws InputError, with a place in that file.
ImportedModel importXppaut(const std::string& fileName, std::string_view text);

// Only for callers that do not use modelFormatOf yet.
struct XppConversion {
    std::string modelText;
    std::vector<std::string> notes;
    std::optional<double> until;
};

inline XppConversion convertXpp(const std::string& fileName, std::string_view text) {
    const ImportedModel model = importXppaut(fileName, text);
    return {model.modelText, textsOf(model.notes), model.until};
}

} // namespace retort
