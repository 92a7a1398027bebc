#pragma once

#include "support/diagnostic.h"

#include <string_view>

namespace retort {

/// Bytes [begin, end) of a SourceText.
struct Span {
    int begin = 0;
    int end = 0;

    bool isEmpty() const { return begin == end; }
};

/// The text of a model followed by that of its signals, so that one Span can point into any of them.
class SourceText {
public:
    /// Appends the text of a file.
    Span addFile(const std::string& fileName, std::string_view text);

    /// Appends text that stands inside another file; every place within it is reported as `place`.
    Span addExcerpt(const Place& place, std::string_view text);

    std::string_view text(Span span) const { return std::string_view(text_).substr(span.begin, span.end - span.begin); }
    Place place(Span span) const;
    InputError error(Span span, const std::string& message) const { return {place(span), message}; }

private:
    struct Part {
        Place place;
        int begin = 0;
        std::vector<int> lineStarts; ///< Empty for an excerpt.
    };

    std::string text_;
    std::vector<Part> parts_;
};

} // namespace retort
