#include "dynamics/maps/map_borders.h"

#include "support/parallel.h"

namespace retort {
namespace {

constexpr int borderBisections = 7;

class BorderLattice {
public:
    BorderLattice(const Polylines& known, std::array<Range, 2> ranges, int divisions,
                  const BehaviourFinder& behaviourAt)
        : known_(known), ranges_(ranges), side_(divisions + 1), behaviourAt_(behaviourAt), behaviours_(side_ * side_),
          crossings_(2 * behaviours_.size()) {}

    Polylines find(const Monitor& monitor) {
        Polylines borders;
        const auto name = [this](int node, const Monitor& own) {
            behaviours_[node] = behaviourAt_(pointOf(node), own);
        };
        const auto cross = [this](int edge, const Monitor& own) { crossings_[edge] = crossingOf(edge, own); };
        if (forEachInParallel(sizeOf(behaviours_), monitor, name) &&
            forEachInParallel(sizeOf(crossings_), monitor, cross)) {
            for (int node = 0; node + side_ < sizeOf(behaviours_); ++node) {
                if (node % side_ + 1 < side_) {
                    joinInSquare(node, borders);
                }
            }
        }
        return borders;
    }

private:
    struct Crossing {
        PlanePoint point;
        bool isKnown = false;
    };

    /// The lattice is slightly uneven, so that no row of it lies on a diagonal or on a round value.
    PlanePoint pointOf(int node) const {
        const auto along = [this](int axis, int step) {
            const double share = std::pow(step / (side_ - 1.0), axis == 0 ? 1.013 : 0.991);
            return ranges_.at(axis).at(std::clamp(share, mapEdgeInset, 1 - mapEdgeInset));
        };
        return {along(0, node % side_), along(1, node / side_)};
    }

    /// Edge 2 n goes from node n to the right, and edge 2 n + 1 upwards.
    std::optional<Crossing> crossingOf(int edge, const Monitor& monitor) const {
        const int from = edge / 2;
        const int to = from + (edge % 2 == 0 ? 1 : side_);
        if ((edge % 2 == 0 && to % side_ == 0) || to >= sizeOf(behaviours_) || behaviours_[from] == behaviours_[to]) {
            return std::nullopt;
        }
        const PlanePoint a = pointOf(from);
        const PlanePoint b = pointOf(to);
        const auto at = [&](double share) {
            return PlanePoint{std::lerp(a[0], b[0], share), std::lerp(a[1], b[1], share)};
        };
        for (int i = 1; i < sizeOf(known_.x); ++i) {
            if (const std::optional<double> share =
                    intersectionFraction(a, b, {known_.x[i - 1], known_.y[i - 1]}, {known_.x[i], known_.y[i]})) {
                return Crossing{at(*share), true};
            }
        }
        Range shares{0, 1};
        for (int halving = 0; halving < borderBisections; ++halving) {
            (behaviourAt_(at(shares.at(0.5)), monitor) == behaviours_[from] ? shares.low : shares.high) =
                shares.at(0.5);
        }
        return Crossing{at(shares.at(0.5))};
    }

    /// Two crossings are joined directly, and more through their centre.
    void joinInSquare(int corner, Polylines& borders) const {
        std::vector<Crossing> found;
        for (const int edge : {2 * corner, 2 * corner + 1, 2 * (corner + 1) + 1, 2 * (corner + side_)}) {
            if (crossings_[edge]) {
                found.push_back(*crossings_[edge]);
            }
        }
        if (std::ranges::all_of(found, &Crossing::isKnown)) {
            return;
        }
        PlanePoint centre{};
        for (const Crossing& crossing : found) {
            centre = {centre[0] + crossing.point[0] / sizeOf(found), centre[1] + crossing.point[1] / sizeOf(found)};
        }
        for (const Crossing& crossing : std::span(found).subspan(found.size() == 2 ? 1 : 0)) {
            const PlanePoint start = found.size() == 2 ? found.front().point : centre;
            borders.x.insert(borders.x.end(), {start[0], crossing.point[0], notANumber});
            borders.y.insert(borders.y.end(), {start[1], crossing.point[1], notANumber});
        }
    }

    const Polylines& known_;
    std::array<Range, 2> ranges_;
    int side_;
    const BehaviourFinder& behaviourAt_;
    std::vector<Behaviour> behaviours_;
    std::vector<std::optional<Crossing>> crossings_;
};

} // namespace

Polylines findBorders(const Polylines& known, std::array<Range, 2> ranges, int divisions,
                      const BehaviourFinder& behaviourAt, const Monitor& monitor) {
    return BorderLattice(known, ranges, divisions, behaviourAt).find(monitor);
}

} // namespace retort
