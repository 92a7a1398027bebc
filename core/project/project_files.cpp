#include "project/project_files.h"

#include "model/model_limits.h"
#include "project/project_reader.h"
#include "project/project_writer.h"
#include "project/text_file.h"

#include <QFileInfo>

namespace retort {
namespace {

QFileInfo infoOf(const std::string& path) {
    return QFileInfo(QString::fromStdString(path));
}

bool usesFile(const Project& project, const std::string& file) {
    return std::ranges::count(project.models, file, &ModelEntry::file) > 0;
}

} // namespace

bool isModelFile(const std::string& path) {
    return infoOf(path).suffix().toLower() == "model";
}

bool fileHolds(const std::string& path, const std::string& contents) {
    try {
        const std::string text = readTextFile(path, limits::modelBytes);
        return text == contents || (!isModelFile(path) && projectText(parseProject(text, path)) == contents);
    } catch (const InputError&) {
        return false;
    }
}

Project loadProject(const std::string& path) {
    if (isModelFile(path)) {
        const std::string stem = infoOf(path).completeBaseName().toStdString();
        return {.models = {{.name = faultOfName(stem).empty() ? stem : "model",
                            .file = infoOf(path).fileName().toStdString(),
                            .text = readTextFile(path, limits::modelBytes)}}};
    }
    Project project = parseProject(readTextFile(path, mostProjectBytes), path);
    for (ModelEntry& model : project.models) {
        const std::string modelPath = pathBeside(path, model.file);
        if (!infoOf(modelPath).exists()) {
            throw InputError(model.annotations.places.at("file"), "there is no file " + modelPath);
        }
        model.text = readTextFile(modelPath, limits::modelBytes);
    }
    return project;
}

std::vector<std::pair<std::string, std::string>> filesToSave(const Project& project, const std::string& path,
                                                             const Project* saved) {
    std::vector<std::pair<std::string, std::string>> files;
    for (const ModelEntry& model : project.models) {
        const auto isSame = [&](const ModelEntry& other) {
            return other.file == model.file && other.text == model.text;
        };
        if (saved == nullptr || std::ranges::none_of(saved->models, isSame)) {
            files.emplace_back(pathBeside(path, model.file), model.text);
        }
    }
    if (!isModelFile(path) && (saved == nullptr || projectText(project) != projectText(*saved))) {
        files.emplace_back(path, projectText(project));
    }
    return files;
}

Project relocated(Project project, const std::string& path, const std::string& modelOpenedAlone) {
    Project placed;
    for (ModelEntry& model : project.models) {
        const std::string file = infoOf(model.file).fileName().toStdString();
        const std::string target = pathBeside(path, file);
        const bool isOwn =
            infoOf(target).exists() && (infoOf(target) == infoOf(modelOpenedAlone) || fileHolds(target, model.text));
        model.file = isOwn && !usesFile(placed, file)
                         ? file
                         : unusedModelFile(placed, path, infoOf(file).completeBaseName().toStdString());
        placed.models.push_back({.file = model.file});
    }
    return project;
}

std::string unusedModelFile(const Project& project, const std::string& path, const std::string& stem) {
    for (int number = 1;; ++number) {
        std::string file = stem + (number == 1 ? "" : "-" + std::to_string(number)) + ".model";
        if (!usesFile(project, file) && (path.empty() || !infoOf(pathBeside(path, file)).exists())) {
            return file;
        }
    }
}

} // namespace retort
