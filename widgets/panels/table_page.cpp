#include "panels/table_page.h"

#include "common/qt_text.h"
#include "data/csv_writer.h"
#include "plots/export_dialog.h"
#include "support/text.h"

#include <QAction>
#include <QClipboard>
#include <QGuiApplication>
#include <QHeaderView>
#include <QLabel>
#include <QTableView>
#include <QToolButton>
#include <QVBoxLayout>

namespace retort {

class TableAdapter : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;

    void setTable(std::shared_ptr<const Table> table) {
        beginResetModel();
        table_ = std::move(table);
        endResetModel();
    }

    int rowCount(const QModelIndex& parent) const override {
        return table_ && !parent.isValid() ? table_->rowCount() : 0;
    }
    int columnCount(const QModelIndex& parent) const override {
        return table_ && !parent.isValid() ? sizeOf(table_->columns) : 0;
    }

    QVariant data(const QModelIndex& index, int role) const override {
        const Column& column = table_->columns[index.column()];
        const auto* numbers = std::get_if<Numbers>(&column.cells);
        if (role == Qt::TextAlignmentRole) {
            return static_cast<int>(Qt::AlignVCenter | (numbers == nullptr ? Qt::AlignLeft : Qt::AlignRight));
        }
        if (role != Qt::DisplayRole) {
            return {};
        }
        const std::string exact = column.text(index.row());
        return qs(numbers == nullptr || exact.empty() ? exact : briefNumber((*numbers)[index.row()], 8));
    }

    QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
        if (role != Qt::DisplayRole || orientation == Qt::Vertical) {
            return QAbstractTableModel::headerData(section, orientation, role);
        }
        return qs(Axis{table_->columns[section].name, table_->columns[section].unit}.label());
    }

private:
    std::shared_ptr<const Table> table_;
};

TablePage::TablePage(QWidget* parent)
    : QWidget(parent), adapter_(new TableAdapter(this)), view_(new QTableView), rowCount_(plainLabel()) {
    view_->setModel(adapter_);
    view_->setAlternatingRowColors(true);
    view_->setTabKeyNavigation(false);
    view_->setSelectionMode(QAbstractItemView::ContiguousSelection);
    view_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 6);
    view_->horizontalHeader()->setResizeContentsPrecision(30);
    auto* copy = new QAction(tr("Copy"), view_);
    copy->setShortcut(QKeySequence::Copy);
    copy->setShortcutContext(Qt::WidgetShortcut);
    view_->addAction(copy);
    view_->setContextMenuPolicy(Qt::ActionsContextMenu);
    QToolButton* save = flatButton(tr("Save as CSV…"), tr("Save the whole table, with all digits"), "saveTable");
    connect(copy, &QAction::triggered, this, &TablePage::copySelection);
    connect(save, &QToolButton::clicked, this, [this] {
        // Held here, since a new result may arrive while the dialog is open.
        const std::shared_ptr<const Table> table = table_;
        saveTableAs(*table, window());
    });

    auto* header = new QHBoxLayout;
    header->setContentsMargins(6, 2, 2, 0);
    header->addWidget(rowCount_, 1);
    header->addWidget(save);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(2);
    layout->addLayout(header);
    layout->addWidget(view_);
}

void TablePage::present(std::shared_ptr<const Table> table) {
    constexpr int mostFittedColumns = 50;
    table_ = std::move(table);
    adapter_->setTable(table_);
    rowCount_->setText(qs(counted(table_->rowCount(), "row")));
    if (sizeOf(table_->columns) <= mostFittedColumns) {
        view_->resizeColumnsToContents();
    }
}

void TablePage::copySelection() const {
    const QItemSelection selection = view_->selectionModel()->selection();
    if (selection.isEmpty()) {
        return;
    }
    const QItemSelectionRange& range = selection.first();
    std::string text;
    for (int row = range.top(); row <= range.bottom(); ++row) {
        for (int column = range.left(); column <= range.right(); ++column) {
            text += spreadsheetCell(table_->columns[column], row);
            text += column == range.right() ? '\n' : '\t';
        }
    }
    QGuiApplication::clipboard()->setText(qs(text));
}

} // namespace retort
