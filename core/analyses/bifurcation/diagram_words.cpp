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

/// The jump in the first shown output, which says more than one grid point or mode does. Empty for a model without
/// fields or modes, and for cycles.
std::string jumpOfShownOutput(const Request& request, int parameter, const Threshold& threshold) {
    const Model& model = *request.model;
    if ((model.equations().grids.empty() && !model.equations().isProjected) || threshold.before.period ||
        std::ranges::any_of(threshold.after, [](const Regime& regime) { return regime.period.has_value(); })) {
        return {};
    }
    const int output = shownOutputs(request).front();
    DiagramOutputs outputs(model, request.setting, parameter);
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

/// The end of the sentence about a threshold that is not catastrophic.
std::string gradualChangeText(const Request& request, const Threshold& threshold) {
    if (threshold.endsOnFold) {
        return "; its period grows without bound until a fold appears on the orbit";
    }
    if (threshold.change == RegimeChange::DiesOut) {
        return ", gently: " + request.model->states()[threshold.indicatorState].name + " falls to zero";
    }
    return threshold.change == RegimeChange::StartsToOscillate
               ? ", gently, with a period of " +
                     amountText(threshold.after.front().period.value_or(0), request.timeUnit, 4)
               : "";
}

/// The end of the sentence about a catastrophic threshold, which says where the process goes.
std::string catastropheText(const Request& request, const Diagram& diagram, int parameter, const Threshold& threshold) {
    const std::string lead = threshold.type == PointType::Homoclinic ? " at a homoclinic orbit, a catastrophic jump: "
                                                                     : ", a catastrophic jump: ";
    if (threshold.after.empty()) {
        return lead + "no stable steady state" + (diagram.hasCycleSearch ? " or cycle" : "") + " was found beyond";
    }
    if (const std::string jump = jumpOfShownOutput(request, parameter, threshold); !jump.empty()) {
        return lead + jump;
    }
    const int index = threshold.indicatorState;
    const State& state = request.model->states()[index];
    const auto regimeText = [&](const Regime& regime) {
        const Range extent = regime.extents[index];
        const double low = std::abs(extent.low) < 1e-14 * request.setting.typicalSize(index) ? 0 : extent.low;
        return regime.period
                   ? "an oscillation between " + briefNumber(low, 4) + " and " + amountText(extent.high, state.unit, 4)
                   : amountText(low, state.unit, 4);
    };
    std::vector<std::string> destinations(threshold.after.size());
    std::ranges::transform(threshold.after, destinations.begin(), regimeText);
    return lead + state.name + " goes from " + regimeText(threshold.before) + " to " + joined(destinations, " or to ");
}

} // namespace

std::string specialPointsText(const Diagram& diagram, const Parameter& parameter) {
    if (diagram.points.empty()) {
        return diagram.branches.empty() ? "" : "No bifurcation was found in this range of " + parameter.name + ".";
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
        const std::string noun(trimmed(keyOf(kind.second) + " " + nounFor(kind.first)));
        clauses.emplace_back(trimmed(joined(
            {values.size() > 1 ? noun + "s" : "a " + noun, "at", parameter.name, "=", listed(texts), parameter.unit},
            " ")));
    }
    clauses.back().insert(0, clauses.size() > 1 ? "and " : "");
    return "The continuation found " + joined(clauses, ", ") + ".";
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

void describeThresholds(Result& result, const Request& request, const Diagram& diagram, FreeParameter parameter,
                        const std::vector<Threshold>& thresholds) {
    using Row = const Threshold&;
    const Parameter& swept = request.model->parameters()[parameter.index];
    const int digits = digitsFor(diagram.points);
    const auto sentenceOf = [&](Row row) {
        return "As " + swept.name + (row.isRising ? " rises past " : " falls past ") +
               amountText(row.parameter, swept.unit, digits) + ", " + wordsFor(row.change).clause +
               (row.isCatastrophic ? catastropheText(request, diagram, parameter.index, row)
                                   : gradualChangeText(request, row)) +
               ".";
    };
    std::ranges::transform(thresholds, std::back_inserter(result.findings), sentenceOf);
    result.tables.push_back(
        {"thresholds",
         {columnOf(swept.name, swept.unit, thresholds, &Threshold::parameter),
          columnOf<Texts>("direction", "", thresholds, [](Row row) { return row.isRising ? "rising" : "falling"; }),
          columnOf<Texts>("change", "", thresholds, [](Row row) { return wordsFor(row.change).key; }),
          columnOf<Flags>("catastrophic", "", thresholds, &Threshold::isCatastrophic),
          columnOf<Texts>("type", "", thresholds, [](Row row) { return keyOf(row.type); }),
          columnOf<Texts>("description", "", thresholds, sentenceOf)}});
    for (const std::string& note : diagram.notes) {
        result.findings.push_back(capitalised(note) + ".");
    }
    if (diagram.truncationCount > 0) {
        result.findings.emplace_back(
            "The search was cut short, so the diagram is not complete; the warnings say where.");
    }
}

} // namespace retort
