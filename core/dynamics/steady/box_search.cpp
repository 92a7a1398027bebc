#include "dynamics/steady/box_search.h"

#include "model/graph/interval_contractor.h"
#include "numerics/linear/linear_solver.h"
#include "numerics/linear/null_space.h"

#include <deque>

namespace retort {
namespace {

constexpr double sufficientShrinkage = 0.4; ///< A box with a side that shrinks to this share is narrowed again.
constexpr double bisectionShare = 0.487;    ///< Off centre, so that round solutions do not fall on the cut.
constexpr double tinyPointBox = 1e-9;       ///< The relative width at which a box around a point is not split.
constexpr double tinyCurveBox = 1e-5;       ///< The same for a box around a piece of curve.

Vector radiusOf(const Box& box) {
    Vector radius(sizeOf(box));
    std::ranges::transform(box, radius.begin(), [](Range side) { return 0.5 * side.width(); });
    return radius;
}

Box intersectionOf(Box box, const Box& other) {
    for (int i = 0; i < sizeOf(box); ++i) {
        box[i] = {std::max(box[i].low, other[i].low), std::min(box[i].high, other[i].high)};
    }
    return box;
}

/// An interval matrix, as centres and radii.
struct IntervalEnclosure {
    Matrix centre;
    Matrix radius;
};

/// The rates and their derivatives over boxes of the unknowns.
class BoxEvaluator {
public:
    explicit BoxEvaluator(const SteadySystem& system)
        : system_(system), model_(system.solvedModel()), graph_(model_.equations().graph),
          rateNodes_(nodesOf(model_.states(), &State::rate)), rates_(evaluatorOf(rateNodes_)),
          derivatives_(evaluatorOf(directionalDerivative(graph_, rateNodes_, model_.stateCount(), 0))),
          switches_(evaluatorOf(switchesInRates())), limited_(evaluatorOf(limitedNodes())),
          narrowing_(graph_, rateNodes_), states_(model_.stateCount()),
          parameters_(system.parameters().begin(), system.parameters().end()) {}

    void moveTo(const Box& box) {
        coordinates_.clear();
        for (const Range side : box) {
            coordinates_.emplace_back(side.low, side.high);
        }
        system_.coordinates().expand<Interval>(coordinates_, states_);
        for (int i = system_.size(); i < sizeOf(box); ++i) {
            parameters_[system_.freeParameters()[i - system_.size()].index] = coordinates_[i];
        }
    }

    /// The part of the box in which the rates can vanish, by constraint propagation; nothing if there is none. A margin
    /// keeps solutions off the new sides.
    std::optional<Box> narrowed(Box box) {
        moveTo(box);
        if (!narrowing_.narrow(states_, parameters_) || !narrowing_.narrow(states_, parameters_) || leavesRanges()) {
            return std::nullopt;
        }
        for (int i = 0; i < sizeOf(box); ++i) {
            const Interval side = i < system_.size() ? states_[system_.coordinates().independent[i]]
                                                     : parameters_[system_.freeParameters()[i - system_.size()].index];
            const double margin = 0.01 * side.width() + 1e-13 * side.magnitude();
            box[i] = {std::max(box[i].low, side.low - margin), std::min(box[i].high, side.high + margin)};
        }
        return box;
    }

    /// The rates at the centre of a box, with their rounding errors as radii.
    IntervalEnclosure ratesAtCentre(Box box) {
        for (Range& side : box) {
            side = {side.at(0.5), side.at(0.5)};
        }
        moveTo(box);
        IntervalEnclosure result{Matrix(system_.size(), 1), Matrix(system_.size(), 1)};
        fillColumn(result, 0, run(rates_, {}));
        return result;
    }

    /// Whether no switch changes inside the box. Derivatives bound nothing across a jump.
    bool isContinuous() { return std::ranges::all_of(run(switches_, {}), &Interval::isPoint); }

    IntervalEnclosure jacobian(const std::vector<int>& unknowns) {
        IntervalEnclosure result{Matrix(system_.size(), sizeOf(unknowns)), Matrix(system_.size(), sizeOf(unknowns))};
        for (int column = 0; column < sizeOf(unknowns); ++column) {
            fillColumn(result, column, run(derivatives_, directionOf(unknowns[column])));
        }
        return result;
    }

private:
    void fillColumn(IntervalEnclosure& matrix, int column, std::span<const Interval> perState) const {
        for (int row = 0; row < system_.size(); ++row) {
            const Interval entry = perState[system_.coordinates().independent[row]];
            matrix.centre(row, column) = entry.middle();
            matrix.radius(row, column) = 0.5 * entry.width();
        }
    }

    IntervalEvaluator evaluatorOf(const NodeIds& nodes) const {
        return {std::make_shared<Tape>(graph_, nodes), system_.parameters(), Rounding::Outward};
    }

    /// The nodes whose ranges need a check. There are none if all states and vars are sides of the box.
    NodeIds limitedNodes() {
        const NodeIds nodes = system_.stateAndVarNodes();
        return sizeOf(nodes) == system_.size() ? NodeIds()
                                               : graph_.substitute(nodes, system_.coordinates().replacementsIn(graph_));
    }

    /// Whether a var, or a state that a conservation law gives, is outside its range throughout the box.
    bool leavesRanges() {
        const std::span<const Interval> values = run(limited_, {});
        for (int i = 0; i < sizeOf(values); ++i) {
            const Range range = system_.stateAndVarBounds()[i];
            const double slack = 1e-9 * (range.isBounded() ? range.width() : 0) + 1e-9 * values[i].magnitude();
            if (values[i].high < range.low - slack || values[i].low > range.high + slack) {
                return true;
            }
        }
        return false;
    }

    NodeIds switchesInRates() const {
        NodeIds nodes = graph_.reachableFrom(rateNodes_);
        std::erase_if(nodes, [this](NodeId id) { return !isSwitch(graph_[id].operation); });
        return nodes;
    }

    std::span<const Interval> run(IntervalEvaluator& evaluator, std::span<const Interval> extras) {
        evaluator.setParameters(parameters_);
        return evaluator({Interval(0), states_, extras});
    }

    std::span<const Interval> directionOf(int unknown) {
        direction_.assign(states_.size() + parameters_.size(), Interval(0));
        if (unknown >= system_.size()) {
            direction_[states_.size() + system_.freeParameters()[unknown - system_.size()].index] = Interval(1);
        } else {
            std::vector<Interval> unit(system_.size());
            unit[unknown] = Interval(1);
            system_.coordinates().expand<Interval>(unit, direction_, 0);
        }
        return direction_;
    }

    const SteadySystem& system_;
    const Model& model_;
    Graph graph_;
    NodeIds rateNodes_;
    IntervalEvaluator rates_;
    IntervalEvaluator derivatives_;
    IntervalEvaluator switches_;
    IntervalEvaluator limited_;
    IntervalContractor narrowing_;
    std::vector<Interval> coordinates_;
    std::vector<Interval> states_;
    std::vector<Interval> parameters_;
    std::vector<Interval> direction_;
};

/// Krawczyk's operator K(X) = c - Y f(c) + (I - Y J(X)) (X - c), where c is the centre of the box X and Y is the
/// inverse of the centre of J(X). Every solution in X lies in K(X).
struct KrawczykImage {
    Box box;
    /// The operator contracts: for each value of the leading unknown the box has at most one solution.
    bool contracts = false;
};

class BoxSearch {
public:
    BoxSearch(const SteadySystem& system, const Box& region, const std::function<bool(const Box&, bool)>& account)
        : system_(system), region_(region), account_(account), evaluator_(system) {
        for (int i = 0; i < sizeOf(region); ++i) {
            if (region[i].width() > 0) {
                unknowns_.push_back(i);
            }
        }
    }

    bool run(int mostBoxes, const Monitor& monitor) {
        // Breadth first, so that a search that is cut short has still looked everywhere.
        for (pending_ = {region_}; !pending_.empty(); pending_.pop_front()) {
            if (--mostBoxes < 0 || monitor.isCancelled()) {
                return false;
            }
            if (const std::optional<Box> box = evaluator_.narrowed(pending_.front())) {
                examine(*box);
            }
        }
        return isComplete_;
    }

private:
    bool followsCurves() const { return sizeOf(unknowns_) > system_.size(); }

    /// Discards a box, accounts for it, or queues its narrowed or bisected parts.
    void examine(const Box& box) {
        evaluator_.moveTo(box);
        const std::optional<KrawczykImage> image = imageOf(box);
        const Matrix magnitudes = jacobian_.centre.cwiseAbs() + jacobian_.radius;
        const Box narrowed = image ? intersectionOf(box, image->box) : box;
        if (std::ranges::any_of(narrowed, [](Range side) { return side.width() < 0; }) ||
            (image && provesUniqueness(*image) && account_(followsCurves() ? image->box : box, true))) {
            return;
        }
        const auto hasShrunk = [&](int i) {
            return !isTiny(box, i) && narrowed[i].width() < sufficientShrinkage * box[i].width();
        };
        if (std::ranges::all_of(unknowns_, [&](int i) { return isTiny(narrowed, i); })) {
            isComplete_ = account_(narrowed, false) && isComplete_;
        } else if (std::ranges::any_of(unknowns_, hasShrunk)) {
            pending_.push_back(narrowed);
        } else {
            bisect(narrowed, magnitudes);
        }
    }

    bool provesUniqueness(const KrawczykImage& image) {
        return image.contracts && (!followsCurves() || holdsOnePiece(image));
    }

    /// A curve could leave the box and come back as another. It is one piece if it runs through the whole image.
    bool holdsOnePiece(const KrawczykImage& image) {
        Box widened = image.box;
        for (const int i : unknowns_) {
            const double margin = i == leading_ ? 0 : 0.25 * widened[i].width() + 1e-13 * region_[i].width();
            widened[i] = {widened[i].low - margin, widened[i].high + margin};
        }
        evaluator_.moveTo(widened);
        const std::optional<KrawczykImage> again = imageOf(widened, leading_);
        return again && again->contracts && std::ranges::all_of(unknowns_, [&](int i) {
                   return widened[i].contains(again->box[i].low) && widened[i].contains(again->box[i].high);
               });
    }

    bool isTiny(const Box& box, int i) const {
        const double size = std::max(std::abs(box[i].low), std::abs(box[i].high)) + 1e-6 * system_.typicalSizes()[i];
        const double curveSize = std::min(size + system_.typicalSizes()[i], region_[i].width());
        return box[i].width() <= (followsCurves() ? tinyCurveBox * curveSize : tinyPointBox * size);
    }

    /// A curve is parametrised by the `leading` unknown, which by default is the largest component of its tangent.
    std::optional<KrawczykImage> imageOf(const Box& box, int leading = -1) {
        jacobian_ = evaluator_.jacobian(unknowns_);
        if (!jacobian_.radius.allFinite() || !jacobian_.centre.allFinite() || !evaluator_.isContinuous()) {
            return std::nullopt;
        }
        const Vector centre = centreOf(box);
        const Vector radius = (radiusOf(box) + 1e-15 * (centre.cwiseAbs() + 1e-9 * system_.typicalSizes()))(unknowns_);
        Matrix derivatives = jacobian_.centre * radius.asDiagonal();
        std::vector<int> followers;
        leading_ = leading >= 0 || !followsCurves() ? leading : leadingUnknown(derivatives);
        for (int column = 0; column < sizeOf(unknowns_); ++column) {
            if (unknowns_[column] != leading_) {
                followers.push_back(column);
            }
        }
        if (!linearSolver_.factor(derivatives(Eigen::all, followers))) {
            return std::nullopt;
        }
        const Matrix inverse = linearSolver_.inverse();
        const IntervalEnclosure rates = evaluator_.ratesAtCentre(box);
        derivatives = inverse * derivatives;
        derivatives(Eigen::all, followers) -= Matrix::Identity(system_.size(), system_.size());
        const Matrix spread = derivatives.cwiseAbs() + inverse.cwiseAbs() * jacobian_.radius * radius.asDiagonal();
        const Vector shift = inverse * rates.centre;
        const Vector reach =
            spread.rowwise().sum() + inverse.cwiseAbs() * (rates.radius + 1e-14 * rates.centre.cwiseAbs());
        if (!shift.allFinite() || !reach.allFinite()) {
            return std::nullopt;
        }
        KrawczykImage image{box, spread(Eigen::all, followers).rowwise().sum().maxCoeff() < 1};
        for (int row = 0; row < system_.size(); ++row) {
            const int i = unknowns_[followers[row]];
            const double unit = radius[followers[row]];
            const double rounding = 4 * machineEpsilon * (std::abs(centre[i]) + unit);
            image.box[i] = {centre[i] - unit * (shift[row] + reach[row]) - rounding,
                            centre[i] - unit * (shift[row] - reach[row]) + rounding};
        }
        return image;
    }

    int leadingUnknown(Matrix derivatives) const {
        equilibrateRows(derivatives);
        Eigen::Index column = 0;
        nullSpaces(derivatives, system_.size()).right.col(0).cwiseAbs().maxCoeff(&column);
        return unknowns_[column];
    }

    /// Halves the side that has the largest share in the spread of the rates.
    void bisect(Box box, Matrix derivatives) {
        const Vector radius = radiusOf(box)(unknowns_);
        const Vector relative = radius.cwiseQuotient(radiusOf(region_)(unknowns_));
        derivatives *= radius.asDiagonal();
        Vector shares = relative;
        if (derivatives.allFinite()) {
            equilibrateRows(derivatives);
            // A side that seems not to matter is still halved in the end.
            shares = derivatives.colwise().sum().transpose() + 1e-3 * relative / relative.maxCoeff();
        }
        for (int column = 0; column < sizeOf(unknowns_); ++column) {
            shares[column] = isTiny(box, unknowns_[column]) ? -1 : shares[column];
        }
        Eigen::Index column = 0;
        shares.maxCoeff(&column);
        Range& side = box[unknowns_[column]];
        const Range whole = side;
        side.high = whole.at(bisectionShare);
        pending_.push_back(box);
        side = {side.high, whole.high};
        pending_.push_back(box);
    }

    const SteadySystem& system_;
    const Box& region_;
    const std::function<bool(const Box&, bool)>& account_;
    BoxEvaluator evaluator_;
    std::vector<int> unknowns_;
    std::deque<Box> pending_;
    IntervalEnclosure jacobian_;
    LinearSolver linearSolver_;
    int leading_ = -1;
    bool isComplete_ = true;
};

} // namespace

Vector centreOf(const Box& box) {
    Vector centre(sizeOf(box));
    std::ranges::transform(box, centre.begin(), [](Range side) { return side.at(0.5); });
    return centre;
}

bool canSearchBoxes(const SteadySystem& system) {
    // The enclosures of iteratively solved values are not rigorous.
    return system.size() <= mostSearchedStates && !system.isCostly() &&
           system.solvedModel().equations().graph.blocks().empty() &&
           std::ranges::all_of(system.bounds(), &Range::isBounded);
}

bool searchBoxes(const SteadySystem& system, const Box& region, int mostBoxes, const Monitor& monitor,
                 const std::function<bool(const Box&, bool)>& account) {
    return BoxSearch(system, region, account).run(mostBoxes, monitor);
}

} // namespace retort
