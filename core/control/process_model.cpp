#include "control/process_model.h"

namespace retort {

double ProcessModel::responseAt(double time) const {
    const double since = (time - deadTime) / lag;
    if (since <= 0) {
        return 0;
    }
    const double zero = lead / lag;
    if (shape == 0) {
        return gain * (1 - (1 - zero) * std::exp(-since));
    }
    // In units of the lag the time constants are (1 ± root)/2. The floor on root avoids 0/0 where they are equal.
    const double root = std::max(1e-6, std::sqrt(std::abs(1 - 4 * shape)));
    if (shape > 0.25) {
        const double decay = since / (2 * shape);
        return gain *
               (1 - std::exp(-decay) * (std::cos(root * decay) + (1 - 2 * zero) / root * std::sin(root * decay)));
    }
    const double slow = (1 + root) / 2;
    const double fast = std::max(1 - slow, 1e-12);
    return gain * (1 - ((slow - zero) * std::exp(-since / slow) - (fast - zero) * std::exp(-since / fast)) / root);
}

double ProcessModel::decayTime() const {
    return lag * (shape > 0.25 ? 2 * shape : (1 + std::sqrt(1 - 4 * shape)) / 2);
}

std::complex<double> ProcessModel::logResponseAt(double frequency) const {
    using Complex = std::complex<double>;
    const double scaled = lag * frequency;
    return std::log(Complex(1, lead * frequency)) - std::log(Complex(1 - shape * scaled * scaled, scaled)) -
           Complex(0, deadTime * frequency);
}

} // namespace retort
