#pragma once

#include "project/project_files.h"
#include "tests/support/data_window.h"
#include "tests/support/studies.h"

namespace retort::test {

/// A window that shows p.retort: the model `m`, a guide, the data `log` and the simulation `run`, each in its file.
class SavedProjectWindow : public DataWindow {
public:
    static constexpr const char* decayModel = "param k = 2\nstate x = 1\nx' = -k*x\n";
    static constexpr const char* logRows = "t,x\n0,1\n1,0.5\n";

    static std::string projectFile() {
        return "format = 1\nguide = 'guide.md'\n" + modelEntry() + dataEntry("log", "file = 'log.csv'") +
               analysisEntry("run", "simulate", "until = 1");
    }

    SavedProjectWindow() {
        write("m.model", decayModel);
        write("guide.md", "The first guide.");
        write("log.csv", logRows);
        window.openFile(write("p.retort", projectFile()));
        settle();
    }

    std::string read(const QString& name) const { return contentsOf(folder.filePath(name)); }
    Project load(const QString& name) const { return loadProject(folder.filePath(name).toStdString()); }

    /// Agrees to the file dialog's question, if there is a file of that name.
    void chooseFile(const QString& name) const {
        chooseNextFile(folder.filePath(name));
        if (QFile::exists(folder.filePath(name))) {
            answerNext(QMessageBox::Yes);
        }
    }

    void saveAs(const QString& name) {
        chooseFile(name);
        press(Qt::Key_S, Qt::ControlModifier | Qt::ShiftModifier);
        settle();
    }
};

} // namespace retort::test
