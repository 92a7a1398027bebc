#include "panels/guide_panel.h"

#include "common/qt_text.h"
#include "report/guide_links.h"
#include "report/markdown.h"

#include <QDesktopServices>
#include <QEvent>
#include <QFormLayout>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QScrollBar>
#include <QStackedWidget>
#include <QTextBrowser>
#include <QToolButton>

namespace retort {
namespace {

constexpr const char* guideStyle =
    "h3 { margin-top: 0; margin-bottom: 4px } h4 { margin-top: 10px; margin-bottom: 2px } "
    "p, ul, ol { margin-top: 2px; margin-bottom: 4px } li { margin-bottom: 5px } pre { white-space: pre-wrap } "
    "table { border-collapse: collapse } th, td { padding: 2px 5px; border-bottom: 1px solid #8c9299 }";

} // namespace

GuidePanel::GuidePanel()
    : browser_(new QTextBrowser), edit_(flatButton(tr("Edit"), tr("Write the guide, in Markdown"), "editGuide")) {
    setObjectName("words");
    setDocumentMode(true);
    addTab(makeGuidePage(), tr("Guide"));
    addTab(makeNotesPage(), tr("Notes"));
    setCornerWidget(edit_);
    connect(this, &QTabWidget::currentChanged, edit_, [this](int page) { edit_->setVisible(page == 0); });
    showGuide();
}

QPlainTextEdit* GuidePanel::textEdit(ProjectText text, const QString& name, const QString& placeholder) {
    auto* field = texts_.emplace_back(text, new QPlainTextEdit).second;
    field->setObjectName(name);
    field->setPlaceholderText(placeholder);
    field->setTabChangesFocus(true);
    field->setUndoRedoEnabled(false);
    field->installEventFilter(this);
    connect(field, &QPlainTextEdit::textChanged, this,
            [this, field, text] { emit edited(text, field->toPlainText().toStdString()); });
    return field;
}

QWidget* GuidePanel::makeGuidePage() {
    browser_->setObjectName("guide");
    browser_->setAccessibleName(tr("Guide"));
    browser_->setOpenLinks(false);
    browser_->document()->setIndentWidth(20);
    browser_->document()->setDocumentMargin(6);
    browser_->document()->setDefaultStyleSheet(guideStyle);
    connect(browser_, &QTextBrowser::anchorClicked, this, [this](const QUrl& url) {
        if (const std::string link = url.toEncoded().toStdString(); isGuideLink(link)) {
            emit linkChosen(link);
        } else {
            QDesktopServices::openUrl(url);
        }
    });
    auto* pages = new QStackedWidget;
    pages->addWidget(browser_);
    pages->addWidget(textEdit(
        &Project::guide, "guideText",
        tr("Markdown. A link such as %1 opens an item and sets its values.").arg("[warmer](retort:diagram?Tc=305)")));
    edit_->setCheckable(true);
    connect(edit_, &QToolButton::toggled, this, [this, pages](bool isEditing) {
        pages->setCurrentIndex(isEditing ? 1 : 0);
        showGuide();
        if (isEditing) {
            pages->currentWidget()->setFocus();
        }
    });
    return pages;
}

QWidget* GuidePanel::makeNotesPage() {
    auto* page = new QWidget;
    auto* form = new QFormLayout(page);
    form->setContentsMargins(2, 4, 2, 0);
    form->setVerticalSpacing(3);
    for (const auto& [text, name, label] : {std::tuple(&Project::title, "title", tr("Title")),
                                            {&Project::author, "author", tr("Author")},
                                            {&Project::description, "description", tr("Summary")}}) {
        auto* line = lines_.emplace_back(text, new QLineEdit).second;
        line->setObjectName(name);
        line->installEventFilter(this);
        connect(line, &QLineEdit::textEdited, this,
                [this, text = text](const QString& value) { emit edited(text, value.toStdString()); });
        form->addRow(label, line);
    }
    form->addRow(textEdit(&Project::notes, "notes", tr("Your notes and answers, in Markdown. They open the report.")));
    return page;
}

void GuidePanel::present(const Project& project) {
    for (const auto& [text, line] : lines_) {
        if (line->text() != qs(project.*text)) {
            line->setText(qs(project.*text));
            line->setCursorPosition(0);
        }
    }
    for (const auto& [text, field] : texts_) {
        if (field->toPlainText() != qs(project.*text)) {
            const QSignalBlocker blocker(field);
            field->setPlainText(qs(project.*text));
        }
    }
    if (std::exchange(guide_, project.guide) != project.guide && !edit_->isChecked()) {
        showGuide();
    }
}

void GuidePanel::startOver() {
    edit_->setChecked(false);
    setCurrentIndex(guide_.empty() ? 1 : 0);
    browser_->verticalScrollBar()->setValue(0);
}

void GuidePanel::showGuide() {
    const int place = browser_->verticalScrollBar()->value();
    const std::string text = guide_.empty() ? tr("This project has no guide yet. Edit writes one.").toStdString()
                                            : guide_.substr(0, mostMarkdownBytes);
    browser_->setHtml(
        qs(markdownHtml(text, {3, [](const std::string& link) { return isGuideLink(link) || isWebLink(link); }})));
    browser_->verticalScrollBar()->setValue(place);
}

/// Undo and redo are the document's.
bool GuidePanel::eventFilter(QObject* watched, QEvent* event) {
    return overridesUndoOrRedo(event) || QTabWidget::eventFilter(watched, event);
}

/// Links get their colour when the HTML is set, so a new palette needs it set again.
void GuidePanel::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        showGuide();
    }
    QTabWidget::changeEvent(event);
}

} // namespace retort
