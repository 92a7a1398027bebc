#pragma once

#include "support/diagnostic.h"

namespace retort {

/// Bytes [begin, end) of a SourceText.
struct Span {
    int begin = 0;
    int end = 0;

    bool isEmpty() const { return begin == end; }
};

/// The text of a model followed by that of its time-varying inputs, so that one Span can point into any of them.
class SourceText {
public:
    /// Appends the text of a file.
    Span addFile(const std::string& fileName, std::string_view text);

    /// Appends text that stands inside another file; every place within it is reported as `place`.
    Span addExcerpt(const Place& place, std::string_view text);

    std::string_view text(Span span) const { return std::string_view(text_).substr(span.begin, span.end - span.begin); }
    Place place(Span span) const;
    InputError error(Span span, MessageKind kind, const std::string& text) const { return {place(span), kind, text}; }

    /// "`what` exceeds the limit of 50 levels".
    InputError limitError(Span span, const std::string& what, int limit, std::string_view unit) const;

private:
    struct Part {
        Place place;
        int begin = 0;
        std::vector<int> lineStarts; ///< Empty for an excerpt.
    };

    std::string text_;
    std::vector<Part> parts_;
};

/// The message of SourceText::limitError, for callers that have no span.
Message limitMessage(const std::string& what, int limit, std::string_view unit);

} // namespace retort
