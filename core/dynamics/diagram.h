#pragma once

#include "dynamics/stability.h"
#include "support/diagnostic.h"

#include <optional>

namespace retort {

enum class PointType { Fold, Hopf, Branch };
enum class Criticality { None, Supercritical, Subcritical, Degenerate };

/// The word in result files: "fold", "hopf" and so on.
std::string keyOf(PointType type);
std::string keyOf(Criticality criticality);

/// The words in a sentence: "fold", "Hopf point" and so on.
std::string nounFor(PointType type);

struct SteadyPoint {
    double parameter = 0;
    std::vector<double> states;
    Spectrum spectrum;
    bool isSpecial = false;

    /// At a special point an eigenvalue is on the imaginary axis, whatever side rounding puts it on.
    bool isStable() const { return !isSpecial && spectrum.isStable(); }
};

struct Branch {
    std::vector<SteadyPoint> points;
    bool isClosed = false;
};

struct SpecialPoint {
    PointType type = PointType::Fold;
    int branch = 0;
    double parameter = 0;
    std::vector<double> states;
    std::optional<double> frequency; ///< In radians per unit of time.
    std::optional<double> lyapunovCoefficient;
    Criticality criticality = Criticality::None;
};

struct Diagram {
    std::vector<Branch> branches;
    std::vector<SpecialPoint> points;
    /// An interval search has shown that the ranges hold no other steady states.
    bool isExhaustive = false;
    std::vector<std::string> warnings;
    std::optional<Diagnostic> failure;
};

} // namespace retort
