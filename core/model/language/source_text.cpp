#include "model/language/source_text.h"

#include "support/basics.h"
#include "support/text.h"

namespace retort {

Span SourceText::addFile(const std::string& fileName, std::string_view text) {
    const Span span = addExcerpt({.file = fileName}, text);
    std::vector<int>& lineStarts = parts_.back().lineStarts;
    lineStarts.push_back(span.begin);
    for (int offset = span.begin; offset < span.end; ++offset) {
        if (text_[offset] == '\n') {
            lineStarts.push_back(offset + 1);
        }
    }
    return span;
}

Span SourceText::addExcerpt(const Place& place, std::string_view text) {
    const int begin = sizeOf(text_);
    parts_.push_back({.place = place, .begin = begin});
    // The separator keeps the end of one part apart from the start of the next.
    text_.append(text).append("\n");
    return {begin, begin + sizeOf(text)};
}

Place SourceText::place(Span span) const {
    const Part& part = *(std::ranges::upper_bound(parts_, span.begin, {}, &Part::begin) - 1);
    if (part.lineStarts.empty()) {
        return part.place;
    }
    const auto nextLine = std::ranges::upper_bound(part.lineStarts, span.begin);
    const std::string_view marked = text(span);
    return {.file = part.place.file,
            .line = static_cast<int>(nextLine - part.lineStarts.begin()),
            .column = 1 + characterCount(text({*(nextLine - 1), span.begin})),
            .length = characterCount(marked.substr(0, marked.find('\n')))};
}

InputError SourceText::limitError(Span span, const std::string& what, int limit, std::string_view unit) const {
    return {place(span), limitMessage(what, limit, unit)};
}

Message limitMessage(const std::string& what, int limit, std::string_view unit) {
    return {"size-limit", what + " exceeds the limit of " + counted(limit, unit)};
}

} // namespace retort
