#pragma once

#include "common/task_runner.h"

class QWidget;

namespace retort {

/// What a new analysis starts from, given the item that is shown. It lives no longer than what it is given.
class AnalysisStart {
public:
    AnalysisStart(const Project& project, const ItemId& current, const TaskRunner& runner)
        : project_(project), current_(current), runner_(runner) {}

    /// Whether the project has the model or the data that the kind needs.
    bool canAdd(const AnalysisKind& kind) const;

    /// The design that is shown, unless the kind is a design itself; the model that is shown or analysed; or else the
    /// first that suits. Empty if there is none.
    std::string modelFor(const AnalysisKind& kind) const;

    /// Nothing if the user, asked for what the kind cannot do without, declines.
    std::optional<OptionValues> askOptions(const AnalysisKind& kind, QWidget& window) const;

private:
    std::string currentData() const;
    AnalysisOrigin originFor(const AnalysisKind& kind) const;

    const Project& project_;
    const ItemId& current_;
    const TaskRunner& runner_;
};

} // namespace retort
