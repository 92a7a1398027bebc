#pragma once

#include "project/project.h"

#include <QTabWidget>

class QLineEdit;
class QPlainTextEdit;
class QTextBrowser;
class QToolButton;

namespace retort {

/// The guide, the notes, the title or another text of a project.
using ProjectText = std::string Project::*;

/// Shows and edits the project's texts: its guide, and the title and notes of its report.
class GuidePanel : public QTabWidget {
    Q_OBJECT

public:
    GuidePanel();

    void present(const Project& project);

    /// Goes back to the top of the guide.
    void startOver();

signals:
    void edited(retort::ProjectText text, const std::string& value);
    void linkChosen(const std::string& link);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    QWidget* makeGuidePage();
    QWidget* makeNotesPage();
    QPlainTextEdit* textEdit(ProjectText text, const QString& name, const QString& placeholder);
    void showGuide();

    std::string guide_;
    QTextBrowser* browser_;
    QToolButton* edit_;
    std::vector<std::pair<ProjectText, QLineEdit*>> lines_;
    std::vector<std::pair<ProjectText, QPlainTextEdit*>> texts_;
};

} // namespace retort
