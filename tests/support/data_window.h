#pragma once

#include "data/row_set.h"
#include "editors/tick_dialog.h"
#include "panels/import_dialog.h"
#include "tests/support/driven_window.h"

#include <QComboBox>
#include <QTabBar>
#include <QTableView>

namespace retort::test {

inline std::string textOf(const QWidget* root, const QString& label) {
    return named<QLabel>(root, label)->text().toStdString();
}

inline void choose(QComboBox* box, const QString& text) {
    click(box);
    QTRY_VERIFY(box->view()->isVisible());
    const int row = box->findText(text, Qt::MatchStartsWith);
    QVERIFY(row >= 0);
    QTest::keyClick(box->view(), Qt::Key_Home);
    for (int i = 0; i < row; ++i) {
        QTest::keyClick(box->view(), Qt::Key_Down);
    }
    QTest::keyClick(box->view(), Qt::Key_Return);
}

inline void waitForPreview(ImportDialog& dialog) {
    QTRY_VERIFY_WITH_TIMEOUT(textOf(&dialog, "summary") != "Reading…", patienceMs);
    QTest::qWait(20);
}

/// Goes through the next import dialog, and leaves it by Enter.
inline void importNext(const std::function<void(ImportDialog&)>& steps = [](ImportDialog&) {}) {
    whenShown<ImportDialog>([steps](ImportDialog& dialog) {
        waitForPreview(dialog);
        steps(dialog);
        waitForPreview(dialog);
        QTest::keyClick(dialog.focusWidget(), Qt::Key_Return);
        const bool hasClosed = !dialog.isVisible();
        dialog.close();
        QVERIFY(hasClosed);
    });
}

inline void tickNext(const QStringList& names) {
    whenShown<TickDialog>([names](TickDialog& dialog) {
        click(named(&dialog, "none"));
        auto* list = named<QListWidget>(&dialog, "names");
        for (const QString& name : names) {
            clickRow(list, list->indexFromItem(list->findItems(name, Qt::MatchExactly).constFirst()));
        }
        click(named(&dialog, "accept"));
    });
}

class DataWindow : public DrivenWindow {
public:
    QString write(const QString& name, const std::string& contents) const {
        writeFileAtomically(folder.filePath(name).toStdString(), contents);
        return folder.filePath(name);
    }

    void import(const QString& name, const std::string& contents) {
        importNext();
        window.openFile(write(name, contents));
        settle();
    }

    void use(const QString& button) const {
        click(find(button));
        settle();
    }

    void openTab(const QString& title) const {
        for (QTabBar* bar : window.findChildren<QTabBar*>()) {
            for (int i = 0; i < bar->count() && bar->isVisible(); ++i) {
                if (bar->tabText(i) == title) {
                    click(bar, bar->tabRect(i).center());
                }
            }
        }
    }

    /// Clicks at a point of a plot, and then on the item of the menu that opens.
    void chooseAt(const QString& tile, double x, double y, const QString& item) const {
        click(plot(tile), plot(tile)->mapOf(0).toPixel(x, y).toPoint());
        auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
        QVERIFY(menu != nullptr);
        const QList<QAction*> actions = menu->actions();
        const auto wanted =
            std::ranges::find_if(actions, [&item](const QAction* action) { return action->text().startsWith(item); });
        QVERIFY(wanted != actions.end());
        click(menu, menu->actionGeometry(*wanted).center());
        settle();
    }

    void add(const QString& what) const {
        chooseFromMenu(find("add"), "Add " + what);
        settle();
    }

    void type(const QString& field, const QString& text) const {
        enter(find<QLineEdit>(field), text);
        settle();
    }

    std::string said(const QString& label) const { return textOf(find("analysis"), label); }

    QTableView* table(const QString& page) const { return find(page)->findChild<QTableView*>(); }
    QString cell(const QString& page, int row, int column) const {
        return table(page)->model()->index(row, column).data().toString();
    }

    QPoint pixelOf(const QString& tile, int series, int point, int panel = 0) const {
        const Series& drawn = plot(tile)->figure().panels.at(panel).series.at(series);
        return plot(tile)->mapOf(panel).toPixel(drawn.x->at(point), drawn.y->at(point)).toPoint();
    }

    std::string selectedIn(const QString& tile, const std::string& link) const {
        const Selection& selection = plot(tile)->selection();
        return selection.contains(link) ? RowSet(selection.at(link)).text() : "";
    }

    const Project& project() const { return window.document().project(); }
};

} // namespace retort::test
