#include "project/project_pack.h"

#include "model/model_limits.h"

#include "import/files/zip_archive.h"
#include "project/project_files.h"
#include "project/project_reader.h"
#include "project/text_file.h"

#include <QFileInfo>

namespace retort {
namespace {

constexpr const char* projectMember = "project.retort";

/// Gives each file a plain name of its own, however often the project uses it.
class Members {
public:
    /// `origin` tells the file apart from others, and `proposed` is a path whose last part would suit.
    std::string add(const std::string& origin, const std::string& proposed,
                    const std::function<std::string()>& contents) {
        if (!names_.contains(origin)) {
            const QFileInfo info(QString::fromStdString(proposed));
            std::string name = info.fileName().toStdString();
            for (int number = 2; name.empty() || name == projectMember ||
                                 std::ranges::count(files, name, &FileSet::value_type::first) > 0;
                 ++number) {
                name = QString("%1-%2.%3")
                           .arg(info.completeBaseName(), QString::number(number), info.suffix())
                           .toStdString();
            }
            files.emplace_back(name, contents());
            names_[origin] = name;
        }
        return names_.at(origin);
    }

    FileSet files;

private:
    std::map<std::string, std::string> names_;
};

/// Data that is held in memory is told apart by its contents too, since its path may be that of an earlier save.
std::string originOf(const DataEntry& data, const Project& project) {
    const auto first = std::ranges::find_if(project.data, [&data](const DataEntry& other) {
        const bool areHeld = data.file.contents && other.file.contents;
        return other.file == data.file ||
               (areHeld && other.file.path == data.file.path && *other.file.contents == *data.file.contents);
    });
    return "data " + (isPasted(data.file) ? data : *first).name;
}

} // namespace

bool isPackFile(const std::string& path) {
    return QFileInfo(QString::fromStdString(path)).suffix().toLower() == packSuffix;
}

std::string pathOfPart(const std::string& path, const std::string& file) {
    return isPackFile(path) ? path + "/" + file : pathBeside(path, file);
}

Project loadPack(const std::string& path) {
    ArchiveReader archive(path);
    const auto pathOf = [&path](const std::string& member) { return pathOfPart(path, member); };
    Project project = parseProject(decodedText(archive.read(projectMember, mostProjectBytes), pathOf(projectMember)),
                                   pathOf(projectMember));
    for (ModelEntry& model : project.models) {
        takeModelText(model, archive.read(model.file, limits::modelBytes), pathOf(model.file));
    }
    if (!project.guideFile.empty()) {
        project.guide = decodedText(archive.read(project.guideFile, mostMarkdownBytes), pathOf(project.guideFile));
    }
    std::map<std::string, std::shared_ptr<const std::string>> held;
    for (DataEntry& data : project.data) {
        if (data.origin == DataOrigin::File) {
            std::shared_ptr<const std::string>& contents = held[data.source];
            contents =
                contents ? contents : std::make_shared<const std::string>(archive.read(data.source, mostArchiveBytes));
            data.file = {pathOf(data.source), contents};
        }
    }
    return project;
}

std::string packOf(Project project, const std::string& path, const Monitor& monitor) {
    Members members;
    for (ModelEntry& model : project.models) {
        const std::string proposed =
            model.isImported() ? model.file.substr(0, model.file.rfind('.')) + ".model" : model.file;
        model.file = members.add("model " + model.file, proposed, [&model] { return model.text; });
    }
    if (!project.guideFile.empty()) {
        project.guideFile = members.add("guide", project.guideFile, [&project] { return project.guide; });
    }
    for (DataEntry& data : project.data) {
        if (data.origin == DataOrigin::File) {
            monitor.throwIfCancelled();
            data.source = members.add(originOf(data, project), data.source, [&data] {
                return data.file.contents ? *data.file.contents : readBytes(data.file.path, mostArchiveBytes);
            });
        }
    }
    members.files.emplace_back(projectMember, checkedProjectText(project, path));
    return archiveOf(members.files, path, monitor);
}

} // namespace retort
