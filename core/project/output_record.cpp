#include "project/output_record.h"

#include "project/text_file.h"
#include "support/diagnostic.h"

#include <QDateTime>
#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <zlib.h>

namespace retort {
namespace {

constexpr int mostRecordBytes = 100'000'000;

// Release 0.2 kept no checksums, so the times of its files have to tell whether they were edited.
/// It wrote result.json last, but a copy of the folder is made in any order.
constexpr int secondsOfCopying = 2;
/// It drew the composed figures after the last result.
constexpr int secondsOfDrawing = 60;

/// Release 0.2 did not sign result.json, which is known by having just these keys.
bool isUnsignedResult(QJsonObject record) {
    record.remove("failure");
    return record.keys() == QStringList{"files", "findings", "seconds", "status", "summary", "values", "warnings"} &&
           (record["status"] == "done" || record["status"] == "failed");
}

/// Empty unless Retort wrote the file.
QJsonObject readRecord(const std::string& path) {
    try {
        const QJsonObject record =
            QJsonDocument::fromJson(QByteArray::fromStdString(readBytes(path, mostRecordBytes))).object();
        return record["written_by"] == "Retort" || isUnsignedResult(record) ? record : QJsonObject();
    } catch (const InputError&) {
        return {};
    }
}

QString checksumOfFile(const QString& path) {
    constexpr int pieceBytes = 1 << 16;
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly)) {
        return {};
    }
    FileChecksum checksum;
    for (QByteArray piece; !(piece = file.read(pieceBytes)).isEmpty();) {
        checksum.add({piece.constBegin(), piece.constEnd()});
    }
    return checksum.text();
}

/// Whether the file starts as Retort's figures do: with its name, or for PNG with 300 dpi and no other metadata.
bool startsAsFigure(const QFileInfo& figure) {
    constexpr int headBytes = 1000;
    constexpr int pngHeaderBytes = 33;
    QFile file(figure.filePath());
    const QByteArray head = file.open(QIODevice::ReadOnly) ? file.read(headBytes) : QByteArray();
    if (figure.suffix() == "png") {
        return head.mid(pngHeaderBytes).startsWith(QByteArray::fromHex("00000009 70485973 00002e23 00002e23 01"));
    }
    // PDF has the name in UTF-16.
    return figure.suffix() == "svg" ? head.contains("<title>Figure</title>\n<desc>Drawn by Retort</desc>")
                                    : QByteArray(head).replace('\0', "").contains("/Creator (\xFE\xFFRetort)");
}

/// Whether a composed figure that no record lists is left from a run into its folder.
bool isUnrecordedFigure(const QFileInfo& figure) {
    const QFileInfoList folders = figure.dir().entryInfoList(QDir::Dirs | QDir::NoDotAndDotDot);
    return startsAsFigure(figure) && std::ranges::any_of(folders, [&figure](const QFileInfo& folder) {
               const QFileInfo result(QDir(folder.filePath()).filePath(resultRecordName));
               return result.isFile() && result.lastModified().secsTo(figure.lastModified()) < secondsOfDrawing &&
                      !readRecord(result.filePath().toStdString()).isEmpty();
           });
}

} // namespace

void FileChecksum::add(std::string_view bytes) {
    // zlib takes a null pointer for a request to start anew.
    crc_ = bytes.empty() ? crc_ : crc32_z(crc_, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

QString FileChecksum::text() const {
    return QString::asprintf("%08lx", crc_);
}

OutputRecord::OutputRecord(std::string folder, std::string name, const InputFiles& inputs)
    : folder_(std::move(folder)), name_(std::move(name)), inputs_(inputs), record_(readRecord(path())) {}

std::vector<std::string> OutputRecord::files() const {
    std::vector<std::string> names;
    for (const QJsonValueConstRef entry : record_["files"].toArray()) {
        if (const QString name = entry.toString(); !name.isEmpty() && !name.contains('/')) {
            names.push_back(name.toStdString());
        }
    }
    return names;
}

OutputRecord::Authorship OutputRecord::authorshipOf(const std::string& file) const {
    const QFileInfo info(QString::fromStdString(pathOf(file)));
    // Retort makes no links, and writing to one would replace the file that it leads to.
    if (info.isSymLink() || !info.isFile()) {
        return Authorship::Foreign;
    }
    if (file == name_) {
        return record_.isEmpty() ? Authorship::Foreign : Authorship::Retort;
    }
    if (const QJsonValue checksum = checksums().value(info.fileName()); checksum.isString()) {
        return checksum == checksumOfFile(info.filePath()) ? Authorship::Retort : Authorship::Edited;
    }
    if (isUnsignedResult(record_) && std::ranges::count(files(), file) > 0) {
        const QDateTime recorded = QFileInfo(QString::fromStdString(path())).lastModified();
        return recorded.secsTo(info.lastModified()) < secondsOfCopying ? Authorship::Retort : Authorship::Edited;
    }
    return name_ == figureRecordName && isUnrecordedFigure(info) ? Authorship::Retort : Authorship::Foreign;
}

bool OutputRecord::mayReplace(const std::string& file) const {
    return !isOccupied(pathOf(file)) || (!inputs_.contains(pathOf(file)) && authorshipOf(file) == Authorship::Retort);
}

void OutputRecord::requireReplaceable(const std::vector<std::string>& files) const {
    if (isOccupied(folder_) && !QFileInfo(QString::fromStdString(folder_)).isDir()) {
        throw InputError({folder_}, "file-in-the-way",
                         "results need a folder of this name; move the file, or write to another place");
    }
    std::vector<std::string> all = files;
    all.push_back(name_);
    for (const std::string& file : all) {
        if (!mayReplace(file)) {
            inputs_.protectFrom(pathOf(file));
            const std::string cause = authorshipOf(file) == Authorship::Edited
                                          ? "this file has been changed since Retort wrote it"
                                          : "this file is not part of an earlier result";
            throw InputError({pathOf(file)}, "file-in-the-way",
                             cause + ", so it is not replaced; move or delete it, or write to another place");
        }
    }
}

std::string OutputRecord::textOf(QJsonObject entries, const QJsonObject& checksums) {
    entries["written_by"] = "Retort";
    entries["crc32"] = checksums;
    return QJsonDocument(entries).toJson().toStdString();
}

} // namespace retort
