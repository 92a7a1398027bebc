#include "report/markup.h"

#include "support/basics.h"
#include "support/text.h"

namespace retort {
namespace {

struct Symbol {
    std::string name;
    std::string_view text;
};

const std::vector<Symbol>& symbols() {
    static const std::vector<Symbol> all{
        {"alpha", "α"},    {"beta", "β"},    {"gamma", "γ"},   {"delta", "δ"},   {"epsilon", "ε"},   {"zeta", "ζ"},
        {"eta", "η"},      {"theta", "θ"},   {"iota", "ι"},    {"kappa", "κ"},   {"lambda", "λ"},    {"mu", "μ"},
        {"nu", "ν"},       {"xi", "ξ"},      {"omicron", "ο"}, {"pi", "π"},      {"rho", "ρ"},       {"sigma", "σ"},
        {"tau", "τ"},      {"upsilon", "υ"}, {"phi", "φ"},     {"chi", "χ"},     {"psi", "ψ"},       {"omega", "ω"},
        {"vartheta", "ϑ"}, {"Gamma", "Γ"},   {"Delta", "Δ"},   {"Theta", "Θ"},   {"Lambda", "Λ"},    {"Xi", "Ξ"},
        {"Pi", "Π"},       {"Sigma", "Σ"},   {"Upsilon", "Υ"}, {"Phi", "Φ"},     {"Psi", "Ψ"},       {"Omega", "Ω"},
        {"deg", "°"},      {"pm", "±"},      {"times", "×"},   {"cdot", "·"},    {"le", "≤"},        {"ge", "≥"},
        {"approx", "≈"},   {"infty", "∞"},   {"to", "→"},      {"partial", "∂"}, {"backslash", "\\"}};
    return all;
}

constexpr std::string_view letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
constexpr std::string_view specials = "_^{}";

class MarkupParser {
public:
    explicit MarkupParser(std::string_view markup) : rest_(markup) {}

    ParsedMarkup parse() {
        while (!rest_.empty()) {
            if ((rest_.front() == '_' || rest_.front() == '^') && rest_.size() > 1) {
                readScript(take(1) == "_" ? Script::Sub : Script::Super);
            } else {
                add(readCharacter(), Script::Normal);
            }
        }
        return parsed_;
    }

private:
    std::string_view take(std::size_t count) {
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(taken.size());
        return taken;
    }

    void add(const std::string& text, Script script) {
        std::vector<TextRun>& runs = parsed_.runs;
        if (runs.empty() || runs.back().script != script || text == "\n" || runs.back().text == "\n") {
            runs.push_back({{}, script});
        }
        runs.back().text += text;
    }

    /// Scripts do not nest; within one, '_' and '^' are ordinary.
    void readScript(Script script) {
        if (rest_.front() != '{') {
            add(readCharacter(), script);
            return;
        }
        take(1);
        while (!rest_.empty() && rest_.front() != '}') {
            add(readCharacter(), script);
        }
        if (take(1).empty()) {
            parsed_.faults.emplace_back("a '{' is not closed");
        }
    }

    std::string readCharacter() {
        if (rest_.front() == '\\' && rest_.size() > 1) {
            take(1);
            return readCommand();
        }
        std::size_t length = 1;
        while (length < rest_.size() && (static_cast<unsigned char>(rest_[length]) & 0xC0U) == 0x80U) {
            ++length;
        }
        return std::string(take(length));
    }

    std::string readCommand() {
        if (rest_.front() == '\\' || specials.find(rest_.front()) != std::string_view::npos) {
            const std::string_view escaped = take(1);
            return escaped == "\\" ? "\n" : std::string(escaped);
        }
        const std::string name(take(rest_.find_first_not_of(letters)));
        if (const int index = indexOfName(symbols(), name); index >= 0) {
            // Empty braces end the name where a letter follows.
            take(rest_.starts_with("{}") ? 2 : 0);
            return std::string(symbols()[index].text);
        }
        parsed_.faults.push_back("there is no symbol " + inQuotes("\\" + name) + suggestion(name, namesOf(symbols())));
        return "\\" + name;
    }

    std::string_view rest_;
    ParsedMarkup parsed_;
};

} // namespace

ParsedMarkup parseMarkup(std::string_view markup) {
    return MarkupParser(markup).parse();
}

std::string literalMarkup(std::string_view text) {
    std::string markup;
    for (const char byte : text) {
        if (byte == '\\') {
            markup += "\\backslash{}";
        } else {
            markup += specials.find(byte) == std::string_view::npos ? "" : "\\";
            markup += byte;
        }
    }
    return markup;
}

} // namespace retort
