#include "project/text_file.h"

#include "support/diagnostic.h"
#include "support/text.h"

#include <QDateTime>
#include <QDir>
#include <QFileInfo>
#include <QSaveFile>
#include <QStringDecoder>

namespace retort {
namespace {

QByteArray readBytes(const std::string& path, int mostBytes) {
    QFile file(QString::fromStdString(path));
    const QFileInfo info(file);
    if (!info.exists() || !info.isFile()) {
        throw InputError({path}, info.exists() ? "this is not a regular file" : "there is no such file");
    }
    if (!file.open(QIODevice::ReadOnly)) {
        throw InputError({path}, "cannot read the file: " + file.errorString().toStdString());
    }
    QByteArray bytes = file.read(mostBytes + 1);
    if (bytes.size() > mostBytes) {
        throw InputError({path}, "the file exceeds the limit of " + counted(mostBytes, "byte"));
    }
    return bytes;
}

} // namespace

std::string readTextFile(const std::string& path, int mostBytes, OtherEncoding other) {
    const QByteArray bytes = readBytes(path, mostBytes);
    QStringDecoder decoder(QStringConverter::encodingForData(bytes).value_or(QStringConverter::Utf8),
                           QStringConverter::Flag::Stateless);
    QString text = decoder(bytes);
    const bool isBroken = decoder.hasError() && other == OtherEncoding::Refuse;
    text = decoder.hasError() && !isBroken ? QString::fromLatin1(bytes) : text;
    text.replace("\r\n", "\n").replace('\r', '\n');
    const qsizetype bad = text.indexOf(isBroken ? QChar::ReplacementCharacter : QChar::Null);
    if (bad >= 0) {
        const QStringView before = QStringView(text).first(bad);
        throw InputError(
            {path, static_cast<int>(before.count('\n')) + 1, static_cast<int>(bad - before.lastIndexOf('\n'))},
            "this is not UTF-8 text; save the file as UTF-8");
    }
    return text.toStdString();
}

void writeFileAtomically(const std::string& path, std::string_view contents) {
    writeFileAtomically(path, [contents](const std::function<void(std::string_view)>& write) { write(contents); });
}

void writeFileAtomically(const std::string& path,
                         const std::function<void(const std::function<void(std::string_view)>&)>& produce) {
    QSaveFile file(QString::fromStdString(path));
    const auto require = [&](bool hasWorked) {
        if (!hasWorked) {
            throw InputError({path}, "cannot write the file: " + file.errorString().toStdString());
        }
    };
    require(file.open(QIODevice::WriteOnly));
    produce([&](std::string_view piece) {
        require(piece.empty() || file.write(piece.data(), std::ssize(piece)) == std::ssize(piece));
    });
    require(file.commit());
}

std::string stampOfFile(const std::string& path) {
    const QFileInfo info(QString::fromStdString(path));
    return info.exists() ? std::to_string(info.size()) + " " +
                               std::to_string(info.fileTime(QFile::FileModificationTime).toMSecsSinceEpoch())
                         : "";
}

std::string pathBeside(const std::string& besideFile, const std::string& file) {
    const QString path = QFileInfo(QString::fromStdString(besideFile)).dir().filePath(QString::fromStdString(file));
    return (path.startsWith("./") ? path.mid(2) : path).toStdString();
}

} // namespace retort
