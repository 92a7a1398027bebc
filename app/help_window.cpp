#include "app/help_window.h"

#include <QShortcut>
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
        browser->move(parent->geometry().center() - browser->rect().center());
        auto* close = new QShortcut(browser);
        close->setKeys({Qt::Key_Escape, Qt::CTRL | Qt::Key_W});
        QObject::connect(close, &QShortcut::activated, browser, &QWidget::close);
        browser->document()->setDocumentMargin(16);
    }
    browser->setSource(QUrl("qrc:/docs/" + page), QTextDocument::MarkdownResource);
    browser->show();
    browser->raise();
}

} // namespace retort
