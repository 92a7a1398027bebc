#pragma once

#include "dynamics/steady/stability.h"
#include "support/basics.h"
#include "support/diagnostic.h"

#include <memory>
#include <optional>
#include <span>

namespace retort {

enum class PointType {
    // On a branch of steady states
    Fold,
    Hopf,
    Branch,
    // On a branch of limit cycles
    CycleFold,
    PeriodDoubling,
    Torus,
    CycleBranch,
    Homoclinic,
    // In a map of two parameters
    Cusp,
    BogdanovTakens,
    GeneralizedHopf,
    ZeroHopf,
};

enum class Criticality { None, Supercritical, Subcritical, Degenerate };

/// The word in result files: "fold", "cycle_fold" and so on.
std::string keyOf(PointType type);
std::string keyOf(Criticality criticality);

/// The name in a sentence: "fold", "Hopf point" and so on.
std::string nounFor(PointType type);

/// The abbreviation beside a marker in a figure: "F", "H" and so on.
std::string tagOf(PointType type);

struct SteadyPoint {
    double parameter = 0;
    std::vector<double> states;
    Spectrum spectrum;
    std::optional<PointType> type;
    std::vector<double> vars; ///< The vars of nonlinear balances, as in SteadyState.

    /// At a special point an eigenvalue is on the imaginary axis, whatever side rounding puts it on.
    bool isStable() const { return !type && spectrum.isStable(); }
    Stability stability() const { return type ? Stability::Neutral : spectrum.stability(); }
};

/// A parameter value towards which a state or a var grows without bound.
struct Asymptote {
    double parameter = 0;
    bool isRising = false; ///< The branch approaches the value from below.
    int output = 0;
    bool isPositive = true;
};

struct Branch {
    std::vector<SteadyPoint> points;
    std::vector<Asymptote> asymptotes;
};

/// One period of a cycle, without the closing sample.
struct Orbit {
    std::vector<double> time;
    std::vector<double> states; ///< All states of the first sample, then those of the second, and so on.

    std::span<const double> statesAt(int sample) const {
        const std::size_t count = states.size() / time.size();
        return std::span(states).subspan(sample * count, count);
    }
};

struct CyclePoint {
    double parameter = 0;
    double period = 0;
    std::vector<Range> extents; ///< The minimum and maximum of each state.
    /// The Floquet multipliers by falling modulus, without the trivial one. Empty where they are not reliable.
    std::vector<std::complex<double>> multipliers;
    bool isStable = false;
    std::optional<PointType> type;
    /// For a homoclinic end: the steady state on the orbit is a fold and not a saddle.
    bool endsOnFold = false;
    std::shared_ptr<const Orbit> orbit;
};

/// A branch of limit cycles. The result files call it a family.
struct LimitCycleBranch {
    std::vector<CyclePoint> points;
};

struct SpecialPoint {
    PointType type = PointType::Fold;
    int branch = 0; ///< The index of its branch of steady states, or of limit cycles if it has a period.
    double parameter = 0;
    std::vector<double> states;      ///< For a cycle, the maxima.
    std::optional<double> frequency; ///< At a Hopf point, in radians per unit of time.
    std::optional<double> lyapunovCoefficient;
    Criticality criticality = Criticality::None;
    std::optional<double> period; ///< For a cycle.
};

struct Diagram {
    std::vector<Branch> branches;
    std::vector<LimitCycleBranch> cycleBranches;
    std::vector<SpecialPoint> points;
    /// An interval search has shown that the ranges hold no other steady states.
    bool isExhaustive = false;
    bool hasCycleSearch = false;
    int truncationCount = 0; ///< How often a branch or a search was cut short.
    int integratorCount = 0; ///< How many zero eigenvalues withIntegrators adds to each steady state.
    Warnings warnings;
    std::vector<std::string> notes; ///< What was left out on purpose, such as deeper period doublings.
    std::optional<Diagnostic> failure;

    void warnOfTruncation(const Message& warning) {
        constexpr int mostListed = 6;
        if (++truncationCount <= mostListed + 1) {
            warnings.push_back(
                truncationCount <= mostListed ? warning : Message("more-truncations", "more branches were cut short"));
        }
    }
};

/// The diagram with the eigenvalues of its integrators. Cycles and thresholds must be found before this, since they
/// take an integrating level as constant.
Diagram withIntegrators(Diagram diagram);

/// One point for each place at which a branch passes a parameter value: the nearer of the two regular points around it.
std::vector<SteadyPoint> steadyPointsNear(const Diagram& diagram, double parameter);

/// A steady state, which has no period, or a limit cycle.
struct Regime {
    std::vector<Range> extents;
    std::optional<double> period;
};

Regime regimeOf(const SteadyPoint& point);
Regime regimeOf(const CyclePoint& point);

/// The stable ones among those steady states, and then among the cycles that are found in the same way.
std::vector<Regime> stableRegimesNear(const Diagram& diagram, double parameter);

} // namespace retort
