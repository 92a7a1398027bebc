#pragma once

#include "analyses/api/options.h"
#include "report/sheet.h"

// A report as a list of blocks, each of which is best kept on one page.
namespace retort {

/// The width of the text, in millimetres.
inline constexpr double reportWidth = 175;

/// The columns of a table that fit across the page, and the rows of two lines that fit down it.
inline constexpr int mostTableColumns = 10;
inline constexpr int mostTableRows = 32;

struct ReportFigure {
    Sheet sheet;
    std::string caption;    ///< HTML.
    double spareHeight = 0; ///< By how many millimetres it may shrink to fit the rest of a page.
};

struct ReportBlock {
    std::string html;
    bool keepsWithNext = false;
    std::vector<ReportFigure> figures; ///< Side by side, in place of the HTML.
    bool isTable = false; ///< It may stand beside other tables, and before a figure that has no room on the page.
};

struct Report {
    std::string title;
    std::vector<ReportBlock> blocks;
    std::vector<std::string> failures; ///< Of analyses and figures; the text reports them too.
};

/// The look of a report's HTML, as far as browsers and Qt agree on it.
std::string reportStyle();

/// The table without the columns that have no cell.
Table withoutBlankColumns(Table table);

/// Builds a report. Its arguments are plain text, unless they are named HTML or Markdown.
class ReportWriter {
public:
    void heading(int level, const std::string& text, const std::string& aside = {});

    /// `style` is a class of reportStyle(). Empty text adds nothing.
    void paragraph(const std::string& text, const std::string& style = {}, bool keepsWithNext = false);
    void html(std::string html, bool keepsWithNext = false);
    void markdown(const std::string& text, int firstHeadingLevel, bool keepsLineBreaks = false);
    void bullets(const std::vector<std::string>& items);
    void warnings(const Warnings& messages);

    /// Numbers the table. Columns of numbers stand to the right, and those with no cell are left out. One with more
    /// than `mostTableColumns` columns is turned, so that they become its rows.
    void table(const std::string& caption, const Table& table);

    /// Numbers the figures, whose captions are HTML.
    void figures(std::vector<ReportFigure> row);

    Report report;

private:
    int figureCount_ = 0;
    int tableCount_ = 0;
};

/// Plain text, in which no line breaks before a per cent sign.
std::string proseHtml(const std::string& text);

/// The markup of a figure's texts as HTML.
std::string markupHtml(const std::string& markup);

} // namespace retort
