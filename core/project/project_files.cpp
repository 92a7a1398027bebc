#include "project/project_files.h"

#include "model/model_limits.h"
#include "model/xpp_import.h"
#include "project/project_pack.h"
#include "project/project_reader.h"
#include "project/project_writer.h"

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

/// Throws InputError, at the key that names the file, if there is none.
std::string bytesOfPart(const std::string& path, int mostBytes, const Place& key) {
    if (!infoOf(path).exists()) {
        throw InputError(key, "there is no file " + path);
    }
    return readBytes(path, mostBytes);
}

} // namespace

bool isPasted(const DataFile& file) {
    return file.contents && file.path.find('/') == std::string::npos;
}

std::optional<double> takeModelText(ModelEntry& model, std::string_view bytes, const std::string& path) {
    if (!isXppautFile(path)) {
        model.text = decodedText(bytes, path);
        return std::nullopt;
    }
    // Only an XPPAUT file's comments can hold more than ASCII, so no guess of its encoding changes the model.
    XppConversion conversion = convertXpp(path, decodedText(bytes, path, OtherEncoding::ReadAsLatin1));
    model.text = std::move(conversion.modelText);
    model.importNotes = std::move(conversion.notes);
    return conversion.until;
}

std::string checkedProjectText(const Project& project, const std::string& path) {
    std::string text = projectText(project);
    const auto require = [&path](const std::string& what, const std::string& contents, int mostBytes) {
        if (sizeOf(contents) > mostBytes) {
            throw InputError({path}, what + " would exceed the limit of " + counted(mostBytes, "byte") +
                                         ", and could not be opened again");
        }
    };
    require("the project file", text, mostProjectBytes);
    require("the guide", project.guide, mostMarkdownBytes);
    return text;
}

bool isModelFile(const std::string& path) {
    return infoOf(path).suffix().toLower() == "model";
}

bool isDataFile(const std::string& path) {
    return QStringList{"csv", "tsv", "txt", "dat", "prn", "xlsx", "xlsm", "xls", "ods"}.contains(
        infoOf(path).suffix().toLower());
}

bool fileHolds(const std::string& path, const std::string& contents) {
    try {
        const std::string bytes = readBytes(path, std::max(limits::modelBytes, sizeOf(contents)));
        if (bytes == contents) {
            return true;
        }
        const std::string text = decodedText(bytes, path);
        return text == contents || (!isModelFile(path) && projectText(parseProject(text, path)) == contents);
    } catch (const InputError&) {
        return false;
    }
}

Project loadProject(const std::string& path) {
    if (isPackFile(path)) {
        return loadPack(path);
    }
    if (isModelFile(path) || isXppautFile(path)) {
        const std::string stem = infoOf(path).completeBaseName().toStdString();
        ModelEntry model{.name = faultOfName(stem).empty() ? stem : "model",
                         .file = infoOf(path).fileName().toStdString()};
        if (const std::optional<double> until = takeModelText(model, readBytes(path, limits::modelBytes), path)) {
            model.desk["until"] = *until;
        }
        return {.title = model.isImported() ? stem : "", .models = {model}};
    }
    Project project = parseProject(readTextFile(path, mostProjectBytes), path);
    for (ModelEntry& model : project.models) {
        const std::string modelPath = pathBeside(path, model.file);
        takeModelText(model, bytesOfPart(modelPath, limits::modelBytes, model.annotations.places.at("file")),
                      modelPath);
    }
    if (!project.guideFile.empty()) {
        const std::string guidePath = pathBeside(path, project.guideFile);
        project.guide =
            decodedText(bytesOfPart(guidePath, mostMarkdownBytes, project.annotations.places.at("guide")), guidePath);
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

FileSet filesToSave(const Project& project, const std::string& path, const Project* saved) {
    FileSet files;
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
    if (!project.guideFile.empty() &&
        (saved == nullptr || saved->guideFile != project.guideFile || saved->guide != project.guide)) {
        files.emplace_back(pathBeside(path, project.guideFile), project.guide);
    }
    if (std::string text = checkedProjectText(project, path);
        !isModelFile(path) && (saved == nullptr || text != projectText(*saved))) {
        files.emplace_back(path, std::move(text));
    }
    return files;
}

void saveProject(const Project& project, const std::string& path, const Project* saved, const Monitor& monitor) {
    writeFilesTogether(isPackFile(path) ? FileSet{{path, packOf(project, path, monitor)}}
                                        : filesToSave(project, path, saved));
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
    if (!project.guideFile.empty()) {
        project.guideFile =
            fileHolds(pathBeside(path, "guide.md"), project.guide) ? "guide.md" : unusedGuideFile(placed, path);
    }
    return project;
}

std::string unusedModelFile(const Project& project, const std::string& path, const std::string& stem) {
    return unusedFile(project, path, stem, ".model");
}

std::string unusedGuideFile(const Project& project, const std::string& path) {
    return unusedFile(project, path, "guide", ".md");
}

std::string dataFileName(const DataEntry& data, const Project& project, const std::string& path) {
    if (data.file.contents) {
        return unusedFile(project, path, data.name,
                          isDataFile(data.file.path) ? "." + infoOf(data.file.path).suffix().toStdString() : ".txt");
    }
    return path.empty()
               ? data.file.path
               : infoOf(path).absoluteDir().relativeFilePath(infoOf(data.file.path).absoluteFilePath()).toStdString();
}

} // namespace retort
