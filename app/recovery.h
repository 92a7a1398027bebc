#pragma once

#include "app/document.h"
#include "panels/start_page.h"

#include <QLockFile>
#include <QTimer>

#include <list>

namespace retort {

/// Keeps a copy of a document's unsaved work, which outlives the program only if that ends abruptly.
class Recovery : public QObject {
    Q_OBJECT

public:
    explicit Recovery(const Document& document);
    ~Recovery() override;

    /// The copies that no running window owns.
    static std::vector<Recoverable> findAbandoned();

    /// The latest of them that holds edits of the project at `path`.
    static std::optional<Recoverable> findAbandonedOf(const QString& path);

    /// Removes an abandoned copy.
    static void discard(const QString& file);

    /// If the project's file has changed since the copy was made, the work comes back without a path.
    enum class Adoption { AsItWas, ApartFromNewerFile };

    /// Takes an abandoned copy over into `document`, which this object watches. Throws InputError.
    Adoption adopt(const QString& file, Document& document);

    /// Brings the copy up to date now, and not after the usual moment.
    void flush();

signals:
    void copyFailed(const QString& reason);

private:
    /// A file for the copy, with the lock that tells other windows that its owner lives.
    struct CopyLocation {
        explicit CopyLocation(const QString& path);

        QString file;
        QLockFile lock;
    };

    void removeCopies();

    const Document& document_;
    std::list<CopyLocation> locations_; ///< In the order in which they are tried.
    QTimer delay_;
};

} // namespace retort
