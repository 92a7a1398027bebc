#include "analyses/control/pole_text.h"

#include "support/text.h"

namespace retort {
namespace {

/// Returns one pole or a conjugate pair; nothing if the text is not a pole.
Poles parsePole(std::string text) {
    std::erase(text, ' ');
    if (const std::optional<double> real = parseNumber(text)) {
        return {*real};
    }
    if (!text.ends_with('i') && !text.ends_with('j')) {
        return {};
    }
    text.pop_back();
    for (const std::string_view sign : {"±", "+-", "+", "-"}) {
        for (std::size_t at = text.find(sign, 1); at != std::string::npos; at = text.find(sign, at + 1)) {
            const std::string size = text.substr(at + sign.size());
            const std::optional<double> real = parseNumber(text.substr(0, at));
            const std::optional<double> imaginary = size.empty() ? 1 : parseNumber(size);
            if (real && imaginary) {
                const std::complex<double> pole(*real, sign == "-" ? -*imaginary : *imaginary);
                return sign.size() > 1 ? Poles{pole, std::conj(pole)} : Poles{pole};
            }
        }
    }
    return {};
}

} // namespace

Poles polesOf(const Options& options) {
    Poles poles;
    for (const std::string& item : options.find<NameList>("poles").value_or(NameList())) {
        // Several poles may be typed into one item, separated by commas.
        for (std::size_t start = 0; start <= item.size();) {
            const std::size_t end = std::min(item.find(',', start), item.size());
            const std::string text(trimmed(std::string_view(item).substr(start, end - start)));
            const Poles read = parsePole(text);
            if (read.empty() || !(read.front().real() < 0)) {
                throw options.error("poles", read.empty() ? "syntax" : "unstable-pole",
                                    "the pole " + inQuotes(text) +
                                        (read.empty()
                                             ? " is not a number such as -5 or -2+3i"
                                             : " must have a negative real part, or errors would not die out"));
            }
            poles.insert(poles.end(), read.begin(), read.end());
            start = end + 1;
        }
    }
    for (const std::complex<double> pole : poles) {
        if (std::ranges::count(poles, pole) != std::ranges::count(poles, std::conj(pole))) {
            throw options.error("poles", "unpaired-pole",
                                "complex poles come in pairs; write " + briefNumber(pole.real()) + "+-" +
                                    briefNumber(std::abs(pole.imag())) + "i for both");
        }
    }
    return poles;
}

} // namespace retort
