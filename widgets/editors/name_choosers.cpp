#include "editors/name_choosers.h"

#include "analyses/api/shared_parts.h"
#include "common/qt_text.h"
#include "support/text.h"

#include <QAbstractItemView>
#include <QMenu>

namespace retort {

NameBox::NameBox(const QString& objectName) {
    setObjectName(objectName);
    setAccessibleName(objectName);
    setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    setMinimumContentsLength(4);
    connect(this, &QComboBox::activated, this, [this](int index) { emit chosen(std::string(names_.at(index))); });
}

void NameBox::present(const NameList& names, const std::string& current) {
    if (names != names_) {
        names_ = names;
        clear();
        for (const std::string& name : names) {
            addItem(qs(name));
        }
        view()->setMinimumWidth(view()->sizeHintForColumn(0) + 30);
    }
    setCurrentIndex(findText(qs(current)));
}

NamesButton::NamesButton(const QString& objectName) {
    setObjectName(objectName);
    setAccessibleName(tr("Choose the variables to plot"));
    setPopupMode(QToolButton::InstantPopup);
    addScrollingMenu(this, [this](QMenu& entries) { fillMenu(entries); });
}

void NamesButton::present(const NameList& names, const NameList& ticked) {
    names_ = names;
    ticked_ = ticked;
    setText(withoutMnemonic(
                fontMetrics().elidedText(qs(joined(ticked, ", ")), Qt::ElideRight,
                                         sizePolicy().horizontalPolicy() == QSizePolicy::Expanding ? 170 : 110)) +
            "  ");
}

void NamesButton::fillMenu(QMenu& entries) {
    for (const std::string& name : names_) {
        QAction* action = entries.addAction(withoutMnemonic(qs(name)), this, [this, name] {
            NameList ticked = ticked_;
            if (std::erase(ticked, name) == 0) {
                ticked.push_back(name);
            }
            emit chosen(ticked);
        });
        action->setCheckable(true);
        action->setChecked(std::ranges::count(ticked_, name) > 0);
        action->setEnabled(action->isChecked() ? ticked_.size() > 1 : sizeOf(ticked_) < mostPanels);
    }
}

} // namespace retort
