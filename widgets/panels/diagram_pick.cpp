#include "panels/diagram_pick.h"

#include "analyses/diagram_figure.h"
#include "support/text.h"

#include <QLineF>

namespace retort {
namespace {

constexpr double reachInPixels = 9;

double distanceToSegment(QPointF point, QPointF a, QPointF b) {
    const QPointF along = b - a;
    const double fraction = QPointF::dotProduct(point - a, along) / std::max(1e-12, QPointF::dotProduct(along, along));
    return QLineF(point, a + std::clamp(fraction, 0.0, 1.0) * along).length();
}

std::string characterOf(const SteadyPoint& point, const Diagram& diagram) {
    const auto special = std::ranges::min_element(diagram.points, {}, [&point](const SpecialPoint& other) {
        return std::pair(other.states != point.states, std::abs(other.parameter - point.parameter));
    });
    if (!point.isSpecial || special == diagram.points.end()) {
        return point.spectrum.character();
    }
    return std::string(trimmed(keyOf(special->criticality) + " " + nounFor(special->type)));
}

/// At a special point the critical real part is zero; what is computed there is rounding.
Spectrum spectrumOf(const SteadyPoint& point) {
    Spectrum spectrum = point.spectrum;
    const auto distanceToAxis = [](std::complex<double> value) { return std::abs(value.real()); };
    const auto critical = std::ranges::min_element(spectrum.eigenvalues, {}, distanceToAxis);
    if (point.isSpecial && critical != spectrum.eigenvalues.end()) {
        critical->real(0);
    }
    return spectrum;
}

} // namespace

std::optional<DiagramPick> pickInDiagram(const DeskDiagram& desk, const PlaneMap& map, QPointF pixel) {
    DiagramOutputs outputs(*desk.model, desk.setting, desk.parameter);
    const auto positionOf = [&](const SteadyPoint& point) {
        return QPointF(point.parameter, outputs.at(point.parameter, point.states)[desk.output]);
    };
    const auto pixelOf = [&](const SteadyPoint& point) { return map.toPixel(point.parameter, positionOf(point).y()); };
    const SteadyPoint* nearest = nullptr;
    double least = reachInPixels;
    for (const Branch& branch : desk.diagram.branches) {
        for (int i = 0; i < sizeOf(branch.points); ++i) {
            const SteadyPoint& point = branch.points[i];
            const QPointF here = pixelOf(point);
            // Each point stands for its half of the segments on either side.
            const QPointF before = 0.5 * (here + pixelOf(branch.points[std::max(0, i - 1)]));
            const QPointF after = 0.5 * (here + pixelOf(branch.points[std::min(sizeOf(branch.points) - 1, i + 1)]));
            const double direct = QLineF(pixel, here).length();
            const double distance =
                point.isSpecial && direct < reachInPixels - 2
                    ? direct - reachInPixels
                    : std::min(distanceToSegment(pixel, before, here), distanceToSegment(pixel, here, after));
            if (distance < least) {
                least = distance;
                nearest = &point;
            }
        }
    }
    if (nearest == nullptr) {
        return std::nullopt;
    }
    const Parameter& parameter = desk.model->parameters()[desk.parameter];
    return DiagramPick{positionOf(*nearest), nearest->states,
                       capitalised(characterOf(*nearest, desk.diagram)) + " at " +
                           quantityText(parameter.name, nearest->parameter, parameter.unit) + ".\nEigenvalues " +
                           eigenvaluesText(spectrumOf(*nearest), 4)};
}

} // namespace retort
