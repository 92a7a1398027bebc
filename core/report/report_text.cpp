#include "report/report_text.h"

#include "report/markdown.h"
#include "report/markup.h"
#include "support/text.h"

#include <QString>

#include <cmath>

namespace retort {
namespace {

constexpr int tableDigits = 6;

std::string cellHtml(const Column& column, int row) {
    if (row >= column.size() || column.isMissing(row)) {
        return {};
    }
    if (!column.isQuantity()) {
        return htmlEscaped(column.text(row));
    }
    const double value = (*column.numbers())[row];
    return value == std::round(value) && std::abs(value) < 1e10 ? std::to_string(std::lround(value))
                                                                : briefNumber(value, tableDigits);
}

std::string cell(const std::string& tag, bool isRight, const std::string& html) {
    return "<" + tag + (isRight ? R"( align="right">)" : R"( align="left">)") + html + "</" + tag + ">";
}

/// A heading may break after an underscore, but not at the slash of a unit.
std::string headingHtml(const Column& column) {
    std::string html;
    for (const char letter : htmlEscaped(Axis{column.name, column.unit}.label())) {
        html += letter;
        html += letter == '_' ? "&#8203;" : "";
        html += letter == '/' ? "&#8288;" : "";
    }
    return html;
}

/// The HTML of each row, the heading first.
std::vector<std::string> rowsOf(const Table& table) {
    std::vector<std::string> rows(table.rowCount() + 1);
    for (const Column& column : table.columns) {
        rows.front() += cell("th", column.isQuantity(), headingHtml(column));
        for (int row = 0; row < table.rowCount(); ++row) {
            rows[row + 1] += cell("td", column.isQuantity(), cellHtml(column, row));
        }
    }
    return rows;
}

std::vector<std::string> turnedRowsOf(const Table& table) {
    std::vector<std::string> rows;
    // Without a heading of row numbers, the numbers of the first column would read as headings.
    if (table.columns.front().isQuantity()) {
        rows.push_back(cell("th", false, "row"));
        for (int row = 1; row <= table.rowCount(); ++row) {
            rows.back() += cell("th", true, std::to_string(row));
        }
    }
    for (const Column& column : table.columns) {
        const std::string tag = rows.empty() ? "th" : "td";
        rows.push_back(cell(tag, false, headingHtml(column)));
        for (int row = 0; row < table.rowCount(); ++row) {
            rows.back() += cell(tag, true, cellHtml(column, row));
        }
    }
    return rows;
}

bool isBlank(const Column& column) {
    for (int row = 0; row < column.size(); ++row) {
        if (!cellHtml(column, row).empty()) {
            return false;
        }
    }
    return true;
}

} // namespace

Table withoutBlankColumns(Table table) {
    std::erase_if(table.columns, isBlank);
    return table;
}

std::string reportStyle() {
    return R"(h1 { margin-top: 0; margin-bottom: 6px }
h2 { margin-top: 22px; margin-bottom: 6px; color: #0b4f7c }
h3 { margin-top: 16px; margin-bottom: 4px }
h4, h5, h6 { margin-top: 10px; margin-bottom: 3px }
p, ul, ol, pre { margin-top: 3px; margin-bottom: 4px }
pre { white-space: pre-wrap }
pre, code { font-family: 'DejaVu Sans Mono', monospace }
a { color: #0b4f7c }
table { border-collapse: collapse; margin-bottom: 6px }
th, td { padding: 2px 5px; vertical-align: top }
th { border-bottom: 1px solid #555b62 }
td { border-bottom: 1px solid #dfe2e6 }
.aside { color: #5c636b; font-weight: normal }
.conclusion { font-weight: bold }
.warning { color: #9a4200 }
.caption { margin-top: 6px; margin-bottom: 1px }
.equation { font-family: 'DejaVu Serif', serif; margin-top: 2px; margin-bottom: 2px }
)";
}

void ReportWriter::heading(int level, const std::string& text, const std::string& aside) {
    const std::string tag = "h" + std::to_string(level);
    html("<" + tag + ">" + htmlEscaped(text) +
             (aside.empty() ? "" : "<span class=\"aside\"> — " + htmlEscaped(aside) + "</span>") + "</" + tag + ">",
         true);
}

void ReportWriter::paragraph(const std::string& text, const std::string& style, bool keepsWithNext) {
    if (!text.empty()) {
        html((style.empty() ? "<p>" : "<p class=\"" + style + "\">") + proseHtml(text) + "</p>", keepsWithNext);
    }
}

void ReportWriter::html(std::string html, bool keepsWithNext) {
    report.blocks.push_back({std::move(html), keepsWithNext});
}

void ReportWriter::markdown(const std::string& text, int firstHeadingLevel, bool keepsLineBreaks) {
    for (HtmlBlock& block : markdownBlocks(text, {firstHeadingLevel, isWebLink, keepsLineBreaks})) {
        html(std::move(block.html), block.isHeading);
    }
}

void ReportWriter::bullets(const std::vector<std::string>& items) {
    for (const std::string& item : items) {
        html("<ul><li>" + proseHtml(item) + "</li></ul>");
    }
}

void ReportWriter::warnings(const Warnings& messages) {
    for (const Message& message : messages) {
        paragraph("Warning: " + message.text, "warning");
    }
}

void ReportWriter::table(const std::string& caption, const Table& table) {
    const Table shown = withoutBlankColumns(table);
    const std::vector<std::string> rows =
        sizeOf(shown.columns) > mostTableColumns ? turnedRowsOf(shown) : rowsOf(shown);
    const int count = sizeOf(rows) - 1;
    const int parts = (count + mostTableRows - 1) / mostTableRows;
    tableCount_ += parts > 0 ? 1 : 0;
    for (int part = 0; part < parts; ++part) {
        std::string text =
            joined({"<p class=\"caption\"><b>Table ", std::to_string(tableCount_), ".</b> ", htmlEscaped(caption),
                    part == 0 ? "" : ", continued", "</p><table><thead><tr>", rows.front(), "</tr></thead><tbody>"},
                   "");
        for (int row = part * count / parts; row < (part + 1) * count / parts; ++row) {
            text.append("<tr>").append(rows[row + 1]).append("</tr>");
        }
        report.blocks.push_back({.html = text + "</tbody></table>", .isTable = true});
    }
}

void ReportWriter::figures(std::vector<ReportFigure> row) {
    for (ReportFigure& figure : row) {
        figure.caption = "<b>Figure " + std::to_string(++figureCount_) + ".</b> " + figure.caption;
    }
    report.blocks.push_back({.figures = std::move(row)});
}

std::string proseHtml(const std::string& text) {
    return QString::fromStdString(htmlEscaped(text)).replace(" %", "&nbsp;%").toStdString();
}

std::string markupHtml(const std::string& markup) {
    std::string html;
    for (const TextRun& run : parseMarkup(markup).runs) {
        const std::string tag = run.script == Script::Sub ? "sub>" : "sup>";
        html += run.script == Script::Normal ? htmlEscaped(run.text)
                                             : joined({"<", tag, htmlEscaped(run.text), "</", tag}, "");
    }
    return html;
}

} // namespace retort
