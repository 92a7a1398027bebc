#include "panels/table_adapter.h"

#include "analyses/data/data_figures.h"
#include "common/qt_text.h"
#include "common/theme.h"
#include "support/text.h"

#include <QApplication>
#include <QFont>
#include <QPalette>

namespace retort {
namespace {

constexpr int longestShownText = 200;

QString cellText(const Column& column, int row, int digits) {
    if (!column.isQuantity() || column.isMissing(row)) {
        return qs(column.text(row)).left(longestShownText);
    }
    const double value = (*column.numbers())[row];
    return qs(briefNumber(value, value == std::floor(value) && std::abs(value) < 1e15 ? 15 : digits));
}

} // namespace

TableContents TableContents::of(const std::shared_ptr<const Table>& table) {
    return {table->name, sharedColumns(table)};
}

/// The table gets another name than the data, or an export would offer to replace the file that the data came from.
TableContents TableContents::of(const Dataset& data) {
    return {data.name + "-export", data.columns, data.isExcluded};
}

int TableContents::rowCount() const {
    int rows = 0;
    for (const SharedColumn& column : columns) {
        rows = std::max(rows, column->size());
    }
    return rows;
}

/// Contents of the same shape leave the view where it was scrolled to.
void TableAdapter::setContents(TableContents contents) {
    if (!isFiltered_ && contents.rowCount() == rowCount_ && contents.columns.size() == contents_.columns.size()) {
        contents_ = std::move(contents);
        repaintAll();
        return;
    }
    beginResetModel();
    contents_ = std::move(contents);
    rowCount_ = contents_.rowCount();
    isFiltered_ = false;
    endResetModel();
}

void TableAdapter::setMarked(Flags marked, bool showsOnlyMarked) {
    marked_ = std::move(marked);
    if (!showsOnlyMarked && !isFiltered_) {
        repaintAll();
        return;
    }
    beginResetModel();
    isFiltered_ = showsOnlyMarked;
    shownRows_.clear();
    for (int row = 0; row < rowCount_ && isFiltered_; ++row) {
        if (isMarked(row)) {
            shownRows_.push_back(row);
        }
    }
    endResetModel();
}

void TableAdapter::repaintAll() {
    if (rowCount() > 0 && columnCount() > 0) {
        // Two cells are enough to have a view repaint all that it shows; it would walk through a larger range.
        emit dataChanged(index(0, 0), index(std::min(1, rowCount() - 1), columnCount() - 1));
    }
    if (columnCount() > 0) {
        emit headerDataChanged(Qt::Horizontal, 0, columnCount() - 1);
    }
}

bool TableAdapter::isMarked(int row) const {
    return contents_.dataRowOf(row) < sizeOf(marked_) && marked_[contents_.dataRowOf(row)];
}

int TableAdapter::rowCount(const QModelIndex& parent) const {
    const int shown = isFiltered_ ? sizeOf(shownRows_) : rowCount_;
    return parent.isValid() ? 0 : shown;
}

int TableAdapter::columnCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : sizeOf(contents_.columns);
}

QVariant TableAdapter::data(const QModelIndex& index, int role) const {
    const Column& column = *contents_.columns[index.column()];
    const int row = rowAt(index.row());
    if (role == Qt::DisplayRole) {
        return cellText(column, row, contents_.digits);
    }
    if (role == Qt::TextAlignmentRole) {
        return static_cast<int>(Qt::AlignVCenter | (column.isQuantity() ? Qt::AlignRight : Qt::AlignLeft));
    }
    if (role == Qt::BackgroundRole && isMarked(row)) {
        QColor tint = Theme::of(QApplication::palette()).orange;
        tint.setAlphaF(0.3F);
        return tint;
    }
    if (role == Qt::ForegroundRole && isExcluded(row)) {
        return Theme::of(QApplication::palette()).faint;
    }
    if (role == Qt::FontRole && (isExcluded(row) || isMarked(row))) {
        QFont font;
        font.setStrikeOut(isExcluded(row));
        font.setItalic(isMarked(row));
        return font;
    }
    return {};
}

QVariant TableAdapter::headerData(int section, Qt::Orientation orientation, int role) const {
    if (orientation == Qt::Vertical) {
        return role == Qt::DisplayRole && section < rowCount() ? QVariant(rowAt(section) + 1) : QVariant();
    }
    const Column& column = *contents_.columns[section];
    if (role == Qt::ToolTipRole) {
        return plainToolTip(qs(axisOf(column).label() + (column.description.empty() ? "" : "\n" + column.description)));
    }
    return role == Qt::DisplayRole ? qs(axisOf(column).label()).left(longestShownText) : QVariant();
}

} // namespace retort
