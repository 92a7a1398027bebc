#include "numerics/linear/column_groups.h"

#include <span>

namespace retort {

std::vector<std::vector<int>> independentColumnGroups(const Sparsity& pattern) {
    std::vector<std::vector<int>> groups;
    std::vector<std::vector<int>> groupsInRow(pattern.size());
    std::vector<int> barredFor(pattern.size() + 1, -1);
    for (int column = 0; column < pattern.size(); ++column) {
        const std::span<const int> rows(pattern.rows.begin() + pattern.columnStarts[column],
                                        pattern.rows.begin() + pattern.columnStarts[column + 1]);
        for (const int row : rows) {
            for (const int group : groupsInRow[row]) {
                barredFor[group] = column;
            }
        }
        int group = 0;
        while (barredFor[group] == column) {
            ++group;
        }
        groups.resize(std::max(sizeOf(groups), group + 1));
        groups[group].push_back(column);
        for (const int row : rows) {
            groupsInRow[row].push_back(group);
        }
    }
    return groups;
}

} // namespace retort
