#include "import/rows.h"

#include "import/date_text.h"
#include "import/number_text.h"
#include "import/vocabulary.h"

namespace retort::importing {
namespace {

bool isFilled(const Cell& cell) {
    return !cell.text.empty();
}

} // namespace

int Row::filledCount() const {
    return static_cast<int>(std::ranges::count_if(cells, isFilled));
}

int Row::start() const {
    return static_cast<int>(std::ranges::find_if(cells, isFilled) - cells.begin());
}

int Row::extent() const {
    return static_cast<int>(cells.rend() - std::find_if(cells.rbegin(), cells.rend(), isFilled));
}

Content contentOf(std::string_view text) {
    if (text.empty()) {
        return Content::Empty;
    }
    if (readNumber(text).isNumber()) {
        return Content::Number;
    }
    if (readDate(text)) {
        return Content::Date;
    }
    if (readClock(text)) {
        return Content::Clock;
    }
    return isStatus(text) ? Content::Status : Content::Word;
}

} // namespace retort::importing
