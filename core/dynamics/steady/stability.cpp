#include "dynamics/steady/stability.h"

#include "numerics/eigenvalues/eigenvalues.h"
#include "support/text.h"

#include <array>

namespace retort {

double Spectrum::growthRate(int index) const {
    const std::complex<double> value = eigenvalues[index];
    return std::abs(value.real()) <= 1e-12 * std::abs(value.imag()) ? 0 : value.real();
}

int Spectrum::unstableCount() const {
    int count = 0;
    while (count < sizeOf(eigenvalues) && growthRate(count) > 0) {
        ++count;
    }
    return count;
}

bool Spectrum::isStable() const {
    return !eigenvalues.empty() && growthRate(0) < 0;
}

bool Spectrum::isMarginal() const {
    return !eigenvalues.empty() && growthRate(0) == 0;
}

Stability Spectrum::stability() const {
    if (isStable()) {
        return Stability::Stable;
    }
    return isMarginal() ? Stability::Neutral : Stability::Unstable;
}

std::string nameOf(Stability stability) {
    return std::array{"stable", "neutral", "unstable"}.at(static_cast<int>(stability));
}

void Spectrum::setSmallestToZero(int count) {
    std::ranges::stable_sort(eigenvalues, {}, [](std::complex<double> value) { return std::abs(value); });
    std::fill_n(eigenvalues.begin(), std::min(count, sizeOf(eigenvalues)), 0);
    std::ranges::stable_sort(eigenvalues, std::greater(), [](std::complex<double> value) { return value.real(); });
}

void Spectrum::addIntegrators(int count) {
    if (count > 0) {
        eigenvalues.resize(eigenvalues.size() + count);
        sortRightmostFirst(eigenvalues);
    }
}

std::string Spectrum::character() const {
    if (eigenvalues.empty()) {
        return "undetermined";
    }
    const bool spirals = eigenvalues.front().imag() != 0;
    if (isMarginal()) {
        return spirals ? "centre" : "marginal";
    }
    if (isStable()) {
        return spirals ? "stable focus" : "stable node";
    }
    if (spirals) {
        return "unstable focus";
    }
    return unstableCount() == sizeOf(eigenvalues) && !isPartial ? "unstable node" : "saddle";
}

void warnOfMissingEigenvalues(Warnings& warnings, double searchedTo) {
    if (searchedTo < infinity) {
        warnings.emplace_back("eigenvalues-incomplete",
                              "too many eigenvalues lie near the imaginary axis or beyond it; those above " +
                                  briefNumber(searchedTo, 3) +
                                  " in modulus were not searched for, and are left out of the stability");
    }
}

std::string eigenvaluesText(const Spectrum& spectrum, int most) {
    std::vector<std::string> parts;
    for (int i = 0; i < sizeOf(spectrum.eigenvalues); ++i) {
        const double frequency = spectrum.eigenvalues[i].imag();
        if (frequency < 0) {
            continue;
        }
        if (sizeOf(parts) == most) {
            parts.emplace_back("…");
            break;
        }
        parts.push_back(briefNumber(spectrum.growthRate(i), 4) +
                        (frequency > 0 ? " ± " + briefNumber(frequency, 4) + "i" : ""));
    }
    return joined(parts, ", ");
}

} // namespace retort
