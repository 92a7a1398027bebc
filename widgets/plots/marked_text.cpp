#include "plots/marked_text.h"

#include "common/qt_text.h"
#include "support/basics.h"

#include <QPainter>

#include <cmath>

namespace retort {
namespace {

/// Runs that no line break may part. Each word but the first of a line starts with its space.
using Word = std::vector<TextRun>;

std::vector<Word> wordsOf(const std::string& markup) {
    std::vector<Word> words;
    for (const TextRun& run : parseMarkup(markup).runs) {
        for (std::size_t start = 0, end = 0; start < run.text.size(); start = end) {
            end = std::min(run.text.size(),
                           run.script == Script::Normal ? run.text.find(' ', start + 1) : std::string::npos);
            const bool startsWord = run.text == "\n" || (run.script == Script::Normal && run.text[start] == ' ');
            if (words.empty() || startsWord || words.back().back().text == "\n") {
                words.emplace_back();
            }
            words.back().push_back({run.text.substr(start, end - start), run.script});
        }
    }
    return words;
}

} // namespace

QFont fileFont() {
    QFont font("DejaVu Sans");
    font.setPixelSize(11);
    font.setHintingPreference(QFont::PreferNoHinting);
    return font;
}

MarkedText::MarkedText(const std::string& markup, const QFont& font, double width, int mostLines)
    : font_(font), lineHeight_(std::ceil(QFontMetricsF(font).height()) + 1) {
    for (Word& word : wordsOf(markup)) {
        const bool isBreak = word.front().text == "\n";
        double wordWidth = 0;
        for (const TextRun& run : word) {
            wordWidth += widthOf({qs(run.text), run.script});
        }
        if (lineWidths_.empty()) {
            lineWidths_.push_back(0);
        } else if (sizeOf(lineWidths_) < mostLines &&
                   (isBreak || (lineWidths_.back() > 0 && lineWidths_.back() + wordWidth > width))) {
            lineWidths_.push_back(0);
            word.front().text.erase(0, word.front().text.starts_with(' ') || isBreak ? 1 : 0);
        }
        for (const TextRun& run : word) {
            append({qs(run.text).replace('\n', ' '), run.script, sizeOf(lineWidths_) - 1, lineWidths_.back()}, width);
        }
    }
}

QFont MarkedText::fontOf(Script script) const {
    QFont font = font_;
    font.setPixelSize(script == Script::Normal ? font_.pixelSize() : (3 * font_.pixelSize() + 2) / 4);
    return font;
}

double MarkedText::widthOf(const Piece& piece) const {
    return QFontMetricsF(fontOf(piece.script)).horizontalAdvance(piece.text);
}

void MarkedText::append(Piece piece, double room) {
    if (!pieces_.empty() && pieces_.back().line == piece.line) {
        const Piece& last = pieces_.back();
        if (last.script == piece.script) {
            // As one piece, the text can be found and copied in a file.
            piece = {last.text + piece.text, last.script, last.line, last.left};
            pieces_.pop_back();
        } else if (last.script != Script::Normal && piece.script != Script::Normal) {
            piece.left = last.left;
        }
    }
    if (piece.left + widthOf(piece) > room) {
        piece.text = QFontMetricsF(fontOf(piece.script)).elidedText(piece.text, Qt::ElideRight, room - piece.left);
    }
    lineWidths_.back() = std::max(lineWidths_.back(), piece.left + widthOf(piece));
    width_ = std::max(width_, lineWidths_.back());
    pieces_.push_back(std::move(piece));
}

void MarkedText::paint(QPainter& painter, QPointF topLeft, double align) const {
    const QFont before = painter.font();
    const double baseline = (lineHeight_ + QFontMetricsF(font_).capHeight()) / 2;
    for (const Piece& piece : pieces_) {
        const double shift = piece.script == Script::Sub ? 0.22 : -0.36;
        painter.setFont(fontOf(piece.script));
        painter.drawText(topLeft + QPointF(piece.left + align * (width_ - lineWidths_[piece.line]),
                                           piece.line * lineHeight_ + baseline +
                                               (piece.script == Script::Normal ? 0 : shift * font_.pixelSize())),
                         piece.text);
    }
    painter.setFont(before);
}

} // namespace retort
