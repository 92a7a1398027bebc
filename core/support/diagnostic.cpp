#include "support/diagnostic.h"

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

InputError::InputError(const Place& place, const std::string& message)
    : InputError(std::vector<Diagnostic>{{place, message}}) {}

} // namespace retort
