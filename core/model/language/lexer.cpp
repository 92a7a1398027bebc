#include "model/language/lexer.h"

#include "model/model_limits.h"
#include "support/basics.h"
#include "support/text.h"

#include <array>
#include <bit>

namespace retort {
namespace {

struct Spelling {
    std::string_view written;
    std::string_view meant;
};

/// Longer spellings come first. The typographic ones are what word processors make of the plain ones.
constexpr auto symbols = std::to_array<Spelling>(
    {{"<=", "<="}, {">=", ">="}, {"==", "=="}, {"!=", "!="}, {"**", "^"}, {"->", "->"}, {"→", "->"},
     {"+", "+"},   {"-", "-"},   {"*", "*"},   {"/", "/"},   {"^", "^"},  {"(", "("},   {")", ")"},
     {"[", "["},   {"]", "]"},   {",", ","},   {":", ":"},   {"=", "="},  {"<", "<"},   {">", ">"},
     {"'", "'"},   {"..", ".."}, {"−", "-"},   {"–", "-"},   {"×", "*"},  {"·", "*"},   {"⋅", "*"},
     {"≤", "<="},  {"≥", ">="},  {"≠", "!="},  {"’", "'"},   {"′", "'"}});

constexpr auto hints = std::to_array<Spelling>({{"&", "write 'and'"},
                                                {"|", "write 'or'"},
                                                {"!", "write 'not'"},
                                                {"%", "a comment starts with '#', and a remainder is mod(a, b)"},
                                                {";", "write one statement a line"},
                                                {"²", "write ^2"},
                                                {"³", "write ^3"},
                                                {"{", "group with round brackets"}});

struct Character {
    char32_t code = 0;
    int bytes = 1;
};

constexpr char32_t invalidCharacter = 0xFFFD;

Character firstCharacter(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.empty() ? '\0' : text.front());
    if (lead < 0x80U) {
        return {lead, 1};
    }
    const int bytes = std::countl_one(lead);
    if (bytes < 2 || bytes > 4 || bytes > sizeOf(text)) {
        return {invalidCharacter, 1};
    }
    char32_t code = lead & (0x7FU >> static_cast<unsigned>(bytes));
    for (int i = 1; i < bytes; ++i) {
        const auto byte = static_cast<unsigned char>(text[i]);
        if ((byte & 0xC0U) != 0x80U) {
            return {invalidCharacter, 1};
        }
        code = (code << 6U) | (byte & 0x3FU);
    }
    return {code, bytes};
}

bool isDigit(char32_t code) {
    return code >= '0' && code <= '9';
}

bool isBlank(char32_t code) {
    return code == ' ' || code == '\t' || code == '\r' || code == '\f' || code == 0xA0 || code == 0x202F ||
           code == 0x3000 || code == 0xFEFF || (code >= 0x2000 && code <= 0x200B);
}

/// Beyond ASCII, every character counts as a letter, except for punctuation, superscripts and symbols.
bool isLetter(char32_t code) {
    if (code < 0x80) {
        return (code >= 'a' && code <= 'z') || (code >= 'A' && code <= 'Z') || code == '_';
    }
    if (code == U'µ' || code == U'∆') {
        return true;
    }
    return code >= 0xC0 && code != U'×' && code != U'÷' && (code < 0x2000 || code > 0x207F) &&
           (code < 0x2190 || code > 0x2BFF) && (code < 0x3000 || code > 0x3003) && (code < 0xFEFF || code > 0xFF20) &&
           code != invalidCharacter;
}

class Lexer {
public:
    Lexer(std::string_view text, int offset) : text_(text), offset_(offset) {}

    std::vector<Token> run() {
        std::vector<Token> tokens;
        for (skipWhile(isBlank); position_ < sizeOf(text_); skipWhile(isBlank)) {
            start_ = position_;
            tokens.push_back(next());
        }
        start_ = position_;
        tokens.push_back(token(TokenKind::LineEnd, {}));
        return tokens;
    }

private:
    std::string_view rest() const { return text_.substr(position_); }
    std::string_view taken() const { return text_.substr(start_, position_ - start_); }
    Token token(TokenKind kind, std::string_view text) const {
        return {kind, {offset_ + start_, offset_ + position_}, text};
    }

    char32_t peek(int ahead = 0) const {
        return position_ + ahead < sizeOf(text_) ? firstCharacter(text_.substr(position_ + ahead)).code : 0;
    }

    template <class Predicate>
    void skipWhile(const Predicate& holds) {
        while (position_ < sizeOf(text_) && holds(peek())) {
            position_ += firstCharacter(rest()).bytes;
        }
    }

    Token next() {
        const char32_t code = peek();
        if (code == '\n') {
            ++position_;
            return token(TokenKind::LineEnd, {});
        }
        if (code == '#') {
            skipWhile([](char32_t other) { return other != '\n'; });
            return token(TokenKind::Comment, trimmed(taken().substr(1)));
        }
        if (code == '"' || code == U'“') {
            return unit();
        }
        if (isDigit(code) || (code == '.' && isDigit(peek(1)))) {
            return number();
        }
        if (isLetter(code)) {
            skipWhile([](char32_t other) { return isLetter(other) || isDigit(other); });
            return characterCount(taken()) > limits::nameLength
                       ? token(TokenKind::Invalid, "a name may have at most 100 characters")
                       : token(TokenKind::Name, taken());
        }
        return symbol();
    }

    Token unit() {
        position_ += firstCharacter(rest()).bytes;
        const int inside = position_;
        skipWhile([](char32_t code) { return code != '"' && code != U'”' && code != '\n'; });
        if (rest().empty() || peek() == '\n') {
            return token(TokenKind::Invalid, "the unit lacks its closing quote");
        }
        const std::string_view text = text_.substr(inside, position_ - inside);
        position_ += firstCharacter(rest()).bytes;
        return token(TokenKind::Unit, text);
    }

    Token number() {
        skipWhile(isDigit);
        if (peek() == '.' && peek(1) != '.') {
            ++position_;
            skipWhile(isDigit);
        }
        const int firstDigit = peek(1) == '+' || peek(1) == '-' ? 2 : 1;
        if ((peek() == 'e' || peek() == 'E') && isDigit(peek(firstDigit))) {
            position_ += firstDigit;
            skipWhile(isDigit);
        }
        return parseNumber(taken()) ? token(TokenKind::Number, taken())
                                    : token(TokenKind::Invalid, "numbers must lie between 1e-308 and 1e308 in size");
    }

    Token symbol() {
        for (const Spelling& spelling : symbols) {
            if (rest().starts_with(spelling.written)) {
                position_ += sizeOf(spelling.written);
                return token(TokenKind::Symbol, spelling.meant);
            }
        }
        position_ += firstCharacter(rest()).bytes;
        const auto* hint = std::ranges::find(hints, taken(), &Spelling::written);
        return token(TokenKind::Invalid, hint == hints.end() ? "it has no meaning in a model" : hint->meant);
    }

    std::string_view text_;
    int offset_;
    int start_ = 0;
    int position_ = 0;
};

} // namespace

std::vector<Token> tokenize(std::string_view text, int offset) {
    return Lexer(text, offset).run();
}

bool isReservedWord(std::string_view word) {
    return word == "and" || word == "or" || word == "not" || word == "if" || word == "t";
}

} // namespace retort
