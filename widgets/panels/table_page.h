#pragma once

#include "analyses/analysis.h"

#include <QWidget>

class QLabel;
class QTableView;

namespace retort {

class TableAdapter;

/// One table of a result, to be read, copied and saved.
class TablePage : public QWidget {
    Q_OBJECT

public:
    explicit TablePage(QWidget* parent = nullptr);

    void present(std::shared_ptr<const Table> table);

private:
    void copySelection() const;

    std::shared_ptr<const Table> table_;
    TableAdapter* adapter_;
    QTableView* view_;
    QLabel* rowCount_;
};

} // namespace retort
