#include "exchange/xppaut/lines.h"

#include <cmath>
#include <span>

namespace retort::xpp {
namespace {

/// Keeps the product of two indices within an int.
constexpr int largestIndex = 40'000;

int wholeNumber(Cursor& cursor) {
    const Position position = cursor.position();
    const int sign = cursor.accept("-") ? -1 : 1;
    const std::string_view rest = cursor.rest();
    const std::string_view digits(rest.begin(), std::ranges::find_if_not(rest, isDigit));
    if (digits.empty()) {
        throw cursor.unexpected("an index such as [3], [j], [j+1], [j-1], [j*2] or [1..9]");
    }
    int value = 0;
    for (const char digit : digits) {
        value = 10 * value + (digit - '0');
        if (value > largestIndex) {
            throw errorAt(position, "size-limit", "an index exceeds the limit of " + std::to_string(largestIndex));
        }
    }
    cursor.advance(sizeOf(digits));
    return sign * value;
}

/// What stands between square brackets: factor*j + offset, or a range, which also stands for j.
struct Subscript {
    int factor = 1;
    int offset = 0;
    std::vector<int> range;
};

std::vector<int> indicesBetween(int first, int last, Position position) {
    if (std::abs(last - first) >= mostArrayElements) {
        throw limitError(position, "this array", mostArrayElements, "element");
    }
    std::vector<int> indices{first};
    while (indices.back() != last) {
        indices.push_back(indices.back() + (last > first ? 1 : -1));
    }
    return indices;
}

/// A piece of a line that is either copied or replaced by an index.
struct Piece {
    Text text;
    std::optional<Subscript> subscript;
};

/// Only these forms are accepted, because XPPAUT silently misreads others, such as [2*j] or [j/2].
Subscript readSubscript(const Text& inside) {
    Cursor cursor(inside);
    Subscript result;
    if (cursor.rest().starts_with('j')) {
        cursor.advance(1);
        if (cursor.accept("*")) {
            result.factor = wholeNumber(cursor);
        } else if (cursor.accept("+") || cursor.rest().starts_with('-')) {
            result.offset = wholeNumber(cursor);
        }
    } else if (const int first = wholeNumber(cursor); cursor.accept("..")) {
        result.range = indicesBetween(first, wholeNumber(cursor), inside.position());
    } else {
        result = {.factor = 0, .offset = first};
    }
    if (!cursor.atEnd()) {
        throw cursor.unexpected("']' after an index such as [3], [j], [j+1], [j-1], [j*2] or [1..9]");
    }
    return result;
}

bool mayHaveSubscripts(LineKind kind) {
    return kind != LineKind::Comment && kind != LineKind::Options && kind != LineKind::Boundary &&
           kind != LineKind::Set && kind != LineKind::Only && kind != LineKind::Done;
}

/// A line cut at its subscripts.
struct Pattern {
    const Line* line = nullptr;
    std::vector<Piece> pieces;
    std::vector<int> range;
};

Pattern patternOf(const Line& line) {
    Pattern pattern{&line};
    const std::string_view view = line.text.view();
    int done = 0;
    while (mayHaveSubscripts(line.kind) && view.find('[', done) != std::string_view::npos) {
        const auto opening = static_cast<int>(view.find('[', done));
        if (view.find(']', opening) == std::string_view::npos) {
            throw errorAt(line.text.position(opening), "syntax", "this '[' is never closed");
        }
        const auto closing = static_cast<int>(view.find(']', opening));
        const Subscript subscript = readSubscript(line.text.part(opening + 1, closing));
        if (!subscript.range.empty() && !pattern.range.empty()) {
            throw errorAt(line.text.position(opening), "syntax", "a line can have only one range; write [j] here");
        }
        if (!subscript.range.empty()) {
            pattern.range = subscript.range;
        }
        pattern.pieces.push_back({line.text.part(done, opening)});
        pattern.pieces.push_back({line.text.part(opening, closing), subscript});
        done = closing + 1;
    }
    pattern.pieces.push_back({line.text.part(done, line.text.size())});
    return pattern;
}

void appendIndex(Text& text, const Subscript& subscript, std::optional<int> index, Position position) {
    if (subscript.factor != 0 && !index) {
        throw errorAt(position, "syntax", "[j] needs a range such as [1..9] on its line, or a %[1..9] block around it");
    }
    const int value = subscript.factor * index.value_or(0) + subscript.offset;
    if (value < 0 && text.size() > 0 && isNameCharacter(text.view().back())) {
        throw errorAt(position, "out-of-range",
                      "this index becomes " + std::to_string(value) + ", which cannot be part of a name");
    }
    text.append(std::to_string(value), position);
}

class Expander {
public:
    std::vector<Line> run(std::span<const Line> lines) {
        while (!lines.empty()) {
            if (lines.front().kind == LineKind::Block) {
                lines = lines.subspan(expandBlock(lines));
            } else {
                expandLine(patternOf(lines.front()));
                lines = lines.subspan(1);
            }
        }
        return std::move(result_);
    }

private:
    void expandLine(const Pattern& pattern) {
        if (pattern.range.empty()) {
            add(pattern, std::nullopt, true);
        }
        for (const int index : pattern.range) {
            add(pattern, index, index == pattern.range.front());
        }
    }

    /// Returns how many of `lines` the block takes up.
    int expandBlock(std::span<const Line> lines) {
        const std::vector<int> range = patternOf(lines.front()).range;
        std::vector<Pattern> body;
        for (const Line& line : lines.subspan(1)) {
            if (line.kind == LineKind::Block && line.text.size() == 0) {
                const int length = sizeOf(body) + 2;
                repeat(std::move(body), range);
                return length;
            }
            body.push_back(patternOf(line));
            if (!body.back().range.empty() || line.kind == LineKind::Block) {
                throw errorAt(line.text.position(), "syntax",
                              "a block cannot hold another range; end it with a line '%'");
            }
        }
        throw errorAt(lines.front().text.position(), "syntax", "this block is never ended by a line '%'");
    }

    /// Comment lines are kept only once.
    void repeat(std::vector<Pattern> body, const std::vector<int>& range) {
        for (const int index : range) {
            for (const Pattern& pattern : body) {
                add(pattern, index, index == range.front());
            }
            std::erase_if(body, [](const Pattern& pattern) { return pattern.line->kind == LineKind::Comment; });
        }
    }

    void add(const Pattern& pattern, std::optional<int> index, bool keepsComment) {
        const Line& original = *pattern.line;
        Line line{.kind = original.kind,
                  .text = original.text.part(0, 0),
                  .comment = keepsComment ? original.comment : std::nullopt,
                  .hasOwnRange = !pattern.range.empty()};
        for (const Piece& piece : pattern.pieces) {
            if (piece.subscript) {
                appendIndex(line.text, *piece.subscript, index, piece.text.position());
            } else {
                line.text.append(piece.text);
            }
        }
        const std::string what = "with its arrays written out, the file";
        bytes_ += line.text.size();
        if (bytes_ > mostExpandedBytes) {
            throw limitError(original.text.position(), what, mostExpandedBytes, "byte");
        }
        if (sizeOf(result_) == mostExpandedLines) {
            throw limitError(original.text.position(), what, mostExpandedLines, "line");
        }
        result_.push_back(std::move(line));
    }

    std::vector<Line> result_;
    int bytes_ = 0;
};

} // namespace

std::vector<Line> expandArrays(const std::vector<Line>& lines) {
    return Expander().run(lines);
}

} // namespace retort::xpp
