#include "report/markdown.h"
#include "sheets/report_files.h"
#include "sheets/sheet_painter.h"

#include <QTextDocumentFragment>

namespace retort {
namespace {

constexpr const char* head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
)";

constexpr const char* browserStyle =
    R"(body { font: 14px/1.45 'DejaVu Sans', Verdana, sans-serif; color: #1d2125; background: #fff;
       max-width: 900px; margin: 32px auto; padding: 0 16px }
h2 { margin-top: 36px; border-bottom: 1px solid #dfe2e6 }
h3 { margin-top: 26px }
p { overflow-wrap: anywhere }
table { font-size: 90% }
td[align=right] { white-space: nowrap }
.table { display: inline-block; vertical-align: top; max-width: 100%; overflow-x: auto; margin-right: 24px }
p.aside, p.caption, figcaption { font-size: 90% }
.figures { display: flex; justify-content: center; gap: 2.8%; margin: 14px 0; break-inside: avoid }
figure { margin: 0 }
img { display: block; width: 100% }
)";

std::string figureHtml(const ReportFigure& figure) {
    const int share = std::min(100, qRound(100 * figure.sheet.width / reportWidth));
    const std::string plainCaption =
        QTextDocumentFragment::fromHtml(QString::fromStdString(figure.caption)).toPlainText().toStdString();
    return "<figure style=\"width: " + std::to_string(share) + "%\"><img alt=\"" + htmlEscaped(plainCaption) +
           "\" src=\"data:image/svg+xml;base64," +
           fileOf(drawingOf(figure.sheet), FigureFormat::Svg).toBase64().toStdString() + "\"><figcaption>" +
           figure.caption + "</figcaption></figure>";
}

std::string blockHtml(const ReportBlock& block) {
    if (block.figures.empty()) {
        return block.isTable ? "<div class=\"table\">" + block.html + "</div>" : block.html;
    }
    std::string html = "<div class=\"figures\">";
    for (const ReportFigure& figure : block.figures) {
        html += figureHtml(figure);
    }
    return html + "</div>";
}

} // namespace

std::string reportHtml(const Report& report, const Monitor& monitor) {
    std::string html = head + ("<title>" + htmlEscaped(report.title) + "</title>\n<style>\n") + reportStyle() +
                       browserStyle + "</style>\n</head>\n<body>\n";
    for (int i = 0; i < sizeOf(report.blocks); ++i) {
        monitor.throwIfCancelled();
        monitor.reportProgress(static_cast<double>(i) / sizeOf(report.blocks));
        html += blockHtml(report.blocks[i]);
        html += '\n';
    }
    return html + "</body>\n</html>\n";
}

} // namespace retort
