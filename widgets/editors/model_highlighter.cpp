#include "editors/model_highlighter.h"

#include "common/qt_text.h"
#include "model/language/lexer.h"
#include "support/basics.h"

namespace retort {
namespace {

QTextCharFormat formatOf(const std::vector<Token>& tokens, int index, const Theme& theme) {
    const Token& token = tokens[index];
    const Token& next = tokens[index + 1];
    const bool startsStatement = (index == 0 || tokens[index - 1].is(":")) &&
                                 (next.kind == TokenKind::Name || (index == 0 && !next.is("'"))) &&
                                 std::ranges::count(statementKeywords(), token.text) > 0;
    QTextCharFormat format;
    if (token.kind == TokenKind::Comment) {
        format.setForeground(theme.faint);
    } else if (token.kind == TokenKind::Number) {
        format.setForeground(theme.vermilion);
    } else if (token.kind == TokenKind::Unit) {
        format.setForeground(theme.green);
    } else if (token.kind != TokenKind::Name) {
        return format;
    } else if (startsStatement || isReservedWord(token.text) ||
               (token.is("in") && (next.is("[") || (index > 0 && tokens[index - 1].kind == TokenKind::Name)))) {
        format.setForeground(theme.blue);
        format.setFontWeight(QFont::Bold);
    } else if (next.is("(")) {
        format.setForeground(theme.purple);
    } else if (next.is("'")) {
        format.setFontWeight(QFont::Bold);
    }
    return format;
}

} // namespace

void ModelHighlighter::setTheme(const Theme& theme) {
    theme_ = theme;
    rehighlight();
}

void ModelHighlighter::highlightBlock(const QString& text) {
    const std::string bytes = text.toStdString();
    const std::vector<Token> tokens = tokenize(bytes);
    // Tokens count bytes and Qt counts UTF-16 units.
    int byte = 0;
    int unit = 0;
    const auto advanceTo = [&](int offset) {
        unit += sizeOf(qs(std::string_view(bytes).substr(byte, offset - byte)));
        byte = offset;
        return unit;
    };
    for (int i = 0; i + 1 < sizeOf(tokens); ++i) {
        const int begin = advanceTo(tokens[i].span.begin);
        setFormat(begin, advanceTo(tokens[i].span.end) - begin, formatOf(tokens, i, theme_));
    }
}

} // namespace retort
