#pragma once

#include "data/dataset.h"

#include <QAbstractTableModel>

namespace retort {

/// A table as a page shows it.
struct TableContents {
    std::string name;
    std::vector<SharedColumn> columns;
    Flags isExcluded; ///< May be empty.
    /// The row of data, from 1, that each row stands for. Null if they are the data's own rows.
    SharedColumn dataRows;
    int digits = 8; ///< Of the numbers that are not whole, as shown.

    static TableContents of(const std::shared_ptr<const Table>& table);
    static TableContents of(const Dataset& data);

    int rowCount() const;
    int dataRowOf(int row) const { return dataRows ? static_cast<int>((*dataRows->numbers())[row]) - 1 : row; }
};

/// Serves cells as a view asks for them, so that its cost does not grow with the table.
class TableAdapter : public QAbstractTableModel {
    Q_OBJECT

public:
    using QAbstractTableModel::QAbstractTableModel;

    const TableContents& contents() const { return contents_; }
    void setContents(TableContents contents);

    /// Marks the rows whose rows of data are flagged, and perhaps shows only those.
    void setMarked(Flags marked, bool showsOnlyMarked);
    bool isMarked(int row) const;

    /// The row of the contents that a row of the view shows.
    int rowAt(int shown) const { return isFiltered_ ? shownRows_[shown] : shown; }

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    bool isExcluded(int row) const { return !contents_.isExcluded.empty() && contents_.isExcluded[row]; }
    void repaintAll();

    TableContents contents_;
    int rowCount_ = 0;
    Flags marked_;
    bool isFiltered_ = false;
    std::vector<int> shownRows_;
};

} // namespace retort
