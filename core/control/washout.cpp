#include "control/washout.h"

#include "control/measurement_filter.h"
#include "control/operating_point.h"
#include "numerics/linear/eigenvalues.h"
#include "numerics/linear/linear_solver.h"
#include "numerics/scalar_root.h"

namespace retort {
namespace {

constexpr int frequenciesPerDecade = 60;

/// x' = a x + b u and y = c x, with the filter's state last if there is one.
struct LinearLoop {
    Matrix a;
    Vector b;
    Vector c;

    std::complex<double> responseAt(double frequency) const {
        return c.cast<std::complex<double>>().dot(solveShifted(-a, frequency, b.cast<std::complex<double>>()));
    }
};

LinearLoop linearLoopOf(const Model& model, const Setting& setting, const WashoutLaw& law) {
    SteadySystem system(model, setting, manipulatedAround(setting, {law.handle}));
    Matrix jacobian;
    Matrix gradient;
    Vector value;
    system.jacobian(jacobian);
    SteadyOutputs(system, {model.outputs()[law.measured].node}).evaluate(system, value, gradient);
    const int size = system.size();
    LinearLoop loop{jacobian.leftCols(size), jacobian.col(size), gradient.row(0).head(size)};
    if (!law.setpoint) {
        loop.a.conservativeResizeLike(Matrix::Zero(size + 1, size + 1));
        loop.b.conservativeResizeLike(Vector::Zero(size + 1));
        loop.c.conservativeResizeLike(Vector::Constant(size + 1, -1));
        loop.a.row(size) = law.rate * loop.c;
    }
    return loop;
}

/// Evenly over the decades around the poles, and closely beside each resonance.
std::vector<double> frequenciesFor(const Matrix& dynamics) {
    std::vector<double> frequencies;
    Range sizes{infinity, 0};
    for (const std::complex<double> pole : sortedEigenvalues(dynamics)) {
        sizes = std::abs(pole) > 0 ? sizes.unitedWith({std::abs(pole), std::abs(pole)}) : sizes;
        for (int step = -20; step <= 20; ++step) {
            frequencies.push_back(pole.imag() +
                                  std::max(std::abs(pole.real()), 1e-9 * pole.imag()) * std::sinh(0.4 * step + 0.1));
        }
    }
    const double decades = sizes.high > 0 ? std::log10(sizes.high / sizes.low) + 5 : 0;
    for (int i = 0; i < decades * frequenciesPerDecade; ++i) {
        frequencies.push_back(sizes.low * std::pow(10, 1.0 * i / frequenciesPerDecade - 2.5));
    }
    std::erase_if(frequencies,
                  [&sizes](double frequency) { return frequency < 1e-3 * sizes.low || frequency > 1e3 * sizes.high; });
    std::ranges::sort(frequencies);
    return frequencies;
}

} // namespace

std::string addWashout(ModelDraft& draft, const Model& model, const Setting& setting, const WashoutLaw& law) {
    const Parameter& handle = model.parameters()[law.handle];
    const Variable& measured = model.outputs()[law.measured];
    const std::string bias = draft.freshName(handle.name + "_bias");
    const auto addGain = [&draft](const std::string& stem, double gain, const std::string& remark) {
        const double reach = gain == 0 ? 1 : 3 * std::abs(gain);
        return draft.addParameter(stem, gain, "", {-reach, reach}, remark);
    };
    draft.release(handle.name, bias);
    draft.addHeading("Feedback from " + measured.name + " to " + handle.name +
                     (law.setpoint ? "" : " through a washout filter"));
    const std::string signal = draft.freshName(measured.name + "_off");
    std::string formula = bias + " - " + addGain("Kl", law.linear, "linear gain") + "*" + signal;
    formula += law.quadratic == 0 ? "" : " - " + addGain("Kq", law.quadratic, "quadratic gain") + "*" + signal + "^2";
    std::string cubic = addGain("Kn", law.cubic, "cubic gain");
    std::string reference;
    if (law.setpoint) {
        reference = draft.addParameter(measured.name + "_sp", *law.setpoint, measured.unit, {}, "setpoint");
    } else {
        const std::string rate = draft.addParameter("washout_rate", law.rate, "", {law.rate / 10, 4 * law.rate}, {});
        reference = addFilterState(draft, model, setting, law.measured, "_slow", "what the filter washes out");
        draft.addLine(reference + "' = " + rate + "*" + signal);
    }
    draft.addLine("let " + signal + " = " + measured.name + " - " + reference);
    draft.define(handle.name, formula + " - " + cubic + "*" + signal + "^3");
    return cubic;
}

// The closed loop has the eigenvalue i w where 1 + gain G(i w) = 0, so G must be real there.
std::vector<HopfGain> gainsForHopf(const Model& model, const Setting& setting, const WashoutLaw& law) {
    const LinearLoop loop = linearLoopOf(model, setting, law);
    const auto phaseAt = [&loop](double frequency) { return std::sin(std::arg(loop.responseAt(frequency))); };
    std::vector<HopfGain> gains;
    Sample last{0, notANumber};
    for (const double frequency : frequenciesFor(loop.a)) {
        const Sample next{frequency, phaseAt(frequency)};
        if (last.value * next.value < 0) {
            const double crossing = findZero(phaseAt, last, next, 1e-14 * frequency);
            const double gain = -(1.0 / loop.responseAt(crossing)).real();
            std::vector<std::complex<double>> poles = sortedEigenvalues(loop.a - gain * loop.b * loop.c.transpose());
            const auto isCritical = [crossing](std::complex<double> pole) {
                return std::hypot(pole.real(), std::abs(pole.imag()) - crossing) < 1e-6 * crossing;
            };
            // The phase also jumps at a zero on the axis, which no finite gain reaches.
            if (std::erase_if(poles, isCritical) == 2 &&
                std::abs(loop.responseAt(crossing)) > 1e-7 * std::abs(loop.responseAt(1.01 * crossing))) {
                gains.push_back({gain, crossing, poles.empty() || poles.front().real() < 0});
            }
        }
        last = next;
    }
    std::ranges::sort(gains, {},
                      [](const HopfGain& one) { return std::pair(!one.isOtherwiseStable, std::abs(one.gain)); });
    return gains;
}

} // namespace retort
