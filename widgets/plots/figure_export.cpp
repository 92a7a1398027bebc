#include "plots/figure_export.h"

#include "plots/figure_canvas.h"

#include <QBuffer>
#include <QPdfWriter>
#include <QSvgGenerator>

#include <array>

namespace retort {
namespace {

constexpr double millimetresPerInch = 25.4;

constexpr int imageDotsPerInch = 300;

QSize dotsOf(QSizeF millimetres, int dotsPerInch) {
    return (millimetres * dotsPerInch / millimetresPerInch).toSize();
}

void writePdf(const Drawing& drawing, QIODevice& file) {
    QPdfWriter writer(&file);
    writer.setCreator("Retort");
    writer.setResolution(layoutDotsPerInch);
    writer.setPageLayout(QPageLayout(QPageSize(drawing.millimetres, QPageSize::Millimeter, {}, QPageSize::ExactMatch),
                                     QPageLayout::Portrait, {}));
    drawing.paint(writer, 1, true);
}

void writeSvg(const Drawing& drawing, QIODevice& file) {
    // The generator takes a whole number of dots; fine dots make the size in millimetres exact.
    constexpr int hundredthsPerInch = 2540;
    QSvgGenerator generator;
    generator.setOutputDevice(&file);
    generator.setTitle("Figure");
    generator.setDescription("Drawn by Retort");
    generator.setResolution(hundredthsPerInch);
    generator.setSize(dotsOf(drawing.millimetres, hundredthsPerInch));
    generator.setViewBox(QRect({}, dotsOf(drawing.millimetres, layoutDotsPerInch)));
    drawing.paint(generator, 1, true);
}

} // namespace

std::string suffixOf(FigureFormat format) {
    return std::array{"pdf", "svg", "png"}.at(static_cast<int>(format));
}

std::optional<FigureFormat> formatWithSuffix(std::string_view suffix) {
    for (const FigureFormat format : {FigureFormat::Pdf, FigureFormat::Svg, FigureFormat::Png}) {
        if (suffixOf(format) == suffix) {
            return format;
        }
    }
    return std::nullopt;
}

QSizeF naturalSize(const Figure& figure) {
    return {160, std::clamp(20.0 + 38 * sizeOf(figure.panels), 100.0, 180.0)};
}

Drawing drawingOf(const Figure& figure, QSizeF millimetres) {
    return {millimetres, [=](QPaintDevice& device, double scale, bool isVector) {
                FigureCanvas canvas(FigureCanvas::Purpose::File);
                canvas.setFigure(figure);
                canvas.paintOn(device, dotsOf(millimetres, layoutDotsPerInch), scale, isVector);
            }};
}

QImage imageOf(const Drawing& drawing) {
    QImage image(dotsOf(drawing.millimetres, imageDotsPerInch), QImage::Format_RGB32);
    image.fill(Qt::white);
    drawing.paint(image, static_cast<double>(imageDotsPerInch) / layoutDotsPerInch, false);
    image.setDotsPerMeterX(qRound(1000 * imageDotsPerInch / millimetresPerInch));
    image.setDotsPerMeterY(image.dotsPerMeterX());
    return image;
}

QByteArray fileOf(const Drawing& drawing, FigureFormat format) {
    QByteArray contents;
    QBuffer buffer(&contents);
    buffer.open(QIODevice::WriteOnly);
    if (format == FigureFormat::Pdf) {
        writePdf(drawing, buffer);
    } else if (format == FigureFormat::Png) {
        imageOf(drawing).save(&buffer, "PNG");
    } else {
        writeSvg(drawing, buffer);
        contents.replace(R"(font-family="DejaVu Sans")", R"(font-family="DejaVu Sans, Verdana, sans-serif")");
    }
    return contents;
}

} // namespace retort
