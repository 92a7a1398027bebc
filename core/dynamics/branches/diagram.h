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
    // On a family of cycles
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

/// The words in a sentence: "fold", "Hopf point" and so on.
std::string nounFor(PointType type);

/// The letters beside a marker.
std::string tagOf(PointType type);

struct SteadyPoint {
    double parameter = 0;
    std::vector<double> states;
    Spectrum spectrum;
    std::optional<PointType> type;
    std::vector<double> vars; ///< As in SteadyState.

    /// At a special point an eigenvalue is on the imaginary axis, whatever side rounding puts it on.
    bool isStable() const { return !type && spectrum.isStable(); }
    Stability stability() const { return type ? Stability::Neutral : spectrum.stability(); }
};

/// A parameter value towards which a state or a var grows without bound.
struct Asymptote {
    double parameter = 0;
    bool isRising = false; ///< The branch lies below the value.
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
    std::vector<double> states; ///< Sample by sample.

    std::span<const double> statesAt(int sample) const {
        const std::size_t count = states.size() / time.size();
        return std::span(states).subspan(sample * count, count);
    }
};

struct CyclePoint {
    double parameter = 0;
    double period = 0;
    std::vector<Range> extents; ///< One a state.
    /// By falling modulus, without the trivial one. Empty where they cannot be computed reliably.
    std::vector<std::complex<double>> multipliers;
    bool isStable = false;
    std::optional<PointType> type;
    /// For a homoclinic end: the steady state on the orbit is a fold and not a saddle.
    bool endsOnFold = false;
    std::shared_ptr<const Orbit> orbit;
};

inline bool isStable(const SteadyPoint& point) {
    return point.isStable();
}

inline bool isStable(const CyclePoint& point) {
    return point.isStable;
}

struct CycleFamily {
    std::vector<CyclePoint> points;
};

struct SpecialPoint {
    PointType type = PointType::Fold;
    int branch = 0; ///< Or the family, for a cycle.
    double parameter = 0;
    std::vector<double> states;      ///< For a cycle, the maxima.
    std::optional<double> frequency; ///< At a Hopf point, in radians per unit of time.
    std::optional<double> lyapunovCoefficient;
    Criticality criticality = Criticality::None;
    std::optional<double> period; ///< For a cycle.
};

struct Diagram {
    std::vector<Branch> branches;
    std::vector<CycleFamily> families;
    std::vector<SpecialPoint> points;
    /// An interval search has shown that the ranges hold no other steady states.
    bool isExhaustive = false;
    bool hasCycleSearch = false;
    int cutCount = 0; ///< How often a search was cut short.
    Warnings warnings;
    std::vector<std::string> notes; ///< Of limits that the user chose.
    std::optional<Diagnostic> failure;

    void warnOfCut(std::string warning) {
        constexpr int mostTold = 6;
        if (++cutCount <= mostTold + 1) {
            warnings.push_back(cutCount <= mostTold ? std::move(warning) : "more curves were cut short");
        }
    }
};

/// For each place at which a branch, or a family, passes a parameter value: the nearer of the two points around it
/// that is not a special one.
std::vector<SteadyPoint> steadyPointsNear(const Diagram& diagram, double parameter);
std::vector<CyclePoint> cyclesNear(const Diagram& diagram, double parameter);

} // namespace retort
