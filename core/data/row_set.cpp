#include "data/row_set.h"

#include "support/text.h"

#include <charconv>

namespace retort {
namespace {

constexpr std::string_view lengthWord = " of ";

std::optional<int> takeRow(std::string_view& text) {
    text = trimmed(text);
    int row = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), row);
    if (error != std::errc() || row < 1) {
        return std::nullopt;
    }
    text = trimmed(text.substr(end - text.data()));
    return row;
}

bool takeSign(std::string_view& text, std::initializer_list<std::string_view> signs) {
    const auto* found = std::ranges::find_if(signs, [text](std::string_view sign) { return text.starts_with(sign); });
    if (found != signs.end()) {
        text.remove_prefix(found->size());
    }
    return found != signs.end();
}

} // namespace

RowSet::RowSet(const Flags& isMember) : tableLength_(sizeOf(isMember)) {
    for (int row = 0; row < sizeOf(isMember); ++row) {
        if (isMember[row] && row > 0 && isMember[row - 1]) {
            ++runs_.back().second;
        } else if (isMember[row]) {
            runs_.emplace_back(row, row + 1);
        }
    }
}

std::optional<RowSet> RowSet::parse(std::string_view text) {
    RowSet set;
    if (const std::size_t ending = text.rfind(lengthWord); ending != std::string_view::npos) {
        std::string_view length = text.substr(ending + lengthWord.size());
        set.tableLength_ = takeRow(length);
        if (!set.tableLength_ || !length.empty()) {
            return std::nullopt;
        }
        text = text.substr(0, ending);
    }
    std::vector<std::pair<int, int>> written;
    while (!trimmed(text).empty()) {
        const std::optional<int> first = takeRow(text);
        const std::optional<int> last = takeSign(text, {"-", "–", ".."}) ? takeRow(text) : first;
        if (!first || !last || *last < *first) {
            return std::nullopt;
        }
        written.emplace_back(*first - 1, *last);
        takeSign(text, {",", ";"});
    }
    std::ranges::sort(written);
    for (const auto& [first, end] : written) {
        if (!set.isEmpty() && first <= set.end()) {
            set.runs_.back().second = std::max(set.end(), end);
        } else {
            set.runs_.emplace_back(first, end);
        }
    }
    return set;
}

std::string RowSet::text() const {
    std::string text;
    for (const auto& [first, end] : runs_) {
        text += (text.empty() ? "" : ", ") + std::to_string(first + 1);
        text += end > first + 1 ? "-" + std::to_string(end) : "";
    }
    return text;
}

std::string RowSet::textWithLength() const {
    return isEmpty() || !tableLength_ ? text() : text() + std::string(lengthWord) + std::to_string(*tableLength_);
}

Flags RowSet::flags(int rowCount) const {
    Flags isMember(rowCount);
    for (const auto& [first, end] : runs_) {
        std::fill(isMember.begin() + std::min(first, rowCount), isMember.begin() + std::min(end, rowCount), true);
    }
    return isMember;
}

void merge(Flags& flags, const Flags& more) {
    std::transform(flags.begin(), flags.end(), more.begin(), flags.begin(), std::logical_or());
}

int countOf(const Flags& flags) {
    return static_cast<int>(std::ranges::count(flags, true));
}

std::vector<int> positionsOf(const Flags& flags) {
    std::vector<int> positions;
    for (int i = 0; i < sizeOf(flags); ++i) {
        if (flags[i]) {
            positions.push_back(i);
        }
    }
    return positions;
}

} // namespace retort
