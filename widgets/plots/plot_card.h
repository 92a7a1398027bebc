#pragma once

#include "plots/figure_view.h"

#include <QFrame>

class QHBoxLayout;
class QMenu;
class QToolButton;

namespace retort {

/// A plot with its title, controls and caption, and all that every plot can do: pin, fit, export and copy.
class PlotCard : public QFrame {
    Q_OBJECT

public:
    PlotCard(const QString& title, const QString& objectName);

    FigureView* view() const { return view_; }
    void addControl(QWidget* control);

    /// `pinLabel` names the curves in the legend if they are pinned.
    void setFigure(Figure figure, const std::string& pinLabel);

    /// Marks one point in the first panel.
    void setSelection(std::optional<QPointF> point);

    /// One or two lines under the plot.
    void setCaption(const QString& text);
    void setStale(bool isStale);
    void clear();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct Pin {
        Figure figure;
        std::string label;
    };

    QMenu* makeMenu();
    void pin();
    void refresh();
    Figure figureForFile() const;

    QHBoxLayout* controls_;
    FigureView* view_;
    QLabel* caption_;
    QLabel* veil_;
    QToolButton* unpin_;
    Pin current_;
    std::vector<Pin> pins_;
    std::optional<QPointF> selection_;
};

} // namespace retort
