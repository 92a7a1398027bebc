#include "app/main_window.h"

#include "app/help_window.h"
#include "app/project_edits.h"
#include "app/workspace.h"
#include "common/file_dialogs.h"
#include "common/qt_text.h"
#include "common/theme.h"
#include "editors/number_edit.h"
#include "panels/import_dialog.h"
#include "project/project_files.h"
#include "support/text.h"

#include <QActionGroup>
#include <QApplication>
#include <QClipboard>
#include <QCloseEvent>
#include <QDir>
#include <QMenuBar>
#include <QMessageBox>
#include <QMimeData>
#include <QScreen>
#include <QSettings>
#include <QStackedWidget>
#include <QStatusBar>

namespace retort {
namespace {

constexpr int mostRecentFiles = 10;

/// Pasted text is part of every copy that is kept for recovery.
constexpr int mostPastedBytes = 20'000'000;

QStringList recentFiles() {
    QStringList paths = QSettings().value("recentFiles").toStringList();
    paths.removeIf([](const QString& path) { return !QFileInfo::exists(path); });
    return paths;
}

void rememberFile(const QString& path) {
    QStringList paths = recentFiles();
    paths.removeAll(path);
    paths.prepend(path);
    QSettings().setValue("recentFiles", paths.mid(0, mostRecentFiles));
}

/// A number that is still being typed belongs to what is saved.
void commitTyping() {
    if (auto* edit = qobject_cast<CheckedEdit*>(QApplication::focusWidget())) {
        edit->commit();
    }
}

QMessageBox::StandardButton ask(QWidget* parent, const QString& question, QMessageBox::StandardButtons answers) {
    QMessageBox box(QMessageBox::Question, "Retort", question, answers, parent);
    box.setTextFormat(Qt::PlainText);
    return static_cast<QMessageBox::StandardButton>(box.exec());
}

} // namespace

QStringList bundledProjects() {
    QFile order(":/projects/gallery.txt");
    order.open(QIODevice::ReadOnly);
    QStringList paths;
    for (const QString& folder : QString::fromUtf8(order.readAll()).split('\n', Qt::SkipEmptyParts)) {
        paths.append(":/projects/" + folder + "/project.retort");
    }
    return paths;
}

MainWindow::MainWindow()
    : recovery_(document_), pages_(new QStackedWidget), start_(new StartPage(bundledProjects())),
      workspace_(new Workspace(document_)) {
    setWindowIcon(QIcon(":/resources/retort.svg"));
    setAcceptDrops(true);
    pages_->addWidget(start_);
    pages_->addWidget(workspace_);
    setCentralWidget(pages_);
    makeFileMenu();
    makeEditMenu();
    projectActions_.push_back(menuBar()->addMenu(workspace_->projectMenu()));
    makeViewMenu();
    makeHelpMenu();
    connectStartPage();
    connect(workspace_, &Workspace::importWanted, this, &MainWindow::browseForData);
    connect(&document_, &Document::changed, this, &MainWindow::updateChrome);
    connect(&recovery_, &Recovery::copyFailed, this, [this](const QString& reason) {
        statusBar()->showMessage(tr("No copy for recovery could be kept: %1").arg(reason));
    });
    if (!restoreGeometry(QSettings().value("geometry").toByteArray())) {
        resize(QSize(1500, 900).boundedTo(screen()->availableSize() - QSize(4, 30)));
    }
    showStartPage();
}

/// The workspace refers to the document, which is a member and would otherwise go first.
MainWindow::~MainWindow() {
    delete workspace_;
}

void MainWindow::makeFileMenu() {
    QMenu* menu = menuBar()->addMenu(tr("&File"));
    menu->addAction(tr("&New model"), QKeySequence::New, this, &MainWindow::newModel);
    menu->addAction(tr("&Open…"), QKeySequence::Open, this, &MainWindow::browse);
    QMenu* recent = menu->addMenu(tr("Open &recent"));
    connect(menu, &QMenu::aboutToShow, recent, [this, recent] {
        recent->clear();
        for (const QString& path : recentFiles()) {
            recent->addAction(withoutMnemonic(path), this, [this, path] { openFile(path); });
        }
        recent->setEnabled(!recent->isEmpty());
    });
    menu->addAction(tr("&Import data…"), Qt::CTRL | Qt::Key_I, this, &MainWindow::browseForData);
    menu->addSeparator();
    projectActions_ = {menu->addAction(tr("&Save"), QKeySequence::Save, this, &MainWindow::save),
                       menu->addAction(tr("Save &as…"), Qt::CTRL | Qt::SHIFT | Qt::Key_S, this, &MainWindow::saveAs),
                       menu->addAction(tr("&Close project"), Qt::CTRL | Qt::Key_W, this, &MainWindow::closeProject)};
    menu->addSeparator();
    menu->addAction(tr("&Quit"), Qt::CTRL | Qt::Key_Q, this, &QWidget::close);
}

void MainWindow::makeEditMenu() {
    QMenu* menu = menuBar()->addMenu(tr("&Edit"));
    undo_ = menu->addAction({}, QKeySequence::Undo, &document_, &Document::undo);
    redo_ = menu->addAction({}, &document_, &Document::redo);
    redo_->setShortcuts({Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y});
    menu->addSeparator();
    menu->addAction(tr("&Paste as data…"), QKeySequence::Paste, this, &MainWindow::paste);
}

void MainWindow::makeViewMenu() {
    QMenu* menu = menuBar()->addMenu(tr("&View"));
    auto* group = new QActionGroup(this);
    const std::array choices{std::tuple(Appearance::Desktop, "desktop", tr("&Follow the desktop")),
                             std::tuple(Appearance::Light, "light", tr("&Light")),
                             std::tuple(Appearance::Dark, "dark", tr("&Dark"))};
    for (const auto& [appearance, key, text] : choices) {
        QAction* action = menu->addAction(text, this, [appearance = appearance, key = key] {
            applyAppearance(appearance);
            QSettings().setValue("appearance", key);
        });
        action->setCheckable(true);
        action->setActionGroup(group);
        if (QSettings().value("appearance", "desktop") == key) {
            action->setChecked(true);
            applyAppearance(appearance);
        }
    }
}

void MainWindow::makeHelpMenu() {
    QMenu* menu = menuBar()->addMenu(tr("&Help"));
    menu->addAction(tr("Model &language"), Qt::Key_F1, this, [this] { showHelpPage("language.md", this); });
    menu->addAction(tr("The &window"), this, [this] { showHelpPage("window.md", this); });
    menu->addAction(tr("Fields and &reduced models"), this, [this] { showHelpPage("fields.md", this); });
    menu->addAction(tr("&Data"), this, [this] { showHelpPage("data.md", this); });
    menu->addAction(tr("&PCA and PLS"), this, [this] { showHelpPage("multivariate.md", this); });
    menu->addAction(tr("Campaigns, &fits and diagnosis"), this, [this] { showHelpPage("diagnosis.md", this); });
    menu->addAction(tr("Reco&nciliation"), this, [this] { showHelpPage("reconciliation.md", this); });
    menu->addAction(tr("State &estimators"), this, [this] { showHelpPage("estimation.md", this); });
    menu->addAction(tr("&Soft sensors"), this, [this] { showHelpPage("soft-sensors.md", this); });
    menu->addAction(tr("&Control design"), this, [this] { showHelpPage("control.md", this); });
    menu->addAction(tr("&Transitions"), this, [this] { showHelpPage("transitions.md", this); });
    menu->addAction(tr("&About Retort"), this, [this] {
        QMessageBox::about(this, tr("About Retort"),
                           tr("Retort %1, a workbench for process models.\n\nBuilt with Qt, Eigen, SUNDIALS and "
                              "QCustomPlot, whose GNU General Public License applies to this program.")
                               .arg(QApplication::applicationVersion()));
    });
}

void MainWindow::connectStartPage() {
    connect(start_, &StartPage::newModelChosen, this, &MainWindow::newModel);
    connect(start_, &StartPage::importChosen, this, &MainWindow::browseForData);
    connect(start_, &StartPage::browseChosen, this, &MainWindow::browse);
    connect(start_, &StartPage::fileChosen, this, &MainWindow::openFile);
    connect(start_, &StartPage::recoveryChosen, this, &MainWindow::recover);
    connect(start_, &StartPage::discardChosen, this, [this](const QString& file) {
        if (ask(this, tr("Discard this unsaved work for good?"), QMessageBox::Discard | QMessageBox::Cancel) ==
            QMessageBox::Discard) {
            QFile::remove(file);
            showStartPage();
        }
    });
}

void MainWindow::newModel() {
    if (mayDiscardEdits()) {
        Project project;
        addModel(project, {});
        begin(project, {});
    }
}

void MainWindow::browse() {
    const QString path = askOpenPath(this, tr("Projects and models (*.retort *.model *.ode);;All files (*)"));
    if (!path.isEmpty()) {
        openFile(path);
    }
}

void MainWindow::browseForData() {
    for (const QString& path : askDataPaths(this)) {
        importData({path.toStdString()});
    }
}

void MainWindow::importData(const DataFile& file) {
    if (const std::optional<DataEntry> entry = workspace_->askImport(file, this)) {
        pages_->setCurrentWidget(workspace_);
        workspace_->addAndShow(*entry);
    }
}

void MainWindow::paste() {
    if (const QMimeData* contents = QApplication::clipboard()->mimeData()) {
        receive(contents->urls(), contents->text());
    }
}

void MainWindow::receive(const QList<QUrl>& urls, const QString& text) {
    if (!urls.isEmpty() && std::ranges::all_of(urls, &QUrl::isLocalFile)) {
        for (const QUrl& url : urls) {
            const QFileInfo file(url.toLocalFile());
            if (QStringList{"retort", "model", "ode"}.contains(file.suffix().toLower())) {
                openFile(file.filePath());
            } else {
                importData({file.absoluteFilePath().toStdString()});
            }
        }
        return;
    }
    const auto contents = std::make_shared<const std::string>(text.toStdString());
    if (trimmed(*contents).empty() || contents->size() > mostPastedBytes) {
        showPlainWarning(this, tr("Nothing was imported."),
                         trimmed(*contents).empty()
                             ? tr("Copy some cells or lines of text first.")
                             : tr("Pasted text has a limit of %1; save it as a file and import that.")
                                   .arg(qs(counted(mostPastedBytes, "byte"))));
        return;
    }
    importData({"pasted text", contents});
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (event->source() == nullptr && (event->mimeData()->hasUrls() || event->mimeData()->hasText())) {
        // A move would have the other program delete what was dragged.
        event->setDropAction(Qt::CopyAction);
        event->accept();
    }
}

void MainWindow::dropEvent(QDropEvent* event) {
    event->setDropAction(Qt::CopyAction);
    event->accept();
    // Later, since the program that the drop came from waits until this returns.
    QMetaObject::invokeMethod(
        this, [this, urls = event->mimeData()->urls(), text = event->mimeData()->text()] { receive(urls, text); },
        Qt::QueuedConnection);
}

/// The user may be back from exporting a data file anew.
void MainWindow::changeEvent(QEvent* event) {
    if (event->type() == QEvent::ActivationChange && isActiveWindow() && !document_.project().data.empty()) {
        workspace_->presentDocument();
    }
    QMainWindow::changeEvent(event);
}

void MainWindow::openFile(const QString& path) {
    if (isDataFile(path.toStdString())) {
        importData({QFileInfo(path).absoluteFilePath().toStdString()});
        return;
    }
    if (!mayDiscardEdits()) {
        return;
    }
    const bool isBundled = path.startsWith(":/");
    const QString absolute = QFileInfo(path).absoluteFilePath();
    try {
        const std::string file = absolute.toStdString();
        begin(loadProject(file), isBundled || isXppautFile(file) ? "" : file);
        if (!isBundled) {
            rememberFile(absolute);
        }
    } catch (const InputError& error) {
        showPlainWarning(this, tr("The file could not be opened."), qs(error.what()));
    }
}

void MainWindow::recover(const QString& file) {
    try {
        recovery_.adopt(file, document_);
        workspace_->startOver();
        pages_->setCurrentWidget(workspace_);
        updateChrome();
    } catch (const InputError& error) {
        showPlainWarning(this, tr("The work could not be recovered."), qs(error.what()));
    }
}

void MainWindow::closeProject() {
    if (mayDiscardEdits()) {
        begin({}, {});
        showStartPage();
    }
}

void MainWindow::begin(const Project& project, const std::string& path) {
    // Through an empty project, so that nothing of the old one is taken for an edit of the new.
    document_.reset({}, {}, {});
    workspace_->startOver();
    pages_->setCurrentWidget(workspace_);
    document_.reset(project, path, project);
}

void MainWindow::showStartPage() {
    start_->setRecentFiles(recentFiles());
    start_->setRecoverable(Recovery::findAbandoned());
    pages_->setCurrentWidget(start_);
    updateChrome();
}

void MainWindow::updateChrome() {
    const bool isOpen = pages_->currentWidget() == workspace_;
    setWindowTitle(isOpen ? document_.displayName() + "[*] — Retort" : "Retort[*]");
    setWindowModified(document_.isModified());
    for (QAction* action : projectActions_) {
        action->setEnabled(isOpen);
    }
    undo_->setEnabled(!document_.undoAction().isEmpty());
    redo_->setEnabled(!document_.redoAction().isEmpty());
    undo_->setText(undo_->isEnabled() ? tr("&Undo: %1").arg(withoutMnemonic(document_.undoAction())) : tr("&Undo"));
    redo_->setText(redo_->isEnabled() ? tr("&Redo: %1").arg(withoutMnemonic(document_.redoAction())) : tr("&Redo"));
}

bool MainWindow::mayDiscardEdits() {
    commitTyping();
    if (!document_.isModified()) {
        return true;
    }
    const auto answer = ask(this, tr("Save the changes to %1?").arg(document_.displayName()),
                            QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel);
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

bool MainWindow::save() {
    commitTyping();
    if (document_.needsProjectPath()) {
        return saveAs();
    }
    std::vector<std::string> changed;
    if (!attemptSave([&] { changed = document_.filesChangedOnDisk(); })) {
        return false;
    }
    if (!changed.empty() &&
        ask(this, tr("Another program has changed %1. Replace its changes?").arg(qs(listed(changed))),
            QMessageBox::Yes | QMessageBox::Cancel) != QMessageBox::Yes) {
        return false;
    }
    return attemptSave([this] { document_.save(); });
}

bool MainWindow::saveAs() {
    commitTyping();
    const QString name = document_.path().empty() ? document_.displayName().toLower().replace(' ', '-').remove('/')
                                                  : QFileInfo(qs(document_.path())).completeBaseName();
    const QString path = askSavePath(this, name, {{"retort", tr("Retort projects")}});
    if (isModelFile(path.toStdString()) || isXppautFile(path.toStdString())) {
        showPlainWarning(this, tr("The project was not saved."),
                         tr("Give it a name that ends in .retort; its models are saved beside it."));
        return false;
    }
    return !path.isEmpty() && attemptSave([&] { document_.saveAs(path.toStdString()); });
}

bool MainWindow::attemptSave(const std::function<void()>& action) {
    try {
        action();
    } catch (const InputError& error) {
        showPlainWarning(this, tr("The project was not saved. Your edits are still here."), qs(error.what()));
        return false;
    }
    rememberFile(qs(document_.path()));
    return true;
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(mayDiscardEdits());
    QSettings().setValue("geometry", saveGeometry());
}

} // namespace retort
