#include "analyses/fields/point_pairs.h"

#include "analyses/api/shared_parts.h"

namespace retort {

std::vector<PointPair> pairedPoints(const Diagram& first, const Diagram& second) {
    std::multimap<double, std::pair<int, int>> byDistance;
    for (int i = 0; i < sizeOf(first.points); ++i) {
        for (int j = 0; j < sizeOf(second.points); ++j) {
            if (first.points[i].type == second.points[j].type) {
                byDistance.emplace(std::abs(first.points[i].parameter - second.points[j].parameter), std::pair(i, j));
            }
        }
    }
    std::vector<PointPair> pairs(first.points.size());
    std::ranges::transform(first.points, pairs.begin(), [](const SpecialPoint& point) {
        return PointPair{point.type, point.parameter};
    });
    std::vector<bool> isPaired(second.points.size());
    for (const auto& [distance, both] : byDistance) {
        if (std::isnan(pairs[both.first].second) && !isPaired[both.second]) {
            pairs[both.first].second = second.points[both.second].parameter;
            isPaired[both.second] = true;
        }
    }
    for (int j = 0; j < sizeOf(second.points); ++j) {
        pairs.insert(pairs.end(), isPaired[j] ? 0 : 1, {second.points[j].type, notANumber, second.points[j].parameter});
    }
    std::erase_if(pairs, [](const PointPair& pair) { return pair.type > PointType::Branch; });
    std::ranges::stable_sort(pairs, {},
                             [](const PointPair& pair) { return std::isnan(pair.first) ? pair.second : pair.first; });
    return pairs;
}

Table tableOfPairs(std::string name, const std::vector<PointPair>& pairs, const Parameter& parameter, std::string first,
                   std::string second) {
    return {std::move(name),
            {columnOf<Texts>("type", "", pairs, [](const PointPair& pair) { return keyOf(pair.type); }),
             columnOf(std::move(first), parameter.unit, pairs, &PointPair::first),
             columnOf(std::move(second), parameter.unit, pairs, &PointPair::second),
             columnOf("change", parameter.unit, pairs, &PointPair::change)}};
}

} // namespace retort
