#pragma once

#include "app/document.h"
#include "panels/project_tree.h"

#include <QWidget>

class QMenu;
class QStackedWidget;

namespace retort {

class ActivityStrip;
class AnalysisPanel;
class DataPanel;
class DeskPanel;

/// An open project: its tree, the selected item, and the problems and jobs below. It turns the panels'
/// edits into edits of the document, and shows them the document again.
class Workspace : public QWidget {
    Q_OBJECT

public:
    explicit Workspace(Document& document, QWidget* parent = nullptr);

    /// Drops all results and selections; for when the document has become another project.
    void startOver();

    /// Asks how a file or pasted text is to be read. Nothing if the user declines.
    std::optional<DataEntry> askImport(const DataFile& file, QWidget* dialogParent);
    void addAndShow(const DataEntry& entry);

    /// Shows the item again, with whatever has changed in its data files.
    void presentDocument();

    QMenu* projectMenu() const { return projectMenu_; }
    const TaskRunner& runner() const { return runner_; }

signals:
    void importWanted();

private:
    void makeMenu();
    void connectPanels();
    void connectDataEdits();
    void select(const ItemId& item);
    void presentActivity();
    void enableActions();
    void forgetRemovedItems();
    void goTo(const Place& place);

    void editAndSelect(const QString& action, const std::function<ItemId(Project&)>& change);
    void addAnalysisOfKind(const AnalysisKind& kind);
    bool addRequiredOptions(const AnalysisKind& kind, const Model* model, OptionValues& start);
    void importForOption(const std::string& option);
    void changeImportSettings();
    std::string modelFor(const AnalysisKind& kind) const;
    std::string currentData() const;
    void renameCurrent();
    void runAll();

    Document& document_;
    TaskRunner runner_;
    Selection selectedRows_;
    ItemId current_;
    std::vector<std::string> knownKeys_;
    ProjectTree* tree_;
    QStackedWidget* centre_;
    DeskPanel* desk_;
    DataPanel* data_;
    AnalysisPanel* analysis_;
    ActivityStrip* activity_;
    QMenu* projectMenu_;
    std::vector<QAction*> itemActions_;
    std::map<const AnalysisKind*, QAction*> analysisActions_;
};

} // namespace retort
