#pragma once

#include "analyses/api/analysis.h"

#include <QSplitter>

namespace retort {

class NameBox;
class PlotCard;
class SelectionBar;

/// Plots side by side, two to a row, which share one selection. Each shows any of a result's figures.
class PlotBoard : public QSplitter {
    Q_OBJECT

public:
    PlotBoard(int tileCount, SelectionBar& bar);

    /// A tile keeps the figure that the user chose for it, while there is one of that name; otherwise it shows its
    /// `usual`.
    void present(std::vector<Figure> figures, NameList usual);

    /// Replaces the figures of the same names.
    void replace(const std::vector<Figure>& figures);

    /// Shows a figure, if it is not in view yet, in the first tile that is neither the leading one nor has the focus.
    void reveal(const std::string& name);

    void allowPicking(bool isAllowed);
    void setFirstWidth(int share, int rest);
    void setOutOfDate(bool isOutOfDate);
    void resetZoom();

    /// Shows nothing, and forgets the user's choices.
    void clear();

signals:
    void clicked(const Click& click);
    void gripDropped(const std::string& output, int grip, double value);

private:
    struct Tile {
        PlotCard* card = nullptr;
        NameBox* chooser = nullptr;
        std::string chosen;
    };

    void addTile(QSplitter& row, SelectionBar& bar);
    int figureOf(int tile) const;
    void refresh();

    std::vector<Tile> tiles_;
    std::vector<Figure> figures_;
    NameList usual_;
};

} // namespace retort
