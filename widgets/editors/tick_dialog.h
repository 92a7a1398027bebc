#pragma once

#include "analyses/api/options.h"

#include <QDialog>

class QLabel;
class QListWidget;

namespace retort {

/// A searchable list in which the user ticks names.
class TickDialog : public QDialog {
    Q_OBJECT

public:
    /// `allowed` bounds how many may be ticked.
    TickDialog(const QString& help, const NameList& names, const NameList& ticked, Range allowed, QWidget* parent);

    /// The ticked names, in the order of the list.
    NameList ticked() const;

private:
    void tickVisible(Qt::CheckState state);
    void showCount();

    Range allowed_;
    QListWidget* list_;
    QLabel* count_;
    QPushButton* accept_ = nullptr;
};

} // namespace retort
