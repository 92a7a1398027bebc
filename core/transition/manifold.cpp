#include "transition/manifold.h"

#include "numerics/continuation/pseudo_arclength.h"
#include "numerics/linear/null_space.h"

namespace retort {
namespace {

constexpr double stride = 0.06;
constexpr int mostRouteArcs = 1500;

/// The curve of steady states whose offset from `anchor` is orthogonal to the rows of `normals`.
class Section final : public ImplicitCurve {
public:
    Section(Plant plant, Vector anchor, Matrix normals)
        : plant_(std::move(plant)), anchor_(std::move(anchor)), normals_(std::move(normals)) {}

    bool evaluate(const Vector& position, Vector& residual, Matrix& jacobian) override {
        const bool isDefined = plant_.linearise(position, values_, jacobian_);
        residual.resize(position.size() - 1);
        jacobian.resize(position.size() - 1, position.size());
        residual << values_.head(plant_.size()), normals_ * (position - anchor_);
        jacobian << jacobian_.topRows(plant_.size()), normals_;
        return isDefined;
    }

    Vector scaleAt(const Vector& position) const override { return (position - anchor_).cwiseAbs().cwiseMax(1); }

private:
    Plant plant_;
    Vector anchor_;
    Matrix normals_;
    Vector values_;
    Matrix jacobian_;
};

std::vector<Vector> walkTo(CurveSolver& solver, const CurvePoint& start, const Vector& target, const Monitor& monitor) {
    std::vector<Vector> route{start.position};
    bool hasArrived = false;
    continueCurve(solver, start, [&](const Arc& arc) {
        monitor.throwIfCancelled();
        hasArrived = solver.liesBetween(target, arc.start, arc.end);
        route.push_back(hasArrived ? target : arc.end.position);
        const bool isLost = sizeOf(route) > mostRouteArcs || (arc.end.position - target).norm() > 1e4;
        return hasArrived || isLost ? ArcVerdict::Stop : ArcVerdict::Accept;
    });
    return hasArrived ? route : std::vector<Vector>();
}

double lengthOf(const std::vector<Vector>& route) {
    double length = route.empty() ? infinity : 0;
    for (int i = 1; i < sizeOf(route); ++i) {
        length += (route[i] - route[i - 1]).norm();
    }
    return length;
}

/// The combinations of the columns of `basis` that are orthogonal to the chord, as rows.
Matrix normalsTo(const Vector& chord, const Matrix& basis) {
    const Vector along = basis.transpose() * chord;
    return (basis * nullSpaces(along * along.transpose(), 1).right).transpose();
}

} // namespace

std::optional<Chart> Manifold::chartNear(const Vector& guess) {
    if (!plant_.linearise(guess, values_, jacobian_)) {
        return std::nullopt;
    }
    Matrix square = Matrix::Zero(guess.size(), guess.size());
    square.topRows(plant_.size()) = jacobian_.topRows(plant_.size());
    equilibrateRows(square);
    return project(guess, nullSpaces(square, plant_.size()).right);
}

std::optional<Chart> Manifold::project(const Vector& guess, const Matrix& directions) {
    Chart chart{guess, directions};
    Matrix bordered(guess.size(), guess.size());
    Vector residual = Vector::Zero(guess.size());
    double last = 1;
    for (int iteration = 0; last > 1e-9; ++iteration) {
        const bool isDefined = plant_.linearise(chart.position, values_, jacobian_);
        bordered << jacobian_.topRows(plant_.size()), directions.transpose();
        if (!isDefined || !solver_.factor(bordered) || iteration == 12) {
            return std::nullopt;
        }
        residual.head(plant_.size()) = values_.head(plant_.size());
        const Vector step = solver_.solve(residual);
        chart.position -= step;
        if (!(step.norm() < last)) {
            // Steps that stop shrinking mean divergence, unless they are down to rounding error.
            if (!(step.norm() < 1e-7)) {
                return std::nullopt;
            }
            break;
        }
        last = step.norm();
    }
    for (int j = 0; j < directions.cols(); ++j) {
        Vector direction = solver_.solve(Vector::Unit(guess.size(), plant_.size() + j));
        direction -= chart.directions.leftCols(j) * (chart.directions.leftCols(j).transpose() * direction);
        chart.directions.col(j) = direction.normalized();
    }
    return chart;
}

std::optional<Chart> Manifold::walk(Chart chart, const Vector& offset) {
    // Whole strides and then the rest, so that the end moves continuously with the offset.
    const double length = offset.norm();
    for (int strides = 0; strides * stride < length; ++strides) {
        const double share = std::min(stride, length - strides * stride) / length;
        std::optional<Chart> next = project(chart.position + share * chart.directions * offset, chart.directions);
        if (!next) {
            return std::nullopt;
        }
        chart = std::move(*next);
    }
    return chart;
}

std::vector<Vector> findRoute(const Plant& plant, const Vector& start, const Vector& target, const Monitor& monitor) {
    // Several inputs may move in proportion, or along the curve that heads straight from either end.
    std::vector<Matrix> bases{Matrix::Identity(start.size(), start.size()).rightCols(plant.inputCount())};
    for (const Vector& end : {start, target}) {
        if (const std::optional<Chart> chart = Manifold(plant).chartNear(end); chart && plant.inputCount() > 1) {
            bases.push_back(chart->directions);
        }
    }
    std::vector<Vector> best;
    for (const Matrix& basis : bases) {
        Section section(plant, target, normalsTo(target - start, basis));
        CurveSolver solver(section);
        if (const std::optional<CurvePoint> first = solver.nearestPoint(start)) {
            for (const CurvePoint& heading : {*first, first->reversed()}) {
                const std::vector<Vector> route = walkTo(solver, heading, target, monitor);
                best = lengthOf(route) < lengthOf(best) ? route : best;
            }
        }
    }
    return best;
}

} // namespace retort
