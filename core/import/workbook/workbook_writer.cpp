#include "import/workbook/workbook_writer.h"

#include "data/dates.h"
#include "import/files/file_bytes.h"
#include "import/limits.h"
#include "import/workbook/workbook.h"
#include "support/basics.h"
#include "support/parallel.h"
#include "support/text.h"

#include <QDir>
#include <QFile>
#include <QRegularExpression>
#include <QScopeGuard>
#include <QTemporaryDir>
#include <xlsxwriter.h>

#include <clocale>
#include <cmath>

namespace retort {
namespace {

using namespace importing;

[[noreturn]] void fail(MessageKind kind, const std::string& message) {
    throw InputError({}, kind, message);
}

void check(lxw_error error) {
    if (error != LXW_NO_ERROR) {
        fail("file-error", std::string("the workbook could not be written: ") + lxw_strerror(error));
    }
}

/// Cuts a sheet's name to 31 characters, and replaces those that a reference to the sheet could not hold.
std::string fitSheetName(const std::string& wanted) {
    static const QRegularExpression forbidden(R"([\[\]:*?/\\'!\x00-\x1F])");
    QString name = QString::fromStdString(wanted).replace(forbidden, "_").left(31).trimmed();
    name.chop(!name.isEmpty() && name.back().isHighSurrogate() ? 1 : 0);
    return name.isEmpty() ? "Data" : name.toStdString();
}

/// Keeps text that looks like an escape, such as _x000D_, from being taken for one.
std::string escaped(const std::string& text) {
    static const QRegularExpression escapeStart("_(?=x[0-9A-Fa-f]{4}_)");
    static const QRegularExpression notInXml(R"([\x00\x{FFFE}\x{FFFF}])");
    return QString::fromStdString(text).replace(escapeStart, "_x005F_").remove(notInXml).toStdString();
}

class SheetWriter {
public:
    SheetWriter(lxw_workbook* book, std::string name, const std::vector<const Column*>& columns)
        : book_(book), name_(std::move(name)), columns_(&columns), sheet_(workbook_add_worksheet(book, name_.c_str())),
          bold_(workbook_add_format(book)), date_(workbook_add_format(book)) {
        if (sheet_ == nullptr) {
            fail("file-error", "the sheet " + inQuotes(name_) + " could not be made");
        }
        format_set_bold(bold_);
        format_set_num_format(date_, "yyyy-mm-dd hh:mm:ss");
        for (int i = 0; i < sizeOf(columns); ++i) {
            const auto at = static_cast<lxw_col_t>(i);
            const int width = std::clamp(characterCount(columns[i]->name) + 2, columns[i]->isDate ? 20 : 12, 40);
            check(worksheet_set_column(sheet_, at, at, width, nullptr));
        }
    }

    /// Writes a row of names, units or descriptions, unless all are empty, and marks it with a defined name.
    void writeHeading(std::string Column::*member, const char* mark) {
        if (std::ranges::all_of(*columns_, [member](const Column* column) { return (column->*member).empty(); })) {
            return;
        }
        for (int i = 0; i < sizeOf(*columns_); ++i) {
            writeText(i, (*columns_)[i]->*member, row_ == 0 ? bold_ : nullptr);
        }
        const std::string row = "$" + std::to_string(++row_);
        check(workbook_define_name(book_, mark, ("='" + name_ + "'!" + row + ":" + row).c_str()));
        worksheet_freeze_panes(sheet_, row_, 0);
    }

    void writeRows(const Monitor& monitor) {
        const int rows = columns_->empty() ? 0 : std::ranges::max(*columns_, {}, &Column::size)->size();
        if (row_ + rows > mostSheetRows) {
            fail("size-limit", "a sheet holds " + counted(mostSheetRows, "row") + " and this table needs " +
                                   counted(row_ + rows, "row") + "; export it as CSV");
        }
        const int stride = 1 + 10'000 / (1 + sizeOf(*columns_));
        for (int row = 0; row < rows; ++row, ++row_) {
            if (row % stride == 0) {
                monitor.throwIfCancelled();
                monitor.reportProgress(static_cast<double>(row) / rows);
            }
            for (int i = 0; i < sizeOf(*columns_); ++i) {
                writeCell(i, row);
            }
        }
    }

    long cellCount() const { return cellCount_; }

private:
    void writeText(int column, const std::string& text, lxw_format* format = nullptr) {
        if (std::ssize(text) > mostCellBytes) {
            fail("size-limit", "a text in " + inQuotes((*columns_)[column]->name) + " is longer than the limit of " +
                                   counted(mostCellBytes, "byte") + " for a cell; export the table as CSV");
        }
        if (const std::string written = escaped(text); !written.empty()) {
            check(worksheet_write_string(sheet_, row_, static_cast<lxw_col_t>(column), written.c_str(), format));
            ++cellCount_;
        }
    }

    void writeCell(int index, int row) {
        const Column& column = *(*columns_)[index];
        const auto at = static_cast<lxw_col_t>(index);
        if (row >= column.size()) {
            return;
        }
        if (const auto* flags = std::get_if<Flags>(&column.cells)) {
            check(worksheet_write_boolean(sheet_, row_, at, (*flags)[row] ? 1 : 0, nullptr));
            ++cellCount_;
            return;
        }
        const double value = column.numbers() != nullptr ? (*column.numbers())[row] : notANumber;
        const double serial = value / secondsInDay + 25'569;
        // A sheet has no infinity, and its dates before March 1900 are wrong by a day. These are written as text.
        if (!std::isfinite(value) || (column.isDate && serial < 61)) {
            writeText(index, column.text(row));
        } else {
            check(worksheet_write_number(sheet_, row_, at, column.isDate ? serial : value,
                                         column.isDate ? date_ : nullptr));
            ++cellCount_;
        }
    }

    lxw_workbook* book_;
    std::string name_;
    const std::vector<const Column*>* columns_;
    lxw_worksheet* sheet_;
    lxw_format* bold_;
    lxw_format* date_;
    lxw_row_t row_ = 0;
    long cellCount_ = 0;
};

/// Whether every part of the file is well-formed to its end, and exactly `cellCount` cells hold a value.
bool isWholeWorkbook(const std::string& path, long cellCount, const Monitor& monitor) {
    constexpr long cellsBetweenReports = 10'000;
    try {
        const Package package({path}, Package::Size::Unlimited);
        long found = 0;
        for (const auto& [name, index] : package.parts()) {
            XmlPart part(package, name, monitor);
            while (part.nextWithin(0)) {
                if ((part.is(u"v") || part.is(u"is")) && ++found % cellsBetweenReports == 0) {
                    monitor.reportProgress(part.progress());
                }
            }
        }
        return found == cellCount;
    } catch (const InputError&) {
        return false;
    }
}

} // namespace

std::string toWorkbook(const std::string& sheetName, const std::vector<const Column*>& columns,
                       const Monitor& monitor) {
    if (sizeOf(columns) > mostSheetColumns) {
        fail("size-limit", "a sheet holds " + counted(mostSheetColumns, "column") + " and this table has " +
                               counted(sizeOf(columns), "column") + "; export it as CSV");
    }

    // This version of the library writes only to files.
    const QTemporaryDir folder;
    QByteArray folderPath = QFile::encodeName(folder.path());
    const std::string path = QFile::encodeName(folder.filePath("table.xlsx")).toStdString();
    lxw_workbook_options options{.constant_memory = LXW_TRUE, .tmpdir = folderPath.data()};
    // It prints numbers with the C library, which would give them the user's decimal comma.
    const auto restoreLocale =
        qScopeGuard([former = uselocale(newlocale(LC_ALL_MASK, "C", nullptr))] { freelocale(uselocale(former)); });
    // Only closing a workbook releases its temporary files, so it is closed after an error too.
    std::unique_ptr<lxw_workbook, decltype(&workbook_close)> book(
        folder.isValid() ? workbook_new_opt(path.c_str(), &options) : nullptr, workbook_close);
    if (!book) {
        fail("file-error", "the workbook could not be written: there is no folder for temporary files");
    }
    SheetWriter writer(book.get(), fitSheetName(sheetName), columns);
    writer.writeHeading(&Column::name, namesMark);
    writer.writeHeading(&Column::unit, unitsMark);
    writer.writeHeading(&Column::description, descriptionsMark);
    writer.writeRows(partOf(monitor, 0, 0.5));
    check(workbook_close(book.release()));
    // The library overlooks failed writes to its temporary files, and packs whatever they hold.
    if (!isWholeWorkbook(path, writer.cellCount(), partOf(monitor, 0.5, 1))) {
        fail("file-error", "the workbook could not be written in full; make room for temporary files in " +
                               QDir::tempPath().toStdString() + ", or export the table as CSV");
    }
    return FileBytes({path}, std::numeric_limits<long>::max()).readAll();
}

} // namespace retort
