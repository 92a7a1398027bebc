#include "project/text_file.h"

#include "support/diagnostic.h"
#include "support/text.h"

#include <QDateTime>
#include <QDir>
#include <QFileInfo>
#include <QSaveFile>
#include <QStringDecoder>

#include <list>

namespace retort {
namespace {

/// The next version of a file, which replaces it on `commit`.
class Replacement {
public:
    explicit Replacement(const std::string& path) : path_(path), file_(QString::fromStdString(path)) {
        require(file_.open(QIODevice::WriteOnly));
    }

    /// Flushes too: Qt 6.4's commit overlooks a failure of its own flush, and would put a short file in place.
    void write(std::string_view piece) {
        require(piece.empty() || (file_.write(piece.data(), std::ssize(piece)) == std::ssize(piece) && file_.flush()));
    }

    void commit() { require(file_.commit()); }

private:
    void require(bool hasWorked) const {
        if (!hasWorked) {
            throw InputError({path_}, "cannot write the file: " + file_.errorString().toStdString());
        }
    }

    std::string path_;
    QSaveFile file_;
};

} // namespace

std::string readBytes(const std::string& path, int mostBytes) {
    QFile file(QString::fromStdString(path));
    const QFileInfo info(file);
    if (!info.exists() || !info.isFile()) {
        throw InputError({path}, info.exists() ? "this is not a regular file" : "there is no such file");
    }
    if (!file.open(QIODevice::ReadOnly)) {
        throw InputError({path}, "cannot read the file: " + file.errorString().toStdString());
    }
    const QByteArray bytes = info.size() > mostBytes ? QByteArray() : file.read(info.size() + 1);
    if (std::max<qint64>(info.size(), bytes.size()) > mostBytes) {
        throw InputError({path}, "the file exceeds the limit of " + counted(mostBytes, "byte"));
    }
    if (file.error() != QFile::NoError) {
        throw InputError({path}, "cannot read the file: " + file.errorString().toStdString());
    }
    return bytes.toStdString();
}

std::string readTextFile(const std::string& path, int mostBytes, OtherEncoding other) {
    return decodedText(readBytes(path, mostBytes), path, other);
}

std::string decodedText(std::string_view bytes, const std::string& path, OtherEncoding other) {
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
    Replacement file(path);
    produce([&file](std::string_view piece) { file.write(piece); });
    file.commit();
}

void writeFilesTogether(const FileSet& files) {
    std::list<Replacement> written;
    for (const auto& [path, contents] : files) {
        written.emplace_back(path).write(contents);
    }
    std::ranges::for_each(written, &Replacement::commit);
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
