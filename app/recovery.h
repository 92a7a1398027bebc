#pragma once

#include "app/document.h"
#include "panels/start_page.h"

#include <QLockFile>
#include <QTimer>

namespace retort {

/// Keeps a copy of a document's unsaved work, which outlives the program only if that ends abruptly.
class Recovery : public QObject {
    Q_OBJECT

public:
    explicit Recovery(const Document& document);
    ~Recovery() override;

    /// The copies that no running window owns.
    static std::vector<Recoverable> findAbandoned();

    /// Takes an abandoned copy over into `document`, which this object watches. Throws InputError.
    void adopt(const QString& file, Document& document);

signals:
    void copyFailed(const QString& reason);

private:
    void writeCopy();

    const Document& document_;
    QString file_;
    QLockFile lock_;
    QTimer delay_;
};

} // namespace retort
