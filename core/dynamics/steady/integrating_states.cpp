#include "dynamics/steady/integrating_states.h"

#include "numerics/linear/eigenvalues.h"
#include "numerics/random.h"

namespace retort {

int integratorCount(const Model& model, Setting setting, const std::vector<FreeParameter>& free) {
    const int laws = sizeOf(findCoordinates(model, setting, free).laws);
    RandomStream random(1);
    for (double& value : setting.parameters) {
        value *= random.between(1.0001, 1.001);
    }
    return laws == 0 ? 0 : std::max(0, laws - sizeOf(findCoordinates(model, setting, free).laws));
}

void addIntegrators(Spectrum& spectrum, int count) {
    if (count > 0) {
        spectrum.eigenvalues.resize(spectrum.eigenvalues.size() + count);
        sortRightmostFirst(spectrum.eigenvalues);
    }
}

} // namespace retort
