#pragma once

#include "dynamics/branches/diagram.h"
#include "dynamics/branches/steady_curve.h"

// Curves of bifurcations in two parameters. Each adds scalar conditions to the steady-state equations.
namespace retort {

/// A test function, which changes sign at a codimension-two point of this type.
struct TestFunction {
    PointType type;
    std::function<double(const Vector& position)> value;
};

class BifurcationCurve : public ImplicitCurve {
public:
    /// The system has two free parameters.
    BifurcationCurve(SteadySystem& system, const CurveScaling& scaling) : system_(system), scaling_(scaling) {}

    Vector scaleAt(const Vector& position) const override { return scaling_.at(position); }

    /// Makes `position` the reference from which the critical eigenvalues and eigenvectors are tracked. Returns false
    /// if the curve is no longer one of bifurcations there.
    virtual bool trackFrom(const Vector& position) = 0;
    virtual std::vector<TestFunction> testFunctions() { return {}; }

protected:
    SteadySystem& system() const { return system_; }

    /// Moves the system to the states and parameters of `position`, and fills in the rows of the rates.
    bool evaluateRates(const Vector& position, Vector& residual, Matrix& jacobian) const;

    /// The gradient of left . J right over the states and parameters.
    Vector gradientOf(const Vector& left, const Vector& right) const;

private:
    SteadySystem& system_;
    const CurveScaling& scaling_;
};

/// A curve of folds. Its condition is that the Jacobian is singular.
class FoldCurve final : public BifurcationCurve {
public:
    using BifurcationCurve::BifurcationCurve;

    bool evaluate(const Vector& position, Vector& residual, Matrix& jacobian) override;
    bool trackFrom(const Vector& position) override;
    std::vector<TestFunction> testFunctions() override;

private:
    /// The left and right null vectors at `position`, with the signs of those at the reference.
    std::pair<Vector, Vector> nullVectors(const Vector& position);

    Vector left_;
    Vector right_;
};

/// A curve of Hopf points. Its condition is that two eigenvalues add up to zero. Their product is the frequency
/// squared; past a Bogdanov-Takens point it turns negative, and the curve goes on as one of neutral saddles.
class HopfCurve final : public BifurcationCurve {
public:
    HopfCurve(SteadySystem& system, const CurveScaling& scaling, double frequency)
        : BifurcationCurve(system, scaling), product_(frequency * frequency) {}

    bool evaluate(const Vector& position, Vector& residual, Matrix& jacobian) override;
    bool trackFrom(const Vector& position) override;
    std::vector<TestFunction> testFunctions() override;

    double squaredFrequency(const Vector& position);
    double lyapunovCoefficient(const Vector& position);

private:
    using Pair = std::array<std::complex<double>, 2>;

    /// The two eigenvalues that continue the critical pair of the reference.
    std::optional<Pair> criticalPair(const Vector& position);

    double product_;
};

/// A curve of branch points. It exists only by the structure of the model, as where a washed-out state is steady
/// whatever the parameters are. A last unknown offsets the rates, and stays zero as long as the branches cross.
class BranchPointCurve final : public BifurcationCurve {
public:
    /// The branches cross as the free parameter `along` varies.
    BranchPointCurve(SteadySystem& system, const CurveScaling& scaling, int along)
        : BifurcationCurve(system, scaling), along_(along) {}

    bool evaluate(const Vector& position, Vector& residual, Matrix& jacobian) override;
    bool trackFrom(const Vector& position) override { return std::abs(position[position.size() - 1]) < 1e-8; }

private:
    int along_;
};

} // namespace retort
