#include "app/recovery.h"

#include "common/qt_text.h"
#include "project/project_files.h"
#include "project/project_reader.h"
#include "project/project_writer.h"
#include "project/text_file.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QStandardPaths>
#include <QUuid>

namespace retort {
namespace {

constexpr int delayMs = 700;

QDir recoveryFolder() {
    QDir folder(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery");
    folder.mkpath(".");
    return folder;
}

QJsonObject readCopy(const QString& file) {
    QFile input(file);
    return input.open(QIODevice::ReadOnly) ? QJsonDocument::fromJson(input.readAll()).object() : QJsonObject();
}

} // namespace

Recovery::Recovery(const Document& document)
    : document_(document), file_(recoveryFolder().filePath(QUuid::createUuid().toString(QUuid::Id128) + ".json")),
      lock_(file_ + ".lock") {
    // A lock then goes stale only with the death of its process, and not with age.
    lock_.setStaleLockTime(0);
    lock_.tryLock();
    delay_.setSingleShot(true);
    delay_.setInterval(delayMs);
    connect(&delay_, &QTimer::timeout, this, &Recovery::writeCopy);
    connect(&document, &Document::changed, this, [this] {
        if (!document_.isModified()) {
            delay_.stop();
            QFile::remove(file_);
        } else if (!delay_.isActive()) {
            delay_.start();
        }
    });
}

Recovery::~Recovery() {
    QFile::remove(file_);
}

void Recovery::writeCopy() {
    QJsonArray texts;
    for (const ModelEntry& model : document_.project().models) {
        texts.append(qs(model.text));
    }
    QJsonArray files;
    for (const DataEntry& data : document_.project().data) {
        files.append(QJsonObject{{"path", qs(data.file.path)},
                                 {"text", data.file.contents ? qs(*data.file.contents) : QJsonValue()}});
    }
    const QJsonObject copy{{"data", files},
                           {"name", document_.displayName()},
                           {"path", qs(document_.path())},
                           {"project", qs(projectText(document_.project()))},
                           {"texts", texts}};
    try {
        writeFileAtomically(file_.toStdString(), QJsonDocument(copy).toJson().toStdString());
    } catch (const InputError& error) {
        emit copyFailed(qs(error.what()));
    }
}

std::vector<Recoverable> Recovery::findAbandoned() {
    std::vector<Recoverable> found;
    for (const QFileInfo& file : recoveryFolder().entryInfoList({"*.json"}, QDir::Files, QDir::Time)) {
        QLockFile lock(file.filePath() + ".lock");
        lock.setStaleLockTime(0);
        if (lock.tryLock()) {
            found.push_back({file.filePath(), readCopy(file.filePath())["name"].toString() + ", " +
                                                  QLocale().toString(file.lastModified(), QLocale::ShortFormat)});
        }
    }
    return found;
}

void Recovery::adopt(const QString& file, Document& document) {
    const QJsonObject copy = readCopy(file);
    Project project = parseProject(copy["project"].toString().toStdString(), file.toStdString());
    for (int i = 0; i < sizeOf(project.models); ++i) {
        project.models[i].text = copy["texts"][i].toString().toStdString();
    }
    for (int i = 0; i < sizeOf(project.data); ++i) {
        const QJsonValue text = copy["data"][i]["text"];
        project.data[i].file = {copy["data"][i]["path"].toString().toStdString(),
                                text.isString() ? std::make_shared<const std::string>(text.toString().toStdString())
                                                : nullptr};
    }
    std::string path = copy["path"].toString().toStdString();
    Project baseline;
    try {
        baseline = loadProject(path);
    } catch (const InputError&) {
        path.clear();
    }
    document.reset(std::move(project), path, std::move(baseline));
    if (document.isModified()) {
        writeCopy();
    }
    QFile::remove(file);
}

} // namespace retort
