#include "units/unit_text.h"

#include "support/text.h"
#include "units/spellings.h"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace retort {
namespace {

bool isUnitDigit(char byte) {
    return byte >= '0' && byte <= '9';
}

/// Bytes beyond ASCII are those of °, µ and Ω.
bool isUnitLetter(char byte) {
    return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '%' || byte == '_' ||
           static_cast<unsigned char>(byte) >= 0x80;
}

/// A recursive-descent parser. The limit on a unit's length bounds its depth.
class UnitParser {
public:
    explicit UnitParser(std::string_view text) : rest_(text) {}

    std::optional<UnitProduct> whole() {
        const UnitProduct product = quotient();
        return isValid_ && rest_.empty() && std::isnormal(product.scale) ? std::optional(product) : std::nullopt;
    }

private:
    bool take(std::string_view sign) {
        const bool isThere = rest_.starts_with(sign);
        rest_.remove_prefix(isThere ? sign.size() : 0);
        return isThere;
    }

    bool isAtDigit(std::size_t ahead = 0) const { return ahead < rest_.size() && isUnitDigit(rest_[ahead]); }

    static void multiply(UnitProduct& product, const UnitProduct& other, int power) {
        product.scale *= std::pow(other.scale, power);
        for (UnitFactor factor : other.factors) {
            factor.power *= power;
            product.factors.push_back(std::move(factor));
        }
    }

    UnitProduct quotient() {
        UnitProduct result = product();
        while (take("/")) {
            const std::size_t length = rest_.size();
            multiply(result, product(), -1);
            isValid_ = isValid_ && rest_.size() < length;
        }
        return result;
    }

    UnitProduct product() {
        UnitProduct result;
        while (isValid_) {
            const std::size_t gap = std::min(rest_.find_first_not_of(" *.-"), rest_.size());
            const bool followsUnit = rest_.substr(0, gap) == " " && !result.factors.empty();
            rest_.remove_prefix(gap);
            if (rest_.empty() || rest_.front() == '/' || rest_.front() == ')') {
                break;
            }
            const bool isNumber = isAtDigit();
            const UnitProduct base = term(followsUnit);
            multiply(result, base, exponent(isNumber));
        }
        return result;
    }

    UnitProduct term(bool followsUnit) {
        UnitProduct result;
        if (take("(")) {
            result = quotient();
            isValid_ = isValid_ && take(")");
        } else if (isAtDigit()) {
            const auto [end, fault] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), result.scale);
            rest_.remove_prefix(end - rest_.data());
            isValid_ = isValid_ && fault == std::errc();
        } else {
            const std::string word(rest_.begin(), std::ranges::find_if_not(rest_, isUnitLetter));
            rest_.remove_prefix(word.size());
            isValid_ = isValid_ && !word.empty();
            result.factors.push_back({word, 1, followsUnit});
        }
        return result;
    }

    /// Reads the power after a term. After a word it needs no ^, as in m3 and h-1.
    int exponent(bool needsSign) {
        const bool isMarked = take("^") || take("**");
        if (!isMarked && (needsSign || !isAtDigit(rest_.starts_with('-') ? 1 : 0))) {
            return 1;
        }
        const bool isEnclosed = take("(");
        const int sign = take("-") ? -1 : 1;
        // Several digits make a tag name, as in T101. Fractional powers do not occur in the units of data.
        if (!isAtDigit() || (isAtDigit(1) && !needsSign) || (rest_.substr(1).starts_with('.') && isAtDigit(2))) {
            isValid_ = false;
            return 1;
        }
        int power = 0;
        for (int digits = 0; digits < 2 && isAtDigit(); ++digits, rest_.remove_prefix(1)) {
            power = 10 * power + (rest_.front() - '0');
        }
        // Nested powers could otherwise overflow.
        powers_ *= std::max(power, 1);
        isValid_ = (!isEnclosed || take(")")) && isValid_ && powers_ < 10'000;
        return isValid_ ? sign * power : 1;
    }

    std::string_view rest_;
    int powers_ = 1;
    bool isValid_ = true;
};

} // namespace

std::optional<UnitProduct> parseUnit(std::string_view text) {
    if (trimmed(text).empty() || text.size() > longestUnit) {
        return std::nullopt;
    }
    return UnitParser(withPlainSigns(trimmed(text))).whole();
}

} // namespace retort
