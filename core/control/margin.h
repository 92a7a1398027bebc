#pragma once

#include "dynamics/branches/diagram.h"
#include "dynamics/steady/steady_system.h"
#include "numerics/optimisation/constrained.h"
#include "support/monitor.h"

namespace retort {

/// A bifurcation of an operating point's own branch.
struct CriticalPoint {
    PointType type = PointType::Fold; ///< Fold, Hopf or Branch.
    Vector position;
    /// The critical eigenvalue. At a branch point, where the equations are singular, it stays just short of zero.
    std::complex<double> eigenvalue;
    /// In the scaled parameters; negative if the operating point is on the side that the bifurcation makes worse.
    double distance = 0;
    Vector gradient; ///< Of the distance, by each free parameter of the operating point.
};

/// Finds bifurcations near a steady state: by continuation along rays in the scaled parameters, and from where they
/// hit, by moving on the bifurcation's surface until its normal vector points at the operating point.
class MarginSearch {
public:
    /// The distance is taken in the first free parameters, one for each scale. The others are held.
    MarginSearch(SteadySystem system, Vector scales) : system_(std::move(system)), scales_(std::move(scales)) {}

    SteadySystem& system() { return system_; }

    /// Those within `reach` that are nearer than their surroundings, the nearest first. Throws Cancelled.
    std::vector<CriticalPoint> search(const Vector& position, double reach, int mostOfType, const Monitor& monitor);

    /// The nearest point of the surface that `anchor` is on; nothing if it is lost.
    std::optional<CriticalPoint> project(const CriticalPoint& anchor, const Vector& position);

    /// From `position` to the point, in the scaled parameters.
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

} // namespace retort
