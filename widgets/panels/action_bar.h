#pragma once

#include "analyses/api/analysis.h"

#include <QWidget>

namespace retort {

/// What a result offers to do, as a row of buttons that takes no room while there are none.
class ActionBar : public QWidget {
    Q_OBJECT

public:
    ActionBar();

    void present(const std::vector<Action>& offered);

    /// Offers the actions in a menu. If there is only one, and it leads to a place in the model, it is taken at once.
    void offerAtPointer(const std::vector<Action>& offered);

signals:
    void chosen(const Action& action);
};

} // namespace retort
