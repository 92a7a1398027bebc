#pragma once

#include "analyses/api/figure.h"
#include "data/dataset.h"

#include <QFrame>

class QLabel;
class QPushButton;

namespace retort {

/// Holds what is selected in linked plots and tables, says what that is, and offers what can be done with it.
class SelectionBar : public QFrame {
    Q_OBJECT

public:
    /// `shared` keeps the selected rows of all data, so that they stay selected from panel to panel.
    explicit SelectionBar(Selection& shared);

    /// Limits the bar to these data sets, and restores their selections.
    void limitTo(const std::vector<std::shared_ptr<const Dataset>>& sources);

    const Selection& selection() const { return selection_; }

    /// Empty if none of this link's points is selected.
    Flags selected(const std::string& link) const;

    /// Rows and variables are selected separately: picking some of one kind leaves the other kind as it is.
    void pick(const Selection& points, bool addsToEarlier);
    void setSelection(Selection selection);

    void setText(const QString& text);
    QPushButton* addButton(const QString& text, const QString& toolTip, const QString& objectName);

signals:
    void changed(const Selection& selection);

private:
    void adopt(Selection selection);

    Selection& shared_;
    std::vector<std::string> links_;
    Selection selection_;
    QLabel* text_;
    QPushButton* clear_ = nullptr;
};

} // namespace retort
