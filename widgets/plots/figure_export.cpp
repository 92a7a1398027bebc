#include "plots/figure_export.h"

#include "plots/figure_canvas.h"

#include <QBuffer>
#include <QPdfWriter>
#include <QSvgGenerator>

namespace retort {
namespace {

constexpr double millimetresPerInch = 25.4;
constexpr int layoutDotsPerInch = 96;
constexpr int imageDotsPerInch = 300;

QSize dotsOf(QSizeF millimetres, int dotsPerInch) {
    return (millimetres * dotsPerInch / millimetresPerInch).toSize();
}

void paint(const Figure& figure, QPaintDevice& device, QSizeF millimetres, int dotsPerInch, bool isVector) {
    FigureCanvas canvas(FigureCanvas::Purpose::File);
    canvas.setFigure(figure);
    canvas.paintOn(device, dotsOf(millimetres, layoutDotsPerInch), static_cast<double>(dotsPerInch) / layoutDotsPerInch,
                   isVector);
}

void writePdf(const Figure& figure, QIODevice& file, QSizeF millimetres) {
    QPdfWriter writer(&file);
    writer.setCreator("Retort");
    writer.setResolution(layoutDotsPerInch);
    writer.setPageLayout(QPageLayout(QPageSize(millimetres, QPageSize::Millimeter, {}, QPageSize::ExactMatch),
                                     QPageLayout::Portrait, {}));
    paint(figure, writer, millimetres, layoutDotsPerInch, true);
}

void writeSvg(const Figure& figure, QIODevice& file, QSizeF millimetres) {
    // The generator takes a whole number of dots; fine dots make the size in millimetres exact.
    constexpr int hundredthsPerInch = 2540;
    QSvgGenerator generator;
    generator.setOutputDevice(&file);
    generator.setTitle("Figure");
    generator.setDescription("Drawn by Retort");
    generator.setResolution(hundredthsPerInch);
    generator.setSize(dotsOf(millimetres, hundredthsPerInch));
    generator.setViewBox(QRect({}, dotsOf(millimetres, layoutDotsPerInch)));
    paint(figure, generator, millimetres, layoutDotsPerInch, true);
}

} // namespace

std::string suffixOf(FigureFormat format) {
    switch (format) {
    case FigureFormat::Pdf: return "pdf";
    case FigureFormat::Svg: return "svg";
    case FigureFormat::Png: return "png";
    }
    return {};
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

QImage figureImage(const Figure& figure, QSizeF millimetres) {
    QImage image(dotsOf(millimetres, imageDotsPerInch), QImage::Format_RGB32);
    image.fill(Qt::white);
    paint(figure, image, millimetres, imageDotsPerInch, false);
    image.setDotsPerMeterX(qRound(1000 * imageDotsPerInch / millimetresPerInch));
    image.setDotsPerMeterY(image.dotsPerMeterX());
    return image;
}

QByteArray figureFile(const Figure& figure, FigureFormat format, QSizeF millimetres) {
    QByteArray contents;
    QBuffer buffer(&contents);
    buffer.open(QIODevice::WriteOnly);
    if (format == FigureFormat::Pdf) {
        writePdf(figure, buffer, millimetres);
    } else if (format == FigureFormat::Png) {
        figureImage(figure, millimetres).save(&buffer, "PNG");
    } else {
        writeSvg(figure, buffer, millimetres);
        contents.replace(R"(font-family="DejaVu Sans")", R"(font-family="DejaVu Sans, Verdana, sans-serif")");
    }
    return contents;
}

} // namespace retort
