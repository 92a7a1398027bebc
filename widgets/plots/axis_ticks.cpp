#include "plots/axis_ticks.h"

#include "common/qt_text.h"
#include "data/dates.h"

#include <qcustomplot.h>

namespace retort {
namespace {

class WholeTicker final : public QCPAxisTicker {
protected:
    double getTickStep(const QCPRange& range) override {
        const double step = QCPAxisTicker::getTickStep(range);
        return step == 2.5 ? 2 : std::max(1.0, step);
    }

    QString getTickLabel(double tick, const QLocale& /*locale*/, QChar /*format*/, int /*precision*/) override {
        return QString::number(tick, 'f', 0);
    }
};

/// QCustomPlot's own would read the moments in the machine's time zone.
class DateTicker final : public QCPAxisTicker {
protected:
    double getTickStep(const QCPRange& range) override {
        constexpr double day = secondsInDay;
        constexpr std::array steps{1.0,     2.0,   5.0,     10.0,    30.0,    60.0,    120.0,
                                   300.0,   600.0, 1800.0,  3600.0,  7200.0,  10800.0, 21600.0,
                                   43200.0, day,   2 * day, 4 * day, 7 * day, 14 * day};
        const double wanted = range.size() / tickCount();
        const auto* fitting = std::ranges::lower_bound(steps, 0.8 * wanted);
        if (wanted < 0.5) {
            step_ = std::max(0.001, cleanMantissa(wanted));
        } else {
            step_ = fitting != steps.end() ? *fitting : day * std::round(cleanMantissa(wanted / day));
        }
        return step_;
    }

    /// Long steps fall on the first days of months.
    QVector<double> createTickVector(double step, const QCPRange& range) override {
        constexpr std::array monthSteps{1, 2, 3, 6, 12, 24, 60, 120, 600, 1200, 12'000};
        const double wanted = step / (30.4 * secondsInDay);
        const QDate first = QDate::fromString(qs(dateText(range.lower)).left(10), Qt::ISODate);
        if (wanted < 0.6 || wanted > monthSteps.back() || !first.isValid()) {
            return QCPAxisTicker::createTickVector(step, range);
        }
        const int months = *std::ranges::lower_bound(monthSteps, 0.8 * wanted);
        QVector<double> ticks;
        for (int month = (12 * first.year() + first.month() - 1) / months * months; month < 12 * 10'000;
             month += months) {
            ticks.append(momentOf(month / 12, month % 12 + 1, 1).value_or(range.lower - step));
            if (ticks.back() > range.upper) {
                break;
            }
        }
        return ticks;
    }

    QVector<QString> createLabelVector(const QVector<double>& ticks, const QLocale& /*locale*/, QChar /*format*/,
                                       int /*precision*/) override {
        QVector<QString> labels;
        QString lastDay;
        for (const double tick : ticks) {
            const QString text = qs(dateText(tick));
            const QString day = text.left(10);
            const QString clock = text.mid(11, step_ < 60 ? -1 : 5);
            labels.append(step_ >= secondsInDay
                              ? QLocale::c().toString(QDate::fromString(day, Qt::ISODate), "d MMM\nyyyy")
                              : clock + "\n" + (day == lastDay ? "" : day));
            lastDay = day;
        }
        return labels;
    }

private:
    double step_ = 1;
};

bool spansDecades(const Axis& described, Range range) {
    return described.isLogarithmic && range.high > 30 * range.low;
}

QSharedPointer<QCPAxisTicker> tickerFor(const Axis& described, Range range, int tickCount) {
    auto ticker = QSharedPointer<QCPAxisTicker>::create();
    if (spansDecades(described, range)) {
        ticker = QSharedPointer<QCPAxisTickerLog>::create();
    } else if (described.isDate) {
        ticker = QSharedPointer<DateTicker>::create();
    } else if (described.isWhole) {
        ticker = QSharedPointer<WholeTicker>::create();
    }
    ticker->setTickCount(tickCount);
    return ticker;
}

} // namespace

void setTicks(QCPAxis& axis, const Axis& described, Range range, int tickCount) {
    axis.setTicker(tickerFor(described, range, tickCount));
    axis.setSubTicks(spansDecades(described, range));
    axis.setTickLabelRotation(0);
}

int tickDigits(const Axis& described, Range range) {
    const double largest = std::max(-range.low, range.high);
    // Otherwise 75000 would be followed by a power of ten.
    const int least = described.isLogarithmic || largest >= 1e6 ? 5 : 6;
    const double leadingDigits = std::log10(largest / range.width());
    return std::isfinite(leadingDigits) ? std::clamp(static_cast<int>(leadingDigits) + 4, least, 16) : least;
}

Ticks ticksOf(const Axis& described, Range range, int tickCount) {
    QLocale locale = QLocale::c();
    locale.setNumberOptions(QLocale::OmitGroupSeparator);
    Ticks ticks;
    tickerFor(described, range, tickCount)
        ->generate({range.low, range.high}, locale, 'g', tickDigits(described, range), ticks.values,
                   spansDecades(described, range) ? &ticks.minor : nullptr, &ticks.labels);
    return ticks;
}

CategoryLabels categoryLabelsOf(const Axis& axis, Range range, const QFont& font, QSize room) {
    const double pitch = room.width() / range.width();
    // Upright names may stand closer than lines of text do, since few letters take the font's whole height.
    if (!axis.categories || pitch < 0.8 * font.pixelSize()) {
        return {};
    }
    const QFontMetrics metrics(font);
    CategoryLabels labels;
    int widest = 0;
    for (int number = 1; number <= sizeOf(*axis.categories); ++number) {
        if (range.contains(number)) {
            const int longest = std::max(static_cast<int>(pitch) - 6, std::min(room.height(), 9 * font.pixelSize()));
            labels.texts[number] = metrics.elidedText(qs(axis.textAt(number)), Qt::ElideMiddle, longest);
            widest = std::max(widest, metrics.horizontalAdvance(labels.texts[number]));
        }
    }
    labels.areUpright = widest > pitch - 6;
    labels.height = labels.areUpright ? widest : metrics.height();
    return labels;
}

CategoryLabels levelLabelsOf(const Axis& axis, Range range, const QFont& font, QSize room) {
    CategoryLabels labels;
    const int count = axis.categories ? sizeOf(*axis.categories) : 0;
    // The range may be far wider than an int can tell.
    const double wanted = std::ceil(font.pixelSize() * range.width() / std::max(1, room.height()));
    const int stride = static_cast<int>(std::fmax(1, std::fmin(wanted, count)));
    for (int number = count; number > 0; number -= stride) {
        labels.texts[number] = QFontMetrics(font).elidedText(qs(axis.textAt(number)), Qt::ElideMiddle, room.width());
    }
    return labels;
}

void showCategories(QCPAxis& axis, const CategoryLabels& labels) {
    if (!labels.texts.isEmpty()) {
        const auto ticker = QSharedPointer<QCPAxisTickerText>::create();
        ticker->setTicks(labels.texts);
        axis.setTicker(ticker);
        axis.setTickLabelRotation(labels.areUpright ? -90 : 0);
    }
}

QString fittedLabel(const Axis& axis, const QFont& font, int length) {
    const QFontMetrics metrics(font);
    const QString name = metrics.elidedText(qs(axis.name), Qt::ElideMiddle, length);
    return axis.unit.empty() ? name
                             : name + "\n" + metrics.elidedText("(" + qs(axis.unit) + ")", Qt::ElideMiddle, length);
}

} // namespace retort
