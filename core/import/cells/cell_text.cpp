#include "import/cells/cell_text.h"

#include "support/text.h"

#include <QString>

#include <algorithm>
#include <array>

namespace retort::importing {
namespace {

constexpr std::array<std::string_view, 6> wideBlanks{"\u00A0", "\u202F", "\u2009", "\u200B", "\u3000", "\uFEFF"};

/// The length of the blank with which the text starts or ends, or 0.
std::size_t blankBytes(std::string_view text, bool isAtEnd) {
    if (text.empty()) {
        return 0;
    }
    if (const char byte = isAtEnd ? text.back() : text.front(); isAscii(byte)) {
        return byte <= ' ' ? 1 : 0;
    }
    const auto* blank = std::ranges::find_if(
        wideBlanks, [&](std::string_view wide) { return isAtEnd ? text.ends_with(wide) : text.starts_with(wide); });
    return blank == wideBlanks.end() ? 0 : blank->size();
}

bool isCapital(char byte) {
    return byte >= 'A' && byte <= 'Z';
}

} // namespace

std::string_view stripped(std::string_view text) {
    while (const std::size_t bytes = blankBytes(text, false)) {
        text.remove_prefix(bytes);
    }
    while (const std::size_t bytes = blankBytes(text, true)) {
        text.remove_suffix(bytes);
    }
    return text;
}

std::string tidied(std::string_view text) {
    if (std::ranges::all_of(text, isAscii)) {
        return std::string(text);
    }
    return QString::fromUtf8(QByteArrayView(text))
        .normalized(QString::NormalizationForm_C)
        .replace(u'\u00A0', u' ')
        .replace(u'\u202F', u' ')
        .toStdString();
}

std::string tidiedName(std::string_view text) {
    std::string name;
    for (const char byte : tidied(text)) {
        if (!isControl(byte)) {
            name += byte;
        } else if (!name.ends_with(' ')) {
            name += ' ';
        }
    }
    return name;
}

std::string folded(std::string_view text) {
    text = stripped(text);
    std::string key =
        std::ranges::all_of(text, isAscii)
            ? inLowerCase(text)
            : QString::fromUtf8(QByteArrayView(text)).normalized(QString::NormalizationForm_KC).toLower().toStdString();
    if (key.size() > 1 && (key.back() == '.' || key.back() == ':')) {
        key.pop_back();
    }
    return key;
}

std::vector<std::string> wordsOf(std::string_view text) {
    const std::string plain = tidied(text);
    std::vector<std::string> words;
    std::size_t start = 0;
    for (std::size_t i = 0; i <= plain.size(); ++i) {
        const bool isGap = !isLetter(plain[i]);
        if (isGap || (i > start && isCapital(plain[i]) && plain[i - 1] >= 'a' && plain[i - 1] <= 'z')) {
            if (i > start) {
                words.push_back(folded(std::string_view(plain).substr(start, i - start)));
            }
            start = isGap ? i + 1 : i;
        }
    }
    return words;
}

} // namespace retort::importing
