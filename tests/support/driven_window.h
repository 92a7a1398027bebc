#pragma once

#include "app/main_window.h"
#include "app/workspace.h"
#include "editors/model_editor.h"
#include "panels/panel_parts.h"
#include "plots/plot_card.h"
#include "project/text_file.h"
#include "tests/support/gestures.h"
#include "tests/support/models.h"

#include <QLabel>
#include <QListWidget>
#include <QMenuBar>
#include <QTemporaryDir>

#include <sstream>

namespace retort::test {

/// The real window at the size of a small laptop's screen, with a folder for its files.
class DrivenWindow {
public:
    DrivenWindow() {
        window.resize(1366, 730);
        window.show();
        activate();
    }

    void activate() {
        window.activateWindow();
        // Off screen a closed menu stays active. That satisfies qWaitForWindowActive, yet it blocks the shortcuts.
        QTRY_COMPARE(QApplication::activeWindow(), &window);
    }

    /// Waits until the typing pause has passed, every job has ended, and the plots are drawn.
    void settle() const {
        QTest::qWait(250);
        QTRY_VERIFY_WITH_TIMEOUT(window.workspace().runner().isIdle(), patienceMs);
        QTest::qWait(20);
    }

    void openExample(const QString& name) const {
        click(find("example " + name));
        settle();
    }

    void openModel(const std::string& text, const QString& name = "m.model") {
        writeFileAtomically(folder.filePath(name).toStdString(), text);
        window.openFile(folder.filePath(name));
        settle();
    }

    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = Qt::ControlModifier) {
        activate();
        QTest::keyClick(window.focusWidget() != nullptr ? window.focusWidget() : &window, key, modifiers);
    }

    void chooseFromBar(const QString& menu, const QString& item) const {
        QMenuBar* bar = window.menuBar();
        const QList<QAction*> menus = bar->actions();
        const auto wanted =
            std::ranges::find(menus, menu, [](const QAction* action) { return action->text().remove('&'); });
        QVERIFY(wanted != menus.end());
        chooseFromMenu(bar, item, bar->actionGeometry(*wanted).center());
        settle();
    }

    void select(const QString& item) const {
        auto* tree = find<QTreeWidget>("tree");
        clickRow(tree, tree->indexFromItem(tree->findItems(item, Qt::MatchRecursive).constFirst()));
        settle();
    }

    template <class Widget = QWidget>
    Widget* find(const QString& name) const {
        return named<Widget>(&window, name);
    }

    ModelEditor* editor() const { return find<ModelEditor>("editor"); }
    FigureView* plot(const QString& card) const { return find<PlotCard>(card)->view(); }
    std::string caption() const { return named<QLabel>(find("diagram"), "caption")->text().toStdString(); }
    QString shownValue(const QString& name) const { return find<QLineEdit>("value " + name)->text(); }

    std::string listed(const QString& list) const {
        std::string text;
        for (const QListWidgetItem* item : find<QListWidget>(list)->findItems("", Qt::MatchContains)) {
            text += item->text().toStdString() + "\n";
        }
        return text;
    }

    /// The conclusion on show, then the analysis's values as "name=value;", and then its messages with their kinds.
    std::string outcome() const {
        const std::string name = find<QTreeWidget>("tree")->currentItem()->text(0).toStdString();
        const Outcome& known = window.workspace().runner().outcome(analysisKey(name));
        std::ostringstream text;
        text << named<QLabel>(find("analysis"), "summary")->text().toStdString() << '\n' << std::boolalpha;
        if (known.result && known.errors.empty()) {
            for (const NamedResult& value : known.result->values) {
                std::visit([&](const auto& held) { text << value.name << '=' << held << ';'; }, value.value);
            }
            text << withKinds(known.result->warnings) << withKinds(known.result->failure);
        }
        return text.str() + withKinds(known.errors);
    }

    std::vector<Series> seriesOf(const QString& card, Style style, int panel = 0) const {
        std::vector<Series> series = plot(card)->figure().panels.at(panel).series;
        std::erase_if(series, [style](const Series& one) { return one.style != style; });
        return series;
    }

    void clickPlot(const QString& card, double x, double y) const {
        click(plot(card), plot(card)->mapOf(0).toPixel(x, y).toPoint());
        settle();
    }

    QTemporaryDir folder;
    MainWindow window;
};

} // namespace retort::test
