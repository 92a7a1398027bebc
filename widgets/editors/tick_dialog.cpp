#include "editors/tick_dialog.h"

#include "common/layouts.h"
#include "common/qt_text.h"

#include <QDialogButtonBox>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QMouseEvent>
#include <QPushButton>
#include <QToolButton>

#include <set>

namespace retort {
namespace {

/// A click anywhere on a row toggles it. With Shift, the rows back to the last click get the same state.
class TickList : public QListWidget {
protected:
    void mousePressEvent(QMouseEvent* event) override {
        const int clicked = indexAt(event->pos()).row();
        if (clicked < 0) {
            return;
        }
        const Qt::CheckState state = item(clicked)->checkState() == Qt::Checked ? Qt::Unchecked : Qt::Checked;
        const int anchor = event->modifiers().testFlag(Qt::ShiftModifier) && currentRow() >= 0 ? currentRow() : clicked;
        for (int row = std::min(anchor, clicked); row <= std::max(anchor, clicked); ++row) {
            item(row)->setCheckState(isRowHidden(row) ? item(row)->checkState() : state);
        }
        setCurrentRow(clicked);
    }

    void mouseDoubleClickEvent(QMouseEvent* event) override { mousePressEvent(event); }
    void mouseReleaseEvent(QMouseEvent* /*event*/) override {}
};

} // namespace

TickDialog::TickDialog(const QString& help, const NameList& names, const NameList& ticked, Range allowed,
                       QWidget* parent)
    : QDialog(parent), allowed_(allowed), list_(new TickList), count_(plainLabel()) {
    setWindowTitle(tr("Choose"));
    list_->setObjectName("names");
    list_->setUniformItemSizes(true);
    const std::set<std::string> isTicked(ticked.begin(), ticked.end());
    for (const std::string& name : names) {
        (new QListWidgetItem(qs(name), list_))->setCheckState(isTicked.contains(name) ? Qt::Checked : Qt::Unchecked);
    }
    auto* filter = new QLineEdit;
    filter->setObjectName("filter");
    filter->setPlaceholderText(tr("Find a name"));
    filter->setClearButtonEnabled(true);
    QToolButton* all = flatButton(tr("All"), tr("Tick all that are listed"), "all");
    QToolButton* none = flatButton(tr("None"), tr("Untick all that are listed"), "none");
    auto* buttons = okAndCancel(this);
    accept_ = buttons->button(QDialogButtonBox::Ok);
    accept_->setObjectName("accept");

    QLayout* tools = layOutRow(nullptr, {{filter, 1}, all, none});
    layOutColumn(this, {wrappingLabel(help), tools, {list_, 1}, count_, buttons});
    resize(360, 500);

    connect(filter, &QLineEdit::textChanged, this, [this](const QString& text) {
        for (int row = 0; row < list_->count(); ++row) {
            list_->setRowHidden(row, !list_->item(row)->text().contains(text, Qt::CaseInsensitive));
        }
    });
    connect(all, &QToolButton::clicked, this, [this] { tickVisible(Qt::Checked); });
    connect(none, &QToolButton::clicked, this, [this] { tickVisible(Qt::Unchecked); });
    connect(list_, &QListWidget::itemChanged, this, &TickDialog::showCount);
    showCount();
}

NameList TickDialog::ticked() const {
    NameList names;
    for (int row = 0; row < list_->count(); ++row) {
        if (list_->item(row)->checkState() == Qt::Checked) {
            names.push_back(list_->item(row)->text().toStdString());
        }
    }
    return names;
}

void TickDialog::tickVisible(Qt::CheckState state) {
    {
        const QSignalBlocker blocker(list_);
        for (int row = 0; row < list_->count(); ++row) {
            list_->item(row)->setCheckState(list_->isRowHidden(row) ? list_->item(row)->checkState() : state);
        }
    }
    showCount();
}

void TickDialog::showCount() {
    const int count = sizeOf(ticked());
    accept_->setEnabled(allowed_.contains(count));
    count_->setText(tr("%1 of %2 ticked").arg(count).arg(list_->count()) +
                    (count > allowed_.high ? tr("; at most %1 are allowed").arg(allowed_.high) : QString()));
}

} // namespace retort
