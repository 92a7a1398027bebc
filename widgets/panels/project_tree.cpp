#include "panels/project_tree.h"

#include "common/qt_text.h"
#include "common/theme.h"
#include "panels/panel_parts.h"

#include <QHeaderView>

namespace retort {
namespace {

enum TreeColumn { NameColumn, MarkColumn };

struct Mark {
    QString symbol;
    QString meaning;
    QColor colour;
};

Mark markOf(Freshness freshness, const Theme& theme) {
    switch (freshness) {
    case Freshness::UpToDate: return {"✓", QObject::tr("up to date"), theme.green};
    case Freshness::Running: return {"…", QObject::tr("running"), theme.blue};
    case Freshness::Failed: return {"✗", QObject::tr("failed"), theme.vermilion};
    case Freshness::OutOfDate: break;
    }
    return {"○", QObject::tr("out of date"), theme.faint};
}

/// A figure takes the worst state among its analyses, unless the figure itself has failed.
Freshness freshnessOf(const Project& project, const FigureEntry& figure, const TaskRunner& runner) {
    for (const std::string& name : analysesOf(figure)) {
        const Freshness own = runner.freshness(
            analysisKey(name), taskOf(project, project.analyses.at(indexOfName(project.analyses, name))));
        if (own != Freshness::UpToDate) {
            return own;
        }
    }
    const Outcome& drawn = runner.outcome(figureKey(figure.name));
    return drawn.result && drawn.result->failure && !drawn.isRunning ? Freshness::Failed : Freshness::UpToDate;
}

void keepChildren(QTreeWidgetItem& group, int count) {
    while (group.childCount() > count) {
        delete group.takeChild(count);
    }
    group.setHidden(count == 0);
}

} // namespace

ProjectTree::ProjectTree(const TaskRunner& runner, QWidget* parent) : QTreeWidget(parent), runner_(runner) {
    setObjectName("tree");
    setAccessibleName(tr("Project"));
    setColumnCount(2);
    setHeaderHidden(true);
    setRootIsDecorated(false);
    setItemsExpandable(false);
    setIndentation(8);
    header()->setStretchLastSection(false);
    header()->setMinimumSectionSize(18);
    header()->setSectionResizeMode(NameColumn, QHeaderView::Stretch);
    header()->resizeSection(MarkColumn, 20);
    for (const QString& title : {tr("Models"), tr("Data"), tr("Analyses"), tr("Figures")}) {
        auto* group = new QTreeWidgetItem(this, {title});
        QFont bold = font();
        bold.setBold(true);
        group->setFont(NameColumn, bold);
        group->setFlags(Qt::ItemIsEnabled);
        group->setForeground(NameColumn, Theme::light().faint);
        group->setExpanded(true);
    }
    connect(this, &QTreeWidget::currentItemChanged, this, [this](QTreeWidgetItem* item) {
        if (item != nullptr && item->parent() != nullptr) {
            emit chosen(
                {static_cast<ItemId::Kind>(indexOfTopLevelItem(item->parent())), item->text(NameColumn).toStdString()});
        }
    });
}

void ProjectTree::present(const Project& project, const ItemId& current) {
    const QSignalBlocker blocker(this);
    QTreeWidgetItem& models = *topLevelItem(static_cast<int>(ItemId::Kind::Model));
    QTreeWidgetItem& analyses = *topLevelItem(static_cast<int>(ItemId::Kind::Analysis));
    QTreeWidgetItem& tables = *topLevelItem(static_cast<int>(ItemId::Kind::Data));
    keepChildren(models, sizeOf(project.models));
    keepChildren(tables, sizeOf(project.data));
    keepChildren(analyses, sizeOf(project.analyses));
    for (int row = 0; row < sizeOf(project.models); ++row) {
        const ItemId id{ItemId::Kind::Model, project.models[row].name};
        presentItem(models, row, id, runner_.freshness(modelKey(id.name), modelTask(project.models[row])),
                    id == current);
    }
    for (int row = 0; row < sizeOf(project.data); ++row) {
        const ItemId id{ItemId::Kind::Data, project.data[row].name};
        presentItem(tables, row, id, runner_.freshness(dataKey(id.name), dataTask(project, project.data[row])),
                    id == current);
    }
    for (int row = 0; row < sizeOf(project.analyses); ++row) {
        const ItemId id{ItemId::Kind::Analysis, project.analyses[row].name};
        presentItem(analyses, row, id, runner_.freshness(analysisKey(id.name), taskOf(project, project.analyses[row])),
                    id == current);
    }
    QTreeWidgetItem& figures = *topLevelItem(static_cast<int>(ItemId::Kind::Figure));
    keepChildren(figures, sizeOf(project.figures));
    for (int row = 0; row < sizeOf(project.figures); ++row) {
        const ItemId id{ItemId::Kind::Figure, project.figures[row].name};
        presentItem(figures, row, id, freshnessOf(project, project.figures[row], runner_), id == current);
    }
}

int ProjectTree::heightOfRows() const {
    int rows = 0;
    for (int group = 0; group < topLevelItemCount(); ++group) {
        rows += topLevelItem(group)->isHidden() ? 0 : 1 + topLevelItem(group)->childCount();
    }
    return rows * std::max(sizeHintForRow(0), fontMetrics().height()) + 2 * frameWidth();
}

void ProjectTree::presentItem(QTreeWidgetItem& group, int row, const ItemId& id, Freshness freshness, bool isCurrent) {
    QTreeWidgetItem* item = row < group.childCount() ? group.child(row) : new QTreeWidgetItem(&group);
    const Mark mark = markOf(freshness, Theme::of(palette()));
    item->setText(NameColumn, qs(id.name));
    item->setText(MarkColumn, mark.symbol);
    item->setForeground(MarkColumn, mark.colour);
    item->setData(MarkColumn, Qt::AccessibleTextRole, mark.meaning);
    item->setToolTip(NameColumn, plainToolTip(qs(id.name) + ": " + mark.meaning));
    item->setToolTip(MarkColumn, mark.meaning);
    if (isCurrent && !item->isSelected()) {
        setCurrentItem(item);
    }
}

/// A click on a heading leaves the mark on the item that is shown.
QItemSelectionModel::SelectionFlags ProjectTree::selectionCommand(const QModelIndex& index, const QEvent* event) const {
    return index.parent().isValid() ? QTreeWidget::selectionCommand(index, event) : QItemSelectionModel::NoUpdate;
}

/// The keys pass over the headings.
QModelIndex ProjectTree::moveCursor(CursorAction action, Qt::KeyboardModifiers modifiers) {
    QModelIndex index = QTreeWidget::moveCursor(action, modifiers);
    if (index.isValid() && !index.parent().isValid()) {
        index = action == MoveUp ? indexAbove(index) : indexBelow(index);
    }
    return index.parent().isValid() ? index : currentIndex();
}

} // namespace retort
