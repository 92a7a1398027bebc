#pragma once

#include "support/diagnostic.h"

#include <QPlainTextEdit>

class QCompleter;
class QStringListModel;

namespace retort {

class ModelHighlighter;

/// Edits a model's text, with line numbers, colours, completion and underlined errors. Undo belongs to the document,
/// where it covers sliders and options too.
class ModelEditor : public QPlainTextEdit {
    Q_OBJECT

public:
    ModelEditor();

    std::string modelText() const;

    /// Changes only what differs, and leaves the caret there.
    void setModelText(const std::string& text);
    void setErrors(std::vector<Diagnostic> errors);
    void goTo(const Place& place);

signals:
    /// Emitted for edits by the user, and not for setModelText.
    void edited();

protected:
    bool canInsertFromMimeData(const QMimeData* source) const override;
    bool event(QEvent* event) override;
    bool viewportEvent(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;
    bool focusNextPrevChild(bool next) override;
    void keyPressEvent(QKeyEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    QTextCursor cursorFor(const Place& place) const;
    QString wordBeforeCaret() const;
    void offerCompletions(bool wasAskedFor);
    void complete(const QString& completion);
    void layOutGutter();
    void paintGutter();

    QWidget* gutter_;
    ModelHighlighter* highlighter_;
    QStringListModel* completions_;
    QCompleter* completer_;
    std::vector<Diagnostic> errors_;
    bool isBeingSet_ = false;
};

} // namespace retort
