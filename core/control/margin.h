#pragma once

#include "dynamics/branches/diagram.h"
#include "dynamics/steady/steady_system.h"
#include "numerics/optimisation/constrained.h"

namespace retort {

/// The distance to bifurcation is the Euclidean norm of the changes of `parameters`, each divided by its scale.
struct MarginSpec {
    double distance = 0; ///< The least distance allowed, where the margin is a constraint.
    std::vector<int> parameters;
    Vector scales;
};

/// A bifurcation on the branch of an operating point.
struct CriticalPoint {
    PointType type = PointType::Fold; ///< Fold, Hopf or Branch.
    Vector position;
    /// The critical eigenvalue. At a branch point, where the equations are singular, it stays just short of zero.
    std::complex<double> eigenvalue;
    /// In scaled parameters. It is negative if the operating point lies on the less stable side of the surface.
    double distance = 0;
    Vector gradient; ///< Of the distance with respect to the free parameters.
};

/// Finds the closest bifurcations by the normal-vector method (Dobson 1993). Continuation along rays finds points of
/// the bifurcation surface, and each is moved along it until the normal points at the operating point.
class MarginSearch {
public:
    /// The distance is measured in the first free parameters, one for each scale. The others are held constant.
    MarginSearch(SteadySystem system, Vector scales) : system_(std::move(system)), scales_(std::move(scales)) {}

    SteadySystem& system() { return system_; }

    /// The local minima of the distance within `reach`, the nearest first. Throws Cancelled.
    std::vector<CriticalPoint> search(const Vector& position, double reach, int mostOfType, const Monitor& monitor);

    /// The point nearest to `position` on the surface through `anchor`; nothing if the iteration fails.
    std::optional<CriticalPoint> project(const CriticalPoint& anchor, const Vector& position);

    /// The vector from `position` to the point, in scaled parameters.
    Vector offsetOf(const CriticalPoint& point, const Vector& position) const;

private:
    /// An eigenvalue with its eigenvectors, for which left' right = 1.
    struct Mode {
        std::complex<double> value;
        ComplexVector right;
        ComplexVector left;
    };

    std::optional<Mode> modeNear(std::complex<double> wanted);
    Vector growthGradient(const Mode& mode);
    Vector normalOf(const Mode& mode, bool isFold);
    std::vector<Vector> directionsFrom(const Vector& position);
    std::optional<CriticalPoint> firstAlong(const Vector& position, const Vector& direction, double reach);
    std::optional<CriticalPoint> refined(CriticalPoint hit, const Vector& position);

    SteadySystem system_;
    Vector scales_;
};

struct NearBifurcation {
    CriticalPoint point;
    std::vector<double> states;
    Vector parameters;
    Vector offset; ///< From the operating point, in scaled parameters.
};

struct BifurcationSurvey {
    std::vector<NearBifurcation> found; ///< The nearest first.
    double searchRadius = 0;
    Warnings assumptions;
};

/// `sizes` spans the magnitudes of the parameters, each divided by its scale. Throws Cancelled.
BifurcationSurvey findNearestBifurcations(const Model& model, const Setting& setting, const std::vector<double>& states,
                                          const MarginSpec& margin, Range sizes, const Monitor& monitor);

} // namespace retort
