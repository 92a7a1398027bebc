#pragma once

#include "project/performer.h"
#include "project/project_files.h"
#include "project/text_file.h"
#include "tests/support/models.h"

#include <QTemporaryDir>

namespace retort::test {

/// A folder of files, and a project among them whose items can be run.
class ScratchProject {
public:
    std::string write(const std::string& name, const std::string& contents) const {
        std::string path = folder_.filePath(QString::fromStdString(name)).toStdString();
        writeFileAtomically(path, contents);
        return path;
    }

    /// `tables` follow the line with the format.
    const Project& load(const std::string& tables) {
        return project_ = loadProject(write("p.retort", "format = 1\n" + tables));
    }

    Task task(const std::string& analysis) const {
        return taskOf(project_, project_.analyses.at(indexOfName(project_.analyses, analysis)));
    }
    Result run(const std::string& analysis) { return performer_.perform(task(analysis)); }

    std::shared_ptr<const Dataset> data(const std::string& name) {
        return performer_.datasetOf(taskOf(project_, project_.data.at(indexOfName(project_.data, name))));
    }

    /// Why the project, its last data or its last analysis is refused.
    std::string refusal(const std::string& tables) {
        return refusalOf([&] {
            load(tables);
            data(project_.data.back().name);
            if (!project_.analyses.empty()) {
                run(project_.analyses.back().name);
            }
        });
    }

private:
    QTemporaryDir folder_;
    Project project_;
    Performer performer_;
};

inline const Column& columnOf(const Result& result, const std::string& table, const std::string& column) {
    const Table& found = result.tables.at(indexOfName(result.tables, table));
    return found.columns.at(indexOfName(found.columns, column));
}

inline const Numbers& numbersOf(const Result& result, const std::string& table, const std::string& column) {
    return *columnOf(result, table, column).numbers();
}

inline double valueOf(const Result& result, const std::string& name) {
    return std::get<double>(result.values.at(indexOfName(result.values, name)).value);
}

inline std::string failureOf(const Result& result) {
    return withKinds(result.failure);
}

inline std::string wordOf(const Result& result, const std::string& name) {
    return std::get<std::string>(result.values.at(indexOfName(result.values, name)).value);
}

/// The cells as a file would have them, with "|" between them.
inline std::string cellsOf(const Column& column) {
    std::string text;
    for (int row = 0; row < column.size(); ++row) {
        text += (row == 0 ? "" : "|") + column.text(row);
    }
    return text;
}

} // namespace retort::test
