#include "app/workspace.h"

#include "analyses/catalogue.h"

#include "app/project_edits.h"
#include "common/qt_text.h"
#include "editors/tick_dialog.h"
#include "panels/activity_strip.h"
#include "panels/analysis_panel.h"
#include "panels/data_panel.h"
#include "panels/desk_panel.h"
#include "panels/import_dialog.h"
#include "panels/panel_parts.h"
#include "project/project_files.h"
#include "support/text.h"

#include <QFileInfo>
#include <QInputDialog>
#include <QLabel>
#include <QMenu>
#include <QSplitter>
#include <QStackedWidget>
#include <QToolButton>
#include <QVBoxLayout>

namespace retort {
namespace {

bool startsWithData(const OptionSpec& spec) {
    return spec.type == OptionType::Data && (spec.isRequired() || spec.name == "measurements");
}

/// Empty if a new analysis can start without the option.
NameList namesToAskFrom(const OptionSpec& spec, const Model* model, const Dataset* data) {
    if (!spec.isRequired()) {
        return {};
    }
    if (spec.type == OptionType::Columns && data != nullptr) {
        return data->variableNames();
    }
    if (spec.type == OptionType::InputNames && model != nullptr) {
        return model->inputNames();
    }
    return spec.type == OptionType::Outputs && spec.name == "measured" && model != nullptr ? namesOf(model->outputs())
                                                                                           : NameList();
}

} // namespace

Workspace::Workspace(Document& document, QWidget* parent)
    : QWidget(parent), document_(document), tree_(new ProjectTree(runner_)), centre_(new QStackedWidget),
      desk_(new DeskPanel(runner_)), data_(new DataPanel(runner_, selectedRows_)),
      analysis_(new AnalysisPanel(runner_, selectedRows_)), activity_(new ActivityStrip(runner_)),
      projectMenu_(new QMenu(tr("&Project"), this)) {
    QLabel* nothing = plainLabel(tr("This project is empty. Add a model or data from the Project menu."));
    nothing->setAlignment(Qt::AlignCenter);
    for (QWidget* page : std::initializer_list<QWidget*>{nothing, desk_, data_, analysis_}) {
        centre_->addWidget(page);
    }
    makeMenu();
    QToolButton* add = flatButton(tr("Add or change"), tr("Add, rename or remove models, data and analyses"), "add");
    add->setMenu(projectMenu_);
    add->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    auto* left = new QWidget;
    auto* leftLayout = new QVBoxLayout(left);
    leftLayout->setContentsMargins(0, 0, 0, 0);
    leftLayout->setSpacing(2);
    leftLayout->addWidget(tree_);
    leftLayout->addWidget(add);
    tree_->setMinimumWidth(130);

    auto* right = new QSplitter(Qt::Vertical);
    right->addWidget(centre_);
    right->addWidget(activity_);
    right->setStretchFactor(0, 1);
    right->setSizes({10'000, 50});
    right->setChildrenCollapsible(false);
    auto* whole = new QSplitter;
    whole->addWidget(left);
    whole->addWidget(right);
    whole->setStretchFactor(1, 1);
    whole->setSizes({140, 10'000});
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(3, 3, 3, 3);
    layout->addWidget(whole);
    connectPanels();
    connectDataEdits();
}

void Workspace::makeMenu() {
    projectMenu_->addAction(tr("Add &model"), this, [this] {
        editAndSelect(tr("Add model"), [this](Project& project) { return addModel(project, document_.path()); });
    });
    projectMenu_->addAction(tr("&Import data…"), this, &Workspace::importWanted);
    projectMenu_->addSeparator();
    for (const AnalysisKind& kind : catalogue()) {
        if (!kind.isInMenu) {
            continue;
        }
        if (kind.name == "describe" || kind.name == "campaign" || kind.name == "step_test" ||
            kind.name == "reconcile" || kind.name == "observability") {
            projectMenu_->addSeparator();
        }
        const QString title = qs(kind.title);
        analysisActions_[&kind] = projectMenu_->addAction(tr("Add %1").arg(title.isUpper() ? title : title.toLower()),
                                                          this, [this, &kind] { addAnalysisOfKind(kind); });
        analysisActions_[&kind]->setObjectName("add " + qs(kind.name));
    }
    projectMenu_->addSeparator();
    const auto addItemAction = [this](const QString& text, const QKeySequence& keys,
                                      const std::function<void()>& action) {
        itemActions_.push_back(projectMenu_->addAction(text, keys, this, action));
    };
    addItemAction(tr("&Rename…"), Qt::Key_F2, [this] { renameCurrent(); });
    addItemAction(tr("&Duplicate"), Qt::CTRL | Qt::Key_D, [this] {
        editAndSelect(tr("Duplicate"),
                      [this](Project& project) { return duplicate(project, current_, document_.path()); });
    });
    addItemAction(tr("Remo&ve"), {}, [this] {
        document_.edit(tr("Remove %1").arg(qs(current_.name)), [this](Project& project) { remove(project, current_); });
    });
    projectMenu_->addSeparator();
    addItemAction(tr("Run &all analyses"), Qt::Key_F5, [this] { runAll(); });
    addItemAction(tr("&Cancel running jobs"), Qt::CTRL | Qt::Key_Period, [this] { runner_.cancelAll(); });
    tree_->setContextMenuPolicy(Qt::CustomContextMenu);
    connect(tree_, &QWidget::customContextMenuRequested, this,
            [this](QPoint at) { projectMenu_->popup(tree_->mapToGlobal(at)); });
}

void Workspace::connectPanels() {
    connect(&document_, &Document::changed, this, &Workspace::presentDocument);
    connect(&runner_, &TaskRunner::changed, this, &Workspace::presentActivity);
    connect(tree_, &ProjectTree::chosen, this, &Workspace::select);
    connect(activity_, &ActivityStrip::placeChosen, this, &Workspace::goTo);
    connect(desk_, &DeskPanel::textEdited, this, [this](const std::string& text) {
        document_.edit(DeskPanel::tr("Typing"),
                       [&](Project& project) { setModelText(project, current_.name, text, document_.path()); });
    });
    connect(desk_, &DeskPanel::deskEdited, this, [this](const OptionValues& desk, const QString& action) {
        document_.edit(action, [&](Project& project) {
            project.models.at(indexOfName(project.models, current_.name)).desk = desk;
        });
    });
    connect(analysis_, &AnalysisPanel::edited, this, [this](const AnalysisEntry& analysis, const QString& action) {
        document_.edit(action, [&](Project& project) {
            project.analyses.at(indexOfName(project.analyses, analysis.name)) = analysis;
        });
    });
}

void Workspace::connectDataEdits() {
    connect(data_, &DataPanel::edited, this, [this](const DataEntry& entry, const QString& action) {
        document_.edit(action,
                       [&](Project& project) { project.data.at(indexOfName(project.data, entry.name)) = entry; });
    });
    connect(data_, &DataPanel::importSettingsWanted, this, &Workspace::changeImportSettings);
    connect(data_, &DataPanel::analysisWanted, this,
            [this](const std::string& kind) { addAnalysisOfKind(*findKind(kind)); });
    connect(data_, &DataPanel::combinationWanted, this, [this] {
        addAndShow({.name = current_.name + "-aligned", .origin = DataOrigin::Data, .source = current_.name});
    });
    connect(analysis_, &AnalysisPanel::dataWanted, this, [this](const std::string& table) {
        addAndShow({.name = current_.name + "-" + table,
                    .origin = DataOrigin::Result,
                    .source = current_.name,
                    .options = {{"table", table}}});
    });
    connect(analysis_, &AnalysisPanel::placeChosen, this, &Workspace::goTo);
    connect(analysis_, &AnalysisPanel::loopWanted, this, [this](const ClosedLoop& loop) {
        editAndSelect(tr("Add"),
                      [&](Project& project) { return addClosedLoop(project, current_.name, loop, document_.path()); });
    });
    connect(analysis_, &AnalysisPanel::analysisWanted, this,
            [this](const std::string& name, const OptionValues& options) {
                const AnalysisKind& kind = *findKind(name);
                editAndSelect(tr("Add"),
                              [&](Project& project) { return addAnalysis(project, kind, modelFor(kind), options); });
            });
    connect(analysis_, &AnalysisPanel::modelValuesWanted, this, [this](const NamedValues& values) {
        const Project& present = document_.project();
        if (designOf(present, present.analyses.at(indexOfName(present.analyses, current_.name))) != nullptr) {
            showPlainWarning(
                this, tr("Nothing was changed."),
                tr("A design writes its closed loop anew. Open that loop on the desk, and work on the copy."));
            return;
        }
        document_.edit(tr("Apply to model"),
                       [&](Project& project) { applyToModel(project, current_.name, values, document_.path()); });
    });
    connect(analysis_, &AnalysisPanel::importWanted, this, &Workspace::importForOption);
}

std::optional<DataEntry> Workspace::askImport(const DataFile& file, QWidget* dialogParent) {
    const std::string name = file.contents ? "pasted" : QFileInfo(qs(file.path)).completeBaseName().toStdString();
    ImportDialog dialog({.name = name, .file = file}, runner_, dialogParent);
    if (dialog.exec() != QDialog::Accepted) {
        return std::nullopt;
    }
    DataEntry entry = dialog.entry();
    entry.name = entry.file == file ? name : QFileInfo(qs(entry.file.path)).completeBaseName().toStdString();
    return entry;
}

void Workspace::addAndShow(const DataEntry& entry) {
    editAndSelect(tr("Add"), [&](Project& project) { return addData(project, entry, document_.path()); });
}

void Workspace::importForOption(const std::string& option) {
    const QStringList paths = askDataPaths(this);
    if (const std::optional<DataEntry> entry =
            paths.isEmpty() ? std::nullopt : askImport({paths.front().toStdString()}, this)) {
        document_.edit(tr("Add %1").arg(qs(entry->name)), [&](Project& project) {
            const std::string name = addData(project, *entry, document_.path()).name;
            AnalysisEntry& analysis = project.analyses.at(indexOfName(project.analyses, current_.name));
            analysis.options = withDependentOption(analysis.options, option, name);
        });
    }
    presentDocument();
}

void Workspace::changeImportSettings() {
    const int index = indexOfName(document_.project().data, current_.name);
    ImportDialog dialog(document_.project().data.at(index), runner_, this);
    if (dialog.exec() == QDialog::Accepted) {
        document_.edit(tr("Change import settings"), [&](Project& project) {
            DataEntry entry = dialog.entry();
            entry.source =
                entry.file == project.data[index].file ? entry.source : dataFileName(entry, project, document_.path());
            project.data[index] = std::move(entry);
        });
    }
}

void Workspace::startOver() {
    desk_->leave();
    data_->leave();
    analysis_->leave();
    runner_.forgetAll();
    selectedRows_.clear();
    select(firstItem(document_.project()));
}

void Workspace::select(const ItemId& item) {
    current_ = item;
    presentDocument();
}

void Workspace::presentDocument() {
    const Project& project = document_.project();
    if (!contains(project, current_)) {
        current_ = firstItem(project);
    }
    forgetRemovedItems();
    enableActions();
    if (current_.name.empty()) {
        desk_->leave();
        centre_->setCurrentIndex(0);
    } else if (current_.kind == ItemId::Kind::Model) {
        centre_->setCurrentWidget(desk_);
        desk_->present(project.models[indexOfName(project.models, current_.name)]);
    } else if (current_.kind == ItemId::Kind::Data) {
        centre_->setCurrentWidget(data_);
        data_->present(project, project.data[indexOfName(project.data, current_.name)]);
    } else {
        centre_->setCurrentWidget(analysis_);
        analysis_->present(project, project.analyses[indexOfName(project.analyses, current_.name)]);
    }
    presentActivity();
}

void Workspace::presentActivity() {
    tree_->present(document_.project(), current_);
    switch (current_.kind) {
    case ItemId::Kind::Model: activity_->setProblems(desk_->problems()); break;
    case ItemId::Kind::Data: activity_->setProblems(data_->problems()); break;
    case ItemId::Kind::Analysis: activity_->setProblems(analysis_->problems()); break;
    }
}

void Workspace::enableActions() {
    for (QAction* action : itemActions_) {
        action->setEnabled(!current_.name.empty());
    }
    for (const auto& [kind, action] : analysisActions_) {
        const bool needsData = std::ranges::any_of(
            kind->options, [](const OptionSpec& spec) { return spec.type == OptionType::Data && spec.isRequired(); });
        action->setEnabled(!(kind->model == ModelUse::Required && modelFor(*kind).empty()) &&
                           !(needsData && currentData().empty()));
    }
}

/// What a new analysis works on: the design that is shown, unless it is a design itself; the model that is shown or
/// analysed; or else the first that suits. Empty if there is none.
std::string Workspace::modelFor(const AnalysisKind& kind) const {
    const Project& project = document_.project();
    const NameList offered = kind.model == ModelUse::None ? NameList() : modelsFor(project, {.kind = kind.name});
    NameList wishes{current_.kind == ItemId::Kind::Data ? "" : current_.name};
    if (current_.kind == ItemId::Kind::Analysis) {
        const std::string& own = project.analyses.at(indexOfName(project.analyses, current_.name)).model;
        wishes.insert(kind.close && !kind.needsSchedule ? wishes.begin() : wishes.end(), own);
    }
    const auto wish = std::ranges::find_first_of(wishes, offered);
    if (wish != wishes.end()) {
        return *wish;
    }
    return offered.empty() ? "" : offered.front();
}

std::string Workspace::currentData() const {
    const Project& project = document_.project();
    std::string name = current_.kind == ItemId::Kind::Data ? current_.name : "";
    if (current_.kind == ItemId::Kind::Analysis) {
        name = optionOr<std::string>(project.analyses.at(indexOfName(project.analyses, current_.name)).options, "data");
    }
    return name.empty() && !project.data.empty() ? project.data.front().name : name;
}

/// A later item with the same name must not show the results of one that was removed.
void Workspace::forgetRemovedItems() {
    std::vector<std::string> keys;
    std::ranges::transform(namesOf(document_.project().models), std::back_inserter(keys), modelKey);
    std::ranges::transform(namesOf(document_.project().data), std::back_inserter(keys), dataKey);
    std::ranges::transform(namesOf(document_.project().analyses), std::back_inserter(keys), analysisKey);
    if (keys == knownKeys_) {
        return;
    }
    for (const std::string& key : std::exchange(knownKeys_, keys)) {
        if (std::ranges::count(keys, key) == 0) {
            runner_.forget(key);
            selectedRows_.clear();
            data_->leave();
            analysis_->leave();
        }
    }
}

void Workspace::goTo(const Place& place) {
    const std::vector<ModelEntry>& models = document_.project().models;
    const auto model = std::ranges::find(models, place.file, &ModelEntry::fileInMessages);
    if (model != models.end() && place.line > 0) {
        select({ItemId::Kind::Model, model->name});
        desk_->goTo(place);
    }
}

void Workspace::editAndSelect(const QString& action, const std::function<ItemId(Project&)>& change) {
    Project changed = document_.project();
    current_ = change(changed);
    // The name keeps two quick additions from being undone as one.
    document_.edit(action + " " + qs(current_.name), [&changed](Project& project) { project = changed; });
}

/// Names that the kind cannot do without, such as responses, are asked for at once. False if the user declines.
bool Workspace::addRequiredOptions(const AnalysisKind& kind, const Model* model, OptionValues& start) {
    const std::shared_ptr<const Dataset> loaded = loadedData(runner_, currentData());
    NameList unused = namesOf(document_.project().data);
    std::ranges::stable_partition(unused, [this](const std::string& name) { return name != currentData(); });
    for (const OptionSpec& spec : kind.options) {

        if (startsWithData(spec) && !unused.empty()) {
            // The data that is shown is taken for the plant's.
            start[spec.name] = spec.name == "model_data" ? unused.front() : unused.back();
        } else if (const NameList names = namesToAskFrom(spec, model, loaded.get()); !names.empty()) {
            TickDialog dialog(qs(spec.help), names, {}, {1, infinity}, this);
            if (dialog.exec() != QDialog::Accepted) {
                return false;
            }
            start[spec.name] = dialog.ticked();
        }
    }
    if (current_.kind == ItemId::Kind::Data &&
        (kind.name == "campaign" || kind.name == "step_test" || kind.name == "estimator")) {
        start["data"] = current_.name;
    }
    if (start.contains("data") && model != nullptr && indexOfName(kind.options, "inputs") >= 0) {
        // A time that merely suits the desk would scale every rate constant wrongly, and unseen.
        start = withOption(start, "until",
                           kind.name == "estimator"
                               ? std::nullopt
                               : measuringTime(document_.project(), optionOr<std::string>(start, "data")));
        start = loaded ? withInputsByName(start, *model, *loaded) : start;
    }
    return true;
}

void Workspace::addAnalysisOfKind(const AnalysisKind& kind) {
    const Project& project = document_.project();
    const std::string name = modelFor(kind);
    const AnalysisEntry* design = designOf(project, {.kind = kind.name, .model = name});
    const DeskModel* compiled = compiledModel(runner_, design == nullptr ? name : design->model);
    const std::shared_ptr<const Model> model = compiled == nullptr ? nullptr : compiled->model;
    OptionValues start;
    if (design != nullptr) {
        const std::shared_ptr<const Result>& result = runner_.outcome(analysisKey(name)).result;
        start = result ? result->closedLoop.value_or(ClosedLoop()).desk : start;
    } else if (kind.model == ModelUse::Required) {
        const OptionValues& saved = project.models[indexOfName(project.models, name)].desk;
        start = compiled == nullptr ? saved : completeDeskOptions(*compiled, saved);
    }
    if (kind.close) {
        start.erase("until");
    }
    if (addRequiredOptions(kind, model.get(), start)) {
        editAndSelect(tr("Add"), [&](Project& changed) { return addAnalysis(changed, kind, name, start); });
    }
}

void Workspace::renameCurrent() {
    bool isAccepted = false;
    const std::string name =
        QInputDialog::getText(this, tr("Rename"), tr("New name"), QLineEdit::Normal, qs(current_.name), &isAccepted)
            .trimmed()
            .toStdString();
    if (!isAccepted) {
        return;
    }
    if (const std::string fault = faultOfNewName(document_.project(), current_, name); !fault.empty()) {
        showPlainWarning(this, tr("The name was not changed."), qs(capitalised(fault) + "."));
        return;
    }
    editAndSelect(tr("Rename to"), [&](Project& project) {
        rename(project, current_, name);
        return ItemId{current_.kind, name};
    });
}

void Workspace::runAll() {
    for (const DataEntry& entry : document_.project().data) {
        runner_.request(dataKey(entry.name), qs(entry.name), dataTask(document_.project(), entry));
    }
    for (const AnalysisEntry& analysis : document_.project().analyses) {
        runner_.request(analysisKey(analysis.name), qs(analysis.name), taskOf(document_.project(), analysis));
        if (runner_.outcome(analysisKey(analysis.name)).wasCancelled) {
            runner_.restart(analysisKey(analysis.name));
        }
    }
}

} // namespace retort
