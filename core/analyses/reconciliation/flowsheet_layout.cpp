#include "analyses/reconciliation/flowsheet_layout.h"

#include <numeric>

namespace retort {
namespace {

constexpr int orderingSweeps = 24;
constexpr int smoothingSweeps = 30;
constexpr int levellingSweeps = 120;

bool isInner(const Flowsheet::Stream& stream) {
    return stream.from != Flowsheet::outside && stream.to != Flowsheet::outside;
}

/// Orders the units so that only recycles run backwards: next comes the one with the fewest unplaced feeders.
std::vector<int> ranksOf(const Flowsheet& flowsheet) {
    std::vector<int> ranks(flowsheet.units.size(), -1);
    for (int rank = 0; rank < sizeOf(ranks); ++rank) {
        std::vector<std::tuple<bool, bool, bool, int>> keys(ranks.size(), {false, false, true, 0});
        for (const Flowsheet::Stream& stream : flowsheet.streams) {
            if (stream.to != Flowsheet::outside) {
                auto& [isPlaced, waits, isUnfed, awaited] = keys[stream.to];
                const bool isAwaited = isInner(stream) && ranks[stream.from] < 0;
                waits = waits || isAwaited;
                isUnfed = isUnfed && isAwaited;
                awaited += isAwaited ? 1 : 0;
            }
        }
        for (int unit = 0; unit < sizeOf(ranks); ++unit) {
            std::get<0>(keys[unit]) = ranks[unit] >= 0;
        }
        ranks[std::ranges::min_element(keys) - keys.begin()] = rank;
    }
    return ranks;
}

std::vector<int> layersOf(const Flowsheet& flowsheet) {
    const std::vector<int> ranks = ranksOf(flowsheet);
    std::vector<std::pair<int, int>> links;
    for (const Flowsheet::Stream& stream : flowsheet.streams) {
        if (isInner(stream)) {
            links.emplace_back(std::minmax(stream.from, stream.to, [&](int a, int b) { return ranks[a] < ranks[b]; }));
        }
    }
    std::ranges::sort(links, {}, [&ranks](const auto& link) { return ranks[link.first]; });
    std::vector<int> layers(ranks.size());
    for (const auto& [earlier, later] : links) {
        layers[later] = std::max(layers[later], layers[earlier] + 1);
    }
    // A unit without inlets from other units moves right, to just before the first unit that it feeds.
    std::map<int, int> latest;
    for (const auto& [earlier, later] : links) {
        if (layers[earlier] == 0) {
            int& layer = latest.try_emplace(earlier, layers[later] - 1).first->second;
            layer = std::min(layer, layers[later] - 1);
        }
    }
    for (const auto& [unit, layer] : latest) {
        layers[unit] = layer;
    }
    return layers;
}

struct HeightTarget {
    double height = 0;
    double weight = 1;
    int count = 1; ///< The number of nodes that are pooled in it.
};

/// The heights nearest to the targets that keep their order and lie 1 apart, by pooling adjacent violators.
std::vector<double> spreadOut(const std::vector<HeightTarget>& targets) {
    std::vector<HeightTarget> pools;
    for (int i = 0; i < sizeOf(targets); ++i) {
        HeightTarget pool{targets[i].height - i, targets[i].weight};
        for (; !pools.empty() && pools.back().height > pool.height; pools.pop_back()) {
            const double weight = pool.weight + pools.back().weight;
            pool = {std::lerp(pool.height, pools.back().height, pools.back().weight / weight), weight,
                    pool.count + pools.back().count};
        }
        pools.push_back(pool);
    }
    std::vector<double> heights(targets.size());
    int next = 0;
    for (const HeightTarget& pool : pools) {
        for (const int end = next + pool.count; next < end; ++next) {
            heights[next] = pool.height + next;
        }
    }
    return heights;
}

class Layering {
public:
    explicit Layering(const Flowsheet& flowsheet) : unitCount_(sizeOf(flowsheet.units)) {
        for (const int layer : layersOf(flowsheet)) {
            add(2 * layer + 1);
        }
        std::ranges::for_each(flowsheet.streams, [this](const Flowsheet::Stream& stream) { route(stream); });
    }

    FlowsheetLayout run() {
        order();
        for (int sweep = 0; sweep < smoothingSweeps + levellingSweeps; ++sweep) {
            const std::map<int, HeightTarget> levels =
                sweep < smoothingSweeps ? std::map<int, HeightTarget>() : levelsOfLongRoutes();
            for (const std::vector<int>& column : columns_) {
                std::vector<HeightTarget> targets(column.size());
                std::ranges::transform(column, targets.begin(), [&](int spot) {
                    return levels.contains(spot) ? levels.at(spot) : HeightTarget{meanOfNeighbours(spot, 0)};
                });
                setHeights(column, spreadOut(targets));
            }
        }
        FlowsheetLayout layout{{spots_.begin(), spots_.begin() + unitCount_}};
        for (const auto& [first, end] : routes_) {
            layout.routes.emplace_back(spots_.begin() + first, spots_.begin() + end);
        }
        return layout;
    }

private:
    int add(int column) {
        columns_.resize(std::max(sizeOf(columns_), column + 1));
        spots_.push_back({column, static_cast<double>(columns_[column].size())});
        neighbours_.emplace_back();
        return columns_[column].emplace_back(sizeOf(spots_) - 1);
    }

    void join(int a, int b) {
        if (a != Flowsheet::outside && b != Flowsheet::outside) {
            neighbours_[a].push_back(b);
            neighbours_[b].push_back(a);
        }
    }

    void route(const Flowsheet::Stream& stream) {
        const int from = stream.from == Flowsheet::outside ? spots_[stream.to].column - 2 : spots_[stream.from].column;
        const int to = stream.to == Flowsheet::outside ? from + 2 : spots_[stream.to].column;
        const int first = sizeOf(spots_);
        const int step = to > from ? 1 : -1;
        int last = stream.from;
        for (int column = from + step; column != to; column += step) {
            const int next = add(column);
            join(last, next);
            last = next;
        }
        join(last, stream.to);
        routes_.emplace_back(first, sizeOf(spots_));
    }

    /// The mean height of the neighbours on one side (-1 or 1), or on both (0); the node's own if there are none.
    double meanOfNeighbours(int spot, int side) const {
        double sum = 0;
        int count = 0;
        for (const int other : neighbours_[spot]) {
            if (side == 0 || spots_[other].column == spots_[spot].column + side) {
                sum += spots_[other].height;
                ++count;
            }
        }
        return count == 0 ? spots_[spot].height : sum / count;
    }

    /// A stream that crosses several columns should run horizontally, so its nodes get a heavy common target.
    std::map<int, HeightTarget> levelsOfLongRoutes() const {
        std::map<int, HeightTarget> levels;
        for (const auto& [first, end] : routes_) {
            double sum = 0;
            for (int spot = first; spot < end; ++spot) {
                sum += spots_[spot].height;
            }
            for (int spot = first; spot < end && end - first > 1; ++spot) {
                levels[spot] = {sum / (end - first), 1000};
            }
        }
        return levels;
    }

    void setHeights(const std::vector<int>& column, const std::vector<double>& heights) {
        for (int i = 0; i < sizeOf(column); ++i) {
            spots_[column[i]].height = heights[i];
        }
    }

    int crossings() const {
        int count = 0;
        for (const std::vector<int>& column : columns_) {
            std::vector<double> ends;
            for (const int spot : column) {
                const int before = sizeOf(ends);
                for (const int other : neighbours_[spot]) {
                    if (spots_[other].column > spots_[spot].column) {
                        const double end = spots_[other].height;
                        count += static_cast<int>(std::count_if(ends.begin(), ends.begin() + before,
                                                                [end](double earlier) { return earlier > end; }));
                        ends.push_back(end);
                    }
                }
            }
        }
        return count;
    }

    void order() {
        auto best = std::pair(spots_, columns_);
        int fewest = crossings();
        for (int sweep = 0; sweep < orderingSweeps && fewest > 0; ++sweep) {
            const int side = sweep % 2 == 0 ? -1 : 1;
            for (int i = 0; i < sizeOf(columns_); ++i) {
                std::vector<int>& column = columns_[side < 0 ? i : sizeOf(columns_) - 1 - i];
                std::ranges::stable_sort(column, {}, [&](int spot) { return meanOfNeighbours(spot, side); });
                std::vector<double> heights(column.size());
                std::iota(heights.begin(), heights.end(), -0.5 * sizeOf(column));
                setHeights(column, heights);
            }
            if (const int count = crossings(); count < fewest) {
                fewest = count;
                best = {spots_, columns_};
            }
        }
        std::tie(spots_, columns_) = best;
    }

    int unitCount_;
    std::vector<FlowsheetLayout::Spot> spots_; ///< The units first.
    std::vector<std::vector<int>> neighbours_;
    std::vector<std::vector<int>> columns_;
    std::vector<std::pair<int, int>> routes_; ///< The first node of each stream, and one past its last.
};

} // namespace

FlowsheetLayout layoutOf(const Flowsheet& flowsheet) {
    return Layering(flowsheet).run();
}

} // namespace retort
