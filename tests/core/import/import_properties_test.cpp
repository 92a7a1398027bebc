#include "support/basics.h"
#include "tests/support/imports.h"

#include <QDateTime>
#include <QStringEncoder>
#include <rapidcheck.h>

#include <random>
#include <set>

namespace retort::test {
namespace {

class Dice {
public:
    explicit Dice(std::uint64_t seed) : engine_(seed) {}

    int below(int count) { return static_cast<int>(engine_() % count); }
    bool toss() { return below(2) == 0; }
    QString oneOf(const QStringList& items) { return items[below(static_cast<int>(items.size()))]; }

private:
    std::mt19937_64 engine_;
};

/// A random table: dates that include a 13th, which settles their order, readings in hundredths, and perhaps remarks.
std::vector<Column> drawTable(Dice& dice) {
    constexpr double eleventhOfMarch = 1'741'651'200;
    const int rows = 3 + dice.below(12);
    Numbers times;
    for (int row = 0; row < rows; ++row) {
        times.push_back(eleventhOfMarch + 86'400 * row + 60 * dice.below(1440));
    }
    std::vector<Column> columns{{.name = "Time", .cells = times, .isDate = true}};
    for (int count = 1 + dice.below(5); count > 0; --count) {
        Numbers values;
        for (int row = 0; row < rows; ++row) {
            values.push_back(dice.below(6) == 0 ? notANumber : (dice.below(2'000'000) - 500'000) / 100.0);
        }
        const QString name = dice.oneOf({"TI%1.PV", "Umidità %1", "Flow %1 (kg/h)", "x%1"}).arg(count);
        columns.push_back({name.toStdString(), dice.oneOf({"°C", "kg/h", "bar"}).toStdString(), values});
    }
    if (dice.toss()) {
        Texts remarks;
        for (int row = 0; row < rows; ++row) {
            remarks.push_back(dice.oneOf({"né", "one, two; three", "a \"b\"", "two\nlines", "x|y"}).toStdString());
        }
        columns.push_back({"Remarks", "", remarks});
    }
    return columns;
}

/// Writes a table through Qt's locales, in a way that the dice choose.
class Dialect {
public:
    explicit Dialect(Dice& dice)
        : dice_(&dice), separator_(dice.oneOf({",", ";", "\t", "|"})), lineEnd_(dice.oneOf({"\n", "\r\n", "\r"})),
          dates_(dice.oneOf({"yyyy-MM-ddTHH:mm:ss", "dd/MM/yyyy HH.mm.ss", "M/d/yyyy h:mm AP", "dd-MMM-yy HH:mm"})),
          locale_(dice.oneOf({"C", "en_US", "de_DE", "fr_FR", "de_CH", "sv_SE"})), quotesAll_(dice.below(4) == 0) {}

    std::string write(const std::vector<Column>& columns) {
        QString text = dice_->oneOf({"", "Unit 3 export" + lineEnd_, "Exported, by hand" + lineEnd_ + lineEnd_});
        text += line(columns, [](const Column& column) { return QString::fromStdString(column.name); });
        if (dice_->toss()) {
            text += line(columns, [](const Column& column) { return QString::fromStdString(column.unit); });
        }
        for (int row = 0; row < columns[0].size(); ++row) {
            text += line(columns, [&](const Column& column) { return cell(column, row); });
        }
        const bool isLatin = QString::fromLatin1(text.toLatin1()) == text;
        const std::array encodings{QStringConverter::Utf8, QStringConverter::Utf16LE,
                                   isLatin ? QStringConverter::Latin1 : QStringConverter::Utf16BE};
        const QStringConverter::Encoding encoding = encodings.at(dice_->below(3));
        if (encoding == QStringConverter::Utf16LE || encoding == QStringConverter::Utf16BE) {
            text.prepend(QChar::ByteOrderMark);
        }
        return QByteArray(QStringEncoder(encoding)(text)).toStdString();
    }

private:
    QString cell(const Column& column, int row) {
        if (column.numbers() == nullptr) {
            return QString::fromStdString(column.text(row));
        }
        const double value = (*column.numbers())[row];
        if (column.isDate) {
            return QLocale::c().toString(QDateTime::fromSecsSinceEpoch(std::lround(value), Qt::UTC), dates_);
        }
        return std::isnan(value) ? dice_->oneOf({"", " ", "Bad Input", "#N/A"}) : locale_.toString(value, 'f', 2);
    }

    QString line(const std::vector<Column>& columns, const std::function<QString(const Column&)>& cellOf) const {
        QStringList cells;
        for (const Column& column : columns) {
            QString text = cellOf(column);
            const bool needsQuotes = quotesAll_ || text.contains(separator_) || text.contains('\n');
            cells << (needsQuotes ? '"' + text.replace("\"", "\"\"") + '"' : text);
        }
        return cells.join(separator_) + lineEnd_;
    }

    Dice* dice_;
    QString separator_;
    QString lineEnd_;
    QString dates_;
    QLocale locale_;
    bool quotesAll_;
};

std::string mangled(std::string bytes, Dice& dice) {
    for (int edits = 1 + dice.below(8); edits > 0 && !bytes.empty(); --edits) {
        const int at = dice.below(sizeOf(bytes));
        switch (dice.below(4)) {
        case 0: bytes[at] = static_cast<char>(dice.below(256)); break;
        case 1: bytes.erase(at, dice.below(dice.toss() ? 20 : 2000)); break;
        case 2: bytes.insert(at, bytes.substr(dice.below(sizeOf(bytes)), dice.below(80))); break;
        default: bytes.insert(at, dice.oneOf({"\"", "\n", ",", ";", "\t", "#", "\nTotal,", "=\""}).toStdString());
        }
    }
    return bytes;
}

/// The table if it is well formed, and nothing if the bytes are refused.
std::optional<Import> wellFormedOrRefused(const std::string& bytes) {
    excerptOf(pasted(bytes), {});
    try {
        Import data = imported(bytes);
        std::set<std::string> names{""};
        for (const Column& column : data.columns) {
            RC_ASSERT(column.size() == data.columns[0].size());
            RC_ASSERT(names.insert(column.name).second);
        }
        if (data.timeColumn >= 0) {
            RC_ASSERT(data.columns.at(data.timeColumn).numbers() != nullptr);
        }
        return data;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

class ImportPropertiesTest : public QObject {
    Q_OBJECT

private slots:
    void tablesSurviveAnyDialect() {
        QVERIFY(rc::check([](std::uint64_t seed) {
            Dice dice(seed);
            const std::vector<Column> columns = drawTable(dice);
            const std::string bytes = Dialect(dice).write(columns);
            RC_LOG(bytes);
            RC_ASSERT(misreading(bytes, tableOf({columns})) == "");
        }));
    }

    void tablesSurviveAWorkbook() {
        QVERIFY(rc::check([](std::uint64_t seed) {
            Dice dice(seed);
            const std::vector<Column> columns = drawTable(dice);
            const Import data = imported(workbookOf(columns));
            RC_ASSERT(tableOf(data) == tableOf({columns}));
            RC_ASSERT(data.columns[1].unit == columns[1].unit);
        }));
    }

    void mangledTextIsReadAlikeTwiceOrRefused() {
        QVERIFY(rc::check([](std::uint64_t seed) {
            Dice dice(seed);
            const std::string bytes = mangled(Dialect(dice).write(drawTable(dice)), dice);
            RC_LOG(bytes);
            if (const std::optional<Import> data = wellFormedOrRefused(bytes)) {
                RC_ASSERT(tableOf(imported(bytes, data->used)) == tableOf(*data));
            }
        }));
    }

    void mangledWorkbooksAreReadOrRefused() {
        Dice first(1);
        const std::string book = workbookOf(drawTable(first));
        QVERIFY(rc::check([&book](std::uint64_t seed) {
            Dice dice(seed);
            std::string bytes = book;
            bytes[dice.below(sizeOf(bytes))] = static_cast<char>(dice.below(256));
            wellFormedOrRefused(dice.toss() ? bytes : mangled(book, dice));
        }));
    }
};

RETORT_SUITE(ImportPropertiesTest);

} // namespace
} // namespace retort::test

#include "import_properties_test.moc"
