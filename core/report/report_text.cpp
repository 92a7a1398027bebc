#include "report/report_text.h"

#include "report/markdown.h"
#include "report/markup.h"
#include "support/text.h"

#include <cmath>

namespace retort {
namespace {

/// So many rows of two lines fit a page.
constexpr int rowsInBlock = 32;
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

std::string cell(const std::string& tag, const Column& column, const std::string& html) {
    return "<" + tag + (column.isQuantity() ? R"( align="right" class="number">)" : R"( align="left">)") + html + "</" +
           tag + ">";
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
        html((style.empty() ? "<p>" : "<p class=\"" + style + "\">") + htmlEscaped(text) + "</p>", keepsWithNext);
    }
}

void ReportWriter::html(std::string html, bool keepsWithNext) {
    report.blocks.push_back({std::move(html), keepsWithNext});
}

void ReportWriter::markdown(const std::string& text, int firstHeadingLevel) {
    for (HtmlBlock& block : markdownBlocks(text, {firstHeadingLevel, isWebLink})) {
        html(std::move(block.html), block.isHeading);
    }
}

void ReportWriter::bullets(const std::vector<std::string>& items) {
    for (const std::string& item : items) {
        html("<ul><li>" + htmlEscaped(item) + "</li></ul>");
    }
}

void ReportWriter::table(const std::string& caption, const Table& table) {
    std::vector<Column> columns = table.columns;
    std::erase_if(columns, isBlank);
    if (columns.empty()) {
        return;
    }
    paragraph(caption, "caption", true);
    std::string head;
    for (const Column& column : columns) {
        head += cell("th", column, htmlEscaped(Axis{column.name, column.unit}.label()));
    }
    const int parts = (table.rowCount() + rowsInBlock - 1) / rowsInBlock;
    for (int part = 0; part < parts; ++part) {
        std::string text = "<table><thead><tr>" + head + "</tr></thead><tbody>";
        for (int row = part * table.rowCount() / parts; row < (part + 1) * table.rowCount() / parts; ++row) {
            text += "<tr>";
            for (const Column& column : columns) {
                text += cell("td", column, cellHtml(column, row));
            }
            text += "</tr>";
        }
        html(text + "</tbody></table>");
    }
}

void ReportWriter::figures(std::vector<ReportFigure> row) {
    for (ReportFigure& figure : row) {
        figure.caption = "<b>Figure " + std::to_string(++figureCount_) + ".</b> " + figure.caption;
    }
    report.blocks.push_back({.figures = std::move(row)});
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
