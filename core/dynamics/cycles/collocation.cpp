#include "dynamics/cycles/collocation.h"

#include "numerics/random.h"

namespace retort {
namespace {

constexpr int mostCollocationIterations = 10;
constexpr double convergedCorrection = 1e-7;

/// The weights of a piece's nodes in the values and derivatives at its Gauss points, and at the nodes themselves.
struct Stencil {
    std::array<NodeWeights, pieceDegree> values{};
    std::array<NodeWeights, pieceDegree> derivatives{};
    std::array<NodeWeights, pieceDegree + 1> derivativesAtNodes{};

    Stencil() {
        constexpr std::array gaussPoints{0.06943184420297371, 0.33000947820757187, 0.66999052179242813,
                                         0.93056815579702629};
        std::ranges::transform(gaussPoints, values.begin(), valueWeights);
        std::ranges::transform(gaussPoints, derivatives.begin(), derivativeWeights);
        std::ranges::transform(PeriodicFunction::evenMesh(pieceDegree), derivativesAtNodes.begin(), derivativeWeights);
    }
};

const Stencil& stencil() {
    static const Stencil weights;
    return weights;
}

} // namespace

Cycle Cycle::plus(double factor, const Cycle& other) const {
    return {{orbit.mesh, orbit.nodes + factor * other.orbit.nodes},
            logPeriod + factor * other.logPeriod,
            parameter + factor * other.parameter};
}

Cycle Cycle::times(double factor) const {
    return {{orbit.mesh, factor * orbit.nodes}, factor * logPeriod, factor * parameter};
}

double CycleScale::product(const Cycle& a, const Cycle& b) const {
    return a.orbit.meanProduct(b.orbit, states) + a.logPeriod * b.logPeriod / (logPeriod * logPeriod) +
           (a.parameter / parameter) * (b.parameter / parameter);
}

Collocation::Collocation(SteadySystem& system)
    : system_(system), size_(system.size()), position_(size_ + 1), derivative_(size_) {}

bool Collocation::fillEquations(const Cycle& cycle, int piece, const CycleScale& scale, const Cycle* forcing) {
    RowMatrix& block = equations_.piece();
    const int globals = (pieceDegree + 1) * size_;
    const double duration = cycle.orbit.width(piece) * cycle.period();
    position_[size_] = cycle.parameter;
    for (int point = 0; point < pieceDegree; ++point) {
        const NodeWeights& values = stencil().values[point];
        const NodeWeights& derivatives = stencil().derivatives[point];
        cycle.orbit.combine(piece, values, position_);
        cycle.orbit.combine(piece, derivatives, derivative_);
        system_.moveTo(position_);
        if (!system_.linearise(rates_, jacobian_)) {
            return false;
        }
        for (int i = 0; i < size_; ++i) {
            double* const row = &block(point * size_ + i, 0);
            const double factor = duration / scale.states[i];
            for (int j = 0; j < size_; ++j) {
                const double entry = -factor * jacobian_(i, j) * scale.states[j];
                for (int place = 0; place <= pieceDegree; ++place) {
                    row[place * size_ + j] = values[place] * entry;
                }
            }
            for (int place = 0; place <= pieceDegree; ++place) {
                row[place * size_ + i] += derivatives[place];
            }
            row[globals] = -factor * rates_[i] * CycleScale::logPeriod;
            row[globals + 1] = -factor * jacobian_(i, size_) * scale.parameter;
            row[globals + 2] = forcing == nullptr
                                   ? factor * rates_[i] - derivative_[i] / scale.states[i]
                                   : forcing->orbit.width(piece) *
                                         forcing->orbit.nodes(i, piece * pieceDegree + point) / scale.states[i];
        }
    }
    return true;
}

/// The two bordering rows: the phase condition against `reference`, and the arclength condition along `direction`.
void Collocation::fillBorders(const Cycle& reference, const Cycle& direction, int piece, const CycleScale& scale) {
    auto borders = equations_.piece().bottomRows(CyclicSystem::globalCount);
    const double width = reference.orbit.width(piece);
    for (int place = 0; place <= pieceDegree; ++place) {
        reference.orbit.combine(piece, stencil().derivativesAtNodes[place], derivative_);
        for (int i = 0; i < size_; ++i) {
            const double weight = meanWeights[place] / scale.states[i];
            borders(0, place * size_ + i) = weight * derivative_[i];
            borders(1, place * size_ + i) =
                weight * width * direction.orbit.nodes(i, direction.orbit.nodeOf(piece, place));
        }
    }
    // The terms that belong to no piece are shared out by width.
    borders.row(1).tail(4) << width * direction.logPeriod / CycleScale::logPeriod,
        width * direction.parameter / scale.parameter, 0, width;
}

bool Collocation::linearize(const Cycle& cycle, const Cycle& reference, const Cycle& direction, const CycleScale& scale,
                            const Cycle* forcing) {
    equations_.begin(size_, pieceDegree, cycle.orbit.pieceCount());
    for (int piece = 0; piece < cycle.orbit.pieceCount(); ++piece) {
        if (!fillEquations(cycle, piece, scale, forcing)) {
            return false;
        }
        fillBorders(reference, direction, piece, scale);
        equations_.eliminatePiece();
    }
    return equations_.finish();
}

Cycle Collocation::solution(int side, const Cycle& like, const CycleScale& scale) const {
    const auto [nodes, globals] = equations_.solution(side);
    return {{like.orbit.mesh, scale.states.asDiagonal() * nodes},
            globals[0] * CycleScale::logPeriod,
            globals[1] * scale.parameter};
}

std::optional<SolvedCycle> Collocation::correct(const Cycle& guess, const Cycle& direction, const CycleScale& scale,
                                                double reach) {
    Cycle cycle = guess;
    double previousSize = infinity;
    for (int iteration = 1;
         iteration <= mostCollocationIterations && linearize(cycle, guess, direction, scale, nullptr); ++iteration) {
        const Cycle correction = solution(0, cycle, scale);
        // The largest change anywhere, since a mean would overlook a narrow spike.
        const double size =
            std::max(scale.length(correction),
                     scaledMaxNorm(correction.orbit.nodes.cwiseAbs().rowwise().maxCoeff(), scale.states));
        cycle = cycle.plus(1, correction);
        if (!(scale.length(cycle.plus(-1, guess)) <= reach) || (iteration > 2 && size > previousSize)) {
            return std::nullopt;
        }
        if (size < convergedCorrection) {
            return SolvedCycle{cycle, scale.unit(solution(1, cycle, scale)), iteration};
        }
        previousSize = size;
    }
    return std::nullopt;
}

std::optional<SolvedCycle> Collocation::atFixedParameter(const Cycle& guess, const CycleScale& scale) {
    Cycle direction = guess.times(0);
    direction.parameter = scale.parameter;
    return correct(guess, direction, scale, 0.2);
}

// This is inverse iteration, since the bordered system is nearly singular at a branch point.
std::optional<Cycle> Collocation::crossingDirection(const Cycle& cycle, const Cycle& tangent, const CycleScale& scale) {
    RandomStream random(1);
    Cycle direction = cycle.times(0);
    direction.orbit.nodes = scale.states.asDiagonal() *
                            direction.orbit.nodes.unaryExpr([&random](double) { return random.between(-1, 1); }).eval();
    for (int iteration = 0; iteration < 3; ++iteration) {
        if (!linearize(cycle, cycle, tangent, scale, &direction)) {
            return std::nullopt;
        }
        direction = scale.unit(solution(0, cycle, scale));
    }
    return direction;
}

} // namespace retort
