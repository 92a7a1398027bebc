#include "analyses/diagram_words.h"

#include "support/text.h"

#include <set>

namespace retort {
namespace {

/// The fewest digits, five at least, that tell all the values apart that differ by more than rounding.
int digitsFor(const std::vector<SpecialPoint>& points) {
    const auto distinct = [&points](int digits) {
        std::set<std::string> texts;
        for (const SpecialPoint& point : points) {
            texts.insert(briefNumber(point.parameter, digits));
        }
        return texts.size();
    };
    int digits = 5;
    while (distinct(digits) < distinct(8)) {
        ++digits;
    }
    return digits;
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

} // namespace retort
