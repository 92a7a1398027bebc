#include "exchange/xppaut/lines.h"

#include "support/text.h"

#include <array>
#include <utility>

namespace retort::xpp {
namespace {

struct Keyword {
    std::string_view word;
    LineKind kind = LineKind::Comment;
    std::string_view refusedAs;
};

/// Where an abbreviation fits several, the first is meant.
constexpr auto keywords = std::to_array<Keyword>({{"parameters", LineKind::Parameters},
                                                  {"numbers", LineKind::Numbers},
                                                  {"initial", LineKind::Initials},
                                                  {"auxiliary", LineKind::Auxiliary},
                                                  {"global", LineKind::Global},
                                                  {"boundary", LineKind::Boundary},
                                                  {"bndry", LineKind::Boundary},
                                                  {"bdry", LineKind::Boundary},
                                                  {"set", LineKind::Set},
                                                  {"only", LineKind::Only},
                                                  {"done", LineKind::Done},
                                                  {.word = "wiener", .refusedAs = "noise"},
                                                  {.word = "markov", .refusedAs = "noise from a Markov chain"},
                                                  {.word = "table", .refusedAs = "a table"},
                                                  {.word = "volterra", .refusedAs = "an integral equation"},
                                                  {.word = "special", .refusedAs = "a network"},
                                                  {.word = "solve", .refusedAs = "an algebraic equation"},
                                                  {.word = "export", .refusedAs = "exported C code"},
                                                  {.word = "options", .refusedAs = "an include file"}});

/// XPPAUT looks only at a keyword's first letters. Comparing three accepts "params" and "tabular", and still notices a
/// statement of some other program.
const Keyword& keywordFor(const Name& word) {
    const std::string key = word.key();
    const auto* found = std::ranges::find_if(
        keywords, [&key](const Keyword& keyword) { return keyword.word.starts_with(key.substr(0, 3)); });
    if (found == keywords.end()) {
        throw errorAt(word.position, "unknown-statement", "unknown statement " + inQuotes(word.spelling));
    }
    if (!found->refusedAs.empty()) {
        throw unsupported(word.position, std::string(found->refusedAs) + " (" + inQuotes(word.spelling) + ")");
    }
    return *found;
}

/// This must run before comments and arrays are looked for, since an integral has its own uses for '#' and '['.
void refuseIntegrals(const Text& text) {
    const std::string code = lowerCase(text.view().substr(0, text.view().find('#')));
    for (std::size_t at = code.find("int"); at != std::string::npos; at = code.find("int", at + 1)) {
        const std::string_view after = trimmed(std::string_view(code).substr(at + 3));
        if ((at == 0 || !isNameCharacter(code[at - 1])) && (after.starts_with('{') || after.starts_with('['))) {
            throw unsupported(text.position(static_cast<int>(at)), "an integral equation ('int')");
        }
    }
}

LineKind takeKind(Cursor& cursor) {
    if (cursor.accept("@")) {
        return LineKind::Options;
    }
    if (cursor.accept("%")) {
        return LineKind::Block;
    }
    Cursor ahead = cursor;
    if (ahead.accept("0") && ahead.accept("=")) {
        throw unsupported(cursor.position(), "an algebraic equation ('0=')");
    }
    if (!cursor.atName()) {
        return LineKind::Definition;
    }
    const Name word = ahead.name();
    const std::string_view rest = ahead.rest();
    // "b (x-1)" is a boundary condition, and "b (x)=1" a function.
    const bool definesFunction = rest.starts_with('(') && rest.find('=') != std::string_view::npos;
    if (!rest.empty() && (!ahead.followsBlank() || rest.find_first_of("='/") == 0 || definesFunction)) {
        return LineKind::Definition;
    }
    cursor.takeUntil(" ");
    return keywordFor(word).kind;
}

bool isComment(const Text& text) {
    return trimmed(text.view()).find_first_of("#\"") == 0;
}

Line commentLineOf(const Text& text) {
    Cursor cursor(text);
    if (cursor.rest().starts_with("#include ")) {
        throw unsupported(cursor.position(), "an include file ('#include')");
    }
    return {.text = text, .comment = std::string(cursor.rest().substr(1))};
}

/// Whether the line has a range such as [1..9].
bool hasRange(std::string_view line) {
    const std::size_t dots = line.find("..", line.find('['));
    const std::size_t before = line.find_last_not_of("0123456789-+ ", dots - 1);
    return dots != std::string_view::npos && line[before] == '[' && before + 1 < dots;
}

Line lineOf(const Text& text) {
    if (isComment(text)) {
        return commentLineOf(text);
    }
    refuseIntegrals(text);
    Cursor whole(text);
    const Text code = whole.takeUntil("#");
    Line line;
    if (whole.accept("#")) {
        line.comment = " " + std::string(whole.rest());
    }
    Cursor cursor(code);
    line.kind = cursor.atEnd() ? LineKind::Comment : takeKind(cursor);
    line.text = cursor.takeUntil("");
    return line;
}

class LineReader {
public:
    LineReader(std::string_view text, Notes& notes) : rest_(text), notes_(notes) {}

    std::vector<Line> run() {
        std::vector<Line> lines;
        while (!rest_.empty() && (lines.empty() || lines.back().kind != LineKind::Done)) {
            const Line& line = lines.emplace_back(nextLine());
            if (line.comment && line.comment->find('\\') != std::string::npos) {
                notes_.addLine("comment-continuation",
                               "the line after a comment with '\\' in it is read, though XPPAUT would skip it",
                               {lineNumber_});
            }
        }
        while (!rest_.empty()) {
            Line& line = lines.emplace_back(Line{.text = physicalLine()});
            const std::string_view words = line.text.view();
            if (!words.empty()) {
                line.comment = words.starts_with('#') ? std::string(words.substr(1)) : " " + std::string(words);
            }
        }
        return lines;
    }

private:
    /// A line that starts with '%' opens a block if it has a range, and otherwise ends the open block or is a comment.
    Line nextLine() {
        const Text text = joinedLine();
        const std::string_view words = trimmed(text.view());
        if (!words.starts_with('%')) {
            return lineOf(text);
        }
        const bool wasInBlock = std::exchange(isInBlock_, hasRange(words.substr(0, words.find('#'))));
        if (isInBlock_) {
            return lineOf(text);
        }
        return wasInBlock ? Line{.kind = LineKind::Block, .text = text.part(0, 0)} : commentLineOf(text);
    }

    Text physicalLine() {
        const std::string_view line = rest_.substr(0, rest_.find_first_of("\r\n"));
        rest_.remove_prefix(line.size());
        rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : std::min(sizeOf(rest_), 1));
        if (++lineNumber_ > mostExpandedLines) {
            throw limitError({lineNumber_, 1}, "the file", mostExpandedLines, "line");
        }
        return {line.substr(0, line.find_last_not_of(" \t") + 1), lineNumber_};
    }

    Text joinedLine() {
        Text text = physicalLine();
        while (text.size() <= mostLineBytes && text.view().ends_with('\\')) {
            text = text.part(0, text.size() - 1);
            text.append(physicalLine());
        }
        if (text.size() > mostLineBytes) {
            throw limitError(text.position(), "this line", mostLineBytes, "character");
        }
        return text;
    }

    std::string_view rest_;
    Notes& notes_;
    int lineNumber_ = 0;
    bool isInBlock_ = false;
};

} // namespace

std::vector<Line> readLines(std::string_view text, Notes& notes) {
    if (text.size() > mostFileBytes) {
        throw limitError({}, "the file", mostFileBytes, "byte");
    }
    return LineReader(text, notes).run();
}

} // namespace retort::xpp
