#include "support/diagnostic.h"

#include <algorithm>

namespace retort {
namespace {

std::string oneLineEach(const std::vector<Diagnostic>& diagnostics) {
    std::string text;
    for (const Diagnostic& diagnostic : diagnostics) {
        text += (text.empty() ? "" : "\n") + toText(diagnostic);
    }
    return text;
}

} // namespace

std::vector<std::string> textsOf(const Warnings& warnings) {
    std::vector<std::string> texts(warnings.size());
    std::ranges::transform(warnings, texts.begin(), &Message::text);
    return texts;
}

std::string toText(const Place& place) {
    if (place.line == 0) {
        return place.file;
    }
    return place.file + ":" + std::to_string(place.line) + ":" + std::to_string(place.column == 0 ? 1 : place.column);
}

std::string toText(const Diagnostic& diagnostic) {
    return diagnostic.place.file.empty() ? diagnostic.message : toText(diagnostic.place) + ": " + diagnostic.message;
}

InputError::InputError(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(oneLineEach(diagnostics)), diagnostics_(std::move(diagnostics)) {}

InputError::InputError(const Place& place, const Message& cause)
    : InputError(std::vector<Diagnostic>{{place, cause}}) {}

} // namespace retort
