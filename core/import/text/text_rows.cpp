#include "import/text/text_rows.h"

#include "import/cells/cell_text.h"
#include "import/cells/date_text.h"
#include "import/limits.h"
#include "support/text.h"

#include <ranges>
#include <utility>

namespace retort::importing {
namespace {

constexpr long blockBytes = 1 << 17;

bool endsLine(char byte) {
    return byte == '\n' || byte == '\r';
}

bool isSpace(char byte) {
    return byte == ' ' || byte == '\t';
}

bool isVisible(char byte) {
    return byte > ' ' && isAscii(byte);
}

int lineEndsIn(std::string_view text) {
    int count = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        count += endsLine(text[i]) && !text.substr(i).starts_with("\r\n") ? 1 : 0;
    }
    return count;
}

/// Makes one cell of a date and the time of day after it, or of a time of day and its AM or PM.
void joinDates(std::vector<Cell>& cells, bool joinsClocks) {
    std::size_t kept = 0;
    for (const Cell& cell : cells) {
        if (kept > 0 && (joinsClocks || cell.text.ends_with('M'))) {
            const std::string_view both(cells[kept - 1].text.begin(), cell.text.end());
            if ((joinsClocks && contentOf(cell.text) != Content::Number && readDate(both)) || readClock(both)) {
                cells[kept - 1].text = both;
                continue;
            }
        }
        cells[kept++] = cell;
    }
    cells.resize(kept);
}

} // namespace

char signOf(Separator separator) {
    return std::string_view(",;\t |")[static_cast<int>(separator)];
}

void TextRows::start(int lastRow) {
    text_ = std::make_shared<std::string>(source_->start(blockBytes));
    position_ = 0;
    passed_ = 0;
    line_ = 1;
    lastRow_ = lastRow;
}

double TextRows::progress() const {
    const double shareSplit =
        static_cast<double>(passed_ + position_) / static_cast<double>(passed_ + text_->size() + 1);
    return shareSplit * source_->shareRead();
}

void TextRows::fail(MessageKind kind, const std::string& message) const {
    throw InputError({source_->path(), line_}, kind, message);
}

void TextRows::readBlock() {
    const long held = std::ssize(*text_) - static_cast<long>(position_);
    if (held > mostRowBytes) {
        fail("size-limit", "this row is longer than the limit of " + counted(mostRowBytes, "byte"));
    }
    // A long row is split anew after each block, so the blocks grow with it.
    text_ = std::make_shared<std::string>(text_->substr(position_) + source_->next(std::max(blockBytes, held / 2)));
    passed_ += std::exchange(position_, 0);
}

bool TextRows::next(Row& row) {
    while (line_ <= lastRow_ && (position_ < text_->size() || !source_->isExhausted())) {
        const char* stop = splitRow(row);
        // A CR at the end of a block may be half of a CRLF.
        if (stop == nullptr || (end() - stop < 2 && !source_->isExhausted())) {
            readBlock();
            continue;
        }
        row.storage = text_;
        row.number = line_++;
        row.isUnfinished = stop == end();
        row.hidesRows = false;
        position_ = stop - text_->data();
        if (!row.isUnfinished) {
            position_ += stop[0] == '\r' && stop[1] == '\n' ? 2 : 1;
        }
        finishQuoted(row);
        if (isSpaced() && std::ranges::none_of(row.cells, &Cell::isQuoted)) {
            joinDates(row.cells, dialect_.gap == Gap::NotWithinDates);
        }
        return true;
    }
    return false;
}

const char* TextRows::afterPadding(const char* at) const {
    while (isSpace(*at) && (isSpaced() || *at != sign_)) {
        ++at;
    }
    return at;
}

const char* TextRows::splitRow(Row& row) {
    row.cells.clear();
    const char* at = text_->data() + position_;
    while (true) {
        at = afterPadding(at);
        if (isSpaced() && (at == end() || endsLine(*at))) {
            return at;
        }
        at = takeCell(at, row);
        if (std::ssize(row.cells) > mostColumns) {
            fail("size-limit", "this row has more than the limit of " + counted(mostColumns, "column"));
        }
        if (at == nullptr || at == end() || endsLine(*at)) {
            return at;
        }
        at += isSpaced() ? 0 : 1;
    }
}

const char* TextRows::endOfPlain(const char* at) const {
    const char* const last = end();
    if (!isSpaced()) {
        const char sign = sign_;
        while (at != last && *at != sign && !endsLine(*at)) {
            ++at;
        }
        return at;
    }
    // The mark of a comment belongs to its first word, so that "# t x" names two columns.
    if (at[0] == '#' && at[1] == ' ' && at == text_->data() + position_) {
        at = afterPadding(at + 1);
    }
    const bool needsTwo = dialect_.gap == Gap::TwoOrMore;
    while (at != last && !endsLine(*at) && !(isSpace(*at) && (!needsTwo || *at == '\t' || isSpace(at[1])))) {
        ++at;
    }
    return at;
}

const char* TextRows::takeCell(const char* at, Row& row) {
    // Spreadsheets keep leading zeros by writing ="001".
    if (at[0] == '"' || (at[0] == '=' && at[1] == '"')) {
        const char* opening = at[0] == '"' ? at : at + 1;
        if (const char* after = takeQuoted(opening, row); after != opening) {
            return after;
        }
    }
    const char* stop = endOfPlain(at);
    if (stop - at > mostCellBytes) {
        fail("size-limit",
             "a cell is longer than the limit of " + counted(mostCellBytes, "byte") + "; check the separator");
    }
    const std::string_view text(at, stop);
    row.cells.emplace_back().text = text.empty() || (isVisible(*at) && isVisible(text.back())) ? text : stripped(text);
    return stop;
}

/// Returns `opening` if the quote is part of a plain cell, as in `"A" line`.
const char* TextRows::takeQuoted(const char* opening, Row& row) {
    const char* closing = std::find(opening + 1, end(), '"');
    long doubled = 0;
    for (; closing != end() && closing[1] == '"'; ++doubled) {
        closing = std::find(closing + 2, end(), '"');
    }
    if (closing - opening - 1 - doubled > mostCellBytes) {
        fail("size-limit", "a quote opens in this row and does not close within the limit of " +
                               counted(mostCellBytes, "byte") + " for a cell");
    }
    if (closing == end()) {
        if (!source_->isExhausted()) {
            return nullptr;
        }
        fail("unclosed-quote",
             "a quote opens in this row and never closes, so the file may be cut short; to read the rows before it, "
             "set last_row = " +
                 std::to_string(line_ - 1));
    }
    const char* after = afterPadding(closing + 1);
    if (after != end() && !endsLine(*after) && (isSpaced() ? after == closing + 1 : *after != sign_)) {
        return opening;
    }
    row.cells.push_back({.text = {opening + 1, closing}, .isQuoted = true});
    return after;
}

/// Replaces doubled quotes by single ones in place, which must wait until the row is known to be complete.
void TextRows::finishQuoted(Row& row) {
    for (Cell& cell : row.cells | std::views::filter(&Cell::isQuoted)) {
        std::string_view& text = cell.text;
        const int lineEnds = lineEndsIn(text);
        line_ += lineEnds;
        if (lineEnds > 0 && row.cells.size() > 1) {
            row.hidesRows |= std::ranges::count(text, sign_) >= lineEnds * (sizeOf(row.cells) - 1);
        }
        char* const first = text_->data() + (text.data() - text_->data());
        char* out = first;
        for (std::size_t i = 0; i < text.size(); ++i) {
            *out++ = text[i];
            i += out[-1] == '"' ? 1 : 0;
        }
        text = stripped({first, out});
    }
}

} // namespace retort::importing
