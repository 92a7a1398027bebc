#include "panels/action_bar.h"

#include "common/language.h"
#include "common/layouts.h"
#include "common/qt_text.h"

#include <QMenu>
#include <QPushButton>

namespace retort {

ActionBar::ActionBar() {
    layOutRow(this, {}, QMargins(6, 2, 2, 2))->setAlignment(Qt::AlignLeft);
    hide();
}

void ActionBar::present(const std::vector<Action>& offered) {
    emptyLayout(*layout());
    for (const Action& action : offered) {
        QPushButton* button = namedButton(withoutMnemonic(translated(action.label)), qs(action.label));
        layout()->addWidget(button);
        connect(button, &QPushButton::clicked, this, [this, action] { emit chosen(action); });
    }
    setVisible(!offered.empty());
}

void ActionBar::offerAtPointer(const std::vector<Action>& offered) {
    if (offered.size() == 1 && offered.front().place) {
        emit chosen(offered.front());
    } else if (!offered.empty()) {
        auto* menu = new QMenu(window());
        menu->setAttribute(Qt::WA_DeleteOnClose);
        for (const Action& action : offered) {
            menu->addAction(withoutMnemonic(translated(action.label)), this, [this, action] { emit chosen(action); });
        }
        menu->popup(QCursor::pos());
    }
}

} // namespace retort
