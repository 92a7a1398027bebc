#include "control/margin.h"

#include "control/operating_point.h"
#include "dynamics/steady/steady_solver.h"
#include "numerics/continuation/pseudo_arclength.h"
#include "numerics/eigenvalues/eigenvalues.h"
#include "numerics/random.h"

#include <numbers>

namespace retort {
namespace {

constexpr int raysInPlane = 16;
constexpr int mostArcs = 3000;
constexpr int mostLeadingModes = 4;
constexpr int crossingBisections = 14;
constexpr int mostRefinements = 4;
constexpr double rangeTolerance = 1e-6; ///< How far a steady state may lie outside the ranges of the states.
constexpr double sameDistance = 1e-3;   ///< Relative to the distance.

Vector stateScales(const SteadySystem& system, const Vector& position) {
    return position.head(system.size()).cwiseAbs() + 0.1 * system.typicalSizes().head(system.size());
}

/// The steady states along a ray in the parameters. The last unknown is the distance along the ray.
class RayCurve final : public ImplicitCurve {
public:
    RayCurve(SteadySystem& system, Vector origin, Vector direction, double reach)
        : system_(system), origin_(std::move(origin)), direction_(std::move(direction)), reach_(reach) {}

    const Vector& moveTo(const Vector& point) {
        position_ = origin_;
        position_.head(system_.size()) = point.head(system_.size());
        position_.segment(system_.size(), direction_.size()) += point[system_.size()] * direction_;
        system_.moveTo(position_);
        return position_;
    }

    bool evaluate(const Vector& point, Vector& residual, Matrix& jacobian) override {
        moveTo(point);
        const bool isDefined = system_.linearise(residual, whole_);
        jacobian.resize(system_.size(), system_.size() + 1);
        if (isDefined) {
            jacobian << whole_.leftCols(system_.size()),
                whole_.middleCols(system_.size(), direction_.size()) * direction_;
        }
        return isDefined;
    }

    Vector scaleAt(const Vector& point) const override {
        Vector scale(point.size());
        scale << stateScales(system_, point), 2 * reach_;
        return scale;
    }

    int unstableCountAt(const Vector& point) {
        moveTo(point);
        return system_.spectrum().unstableCount();
    }

private:
    SteadySystem& system_;
    Vector origin_;
    Vector direction_;
    double reach_;
    Vector position_;
    Matrix whole_;
};

} // namespace

Vector MarginSearch::offsetOf(const CriticalPoint& point, const Vector& position) const {
    return (point.position - position).segment(system_.size(), scales_.size()).cwiseQuotient(scales_);
}

std::optional<MarginSearch::Mode> MarginSearch::modeNear(std::complex<double> wanted) {
    Matrix jacobian;
    system_.stateJacobian(jacobian);
    const Vector sizes = balance(jacobian);
    std::vector<std::complex<double>> values = sortedEigenvalues(jacobian);
    std::erase_if(values, [wanted](std::complex<double> value) {
        return wanted.imag() > 0 ? value.imag() <= 0 : value.imag() != 0;
    });
    if (values.empty()) {
        return std::nullopt;
    }
    Mode mode{std::ranges::min(values, {}, [wanted](std::complex<double> value) { return std::abs(value - wanted); })};
    const double size = std::max(std::abs(mode.value), 1e-3 * jacobian.norm()) + 1e-100;
    mode.right = eigenvectorOf(jacobian, mode.value, size).cwiseProduct(sizes);
    mode.left = eigenvectorOf(jacobian.transpose(), mode.value, size).cwiseQuotient(sizes);
    if (mode.value.imag() == 0) {
        int largest = 0;
        mode.right.cwiseAbs().maxCoeff(&largest);
        mode.right /= std::complex(mode.right[largest]);
    }
    mode.left /= mode.left.cwiseProduct(mode.right).sum();
    return mode;
}

/// The gradient of the real part of the eigenvalue, by the states and the free parameters as independent variables.
Vector MarginSearch::growthGradient(const Mode& mode) {
    Vector gradient(system_.unknownCount());
    for (int j = 0; j < gradient.size(); ++j) {
        const Vector unit = Vector::Unit(gradient.size(), j);
        gradient[j] = mode.left.real().dot(system_.derivative({mode.right.real(), unit}));
        gradient[j] -= mode.value.imag() == 0 ? 0 : mode.left.imag().dot(system_.derivative({mode.right.imag(), unit}));
    }
    return gradient;
}

/// The normal of the bifurcation surface in the free parameters. It points to the unstable side, or beyond the fold.
Vector MarginSearch::normalOf(const Mode& mode, bool isFold) {
    const int size = system_.size();
    const int free = system_.unknownCount() - size;
    const Vector gradient = growthGradient(mode);
    Matrix jacobian;
    system_.jacobian(jacobian);
    if (isFold) {
        return std::copysign(1, gradient.head(size).dot(mode.right.real())) * jacobian.rightCols(free).transpose() *
               mode.left.real();
    }
    LinearSolver solver;
    if (!solver.factor(jacobian.leftCols(size).transpose())) {
        return Vector::Constant(free, notANumber);
    }
    return gradient.tail(free) - jacobian.rightCols(free).transpose() * solver.solve(gradient.head(size));
}

std::optional<CriticalPoint> MarginSearch::project(const CriticalPoint& anchor, const Vector& position) {
    const int size = system_.size();
    const auto moving = static_cast<int>(size + scales_.size());
    const double unit = std::max(offsetOf(anchor, position).norm(), std::abs(anchor.distance)) + 1e-3;
    CriticalPoint found = anchor;
    found.position.tail(position.size() - moving) = position.tail(position.size() - moving);
    ConstrainedProblem problem{.equalities = size + 1, .bounds = std::vector<Range>(moving), .scales = Vector(moving)};
    problem.scales << stateScales(system_, anchor.position), unit * scales_;
    std::optional<Mode> mode;
    problem.evaluate = [&](const Vector& point, Vector& values, Matrix& gradients) {
        found.position.head(moving) = point;
        system_.moveTo(found.position);
        Vector rates;
        Matrix jacobian;
        mode = system_.linearise(rates, jacobian) ? modeNear(anchor.eigenvalue) : std::nullopt;
        if (mode) {
            const Vector offset = offsetOf(found, position);
            values.resize(size + 2);
            gradients.resize(size + 2, moving);
            values << 0.5 * offset.squaredNorm(), rates, mode->value.real() - anchor.eigenvalue.real();
            gradients << Matrix::Zero(1, size), offset.cwiseQuotient(scales_).transpose(), jacobian.leftCols(moving),
                growthGradient(*mode).head(moving).transpose();
        }
        return mode.has_value();
    };
    std::optional<Optimum> nearest = minimiseNear(problem, {anchor.position.head(moving)});
    nearest = nearest ? nearest : minimiseFrom(problem, anchor.position.head(moving));
    Vector values;
    Matrix gradients;
    if (!nearest || !problem.evaluate(nearest->point, values, gradients) || !mode ||
        system_.distanceToBounds() < -rangeTolerance) {
        return std::nullopt;
    }
    const Vector normal = normalOf(*mode, anchor.type == PointType::Fold);
    found.eigenvalue.imag(mode->value.imag());
    found.gradient = -normal / normal.head(scales_.size()).cwiseProduct(scales_).norm();
    found.distance = found.gradient.head(scales_.size()).dot((position - found.position).segment(size, scales_.size()));
    return found.gradient.allFinite() ? std::optional(found) : std::nullopt;
}

std::vector<Vector> MarginSearch::directionsFrom(const Vector& position) {
    const auto count = static_cast<int>(scales_.size());
    std::vector<Vector> directions;
    system_.moveTo(position);
    std::vector<std::complex<double>> leading = system_.spectrum().eigenvalues;
    std::erase_if(leading, [](std::complex<double> value) { return value.imag() < 0; });
    leading.resize(count == 1 ? 0 : std::min(sizeOf(leading), mostLeadingModes));
    for (const std::complex<double> value : leading) {
        if (const std::optional<Mode> mode = modeNear(value)) {
            directions.emplace_back(std::copysign(1, -value.real()) *
                                    normalOf(*mode, false).head(count).cwiseProduct(scales_));
        }
    }
    RandomStream random(1);
    for (int i = 0; i < 2 * count && count != 2; ++i) {
        directions.emplace_back((i % 2 == 0 ? 1 : -1) * Vector::Unit(count, i / 2));
    }
    for (int i = 0; i < raysInPlane * (count - 1); ++i) {
        const double angle = 2 * std::numbers::pi * i / raysInPlane;
        directions.push_back(count == 2 ? toVector(std::array{std::cos(angle), std::sin(angle)})
                                        : Vector::NullaryExpr(count, [&random] { return random.between(-1, 1); }));
    }
    std::erase_if(directions, [](const Vector& direction) { return !(direction.allFinite() && direction.norm() > 0); });
    return directions;
}

std::optional<CriticalPoint> MarginSearch::firstAlong(const Vector& position, const Vector& direction, double reach) {
    const int size = system_.size();
    RayCurve ray(system_, position, direction.normalized().cwiseProduct(scales_), reach);
    CurveSolver solver(ray);
    Vector origin(size + 1);
    origin << position.head(size), 0;
    const std::optional<CurvePoint> start = solver.correctOnHyperplane(origin, Vector::Unit(size + 1, size), 0.1);
    const int unstable = ray.unstableCountAt(origin);
    const auto hasCrossed = [&](const CurvePoint& point) { return ray.unstableCountAt(point.position) != unstable; };
    std::optional<CriticalPoint> hit;
    const auto locate = [&](CurvePoint before, CurvePoint after) {
        const CurvePoint outset = before;
        // Where the folds of identical subsystems coincide, branches cross as well, and several eigenvalues pass zero
        // at once.
        const bool turns =
            before.tangent[size] * after.tangent[size] < 0 &&
            (before.orientation == after.orientation || std::abs(ray.unstableCountAt(after.position) - unstable) > 1);
        for (int halving = 0; halving < crossingBisections; ++halving) {
            if (const std::optional<CurvePoint> middle = solver.between(before, after, 0.5)) {
                (hasCrossed(*middle) ? after : before) = *middle;
            }
        }
        hit = {turns ? PointType::Fold : PointType::Branch, ray.moveTo(before.position), 0,
               std::abs(before.position[size])};
        const std::complex<double> critical = std::ranges::min(
            system_.spectrum().eigenvalues, {}, [](std::complex<double> value) { return std::abs(value.real()); });
        if (critical.imag() != 0) {
            hit->type = PointType::Hopf;
            hit->eigenvalue = {0, std::abs(critical.imag())};
        } else if (!turns) {
            ray.moveTo(outset.position);
            hit->eigenvalue = 1e-5 * modeNear(0).value_or(Mode()).value.real();
        }
    };
    if (!start) {
        return std::nullopt;
    }
    int arcs = 0;
    continueCurve(solver, *start, [&](const Arc& arc) {
        if (hasCrossed(arc.middle)) {
            locate(arc.start, arc.middle);
        } else if (hasCrossed(arc.end)) {
            locate(arc.middle, arc.end);
        }
        const bool ends = hit || system_.distanceToBounds() < -rangeTolerance ||
                          std::abs(arc.end.position[size]) > reach || ++arcs > mostArcs;
        return ends ? ArcVerdict::Stop : ArcVerdict::Accept;
    });
    return hit && system_.distanceToBounds() >= -rangeTolerance ? hit : std::nullopt;
}

/// Moves a crossing to the nearest point of its surface. A ray to that point checks that no other crossing comes first.
std::optional<CriticalPoint> MarginSearch::refined(CriticalPoint hit, const Vector& position) {
    for (int round = 0; round < mostRefinements; ++round) {
        std::optional<CriticalPoint> nearest = project(hit, position);
        if (!nearest || std::abs(nearest->distance) > 1.01 * hit.distance + 1e-9) {
            break;
        }
        const double distance = std::abs(nearest->distance);
        if (distance < 1e-9) {
            return nearest;
        }
        const std::optional<CriticalPoint> met = firstAlong(position, offsetOf(*nearest, position), 1.1 * distance);
        if (met && std::abs(met->distance - distance) <= sameDistance * distance) {
            return nearest;
        }
        if (!met || met->distance > distance) {
            break;
        }
        hit = *met;
    }
    return std::nullopt;
}

std::vector<CriticalPoint> MarginSearch::search(const Vector& position, double reach, int mostOfType,
                                                const Monitor& monitor) {
    std::vector<CriticalPoint> hits;
    for (const Vector& direction : directionsFrom(position)) {
        monitor.throwIfCancelled();
        if (const std::optional<CriticalPoint> hit = firstAlong(position, direction, reach)) {
            hits.push_back(*hit);
        }
    }
    std::ranges::sort(hits, {}, &CriticalPoint::distance);
    std::vector<CriticalPoint> found;
    std::map<PointType, int> tried;
    for (const CriticalPoint& hit : hits) {
        monitor.throwIfCancelled();
        const std::optional<CriticalPoint> nearest =
            ++tried[hit.type] <= mostOfType ? refined(hit, position) : std::nullopt;
        const auto isSame = [&](const CriticalPoint& known) {
            return known.type == nearest->type &&
                   offsetOf(known, nearest->position).norm() < sameDistance * hit.distance;
        };
        if (nearest && std::ranges::none_of(found, isSame)) {
            found.push_back(*nearest);
        }
    }
    const auto sizeOfDistance = [](const CriticalPoint& point) { return std::abs(point.distance); };
    std::ranges::sort(found, {}, sizeOfDistance);
    // A crossing that could not be refined is still an upper bound on the distance. It has no gradient.
    if (!hits.empty() && (found.empty() || hits.front().distance < 0.999 * sizeOfDistance(found.front()))) {
        found.insert(found.begin(), hits.front());
    }
    return found;
}

BifurcationSurvey findNearestBifurcations(const Model& model, const Setting& setting, const std::vector<double>& states,
                                          const MarginSpec& margin, Range sizes, const Monitor& monitor) {
    constexpr double firstReach = 0.25;
    constexpr double reachFactor = 8;
    // The scales weigh the parameters against each other, but do not tell how far to search. The search starts at
    // the smallest parameter's magnitude, and goes on to many times that of the largest.

    const double unit = std::min(1.0, sizes.low);
    const double farthest = std::max(1000.0, 100 * sizes.high);
    MarginSearch search(wellScaledSystem(model, setting, freeAround(setting, margin.parameters)), unit * margin.scales);
    const Vector position = search.system().positionOf(states);
    std::vector<CriticalPoint> points;
    // The rays grow until the nearest point is well within their reach, so that they cover its neighbourhood too.
    for (int round = 0;; ++round) {
        const double reach = firstReach * std::pow(reachFactor, round);
        const double enough = points.empty() ? farthest / unit : 3 * std::abs(points.front().distance) + 1e-6;
        if (!(std::min(enough, farthest / unit) > reach / reachFactor)) {
            break;
        }
        points = search.search(position, std::min(reach, enough), 6, monitor);
    }
    std::vector<NearBifurcation> found;
    for (const CriticalPoint& point : points) {
        search.system().moveTo(point.position);
        found.push_back({point, search.system().states(), point.position.tail(margin.scales.size()),
                         unit * search.offsetOf(point, position)});
    }
    return {std::move(found), farthest, search.system().assumptions()};
}

} // namespace retort
