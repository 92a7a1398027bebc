#include "units/spellings.h"

#include "support/text.h"

#include <algorithm>
#include <array>

namespace retort {
namespace {

/// Several spellings with one meaning. Each spelling has a space on both sides.
template <class Meaning>
struct Spelling {
    std::string_view spellings;
    Meaning meaning;
};

using Definition = Spelling<std::string_view>;

// English, Italian, German, French and Spanish.
constexpr auto timeWords =
    std::to_array<Spelling<double>>({{" ns ", 1e-9},
                                     {" us µs usec µsec microsecond microseconds ", 1e-6},
                                     {" ms msec msecs millis millisecond milliseconds ", 1e-3},
                                     {" s sec secs second seconds secondi sek sekunden secondes segundos ", 1},
                                     {" min mins minute minutes minuti minuten minutos ", 60},
                                     {" h hr hrs hour hours ore stunden heures horas ", 3600},
                                     {" d day days giorni tage jours dias días ", 86'400},
                                     {" wk week weeks settimane wochen ", 604'800},
                                     {" yr yrs year years anni jahre ", 31'557'600}});

// The tables have a line for each subject.
// clang-format off
/// Words whose case matters. An empty definition marks a word that is not to be taken for a unit.
constexpr auto exactWords = std::to_array<Definition>({
    {" C oC ", "degC"}, {" F oF ", "degF"},
    {" T mt MT ", "t"}, {" pg ", "pg"},
    {" M ", "mol/L"}, {" mM ", "mmol/L"}, {" µM uM ", "umol/L"}, {" nM ", "nmol/L"}, {" pM ", "pmol/L"},
    {" S ", "siemens"}, {" mS ", "millisiemens"}, {" µS uS ", "microsiemens"},
    {" mPa ", "mPa"}, {" ML Ml ", "ML"}, {" TJ ", "TJ"}, {" P ", "poise"},
    {" pH a at are ton tons ", ""}});

/// Words that are matched in any case. Gauge pressures count from 1 atm. A normal cubic metre is the amount of an ideal
/// gas at 0 °C and 1 atm, and a standard one is that at 15 °C (ISO 13443).
constexpr auto foldedWords = std::to_array<Definition>({
    {" °c degc ", "degC"}, {" °f degf ", "degF"}, {" k °k degk ", "K"}, {" °r degr ", "degR"}, {" ° deg ", "degree"},
    {" bar bara ", "bar"}, {" barg ", "bar @ 1.01325"}, {" mbar mbara ", "mbar"}, {" mbarg ", "mbar @ 1013.25"},
    {" psi psia ", "psi"}, {" psig ", "psi @ 14.695948775513"},
    {" pa ", "Pa"}, {" kpa kpaa ", "kPa"}, {" kpag ", "kPa @ 101.325"}, {" mpa ", "MPa"}, {" mpag ", "MPa @ 0.101325"},
    {" atm ", "atm"}, {" mmhg ", "mmHg"}, {" mmwc mmwg ", "9.80665 Pa"}, {" inwc inwg ", "249.08891 Pa"},
    {" normal_m ", "44.615033 mol"}, {" standard_m ", "42.292543 mol"}, {" nl ", "0.044615033 mol"},
    {" kg kgs ", "kg"}, {" gr ", "g"}, {" mg ", "mg"}, {" mcg ", "ug"}, {" lb lbs lbm ", "lb"},
    {" tph ", "t/h"}, {" tpd ", "t/d"},
    {" mol ", "mol"}, {" mmol ", "mmol"}, {" pmol ", "pmol"},
    {" kmol kgmol kgmole ", "kmol"}, {" lbmol ", "453.59237 mol"},
    {" l lt ltr ", "L"}, {" ml cc ", "mL"}, {" gal ", "gallon"}, {" bbl ", "barrel"}, {" ft ", "ft"},
    {" lpm ", "L/min"}, {" gpm ", "gallon/min"}, {" bpd ", "barrel/d"}, {" cfm ", "ft3/min"},
    {" kj ", "kJ"}, {" kcal ", "kcal"}, {" btu ", "Btu"}, {" mmbtu ", "1e6 Btu"},
    {" kw ", "kW"}, {" wh ", "W h"}, {" kwh ", "kW h"}, {" mwh ", "MW h"},
    {" cp ", "mPa s"}, {" cst ", "mm2/s"},
    {" rpm ", "1/min"}, {" hz ", "1/s"},
    {" pct ", "%"}, {" ppm ", "1e-6"}, {" fraction frac ", "1"}});

/// What words mean in a unit that is all in capitals, such as M3/H.
constexpr auto capitalWords = std::to_array<Definition>({
    {" M ", "m"}, {" MM ", "mm"}, {" CM ", "cm"}, {" DM ", "dm"}, {" G ", "g"}, {" ML ", "mL"}});

/// Applied in this order. Fractions keep their basis, so that a mass fraction is never taken for a mole fraction.
constexpr auto rewritings = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"\u00a0", " "}, {"·", "*"}, {"⋅", "*"}, {"×", "*"}, {"−", "-"},
    {"⁻", "-"}, {"¹", "1"}, {"²", "2"}, {"³", "3"}, {"⁴", "4"},
    {"μ", "µ"}, {"º", "°"}, {"˚", "°"}, {"℃", "°c"}, {"℉", "°f"},
    {"° ", "°"}, {"degrees ", "°"}, {"degree ", "°"}, {"deg. ", "°"}, {"deg ", "°"},
    {"°celsius", "°c"}, {"°fahrenheit", "°f"},
    {" per ", "/"},
    {" (g)", "g"}, {"(g)", "g"}, {" (a)", "a"}, {"(a)", "a"}, {" gauge", "g"},
    {"bar g", "barg"}, {"bar abs", "bar"}, {"bar a", "bar"},
    {"kg/cm2", "kgf/cm2"}, {"mmh2o", "mmwc"}, {"inh2o", "inwc"},
    {"nm3", "normal_m"}, {"nm^3", "normal_m"}, {"sm3", "standard_m"},
    {" %", "%"}, {"% ", "%"}, {".%", "%"}, {"-%", "%"},
    {"wt%", "%wt"}, {"mass%", "%wt"}, {"%w/w", "%wt"}, {"%mass", "%wt"}, {"%wt", "(% kg/kg)"},
    {"mol%", "%mol"}, {"%mol", "(% mol/mol)"},
    {"vol%", "%vol"}, {"%v/v", "%vol"}, {"%vol", "(% L/L)"},
    {"%w/v", "(10 g/L)"}, {"ppmw", "(ppm kg/kg)"}, {"ppmv", "(ppm L/L)"}});
// clang-format on

template <class Meaning, std::size_t Size>
std::optional<Meaning> meaningIn(const std::array<Spelling<Meaning>, Size>& table, std::string_view word) {
    const std::string key = " " + std::string(word) + " ";
    const auto* found = std::ranges::find_if(
        table, [&key](const Spelling<Meaning>& entry) { return entry.spellings.find(key) != std::string_view::npos; });
    return found == table.end() ? std::nullopt : std::optional(found->meaning);
}

} // namespace

std::string withPlainSigns(std::string_view unit) {
    std::string plain = (unit.starts_with("per ") ? " " : "") + std::string(unit);
    std::string lower = inLowerCase(plain);
    for (const auto& [from, to] : rewritings) {
        for (std::size_t at = lower.find(from); at != std::string::npos; at = lower.find(from, at + to.size())) {
            plain.replace(at, from.size(), to);
            lower.replace(at, from.size(), inLowerCase(to));
        }
    }
    return plain;
}

std::optional<double> secondsInWord(std::string_view word) {
    return word.ends_with('S') && meaningIn(exactWords, word) ? std::nullopt : meaningIn(timeWords, inLowerCase(word));
}

std::vector<std::string> timeWordsIn(std::string_view text) {
    std::vector<std::string> words;
    for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
        end = std::min(text.find_first_of(" _-.,:/*()[]", start), text.size());
        if (const std::string_view word = text.substr(start, end - start); !word.empty() && secondsInWord(word)) {
            words.emplace_back(word);
        }
    }
    return words;
}

std::string definitionOf(std::string_view word, bool isAllCapitals) {
    std::optional<std::string_view> known = isAllCapitals ? meaningIn(capitalWords, word) : std::nullopt;
    known = known ? known : meaningIn(exactWords, word);
    known = known ? known : meaningIn(foldedWords, inLowerCase(word));
    if (known) {
        return std::string(*known);
    }
    if (const std::optional<double> seconds = secondsInWord(word)) {
        return exactNumber(*seconds) + " s";
    }
    // Short words with the prefixes from tera up and from pico down are tags and abbreviations: PV, TC, am.
    const bool hasRarePrefix = word.size() >= 2 && word.size() <= 3 && word.find_first_of("TPEZYpfazy") == 0;
    return hasRarePrefix && word != "ppb" ? "" : std::string(word);
}

bool countsRevolutions(std::string_view word) {
    return inLowerCase(word) == "rpm" || inLowerCase(word) == "hz";
}

} // namespace retort
