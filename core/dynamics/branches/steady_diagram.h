#pragma once

#include "dynamics/branches/diagram.h"
#include "dynamics/steady/conservation.h"
#include "dynamics/steady/steady_states.h"

#include <set>

namespace retort {

inline constexpr int mostBranches = 200;

struct DiagramOptions {
    FreeParameter parameter;
    std::vector<double> at; ///< Parameter values at which every branch gets a point.
    Effort effort = Effort::Thorough;
    int doublings = 3; ///< How many period doublings in a row are followed.

    std::vector<double> sortedAt() const {
        const std::set<double> distinct(at.begin(), at.end());
        return {distinct.begin(), distinct.end()};
    }
};

using DiagramListener = std::function<void(const Diagram&)>;

/// All branches of steady states in one parameter, with their special points. `publish` is shown the diagram so far
/// from time to time. Throws InputError if the model is unsuited.
Diagram traceSteadyDiagram(const Model& model, const Setting& setting, const DiagramOptions& options,
                           const Monitor& monitor = {}, const DiagramListener& publish = {});

} // namespace retort
