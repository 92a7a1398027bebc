#include "app/recovery.h"

#include "common/qt_text.h"
#include "project/project_files.h"
#include "project/project_pack.h"
#include "project/project_reader.h"
#include "project/project_writer.h"
#include "project/text_file.h"

#include <QCryptographicHash>
#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QStandardPaths>
#include <QUuid>

#include <sys/file.h>

namespace retort {
namespace {

constexpr int delayMs = 700;

/// The folders for recovery copies. The second is in memory: it does not outlast a logout, but it has room when the
/// disk is full.
std::array<QDir, 2> recoveryFolders() {
    return {QDir(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery"),
            QDir(QStandardPaths::writableLocation(QStandardPaths::RuntimeLocation) + "/retort-recovery")};
}

/// Data that is already saved in a packed project can be very large, so the copy only names it.
QJsonObject copyOfFile(const DataFile& file, const Document& document) {
    QJsonObject copy{{"path", qs(file.path)}};
    const std::vector<DataEntry>& saved = document.baseline().data;
    const auto same = std::ranges::find(saved, file, &DataEntry::file);
    if (file.contents && same != saved.end() && isPackFile(document.path())) {
        copy["saved"] = qs(same->name);
    } else if (file.contents) {
        copy["bytes"] = QString::fromLatin1(QByteArray::fromStdString(*file.contents).toBase64());
    }
    return copy;
}

DataFile fileOfCopy(const QJsonValue& copy, const Project& baseline) {
    if (const int saved = indexOfName(baseline.data, copy["saved"].toString().toStdString()); saved >= 0) {
        return baseline.data[saved].file;
    }
    DataFile file{copy["path"].toString().toStdString()};
    if (copy["bytes"].isString()) {
        file.contents = std::make_shared<const std::string>(
            QByteArray::fromBase64(copy["bytes"].toString().toLatin1()).toStdString());
    }
    return file;
}

/// Tells whether a file was saved again after the copy of its edits was made.
QString checksumOf(const Project& saved) {
    QCryptographicHash hash(QCryptographicHash::Sha256);
    hash.addData(QByteArrayView(projectText(saved) + saved.guide));
    for (const ModelEntry& model : saved.models) {
        hash.addData(QByteArrayView(model.text));
    }
    return hash.result().toHex();
}

QJsonObject readCopy(const QString& file) {
    QFile input(file);
    return input.open(QIODevice::ReadOnly) ? QJsonDocument::fromJson(input.readAll()).object() : QJsonObject();
}

QString lockOfCopy(const QString& file) {
    return file + ".lock";
}

/// A QLockFile keeps a kernel lock on its file, which ends with its process and which a shared folder passes on to
/// other machines. What the file says is no guide: it may be empty after a power cut, or name a machine that cannot be
/// asked.
bool hasLiveOwner(const QString& file) {
    QFile lock(lockOfCopy(file));
    return lock.open(QIODevice::ReadOnly) && flock(lock.handle(), LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
}

} // namespace

Recovery::CopyLocation::CopyLocation(const QString& path) : file(path), lock(lockOfCopy(path)) {}

Recovery::Recovery(const Document& document) : document_(document) {
    for (const QDir& folder : recoveryFolders()) {
        locations_.emplace_back(folder.filePath(QUuid::createUuid().toString(QUuid::Id128) + ".json"));
    }
    delay_.setSingleShot(true);
    delay_.setInterval(delayMs);
    connect(&delay_, &QTimer::timeout, this, &Recovery::flush);
    connect(&document, &Document::changed, this, [this] {
        if (!document_.isModified()) {
            delay_.stop();
            removeCopies();
        } else if (!delay_.isActive()) {
            delay_.start();
        }
    });
}

Recovery::~Recovery() {
    removeCopies();
}

void Recovery::removeCopies() {
    for (const CopyLocation& location : locations_) {
        QFile::remove(location.file);
    }
}

void Recovery::flush() {
    delay_.stop();
    if (!document_.isModified()) {
        return;
    }
    QJsonArray texts;
    for (const ModelEntry& model : document_.project().models) {
        texts.append(qs(model.text));
    }
    QJsonArray files;
    for (const DataEntry& data : document_.project().data) {
        files.append(copyOfFile(data.file, document_));
    }
    const QJsonObject copy{{"basis", checksumOf(document_.baseline())},
                           {"data", files},
                           {"guide", qs(document_.project().guide)},
                           {"name", document_.displayName()},
                           {"path", qs(document_.path())},
                           {"project", qs(projectText(document_.project()))},
                           {"texts", texts}};
    QString fault;
    for (CopyLocation& location : locations_) {
        try {
            QFileInfo(location.file).dir().mkpath(".");
            if (!location.lock.isLocked()) {
                location.lock.tryLock();
            }
            writeFileAtomically(location.file.toStdString(), QJsonDocument(copy).toJson().toStdString());
        } catch (const InputError& error) {
            fault = fault.isEmpty() ? qs(error.what()) : fault;
            continue;
        }
        if (&location == &locations_.front()) {
            QFile::remove(locations_.back().file);
        }
        return;
    }
    emit copyFailed(fault);
}

std::vector<Recoverable> Recovery::findAbandoned() {
    QFileInfoList files;
    for (const QDir& folder : recoveryFolders()) {
        files.append(folder.entryInfoList({"*.json"}, QDir::Files));
    }
    std::ranges::sort(files, std::greater(), [](const QFileInfo& file) { return file.lastModified(); });
    std::vector<Recoverable> found;
    for (const QFileInfo& file : files) {
        if (!hasLiveOwner(file.filePath())) {
            found.push_back({file.filePath(), readCopy(file.filePath())["name"].toString() + ", " +
                                                  QLocale().toString(file.lastModified(), QLocale::ShortFormat)});
        }
    }
    return found;
}

std::optional<Recoverable> Recovery::findAbandonedOf(const QString& path) {
    const std::vector<Recoverable> all = findAbandoned();
    const auto found = std::ranges::find_if(all, [&path](const Recoverable& one) {
        return isSameFile(readCopy(one.file)["path"].toString().toStdString(), path.toStdString());
    });
    return found == all.end() ? std::nullopt : std::optional(*found);
}

void Recovery::discard(const QString& file) {
    QFile::remove(file);
    QFile::remove(lockOfCopy(file));
}

Recovery::Adoption Recovery::adopt(const QString& file, Document& document) {
    const QJsonObject copy = readCopy(file);
    Project project = parseProject(copy["project"].toString().toStdString(), file.toStdString());
    for (int i = 0; i < sizeOf(project.models); ++i) {
        project.models[i].text = copy["texts"][i].toString().toStdString();
    }
    project.guide = copy["guide"].toString().toStdString();
    std::string path = copy["path"].toString().toStdString();
    Project baseline;
    try {
        baseline = loadProject(path);
    } catch (const InputError&) {
        path.clear();
    }
    for (int i = 0; i < sizeOf(project.data); ++i) {
        project.data[i].file = fileOfCopy(copy["data"][i], baseline);
    }
    const bool isOutdated = !path.empty() && copy.contains("basis") && copy["basis"].toString() != checksumOf(baseline);
    document.reset(std::move(project), isOutdated ? "" : path, isOutdated ? Project() : std::move(baseline));
    // The old copy goes only once there is a new one.
    flush();
    if (!document.isModified() ||
        std::ranges::any_of(locations_, [](const CopyLocation& location) { return QFile::exists(location.file); })) {
        discard(file);
    }
    return isOutdated ? Adoption::ApartFromNewerFile : Adoption::AsItWas;
}

} // namespace retort
