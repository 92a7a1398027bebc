#include "dynamics/reduction/point_pairs.h"

#include <map>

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

} // namespace retort
