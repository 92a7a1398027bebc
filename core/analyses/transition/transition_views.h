#pragma once

#include "analyses/control/design_views.h"
#include "analyses/transition/transition_report.h"

namespace retort {

/// The steady states against the first handle that is fed back, on which the ends are shown and picked. It is traced
/// with the other handles as at the start, and as at the target.
class TransitionDiagram {
public:
    /// Throws Cancelled.
    TransitionDiagram(const Request& request, const TransitionInputs& inputs, const TransitionEnds& ends);

    /// With the paths and points of any plans.
    Figure figure(const Transition* transition, const MethodPlans& plans) const;

    /// Offers to start or end at the steady state under a click.
    std::optional<Pick> pick(const Click& click) const;

private:
    struct Sheet {
        Request request; ///< Of a bifurcation diagram.
        DiagramView view;
        NamedValues otherHandles;
    };

    void addPlans(Panel& panel, const Transition& transition, const MethodPlans& plans, int up) const;
    NamedValues valuesAt(const Sheet& sheet, const Pick& pick, int panel) const;

    std::vector<Variable> quantities_;
    std::vector<Range> ranges_;
    int handle_ = 0; ///< Among the quantities.
    int parameter_ = 0;
    std::vector<Sheet> sheets_;
    std::vector<std::pair<std::string, Vector>> ends_;
};

/// States and handles against time, with the limits shaded and the switches marked.
Figure courseFigure(std::string name, std::string title, const Request& request, const NameList& shown,
                    const Transition& transition, const MethodPlans& plans);

} // namespace retort
