#include "project/text_file.h"

#include "import/files/file_bytes.h"
#include "import/text/text_source.h"
#include "support/text.h"

#include <QDir>
#include <QFileInfo>
#include <QSaveFile>

#include <sys/stat.h>
#include <unistd.h>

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

    /// A network disk reports a full quota only now, and Qt's commit overlooks that too.
    void synchronise() const {
        if (fdatasync(file_.handle()) != 0 && errno != EINVAL && errno != ENOTSUP) {
            throw InputError({path_}, "file-error", "cannot write the file: " + std::generic_category().message(errno));
        }
    }

    void commit() { require(file_.commit()); }

private:
    void require(bool hasWorked) const {
        if (!hasWorked) {
            throw InputError({path_}, "file-error", "cannot write the file: " + file_.errorString().toStdString());
        }
    }

    std::string path_;
    QSaveFile file_;
};

} // namespace

std::string readBytes(const std::string& path, int mostBytes) {
    return FileBytes({path}, mostBytes).readAll();
}

std::string readTextFile(const std::string& path, int mostBytes) {
    return decodedText(readBytes(path, mostBytes), path);
}

std::string decodedText(std::string_view bytes, const std::string& path, Warnings* notes) {
    importing::TextSource source({path, std::make_shared<const std::string>(bytes)}, std::nullopt);
    QString text = QString::fromStdString(source.start(std::ssize(bytes)));
    if (notes != nullptr && source.encoding() == importing::defaultEncoding) {
        notes->emplace_back("encoding-assumed", "the file is not Unicode, so " + source.encoding() +
                                                    " was assumed; if its text is garbled, save it as UTF-8");
    }
    text.replace("\r\n", "\n").replace('\r', '\n');
    const qsizetype bad = text.indexOf(source.hasStrayBytes() ? QChar::ReplacementCharacter : QChar::Null);
    if (bad >= 0) {
        const QStringView before = QStringView(text).first(bad);
        throw InputError(
            {path, static_cast<int>(before.count('\n')) + 1, static_cast<int>(bad - before.lastIndexOf('\n'))},
            "bad-encoding", "this is not UTF-8 text; save the file as UTF-8");
    }
    return text.toStdString();
}

void writeFileAtomically(const std::string& path, std::string_view contents) {
    Replacement file(path);
    file.write(contents);
    file.synchronise();
    file.commit();
}

void writeFilesTogether(const std::vector<std::pair<std::string, FileProducer>>& files) {
    std::list<Replacement> written;
    for (const auto& [path, produce] : files) {
        Replacement& file = written.emplace_back(path);
        produce([&file](std::string_view piece) { file.write(piece); });
        file.synchronise();
    }
    std::ranges::for_each(written, &Replacement::commit);
}

void writeFilesTogether(const FileSet& files) {
    std::vector<std::pair<std::string, FileProducer>> producers;
    for (const auto& file : files) {
        producers.emplace_back(file.first, [&file](const auto& write) { write(file.second); });
    }
    writeFilesTogether(producers);
}

std::string stampOfFile(const std::string& path) {
    // An editor that saves by renaming may leave the size and the time as they were, but not the inode.
    struct stat status {};
    return stat(path.c_str(), &status) != 0
               ? ""
               : joined({std::to_string(status.st_ino), std::to_string(status.st_size),
                         std::to_string(status.st_mtim.tv_sec), std::to_string(status.st_mtim.tv_nsec)},
                        " ");
}

std::string pathBeside(const std::string& besideFile, const std::string& file) {
    const QString path = QFileInfo(QString::fromStdString(besideFile)).dir().filePath(QString::fromStdString(file));
    return (path.startsWith("./") ? path.mid(2) : path).toStdString();
}

} // namespace retort
