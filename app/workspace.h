#pragma once

#include "app/document.h"
#include "panels/project_tree.h"

#include <QWidget>

class QMenu;
class QStackedWidget;

namespace retort {

class ActivityStrip;
class AnalysisPanel;
class DeskPanel;

/// An open project: its tree, the selected model or analysis, and the problems and jobs below. It turns the panels'
/// edits into edits of the document, and shows them the document again.
class Workspace : public QWidget {
    Q_OBJECT

public:
    explicit Workspace(Document& document, QWidget* parent = nullptr);

    /// Drops all results and selections; for when the document has become another project.
    void startOver();

    QMenu* projectMenu() const { return projectMenu_; }
    const TaskRunner& runner() const { return runner_; }

private:
    void makeMenu();
    void connectPanels();
    void select(const ItemId& item);
    void presentDocument();
    void presentActivity();
    void forgetRemovedItems();
    void goTo(const Place& place);

    void editAndSelect(const QString& action, const std::function<ItemId(Project&)>& change);
    void addAnalysisOfKind(const AnalysisKind& kind);
    void renameCurrent();
    void runAll();

    Document& document_;
    TaskRunner runner_;
    ItemId current_;
    std::vector<std::string> knownKeys_;
    ProjectTree* tree_;
    QStackedWidget* centre_;
    DeskPanel* desk_;
    AnalysisPanel* analysis_;
    ActivityStrip* activity_;
    QMenu* projectMenu_;
    std::vector<QAction*> itemActions_;
};

} // namespace retort
