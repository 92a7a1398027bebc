#pragma once

#include "control/schedule.h"
#include "dynamics/branches/diagram.h"

// The steady states that a closed loop has besides those of its schedule.
namespace retort {

struct Stretch {
    Range range;
    bool isStable = false;
};

class RivalFinder {
public:
    /// `loop` starts with the plant's states, and has the handles as lets. `swept` is the parameter of the diagrams.
    RivalFinder(const Model& plant, const Schedule& schedule, const Model& loop, Setting setting, int swept);

    /// Where there are other steady states: the stable ones first. A state does not count if it needs a negative value
    /// of a handle that is positive all along the schedule.
    std::vector<Stretch> rivalsIn(const Diagram& diagram) const;

    bool hasUncounted(const Diagram& diagram) const;

    /// The value above which the wanted state is stable and alone, up to the end of the diagram.
    double lastTrouble(const Diagram& diagram) const;

private:
    enum class Role { Wanted, Rival, Unphysical };

    Role roleOf(const SteadyPoint& point) const;
    std::vector<Stretch> stretchesOf(const Diagram& diagram, Role role) const;

    ScheduleCurve curve_;
    const Model& loop_;
    Setting setting_;
    int swept_;
    int scheduled_;
    std::vector<double> tolerances_;
    std::vector<std::pair<int, double>> positiveHandles_; ///< As outputs of the loop, each with a typical value.
};

} // namespace retort
