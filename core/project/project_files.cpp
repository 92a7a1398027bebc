#include "project/project_files.h"

#include "model/model_limits.h"
#include "model/xpp_import.h"
#include "project/project_reader.h"
#include "project/project_writer.h"
#include "project/text_file.h"
#include "support/text.h"

#include <QDir>
#include <QFileInfo>

namespace retort {
namespace {

QFileInfo infoOf(const std::string& path) {
    return QFileInfo(QString::fromStdString(path));
}

bool usesFile(const Project& project, const std::string& file) {
    return std::ranges::count(project.models, file, &ModelEntry::file) > 0 ||
           std::ranges::count(project.data, file, &DataEntry::source) > 0;
}

std::string unusedFile(const Project& project, const std::string& path, const std::string& stem,
                       const std::string& suffix) {
    for (int number = 1;; ++number) {
        std::string file = number == 1 ? stem : stem + "-" + std::to_string(number);
        file += suffix;
        if (!usesFile(project, file) && (path.empty() || !infoOf(pathBeside(path, file)).exists())) {
            return file;
        }
    }
}

/// Returns the length of run that an XPPAUT file asks for.
std::optional<double> readModel(ModelEntry& model, const std::string& path) {
    if (!isXppautFile(path)) {
        model.text = readTextFile(path, limits::modelBytes);
        return std::nullopt;
    }
    // Only an XPPAUT file's comments can hold more than ASCII, so no guess of its encoding changes the model.
    XppConversion conversion = convertXpp(path, readTextFile(path, limits::modelBytes, OtherEncoding::ReadAsLatin1));
    model.text = std::move(conversion.modelText);
    model.importNotes = std::move(conversion.notes);
    return conversion.until;
}

} // namespace

bool isModelFile(const std::string& path) {
    return infoOf(path).suffix().toLower() == "model";
}

bool isDataFile(const std::string& path) {
    return QStringList{"csv", "tsv", "txt", "dat", "prn", "xlsx", "xlsm", "xls", "ods"}.contains(
        infoOf(path).suffix().toLower());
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
    if (isModelFile(path) || isXppautFile(path)) {
        const std::string stem = infoOf(path).completeBaseName().toStdString();
        ModelEntry model{.name = faultOfName(stem).empty() ? stem : "model",
                         .file = infoOf(path).fileName().toStdString()};
        if (const std::optional<double> until = readModel(model, path)) {
            model.desk["until"] = *until;
        }
        return {.title = model.isImported() ? stem : "", .models = {model}};
    }
    Project project = parseProject(readTextFile(path, mostProjectBytes), path);
    for (ModelEntry& model : project.models) {
        const std::string modelPath = pathBeside(path, model.file);
        if (!infoOf(modelPath).exists()) {
            throw InputError(model.annotations.places.at("file"), "there is no file " + modelPath);
        }
        readModel(model, modelPath);
    }
    // A data file that is gone fails only what needs it, so the project still opens and can be mended.
    for (DataEntry& data : project.data) {
        data.file.path = data.origin == DataOrigin::File ? pathBeside(path, data.source) : "";
        // The data of a built-in project is held like pasted text, and so is written out when the project is saved.
        if (data.file.path.starts_with(":/")) {
            data.file.contents = std::make_shared<const std::string>(readTextFile(data.file.path, mostProjectBytes));
        }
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
        if (!model.isImported() && (saved == nullptr || std::ranges::none_of(saved->models, isSame))) {
            files.emplace_back(pathBeside(path, model.file), model.text);
        }
    }
    for (const DataEntry& data : project.data) {
        const auto isSame = [&](const DataEntry& other) { return other.source == data.source; };
        if (data.file.contents && (saved == nullptr || std::ranges::none_of(saved->data, isSame))) {
            files.emplace_back(pathBeside(path, data.source), *data.file.contents);
        }
    }
    if (!isModelFile(path) && (saved == nullptr || projectText(project) != projectText(*saved))) {
        files.emplace_back(path, projectText(project));
        if (sizeOf(files.back().second) > mostProjectBytes) {
            throw InputError({path}, "the project file would exceed the limit of " + counted(mostProjectBytes, "byte") +
                                         ", and could not be opened again");
        }
    }
    return files;
}

Project relocated(Project project, const std::string& path, const std::string& modelOpenedAlone) {
    Project placed;
    for (ModelEntry& model : project.models) {
        const std::string file = infoOf(model.file).fileName().toStdString();
        const std::string target = pathBeside(path, file);
        const bool isOwn = !model.isImported() && infoOf(target).exists() &&
                           (infoOf(target) == infoOf(modelOpenedAlone) || fileHolds(target, model.text));
        model.file = isOwn && !usesFile(placed, file)
                         ? file
                         : unusedModelFile(placed, path, infoOf(file).completeBaseName().toStdString());
        model.importNotes.clear();
        placed.models.push_back({.file = model.file});
    }
    for (DataEntry& data : project.data) {
        if (data.origin == DataOrigin::File) {
            data.source = dataFileName(data, placed, path);
            placed.data.push_back(data);
        }
    }
    return project;
}

std::string unusedModelFile(const Project& project, const std::string& path, const std::string& stem) {
    return unusedFile(project, path, stem, ".model");
}

std::string dataFileName(const DataEntry& data, const Project& project, const std::string& path) {
    if (data.file.contents) {
        return unusedFile(project, path, data.name, data.file.path.ends_with(".csv") ? ".csv" : ".txt");
    }
    return path.empty()
               ? data.file.path
               : infoOf(path).absoluteDir().relativeFilePath(infoOf(data.file.path).absoluteFilePath()).toStdString();
}

} // namespace retort
