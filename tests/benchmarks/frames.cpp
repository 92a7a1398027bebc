// How long the real window takes from a gesture to the pixels that answer it.
#include "app/main_window.h"
#include "app/workspace.h"
#include "dynamics/studies/design.h"
#include "plots/plot_card.h"
#include "project/text_file.h"
#include "support/text.h"

#include <QApplication>
#include <QSlider>
#include <QTemporaryDir>
#include <QTest>
#include <QTimer>

#include <cstdio>

namespace retort::test {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int gestureCount = 120;

/// It ends after each drawing that is waited for.
QEventLoop& loop() {
    static auto* const shared = new QEventLoop(qApp);
    return *shared;
}

/// Tells when a plot has been drawn with what is wanted.
class PlotWatch : public QObject {
public:
    explicit PlotWatch(FigureView* view) : view_(view) {
        connect(view, &FigureCanvas::redrawn, this, [this] {
            if (isWanted_()) {
                isDrawn_ = true;
                loop().quit();
            }
        });
    }

    FigureView& view() const { return *view_; }
    bool isDrawn() const { return isDrawn_; }

    void expect(std::function<bool()> isWanted) {
        isWanted_ = std::move(isWanted);
        isDrawn_ = false;
    }

    /// Other numbers in the first series of this style.
    void expectNew(Style style) {
        expect([this, style, before = valuesOf(style)] { return valuesOf(style) != before; });
    }

    void expectOtherRange() {
        expect([this, before = view_->mapOf(0).x.range] { return view_->mapOf(0).x.range != before; });
    }

private:
    std::vector<double> valuesOf(Style style) const {
        const std::vector<Series>& series = view_->figure().panels.at(0).series;
        const auto found = std::ranges::find(series, style, &Series::style);
        return found == series.end() ? std::vector<double>() : *found->y;
    }

    FigureView* view_;
    std::function<bool()> isWanted_ = [] { return false; };
    bool isDrawn_ = false;
};

class Bench {
public:
    Bench() {
        window_.resize(1366, 730);
        window_.show();
    }

    void open(const QString& file) {
        window_.openFile(file);
        QTest::qWait(500);
        settle();
        QTest::qWait(200);
    }

    template <class Widget>
    Widget* find(const QString& name) const {
        for (Widget* widget : window_.findChildren<Widget*>(name)) {
            if (widget->isVisible()) {
                return widget;
            }
        }
        throw std::runtime_error("the window shows no " + name.toStdString());
    }

    FigureView* plot(const QString& card) const { return find<PlotCard>(card)->view(); }

    /// Each gesture starts from a window at rest.
    void measure(const char* name, double hertz, const std::vector<PlotWatch*>& watches,
                 const std::function<void(int)>& gesture) {
        std::vector<double> milliseconds;
        QTimer patience;
        patience.callOnTimeout([] { loop().exit(1); });
        for (int i = 0; i < gestureCount; ++i) {
            patience.start(10'000);
            const Clock::time_point start = Clock::now();
            gesture(i);
            while (!std::ranges::all_of(watches, &PlotWatch::isDrawn)) {
                if (loop().exec() != 0) {
                    throw std::runtime_error(std::string(name) + ": a plot was not redrawn");
                }
            }
            QApplication::sendPostedEvents(nullptr, QEvent::UpdateRequest);
            milliseconds.push_back(std::chrono::duration<double, std::milli>(Clock::now() - start).count());
            settle();
        }
        std::ranges::sort(milliseconds);
        const double median = milliseconds[gestureCount / 2];
        std::printf("  %-50s %5.1f ms, nine in ten within %5.1f: %.2f of a %.0f Hz frame, %s\n", name, median,
                    milliseconds[gestureCount * 9 / 10], median * hertz / 1000, hertz,
                    median * hertz <= 1000 ? "met" : "MISSED");
        std::fflush(stdout);
    }

private:
    void settle() {
        do {
            QTest::qWait(10);
        } while (!window_.workspace().runner().isIdle());
    }

    MainWindow window_;
};

/// Back and forth, from 0 to 1.
double sweep(int gesture) {
    return std::abs(std::remainder((gesture + 1) / 40.0, 2));
}

void measureSliders() {
    Bench bench;
    bench.open(RETORT_SOURCE_DIR "/projects/jacketed-reactor/project.retort");
    PlotWatch trajectory(bench.plot("trajectory"));
    PlotWatch portrait(bench.plot("portrait"));
    PlotWatch diagram(bench.plot("diagram"));
    const auto move = [&](const QString& parameter, Range shares, int gesture) {
        auto* slider = bench.find<QSlider>("slider " + parameter);
        trajectory.expectNew(Style::Curve);
        portrait.expectNew(Style::Curve);
        slider->setValue(static_cast<int>(shares.at(sweep(gesture)) * slider->maximum()));
    };
    bench.measure("Tc, which moves the diagram's cursor", 60, {&trajectory, &portrait, &diagram}, [&](int gesture) {
        diagram.expect([&, before = diagram.view().cursorValue()] { return diagram.view().cursorValue() != before; });
        move("Tc", {0.5, 0.3}, gesture);
    });
    bench.measure("Q, which gives a new diagram", 60, {&trajectory, &portrait, &diagram}, [&](int gesture) {
        diagram.expectNew(Style::StableBranch);
        move("Q", {0.3, 0.5}, gesture);
    });
}

void measurePanAndZoom(Bench& bench, const QString& card, const std::string& what) {
    PlotWatch watch(bench.plot(card));
    FigureView& view = watch.view();
    const QPoint centre = view.mapOf(0).frame().center().toPoint();
    bench.measure(("zoom, " + what).c_str(), 30, {&watch}, [&](int gesture) {
        watch.expectOtherRange();
        QWheelEvent turn(centre, view.mapToGlobal(centre), {}, {0, gesture % 12 < 6 ? 120 : -120}, Qt::NoButton,
                         Qt::NoModifier, Qt::NoScrollPhase, false);
        QApplication::sendEvent(&view, &turn);
    });
    QTest::mousePress(&view, Qt::MiddleButton, {}, centre);
    bench.measure(("pan, " + what).c_str(), 30, {&watch}, [&](int gesture) {
        watch.expectOtherRange();
        QTest::mouseMove(&view, centre + QPointF(80 * sweep(gesture), 20 * sweep(gesture)).toPoint());
    });
    QTest::mouseRelease(&view, Qt::MiddleButton, {}, centre);
}

/// A project of simulated readings, which drift together and are noisy. It opens on its analysis, if it has one.
QString projectOf(const QTemporaryDir& folder, int rows, int columns, const std::string& analysis) {
    std::string csv = "time";
    for (int j = 0; j < columns; ++j) {
        csv += ",x" + std::to_string(j + 1);
    }
    for (int i = 0; i < rows; ++i) {
        csv += "\n" + std::to_string(i);
        for (int j = 0; j < columns; ++j) {
            csv += "," + briefNumber(std::sin(20.0 * i / rows + j) + normalDraw(j, i));
        }
    }
    const std::string data = "[[data]]\nname = 'plant'\nfile = 'plant.csv'\n";
    const std::string project = folder.filePath("project.retort").toStdString();
    writeFileAtomically(folder.filePath("plant.csv").toStdString(), csv + "\n");
    writeFileAtomically(project,
                        analysis.empty() ? "format = 1\n" + data : "format = 1\nopens = 'a'\n" + data + analysis);
    return QString::fromStdString(project);
}

void measureLongData(const QTemporaryDir& folder) {
    Bench bench;
    bench.open(projectOf(folder, 1'000'000, 1, ""));
    measurePanAndZoom(bench, "tile 1", "a trend of 1,000,000 noisy points");
    bench.open(
        projectOf(folder, 100'000, 5, "[[analysis]]\nname = 'a'\nkind = 'pca'\ndata = 'plant'\ncomponents = 2\n"));
    measurePanAndZoom(bench, "tile 1", "100,000 scores");
}

} // namespace
} // namespace retort::test

int main(int argc, char** argv) {
    const QTemporaryDir home;
    for (const char* variable : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"}) {
        qputenv(variable, home.path().toUtf8());
    }
    if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
    }
    const QApplication application(argc, argv);
    try {
        std::printf("From a gesture to the painted window of 1366 x 730 at %.0f %%, at the median\n",
                    100 * application.devicePixelRatio());
        retort::test::measureLongData(home);
        // Last, since a later window would offer to recover the edits.
        retort::test::measureSliders();
    } catch (const std::exception& error) {
        std::printf("%s\n", error.what());
        return 1;
    }
}
