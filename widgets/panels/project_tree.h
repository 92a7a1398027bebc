#pragma once

#include "common/task_runner.h"

#include <QTreeWidget>

namespace retort {

/// A model, some data or an analysis of a project.
struct ItemId {
    enum class Kind { Model, Data, Analysis };

    Kind kind = Kind::Model;
    std::string name;

    bool operator==(const ItemId&) const = default;
};

/// The project's models, data and analyses, each marked fresh, stale, running or failed.
class ProjectTree : public QTreeWidget {
    Q_OBJECT

public:
    explicit ProjectTree(const TaskRunner& runner, QWidget* parent = nullptr);

    void present(const Project& project, const ItemId& current);

signals:
    void chosen(const ItemId& item);

protected:
    QModelIndex moveCursor(CursorAction action, Qt::KeyboardModifiers modifiers) override;

private:
    void presentItem(QTreeWidgetItem& group, int row, const ItemId& id, Freshness freshness, bool isCurrent);

    const TaskRunner& runner_;
};

} // namespace retort
