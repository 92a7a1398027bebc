#include "app/help_window.h"

#include <QTextBrowser>

namespace retort {

void showHelpPage(const QString& page, QWidget* parent) {
    auto* browser = parent->findChild<QTextBrowser*>("help");
    if (browser == nullptr) {
        browser = new QTextBrowser(parent);
        browser->setObjectName("help");
        browser->setWindowFlag(Qt::Window);
        browser->setWindowTitle(QObject::tr("Retort manual"));
        browser->resize(820, 660);
        browser->document()->setDocumentMargin(16);
    }
    browser->setSource(QUrl("qrc:/docs/" + page), QTextDocument::MarkdownResource);
    browser->show();
    browser->raise();
}

} // namespace retort
