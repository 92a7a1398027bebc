#include "model/fields/profiles.h"

#include "model/evaluation/tape.h"
#include "model/language/arrays.h"

#include <numeric>

namespace retort {
namespace {

constexpr int fewestElements = 5;
/// A few numbered states are more likely different quantities than one quantity at several positions.
constexpr int fewestNumbered = 10;

} // namespace

void addCountedProfiles(Equations& equations) {
    std::vector<Profile> found;
    std::map<std::string, int> places;
    for (const State& state : equations.states) {
        const std::string stem = state.name.ends_with(']')
                                     ? arrayOf(state.name)
                                     : state.name.substr(0, state.name.find_last_not_of("0123456789") + 1);
        if (stem != state.name) {
            const auto [place, isNew] = places.try_emplace(stem, sizeOf(found));
            (isNew ? found.emplace_back(Profile{stem, state.unit}) : found[place->second])
                .members.push_back(state.name);
        }
    }
    for (Profile& profile : found) {
        const int fewest = profile.members.front().ends_with(']') ? fewestElements : fewestNumbered;
        if (sizeOf(profile.members) >= fewest && indexOfName(equations.profiles, profile.name) < 0) {
            equations.profiles.push_back(std::move(profile));
        }
    }
    std::ranges::stable_partition(equations.profiles, [](const Profile& profile) { return !profile.isAlgebraic; });
}

std::vector<double> positionsOf(const Equations& equations, const Profile& profile,
                                std::span<const double> parameters) {
    std::vector<double> positions(profile.members.size());
    if (profile.grid < 0) {
        std::iota(positions.begin(), positions.end(), 1);
        return positions;
    }
    const Grid& grid = equations.grids[profile.grid];
    const std::vector<double> ends = evaluateOnce(equations.graph, {grid.low, grid.high}, parameters);
    std::ranges::transform(grid.fractions, positions.begin(),
                           [&ends](double fraction) { return std::lerp(ends[0], ends[1], fraction); });
    return positions;
}

std::span<const int> innerOutputsOf(const Profile& profile) {
    return profile.grid < 0 ? std::span(profile.outputs)
                            : std::span(profile.outputs).subspan(1, profile.outputs.size() - 2);
}

} // namespace retort
