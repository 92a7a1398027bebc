#include "import/cells/number_text.h"

#include "import/cells/cell_text.h"
#include "support/text.h"
#include "units/units.h"

#include <array>

namespace retort::importing {
namespace {

constexpr std::size_t longestNumber = 400;
constexpr int exactDigits = 15;
constexpr std::array<double, exactDigits + 1> powersOfTen{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                          1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

/// Reads a sign, digits and at most one mark, as nearly every cell has. Up to 15 digits, the digits and the power of
/// ten are both exact, so their quotient is the correctly rounded value.
bool readPlain(std::string_view text, WrittenNumber& number) {
    const bool isNegative = text.front() == '-';
    const std::string_view body = text.substr(isNegative ? 1 : 0);
    const int length = sizeOf(body);
    std::uint64_t digits = 0;
    int markAt = -1;
    int others = 0;
    // This loop has no branch, since one would be mispredicted at the mark of nearly every number.
    for (int i = 0; i < length; ++i) {
        const unsigned digit = static_cast<unsigned char>(body[i]) - unsigned{'0'};
        const int isOther = digit > 9 ? 1 : 0;
        digits += (9 * digits + digit) * (1 - isOther);
        markAt += (i - markAt) * isOther;
        others += isOther;
    }
    const bool isMarked =
        others == 1 && markAt > 0 && markAt + 1 < length && (body[markAt] == '.' || body[markAt] == ',');
    if (length == 0 || (others > 0 && !isMarked)) {
        return false;
    }
    const int decimals = markAt < 0 ? 0 : length - markAt - 1;
    const double whole = (isNegative ? -1.0 : 1.0) * static_cast<double>(digits);
    if (markAt < 0 && length <= exactDigits) {
        number = {whole, whole};
        return true;
    }
    const bool isPoint = markAt >= 0 && body[markAt] == '.';
    if (length > exactDigits + (markAt < 0 ? 0 : 1)) {
        number.withPoint = isPoint ? parseNumber(text).value_or(notANumber) : notANumber;
        return isPoint;
    }
    const double fraction = whole / powersOfTen[decimals];
    const double grouped = decimals == 3 && markAt <= 3 && body.front() != '0' ? whole : notANumber;
    number = isPoint ? WrittenNumber{fraction, grouped} : WrittenNumber{grouped, fraction};
    return true;
}

/// Replaces typographic signs by ASCII ones.
std::string inAscii(std::string_view text) {
    std::string plain = folded(text);
    for (const auto& [from, to] : {std::pair<std::string_view, const char*>{"−", "-"}, {"–", "-"}, {"’", "'"}}) {
        for (std::size_t at = plain.find(from); at != std::string::npos; at = plain.find(from)) {
            plain.replace(at, from.size(), to);
        }
    }
    return plain;
}

/// Whether the digits are in groups of three, separated by one kind of thousands mark.
bool isGrouped(std::string_view whole, char decimalMark) {
    const std::size_t first = whole.find_first_not_of("0123456789");
    const char mark = whole[first];
    if (first < 1 || first > 3 || whole.front() == '0' || (whole.size() - first) % 4 != 0 || mark == decimalMark ||
        std::string_view(".,' ").find(mark) == std::string_view::npos) {
        return false;
    }
    for (std::size_t i = first; i < whole.size(); ++i) {
        if ((i - first) % 4 == 0 ? whole[i] != mark : !isDigit(whole[i])) {
            return false;
        }
    }
    return true;
}

double valueWith(std::string_view text, char mark) {
    const std::size_t start = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
    const std::size_t exponentAt = std::min(text.find_first_of("eEdD"), text.size());
    const std::size_t markAt = std::min(text.find(mark), exponentAt);
    const std::string_view whole = text.substr(start, markAt - start);
    const std::string_view fraction = text.substr(markAt, exponentAt - markAt);
    const std::string_view exponent = text.substr(exponentAt);
    if (!std::ranges::all_of(whole, isDigit) && !(exponent.empty() && isGrouped(whole, mark))) {
        return notANumber;
    }
    // "12D3" is a label and "12," the end of a phrase.
    const bool isFortran = exponent.starts_with('d') || exponent.starts_with('D');
    if (fraction == "," || (isFortran && fraction.empty())) {
        return notANumber;
    }
    std::string plain(text.substr(0, start));
    std::ranges::copy_if(whole, std::back_inserter(plain), isDigit);
    if (!fraction.empty()) {
        plain.append(".").append(fraction.substr(1));
    }
    if (!exponent.empty()) {
        plain.append("e").append(exponent.substr(1));
    }
    return parseNumber(plain).value_or(notANumber);
}

WrittenNumber readFormatted(std::string_view text) {
    const bool isPercent = text.ends_with('%');
    if (isPercent) {
        text = stripped(text.substr(0, text.size() - 1));
    }
    if (const std::optional<double> value =
            text.find_first_of("eE") == std::string_view::npos ? std::nullopt : parseNumber(text)) {
        return {*value, text.find('.') == std::string_view::npos ? *value : notANumber, isPercent};
    }
    return {valueWith(text, '.'), valueWith(text, ','), isPercent};
}

/// Ledgers put a negative in brackets or its sign last, and exports guard its sign from spreadsheets by an apostrophe.
WrittenNumber readSigned(std::string_view text) {
    text.remove_prefix(text.starts_with('\'') ? 1 : 0);
    const bool isEnclosed = text.starts_with('(') && text.ends_with(')');
    const std::string_view size = text.substr(isEnclosed ? 1 : 0, text.size() - (isEnclosed ? 2 : 1));
    const bool isNegated = (isEnclosed || text.ends_with('-')) && !size.empty() && isDigit(size.front());
    const WrittenNumber number = readFormatted(isNegated ? size : text);
    return isNegated ? WrittenNumber{-number.withPoint, -number.withComma, number.isPercent} : number;
}

} // namespace

WrittenNumber readNumber(std::string_view text) {
    WrittenNumber number;
    if (text.empty() || text.size() > longestNumber || readPlain(text, number) ||
        (isAscii(text.front()) && isLetter(text.front()))) {
        return number;
    }
    return std::ranges::all_of(text, isAscii) ? readSigned(text) : readSigned(inAscii(text));
}

std::optional<WrittenMeasure> readMeasure(std::string_view text) {
    std::size_t end = text.find_first_not_of("0123456789+-.,' ", text.starts_with("−") ? 3 : 0);
    if (end != std::string_view::npos && end > 0 && (text[end] == 'e' || text[end] == 'E')) {
        end = text.find_first_not_of("0123456789+-", end + 1);
    }
    if (end == std::string_view::npos || end == 0) {
        return std::nullopt;
    }
    const std::string_view digits = text.substr(0, end);
    const WrittenMeasure measure{readNumber(stripped(digits)), stripped(text.substr(end))};
    // "1A", "2b" and "3-A" are labels.
    const bool isLabel = digits.ends_with('-') || (measure.unit.size() == 1 && std::ranges::all_of(digits, isDigit) &&
                                                   measure.unit.find_first_of("Ksh") == std::string_view::npos);
    return measure.number.isNumber() && !isLabel && isKnownUnit(measure.unit) ? std::optional(measure) : std::nullopt;
}

} // namespace retort::importing
