#pragma once

#include "dynamics/branches/diagram.h"
#include "dynamics/branches/steady_curve.h"

// Curves of bifurcations in two parameters. Each adds scalar conditions to the steady-state equations.
namespace retort {

/// A codimension-two point lies where its test changes sign.
struct CurveTest {
    PointType type;
    std::function<double(const Vector& position)> value;
};

class BifurcationCurve : public ImplicitCurve {
public:
    /// The system has two free parameters.
    BifurcationCurve(SteadySystem& system, const CurveScaling& scaling) : system_(system), scaling_(scaling) {}

    Vector scaleAt(const Vector& position) const override { return scaling_.at(position); }

    /// Makes `position` the point whose critical eigenvalues and vectors later ones continue. False if the curve has
    /// lost its meaning there.
    virtual bool follow(const Vector& position) = 0;
    virtual std::vector<CurveTest> tests() { return {}; }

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

/// The Jacobian is singular.
class FoldCurve final : public BifurcationCurve {
public:
    using BifurcationCurve::BifurcationCurve;

    bool evaluate(const Vector& position, Vector& residual, Matrix& jacobian) override;
    bool follow(const Vector& position) override;
    std::vector<CurveTest> tests() override;

private:
    /// The left and right null vectors at `position`, turned the way of those last followed.
    std::pair<Vector, Vector> nullVectors(const Vector& position);

    Vector left_;
    Vector right_;
};

/// Two eigenvalues add up to zero. Their product is the frequency squared; past a Bogdanov-Takens point it turns
/// negative, and the curve goes on as one of neutral saddles.
class HopfCurve final : public BifurcationCurve {
public:
    HopfCurve(SteadySystem& system, const CurveScaling& scaling, double frequency)
        : BifurcationCurve(system, scaling), product_(frequency * frequency) {}

    bool evaluate(const Vector& position, Vector& residual, Matrix& jacobian) override;
    bool follow(const Vector& position) override;
    std::vector<CurveTest> tests() override;

    double squaredFrequency(const Vector& position);
    double lyapunovCoefficient(const Vector& position);

private:
    using Pair = std::array<std::complex<double>, 2>;

    /// The two eigenvalues that continue those last followed.
    std::optional<Pair> criticalPair(const Vector& position);

    double product_;
};

/// Two branches cross. That persists along a curve only by the structure of the model, as where a washed-out state is
/// steady whatever the parameters are. A last unknown offsets the rates, and stays zero while it does.
class BranchPointCurve final : public BifurcationCurve {
public:
    /// The branches cross as the free parameter `along` varies.
    BranchPointCurve(SteadySystem& system, const CurveScaling& scaling, int along)
        : BifurcationCurve(system, scaling), along_(along) {}

    bool evaluate(const Vector& position, Vector& residual, Matrix& jacobian) override;
    bool follow(const Vector& position) override { return std::abs(position[position.size() - 1]) < 1e-8; }

private:
    int along_;
};

} // namespace retort
