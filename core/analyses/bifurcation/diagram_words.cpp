#include "analyses/bifurcation/diagram_words.h"

#include "analyses/api/amount_text.h"
#include "analyses/api/shared_parts.h"
#include "analyses/bifurcation/diagram_figure.h"
#include "support/text.h"

#include <set>

namespace retort {
namespace {

/// The fewest digits, five at least, that tell apart all points of one type that differ by more than rounding.
int digitsFor(const std::vector<SpecialPoint>& points) {
    const auto distinct = [&points](int digits) {
        std::set<std::string> texts;
        for (const SpecialPoint& point : points) {
            texts.insert(keyOf(point.type) + briefNumber(point.parameter, digits));
        }
        return texts.size();
    };
    int digits = 5;
    while (distinct(digits) < distinct(7)) {
        ++digits;
    }
    return digits;
}

struct ChangeWords {
    const char* key;
    const char* clause;
};

const ChangeWords& wordsFor(RegimeChange change) {
    // In the order of RegimeChange.
    static constexpr auto words = std::to_array<ChangeWords>({
        {"ignites", "the process ignites"},
        {"dies_out", "the process dies out"},
        {"jumps", "the steady state is lost"},
        {"starts_to_oscillate", "the process starts to oscillate"},
        {"stops_oscillating", "the oscillation stops"},
        {"oscillation_jumps", "the oscillation changes abruptly"},
        {"changes_branch", "the process passes smoothly to another branch"},
        {"doubles_period", "the period of the oscillation doubles"},
        {"gains_frequency", "the oscillation loses its stability to a second frequency"},
    });
    return words.at(static_cast<int>(change));
}

/// A point of a field, or a mode, tells less than what is drawn. Empty for other models, and for cycles.
std::string jumpOfShownOutput(const Request& request, const Parameter& parameter, const Threshold& threshold) {
    const Model& model = *request.model;
    if ((model.equations().grids.empty() && !model.equations().isProjected) || threshold.before.period ||
        std::ranges::any_of(threshold.after, [](const Regime& regime) { return regime.period.has_value(); })) {
        return {};
    }
    const int output = shownOutputs(request).front();
    DiagramOutputs outputs(model, request.setting, indexOfName(model.parameters(), parameter.name));
    const auto valueText = [&](const Regime& regime) {
        std::vector<double> states(regime.extents.size());
        std::ranges::transform(regime.extents, states.begin(), &Range::low);
        return amountText(outputs.at(threshold.parameter, states)[output], model.outputs()[output].unit, 3);
    };
    std::vector<std::string> destinations(threshold.after.size());
    std::ranges::transform(threshold.after, destinations.begin(), valueText);
    return model.outputs()[output].name + " goes from " + valueText(threshold.before) + " to about " +
           (destinations.size() > 3 ? "one of " + listed(destinations) : joined(destinations, " or "));
}

} // namespace

std::string specialPointsText(const Diagram& diagram, const Parameter& parameter) {
    if (diagram.points.empty()) {
        return diagram.branches.empty() ? "" : "No bifurcation in this range of " + parameter.name + ".";
    }
    std::map<std::pair<PointType, Criticality>, std::vector<double>> groups;
    for (const SpecialPoint& point : diagram.points) {
        groups[{point.type, point.criticality}].push_back(point.parameter);
    }
    const int digits = digitsFor(diagram.points);
    std::vector<std::string> clauses;
    for (auto& [kind, values] : groups) {
        std::ranges::sort(values);
        std::vector<std::string> texts;
        std::ranges::transform(values, std::back_inserter(texts),
                               [=](double value) { return briefNumber(value, digits); });
        texts.erase(std::unique(texts.begin(), texts.end()), texts.end());
        clauses.emplace_back(trimmed(joined({keyOf(kind.second), nounFor(kind.first) + (values.size() > 1 ? "s" : ""),
                                             "at", parameter.name, "=", listed(texts), parameter.unit},
                                            " ")));
    }
    return capitalised(joined(clauses, "; ")) + ".";
}

std::string diagramConclusion(const Model& model, const Diagram& diagram, const Parameter& parameter) {
    constexpr int mostSentences = 4;
    std::vector<std::string> sentences{specialPointsText(diagram, parameter)};
    const auto tell = [&sentences](std::string sentence) {
        if (sizeOf(sentences) < mostSentences && std::ranges::count(sentences, sentence) == 0) {
            sentences.push_back(std::move(sentence));
        }
    };
    for (const Branch& branch : diagram.branches) {
        for (const Asymptote& limit : branch.asymptotes) {
            tell("As " + parameter.name + (limit.isRising ? " rises to " : " falls to ") +
                 amountText(limit.parameter, parameter.unit, 5) + ", the steady value of " +
                 model.outputs()[limit.output].name + (limit.isPositive ? " grows" : " falls") + " without bound.");
        }
        const double first = branch.points.empty() ? notANumber : branch.points.front().parameter;
        if (branch.points.size() > 2 && std::ranges::all_of(branch.points, [first](const SteadyPoint& point) {
                return point.spectrum.isMarginal() && std::abs(point.parameter - first) <= 1e-9 * std::abs(first);
            })) {
            tell("At " + quantityText(parameter.name, first, parameter.unit, 5) +
                 " the steady states fill a line and are neutral: the process stays wherever it is on that line.");
        }
    }
    return joined(sentences, " ");
}

ThresholdWords::ThresholdWords(const Request& request, const Diagram& diagram, const Parameter& parameter)
    : request_(request), diagram_(diagram), parameter_(parameter), digits_(digitsFor(diagram.points)) {}

std::string ThresholdWords::regimeText(const Regime& regime, int state) const {
    const Range extent = regime.extents[state];
    const std::string& unit = request_.model->states()[state].unit;
    const double value = std::abs(extent.low) < 1e-14 * request_.setting.typicalSize(state) ? 0 : extent.low;
    return regime.period
               ? "an oscillation between " + briefNumber(value, 4) + " and " + amountText(extent.high, unit, 4)
               : amountText(value, unit, 4);
}

std::string ThresholdWords::consequence(const Threshold& threshold) const {
    if (threshold.endsOnFold) {
        return "; its period grows without bound until a fold appears on the orbit";
    }
    if (!threshold.isCatastrophic && threshold.change == RegimeChange::DiesOut) {
        return ", gently: " + request_.model->states()[threshold.witness].name + " falls to zero";
    }
    if (!threshold.isCatastrophic) {
        const bool isOnset = threshold.change == RegimeChange::StartsToOscillate;
        return isOnset ? ", gently, with a period of " +
                             amountText(threshold.after.front().period.value_or(0), request_.timeUnit, 4)
                       : "";
    }
    const std::string lead = threshold.type == PointType::Homoclinic ? " at a homoclinic orbit, a catastrophic jump: "
                                                                     : ", a catastrophic jump: ";
    if (threshold.after.empty()) {
        return lead + (diagram_.hasCycleSearch ? "no stable steady state or cycle" : "no stable steady state") +
               " was found beyond";
    }
    if (const std::string jump = jumpOfShownOutput(request_, parameter_, threshold); !jump.empty()) {
        return lead + jump;
    }
    std::vector<std::string> destinations;
    destinations.reserve(threshold.after.size());
    for (const Regime& regime : threshold.after) {
        destinations.push_back(regimeText(regime, threshold.witness));
    }
    return lead + request_.model->states()[threshold.witness].name + " goes from " +
           regimeText(threshold.before, threshold.witness) + " to " + joined(destinations, " or to ");
}

std::string ThresholdWords::sentence(const Threshold& threshold) const {
    return "As " + parameter_.name + (threshold.isRising ? " rises past " : " falls past ") +
           amountText(threshold.parameter, parameter_.unit, digits_) + ", " + wordsFor(threshold.change).clause +
           consequence(threshold) + ".";
}

std::vector<std::string> ThresholdWords::sentences(const std::vector<Threshold>& thresholds) const {
    std::vector<std::string> all(thresholds.size());
    std::ranges::transform(thresholds, all.begin(), [this](const Threshold& threshold) { return sentence(threshold); });
    for (const std::string& note : diagram_.notes) {
        all.push_back(capitalised(note) + ".");
    }
    if (diagram_.cutCount > 0) {
        all.emplace_back("The search was cut short, so the diagram is not complete; the warnings say where.");
    }
    return all;
}

Table ThresholdWords::table(const std::vector<Threshold>& thresholds) const {
    using Row = const Threshold&;
    return {"thresholds",
            {columnOf(parameter_.name, parameter_.unit, thresholds, &Threshold::parameter),
             columnOf<Texts>("direction", "", thresholds, [](Row row) { return row.isRising ? "rising" : "falling"; }),
             columnOf<Texts>("change", "", thresholds, [](Row row) { return wordsFor(row.change).key; }),
             columnOf<Flags>("catastrophic", "", thresholds, &Threshold::isCatastrophic),
             columnOf<Texts>("type", "", thresholds, [](Row row) { return keyOf(row.type); }),
             columnOf<Texts>("description", "", thresholds, [this](Row row) { return sentence(row); })}};
}

} // namespace retort
