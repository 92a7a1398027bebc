#include "reconciliation/placement.h"

#include <numeric>
#include <utility>

namespace retort {
namespace {

/// In entries of rows, so that the result does not depend on the machine.
constexpr double mostWork = 2e8;

/// What must follow from the balances, from `given` and from the new meters, but for the one at `own`.
struct Wish {
    std::vector<SparseRow> targets;
    std::vector<SparseRow> given;
    int own = -1;
};

struct Site {
    int quantity = 0;
    SparseRow gradient;
    double cost = 0;
};

/// Where a wish is not met, some change of the unknowns goes unseen and yet moves its target. One of the sites that see
/// that change, a cut, must get a meter. The search branches on cuts, and bounds its branches by dual ascent.
class PlacementSearch {
public:
    PlacementSearch(std::vector<Site> sites, Vector scales, const Monitor& monitor)
        : sites_(std::move(sites)), scales_(std::move(scales)), monitor_(monitor), isBarred_(sites_.size()) {}

    const Site& site(int index) const { return sites_[index]; }

    /// Returns the targets that no meters reach, and keeps the others.
    std::vector<int> add(Wish wish) {
        std::vector<int> all(sites_.size());
        std::iota(all.begin(), all.end(), 0);
        const Echelon known = knownBy(wish, all);
        std::vector<int> unreached;
        std::vector<SparseRow> reached;
        for (int i = 0; i < sizeOf(wish.targets); ++i) {
            if (!known.reduced(wish.targets[i], sizeOf(known.pivots())).empty()) {
                unreached.push_back(i);
            } else if (!wish.targets[i].empty()) {
                reached.push_back(wish.targets[i]);
            }
        }
        wish.targets = std::move(reached);
        wishes_.push_back(std::move(wish));
        return unreached;
    }

    /// Returns the sites, among them the `forced` ones, and a bound on the cost of any that would do.
    std::pair<std::vector<int>, double> run(const std::vector<int>& forced) {
        forcedCount_ = sizeOf(forced);
        for (const Wish& wish : wishes_) {
            floor_ = std::max(floor_, boundByRank(wish, forced));
        }
        ascend(forced, false);
        const double bound = promises(floor_) ? std::max(floor_, branch(forced)) : bestCost_;
        return {best_, work_ > mostWork && promises(bound) ? bound : bestCost_};
    }

private:
    double costOf(const std::vector<int>& chosen) const {
        return std::accumulate(chosen.begin(), chosen.end(), 0.0,
                               [this](double sum, int index) { return sum + sites_[index].cost; });
    }

    std::vector<int> sitesSeeing(const Vector& change, int own) {
        const Vector sizes = change.cwiseAbs();
        std::vector<int> cut;
        for (int i = 0; i < sizeOf(sites_); ++i) {
            RowEntry seen;
            for (const RowEntry& entry : sites_[i].gradient) {
                seen.value += entry.value * change[entry.column];
                seen.drift += std::abs(entry.drift) * sizes[entry.column];
            }
            work_ += 1 + sizeOf(sites_[i].gradient);
            if (!isBarred_[i] && i != own && !seen.isRounding()) {
                cut.push_back(i);
            }
        }
        return cut;
    }

    Echelon knownBy(const Wish& wish, const std::vector<int>& chosen, const std::vector<SparseRow>& more = {}) {
        monitor_.throwIfCancelled();
        std::vector<SparseRow> rows = wish.given;
        rows.insert(rows.end(), more.begin(), more.end());
        for (const int index : chosen) {
            if (index != wish.own) {
                rows.push_back(sites_[index].gradient);
            }
        }
        work_ += 100.0 * sizeOf(rows) + 5 * sizeOf(scales_);
        Echelon echelon(std::move(rows), scales_);
        echelon.eliminateBefore(sizeOf(scales_));
        return echelon;
    }

    /// Each direction in which the targets are open takes a meter, and the meters must be independent. The cheapest
    /// such meters are those that a greedy choice finds. Where everything is to be known, they are the answer.
    double boundByRank(const Wish& wish, std::vector<int> chosen) {
        double bound = costOf(chosen);
        const int needed = sizeOf(knownBy(wish, chosen, wish.targets).pivots());
        int rank = sizeOf(knownBy(wish, chosen).pivots());
        std::map<double, std::vector<int>> byCost;
        for (int index = 0; index < sizeOf(sites_); ++index) {
            byCost[sites_[index].cost].push_back(index);
        }
        for (auto group = byCost.begin(); group != byCost.end() && rank < needed && work_ <= mostWork; ++group) {
            chosen.insert(chosen.end(), group->second.begin(), group->second.end());
            const int before = std::exchange(rank, std::min(needed, sizeOf(knownBy(wish, chosen).pivots())));
            bound += group->first * (rank - before);
        }
        return bound;
    }

    /// Nothing if the chosen sites meet the wish.
    std::optional<std::vector<int>> cutOf(const Wish& wish, const std::vector<int>& chosen, bool wantsSites = false) {
        const Echelon echelon = knownBy(wish, chosen);
        const int pivots = sizeOf(echelon.pivots());
        SparseRow rest;
        for (auto target = wish.targets.begin(); target != wish.targets.end() && rest.empty(); ++target) {
            rest = echelon.reduced(*target, pivots);
            work_ += 20 * sizeOf(*target);
        }
        if (rest.empty()) {
            return std::nullopt;
        }
        std::vector<int> smallest;
        for (int tried = 0; wantsSites && tried < std::min(sizeOf(rest), 8); ++tried) {
            Vector change = Vector::Unit(scales_.size(), rest[tried].column);
            echelon.backSubstitute(change, pivots);
            std::vector<int> cut = sitesSeeing(change, wish.own);
            std::erase_if(cut, [&chosen](int index) { return std::ranges::count(chosen, index) > 0; });
            smallest = tried == 0 || cut.size() < smallest.size() ? cut : smallest;
        }
        return smallest;
    }

    /// The smallest cut of any wish; nothing if all are met.
    std::optional<std::vector<int>> nextCut(const std::vector<int>& chosen) {
        std::optional<std::vector<int>> smallest;
        for (const Wish& wish : wishes_) {
            const std::optional<std::vector<int>> cut = cutOf(wish, chosen, true);
            smallest = cut && (!smallest || cut->size() < smallest->size()) ? cut : smallest;
        }
        return smallest;
    }

    /// Drops the sites that are not needed, the last first, and keeps the rest if it is the best so far.
    void offer(std::vector<int> chosen) {
        for (int i = sizeOf(chosen) - 1; i >= forcedCount_ && work_ <= mostWork && costOf(chosen) > floor_; --i) {
            std::vector<int> fewer = chosen;
            fewer.erase(fewer.begin() + i);
            if (std::ranges::none_of(wishes_, [&](const Wish& wish) { return cutOf(wish, fewer).has_value(); })) {
                chosen = fewer;
            }
        }
        if (costOf(chosen) < bestCost_) {
            bestCost_ = costOf(chosen);
            best_ = chosen;
        }
    }

    /// Each cut takes the same from the cost of all its sites, until one is paid for. The sum is a lower bound, and the
    /// sites that are paid for are a solution. Without `pays`, each cut simply gets its cheapest site.
    double ascend(std::vector<int> chosen, bool pays = true) {
        double bound = costOf(chosen);
        std::vector<double> unpaid(sites_.size());
        std::ranges::transform(sites_, unpaid.begin(), &Site::cost);
        for (const Wish& wish : wishes_) {
            while (const std::optional<std::vector<int>> cut = cutOf(wish, chosen, true)) {
                if (cut->empty() || !promises(bound)) {
                    return infinity;
                }
                const int cheapest =
                    *std::ranges::min_element(*cut, {}, [&unpaid](int index) { return unpaid[index]; });
                const double share = unpaid[cheapest];
                std::ranges::for_each(*cut, [&](int index) { unpaid[index] -= pays ? share : 0; });
                bound += share;
                chosen.push_back(cheapest);
            }
        }
        offer(std::move(chosen));
        return bound;
    }

    bool promises(double bound) const { return std::max(bound, floor_) < bestCost_ * (1 - 1e-9); }

    double branch(std::vector<int> chosen) {
        const double bound = ascend(chosen);
        std::vector<int> cut = promises(bound) ? nextCut(chosen).value_or(std::vector<int>()) : std::vector<int>();
        std::ranges::stable_sort(cut, {}, [this](int index) { return sites_[index].cost; });
        chosen.emplace_back();
        for (const int index : cut) {
            chosen.back() = index;
            if (work_ <= mostWork && promises(bound)) {
                branch(chosen);
            }
            isBarred_[index] = true;
        }
        std::ranges::for_each(cut, [this](int index) { isBarred_[index] = false; });
        return bound;
    }

    std::vector<Site> sites_;
    Vector scales_;
    const Monitor& monitor_;
    std::vector<Wish> wishes_;
    std::vector<bool> isBarred_;
    int forcedCount_ = 0;
    std::vector<int> best_;
    double bestCost_ = infinity;
    double floor_ = 0; ///< No solution costs less.
    double work_ = 0;
};

/// Gradients in the directions that the balances leave open, with the meters that are not themselves in question.
class OpenDirections {
public:
    OpenDirections(const FitProblem& problem, const Linearisation& point, const std::vector<int>& inQuestion)
        : system_(problem.system()), point_(point), scales_(problem.scalesAt(point.unknowns)),
          echelon_(knownRows(problem, inQuestion), scales_), pivots_(echelon_.eliminateBefore(sizeOf(scales_))) {}

    const Vector& scales() const { return scales_; }
    SparseRow of(int quantity) const { return echelon_.reduced(gradientOf(system_.rowOf(quantity)), pivots_); }

private:
    SparseRow gradientOf(int row) const {
        return system_.isFinite(point_, row) ? system_.gradientOf(point_, row, scales_) : SparseRow();
    }

    std::vector<SparseRow> knownRows(const FitProblem& problem, std::vector<int> inQuestion) const {
        std::vector<SparseRow> rows(system_.equationCount());
        for (int row = 0; row < sizeOf(rows); ++row) {
            rows[row] = gradientOf(row);
        }
        // A second meter on one quantity is not in question.
        for (const Meter& meter : problem.meters()) {
            if (!meter.isSetAside && std::erase(inQuestion, meter.quantity) == 0) {
                rows.push_back(gradientOf(system_.rowOf(meter.quantity)));
            }
        }
        return rows;
    }

    const BalanceSystem& system_;
    const Linearisation& point_;
    Vector scales_;
    Echelon echelon_;
    int pivots_;
};

} // namespace

Placement placeSensors(const FitProblem& problem, const Linearisation& point, const PlacementWishes& wishes,
                       const Monitor& monitor) {
    const OpenDirections open(problem, point, wishes.redundant);
    std::vector<Site> sites;
    std::map<int, int> siteOf;
    for (const auto& [quantity, cost] : wishes.costs) {
        siteOf[quantity] = sizeOf(sites);
        sites.push_back({quantity, open.of(quantity), cost});
    }
    std::vector<int> metered = wishes.redundant;
    std::erase_if(metered, [&problem](int quantity) {
        return std::ranges::none_of(problem.meters(), [quantity](const Meter& meter) {
            return meter.quantity == quantity && !meter.isSetAside;
        });
    });
    const auto wishFor = [&](const std::vector<int>& quantities, int unmetered) {
        Wish wish{
            std::vector<SparseRow>(quantities.size()), {}, siteOf.contains(unmetered) ? siteOf.at(unmetered) : -1};
        std::ranges::transform(quantities, wish.targets.begin(), [&open](int quantity) { return open.of(quantity); });
        for (const int other : metered) {
            if (other != unmetered) {
                wish.given.push_back(open.of(other));
            }
        }
        return wish;
    };
    PlacementSearch search(std::move(sites), open.scales(), monitor);
    Placement placement;
    std::vector<int> forced;
    for (const int quantity : wishes.redundant) {
        const bool needsMeter = std::ranges::count(metered, quantity) == 0;
        if ((needsMeter && !siteOf.contains(quantity)) || !search.add(wishFor({quantity}, quantity)).empty()) {
            placement.outOfReach.push_back(quantity);
        } else if (needsMeter) {
            forced.push_back(siteOf.at(quantity));
        }
    }
    for (const int index : search.add(wishFor(wishes.observable, -1))) {
        placement.outOfReach.push_back(wishes.observable[index]);
    }
    const auto [chosen, bound] = search.run(forced);
    for (const int index : chosen) {
        placement.added.push_back(search.site(index).quantity);
        placement.cost += search.site(index).cost;
    }
    std::ranges::sort(placement.added);
    placement.leastCost = bound;
    return placement;
}

} // namespace retort
