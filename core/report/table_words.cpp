#include "report/table_words.h"

#include "support/text.h"

#include <algorithm>
#include <map>

namespace retort {
namespace {

const std::map<std::string_view, std::string_view> printedTerms{{"bogdanov_takens", "Bogdanov-Takens"},
                                                                {"chi2", "χ²"},
                                                                {"cohen_coon", "Cohen-Coon"},
                                                                {"ekf", "EKF"},
                                                                {"fisher", "Fisher"},
                                                                {"hopf", "Hopf"},
                                                                {"iae", "IAE"},
                                                                {"kalman", "Kalman"},
                                                                {"kc", "Kc"},
                                                                {"ljung_box", "Ljung-Box"},
                                                                {"luenberger", "Luenberger"},
                                                                {"lyapunov", "Lyapunov"},
                                                                {"mrlr", "MRLR"},
                                                                {"nmpc", "NMPC"},
                                                                {"pcc", "PCC"},
                                                                {"q2", "Q²"},
                                                                {"r2", "R²"},
                                                                {"r2x", "R²X"},
                                                                {"r2y", "R²Y"},
                                                                {"riccati", "Riccati"},
                                                                {"rmse", "RMSE"},
                                                                {"simc", "SIMC"},
                                                                {"spe", "SPE"},
                                                                {"t2", "T²"},
                                                                {"td", "Td"},
                                                                {"ti", "Ti"},
                                                                {"ukf", "UKF"},
                                                                {"vip", "VIP"},
                                                                {"ziegler_nichols", "Ziegler-Nichols"}};

bool holdsKeys(const Column& column) {
    return column.name == "change" || column.name == "method" || column.name == "rule" || column.name == "type";
}

/// The longest name or term with which the key starts, or else its first word.
std::string_view leadingPart(std::string_view key, const UsersNames& own) {
    while (!own.contains(key) && !printedTerms.contains(key) && key.find('_') != std::string_view::npos) {
        key = key.substr(0, key.rfind('_'));
    }
    return key;
}

bool isWordOfKey(std::string_view part) {
    return !part.empty() && part.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789") == std::string_view::npos;
}

} // namespace

std::string keyInWords(const std::string& key, const UsersNames& own) {
    std::vector<std::string> words;
    for (std::size_t start = 0; start <= key.size();) {
        const std::string_view part = leadingPart(std::string_view(key).substr(start), own);
        if (!own.contains(part) && printedTerms.contains(part)) {
            words.emplace_back(printedTerms.at(part));
        } else if (own.contains(part) || isWordOfKey(part)) {
            words.emplace_back(part);
        } else {
            return key;
        }
        start += part.size() + 1;
    }
    return joined(words, " ");
}

Table tableInWords(Table table, const UsersNames& own) {
    table.name = keyInWords(table.name, {});
    for (Column& column : table.columns) {
        auto* texts = std::get_if<Texts>(&column.cells);
        if (texts != nullptr && holdsKeys(column) && !own.contains(column.name)) {
            std::ranges::transform(*texts, texts->begin(),
                                   [&](const std::string& key) { return keyInWords(key, own); });
        }
        column.name = keyInWords(column.name, own);
    }
    return table;
}

} // namespace retort
