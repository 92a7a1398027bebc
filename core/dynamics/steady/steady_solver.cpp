#include "dynamics/steady/steady_solver.h"

#include "dynamics/cycles/simulation_search.h"

namespace retort {
namespace {

// The sizes of steps are relative to the sizes of the states.
constexpr int mostSteadyIterations = 120; ///< Newton's method converges only linearly to a multiple root.
constexpr int mostDeflatedIterations = 40;
constexpr int mostDampings = 12;
constexpr int mostStagnantSteps = 40;
constexpr double longestNewtonStep = 1e3;
constexpr double convergedNewtonStep = 1e-10;
constexpr double stagnantNewtonStep = 1e-13;
constexpr double longestDeflatedStep = 0.5;
constexpr double deflationEndStep = 1e-4; ///< After a shorter step, the plain method takes over.
constexpr int mostEulerSteps = 200;
constexpr double targetEulerStep = 0.1;
constexpr double longestEulerStep = 0.3;
constexpr double convergedEulerStep = 1e-9;

} // namespace

struct SteadySolver::WithoutVars {
    explicit WithoutVars(SteadySystem own) : system(std::move(own)), solver(system) {}

    SteadySystem system;
    SteadySolver solver;
};

SteadySolver::WithoutVars& SteadySolver::withoutVars() {
    if (!withoutVars_) {
        withoutVars_ = std::make_shared<WithoutVars>(system_.withoutVars());
    }
    return *withoutVars_;
}

/// The position without its vars.
Vector SteadySolver::statesOf(const Vector& position) const {
    const int free = sizeOf(system_.freeParameters());
    Vector states(position.size() - system_.varCount());
    states << position.head(states.size() - free), position.tail(free);
    return states;
}

Vector SteadySolver::withVarsOf(const Vector& states) {
    SteadySystem& own = withoutVars().system;
    own.moveTo(states);
    Vector position(system_.unknownCount());
    position << states.head(own.size()), toVector(own.statesAndVars().last(system_.varCount())),
        states.tail(states.size() - own.size());
    return position;
}

bool SteadySolver::hasAdmissibleVars(const Vector& position) {
    const int vars = system_.varCount();
    const Vector guided = vars > 0 ? withVarsOf(statesOf(position)) : position;
    bool changesSign = false;
    bool differs = false;
    for (int i = system_.size() - vars; i < system_.size(); ++i) {
        if (std::abs(position[i] - guided[i]) > 1e-6 * (std::abs(position[i]) + std::abs(guided[i]))) {
            if (system_.bounds()[i] != Range()) {
                return true;
            }
            differs = true;
            changesSign = changesSign || position[i] * guided[i] < 0;
        }
    }
    const auto orientationAt = [&](const Vector& point) {
        return lineariseAt(point) && denseSolver_.factor(jacobian_.dense().bottomRightCorner(vars, vars))
                   ? denseSolver_.determinantSign()
                   : 0;
    };
    // Rounding gives a var that is zero any sign.
    return !differs || isSteadyAt(0.5 * (position + guided)) ||
           (!changesSign && orientationAt(position) * orientationAt(guided) >= 0);
}

Vector SteadySolver::scaleAt(const Vector& position) const {
    return (position.cwiseAbs() + system_.typicalSizes()).head(system_.size());
}

Vector SteadySolver::moved(const Vector& position, const Vector& step) const {
    Vector result = position;
    for (int i = 0; i < system_.size(); ++i) {
        result[i] = std::clamp(position[i] + step[i], system_.bounds()[i].low, system_.bounds()[i].high);
    }
    return result;
}

bool SteadySolver::ratesAt(const Vector& position) {
    system_.moveTo(position);
    return position.allFinite() && system_.rates(rates_);
}

bool SteadySolver::lineariseAt(const Vector& position) {
    return ratesAt(position) && system_.stateJacobian(jacobian_);
}

/// Factors damping I - Jacobian, for unknowns in the units of `scale`.
bool SteadySolver::factor(const Vector& scale, double damping) {
    jacobian_.shape->sparsity.forEachEntry([&](int entry, int row, int column) {
        jacobian_.values[entry] = ((row == column ? damping : 0) - jacobian_.values[entry]) * scale[column];
    });
    return system_.isSparse() ? sparseSolver_.factor(jacobian_) : denseSolver_.factor(jacobian_.dense());
}

const Factorisation& SteadySolver::factors() const {
    return system_.isSparse() ? static_cast<const Factorisation&>(sparseSolver_) : denseSolver_;
}

bool SteadySolver::isSteadyAt(const Vector& position) {
    return ratesAt(position) && system_.distanceToBounds() >= -1e-10 && criterion_.isMet();
}

/// The position if it is a steady state. Iteration only approaches a state of zero, so tiny values are tried as zeros.
std::optional<Vector> SteadySolver::verified(const Vector& position) {
    const bool isSteady = isSteadyAt(position);
    for (const double tiny : {1e-12, 1e-20, 1e-40}) {
        Vector cleaned = position;
        for (int i = 0; i < system_.size(); ++i) {
            cleaned[i] = std::abs(position[i]) < tiny * system_.typicalSizes()[i] ? 0 : position[i];
        }
        if (cleaned != position && isSteadyAt(cleaned) && (!isSteady || isSteadyAt(0.5 * (cleaned + position)))) {
            return cleaned;
        }
    }
    return isSteady ? std::optional(position) : std::nullopt;
}

/// Progress is measured by the next Newton step and not by the rates, whose units and sizes differ wildly.
bool SteadySolver::takeDampedStep(Vector& position, const Vector& step, const Vector& scale) {
    const double size = step.cwiseQuotient(scale).norm();
    double damping = std::min(1.0, longestNewtonStep / size);
    for (int attempt = 0; attempt < mostDampings; ++attempt, damping *= 0.4) {
        Vector trial = moved(position, damping * step);
        if (trial == position) {
            return false;
        }
        if (ratesAt(trial) &&
            (size < convergedNewtonStep || factors().solve(rates_).norm() <= (1 - 0.1 * damping) * size)) {
            position = std::move(trial);
            return true;
        }
    }
    return false;
}

/// Multiplying the rates by 1 + 1/distance^2 for each known state only changes the length of the Newton step
/// (Farrell, Birkisson and Funke 2015).
double SteadySolver::deflationFactor(const Vector& position, const Vector& step, std::span<const Vector> known) const {
    double logDerivative = 0;
    for (const Vector& state : known) {
        const Vector scale = scaleAt(state);
        const Vector offset = (position - state).head(system_.size()).cwiseQuotient(scale);
        const double squared = offset.squaredNorm();
        logDerivative -= 2 * offset.dot(step.cwiseQuotient(scale)) / (squared * (1 + squared));
    }
    return 1 / (1 - logDerivative);
}

std::optional<Vector> SteadySolver::newton(const Vector& position) {
    std::optional<Vector> state = iterate(position);
    if (system_.varCount() == 0 || (state && hasAdmissibleVars(*state))) {
        return state;
    }
    state = withoutVars().solver.newton(statesOf(position));
    return state ? iterate(withVarsOf(*state)) : std::nullopt;
}

/// The step -J^-1 f; nothing where the Jacobian is singular or undefined.
std::optional<Vector> SteadySolver::newtonStep(const Vector& position, const Vector& scale) {
    if (!lineariseAt(position) || !factor(scale, 0)) {
        return std::nullopt;
    }
    return factors().solve(rates_).cwiseProduct(scale);
}

std::optional<Vector> SteadySolver::iterate(Vector position) {
    position = moved(position, Vector::Zero(system_.size()));
    int stagnantSteps = 0;
    for (int iteration = 0; iteration < mostSteadyIterations; ++iteration) {
        const Vector scale = scaleAt(position);
        const std::optional<Vector> step = newtonStep(position, scale);
        if (!step || !takeDampedStep(position, *step, scale)) {
            break;
        }
        const double size = scaledMaxNorm(*step, scale);
        if (size < stagnantNewtonStep && ++stagnantSteps > mostStagnantSteps) {
            break;
        }
        if (std::optional<Vector> state = size < convergedNewtonStep ? verified(position) : std::nullopt) {
            return state;
        }
    }
    return verified(position);
}

std::optional<Vector> SteadySolver::deflatedNewton(Vector position, std::span<const Vector> known) {
    position = moved(position, Vector::Zero(system_.size()));
    for (int iteration = 0; iteration < mostDeflatedIterations; ++iteration) {
        const Vector scale = scaleAt(position);
        const std::optional<Vector> step = newtonStep(position, scale);
        if (!step) {
            break;
        }
        const double size = scaledMaxNorm(*step, scale);
        const double stretch = deflationFactor(position, *step, known);
        if (size < deflationEndStep && std::abs(stretch - 1) < 0.1) {
            return iterate(position);
        }
        position = moved(position, *step * (stretch * std::min(1.0, longestDeflatedStep / std::abs(stretch * size))));
    }
    return verified(position);
}

std::optional<Vector> SteadySolver::pseudoTransient(Vector position) {
    if (system_.varCount() > 0) {
        const std::optional<Vector> state = withoutVars().solver.pseudoTransient(statesOf(position));
        return state ? iterate(withVarsOf(*state)) : std::nullopt;
    }
    position = moved(position, Vector::Zero(system_.size()));
    double duration = 0;
    int tinySteps = 0;
    for (int iteration = 0; iteration < mostEulerSteps; ++iteration) {
        const Vector scale = scaleAt(position);
        if (!lineariseAt(position)) {
            break;
        }
        duration = iteration == 0 ? 0.01 / scaledMaxNorm(rates_, scale) : duration;

        // The sign of the determinant tells when the step has outrun a growing mode and would run backwards.
        const bool isForward = factor(scale, 1 / duration) && factors().determinantSign() > 0;
        const Vector step = isForward ? Vector(factors().solve(rates_).cwiseProduct(scale)) : scale;
        const double size = scaledMaxNorm(step, scale);
        const Vector trial = moved(position, step);
        if (!(size < longestEulerStep) || !ratesAt(trial)) {
            duration *= 0.25;
            continue;
        }
        position = trial;
        if (size < convergedEulerStep && ++tinySteps > 3) {
            break;
        }
        duration *= size < convergedEulerStep ? 1 : std::clamp(targetEulerStep / size, 0.5, 10.0);
    }
    // On a line of neutral states the Jacobian is singular, and Newton's method may leave what has been reached.
    const std::optional<Vector> state = newton(position);
    return state ? state : verified(position);
}

bool SteadySolver::isSameState(const Vector& a, const Vector& b) {
    const Vector difference = (a - b).head(system_.size());
    if ((difference.cwiseAbs().array() <= 1e-8 * a.head(system_.size()).cwiseAbs().array()).all()) {
        return true;
    }
    // At a multiple root, rounding leaves a whole stretch on which the rates are zero.
    return scaledMaxNorm(difference, scaleAt(a)) < 1e-3 && isSteadyAt(0.5 * (a + b)) && isSteadyAt(0.3 * a + 0.7 * b);
}

SteadySystem wellScaledSystem(const Model& model, const Setting& setting, const std::vector<FreeParameter>& free) {
    SteadySystem system(model, setting, free);
    if (system.coordinates().laws.empty()) {
        return system;
    }
    const std::optional<Vector> position = SteadySolver(system).pseudoTransient(system.start());
    system.moveTo(position ? *position : endOfRun(system, system.start(), {}));
    const Vector sizes = toVector(system.states()).cwiseAbs();
    const auto isLost = [&](const ConservationLaw& law) {
        return std::ranges::any_of(law.terms, [&](const ConservationLaw::Term& term) {
            return sizes[law.state] < 1e-2 * std::abs(term.weight * system.position()[term.coordinate]);
        });
    };
    if (std::ranges::any_of(system.coordinates().laws, isLost)) {
        return {model, setting, free, spanOf(sizes)};
    }
    system.moveTo(system.start());
    return system;
}

} // namespace retort
