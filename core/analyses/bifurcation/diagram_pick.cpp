#include "analyses/bifurcation/diagram_pick.h"

#include "analyses/api/shared_parts.h"
#include "analyses/bifurcation/diagram_figure.h"
#include "analyses/fields/profile_figures.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr double reachInPixels = 9;

/// A position relative to the click, in pixels.
using Offset = std::complex<double>;

double distanceToSegment(Offset a, Offset b) {
    const double fraction = -(a * std::conj(b - a)).real() / std::max(1e-12, std::norm(b - a));
    return std::abs(a + std::clamp(fraction, 0.0, 1.0) * (b - a));
}

struct Nearest {
    double distance = reachInPixels;
    double value = 0;
    std::variant<std::monostate, const SteadyPoint*, const CyclePoint*> point;

    template <class Point, class ValueOf>
    void consider(const std::vector<Point>& points, const Click& click, const ValueOf& valueOf) {
        std::vector<Offset> offsets;
        offsets.reserve(points.size());
        for (const Point& one : points) {
            const auto [x, y] = click.offsetOf(one.parameter, valueOf(one));
            offsets.emplace_back(x, y);
        }
        for (int i = 0; i < sizeOf(points); ++i) {
            // Each point stands for its half of the segments on either side.
            const Offset here = offsets[i];
            const Offset before = 0.5 * (here + offsets[std::max(0, i - 1)]);
            const Offset after = 0.5 * (here + offsets[std::min(sizeOf(points) - 1, i + 1)]);
            const bool isOnMarker = points[i].type && std::abs(here) < reachInPixels - 2;
            const double away = isOnMarker ? std::abs(here) - reachInPixels
                                           : std::min(distanceToSegment(before, here), distanceToSegment(here, after));
            // The origin of a branch of cycles is also a point of its parent, which comes first and wins a tie.
            if (away < distance - 0.05) {
                *this = {away, valueOf(points[i]), &points[i]};
            }
        }
    }
};

NamedValues namedStates(const Model& model, std::span<const double> states) {
    NamedValues values;
    for (int i = 0; i < model.stateCount(); ++i) {
        values[model.states()[i].name] = states[i];
    }
    return values;
}

void describe(Pick& pick, const SteadyPoint& point, const Diagram& diagram, const std::string& place) {
    Spectrum spectrum = point.spectrum;
    std::string character = point.type ? nounFor(*point.type) : spectrum.character();
    for (const SpecialPoint& special : diagram.points) {
        if (special.type == PointType::Hopf && special.states == point.states && special.parameter == point.parameter) {
            character.insert(0, keyOf(special.criticality) + " ");
        }
    }
    // At a special point the critical real part is zero; what is computed there is rounding.
    const auto critical = std::ranges::min_element(spectrum.eigenvalues, {},
                                                   [](std::complex<double> value) { return std::abs(value.real()); });
    if (point.type && critical != spectrum.eigenvalues.end()) {
        critical->real(0);
    }
    pick.description = capitalised(character) + " at " + place + ".\nEigenvalues " + eigenvaluesText(spectrum, 4);
}

void describe(Pick& pick, const CyclePoint& point, const Request& request, DiagramOutputs& outputs,
              const std::string& place) {
    const std::string stability = point.isStable ? "Stable cycle" : "Unstable cycle";
    pick.description = (point.type ? capitalised(nounFor(*point.type)) : stability) + " at " + place + ", period " +
                       std::string(trimmed(briefNumber(point.period, 5) + " " + request.timeUnit)) + ".\n" +
                       (point.multipliers.empty()
                            ? "The Floquet multipliers cannot be computed reliably here."
                            : "Floquet multipliers 1 (along the orbit), " + eigenvaluesText({point.multipliers}, 4));
    std::vector<double> time = point.orbit->time;
    time.push_back(point.period);
    const Samples shared = share(std::move(time));
    Figure orbit{"orbit", "Orbit", {"t", request.timeUnit, Range{0, point.period}}};
    for (int i = 0; i < sizeOf(request.model->outputs()); ++i) {
        orbit.panels.push_back({axisOf(request.model->outputs()[i]),
                                {{.style = point.isStable ? Style::StableCycle : Style::UnstableCycle,
                                  .x = shared,
                                  .y = share(outputs.along(point, i))}}});
    }
    pick.orbit = std::move(orbit);
}

} // namespace

std::optional<Pick> pickInDiagram(const Request& request, const Diagram& diagram, int parameter, const Click& click) {
    const Model& model = *request.model;
    DiagramOutputs outputs(model, request.setting, parameter);
    Nearest nearest;
    if (click.figure.starts_with("profiles")) {
        return std::nullopt;
    }
    if (click.figure == "period") {
        for (const LimitCycleBranch& branch : diagram.cycleBranches) {
            nearest.consider(branch.points, click, std::mem_fn(&CyclePoint::period));
        }
    } else {
        const int output = shownOutputs(request).at(click.panel);
        for (const Branch& branch : diagram.branches) {
            nearest.consider(branch.points, click, [&](const SteadyPoint& point) { return outputs.at(point)[output]; });
        }
        for (const LimitCycleBranch& branch : diagram.cycleBranches) {
            nearest.consider(branch.points, click,
                             [&](const CyclePoint& point) { return outputs.extentOn(point, output).high; });
            nearest.consider(branch.points, click,
                             [&](const CyclePoint& point) { return outputs.extentOn(point, output).low; });
        }
    }
    const Parameter& swept = model.parameters()[parameter];
    const auto pickAt = [&](double value, std::span<const double> states) {
        return Pick{value, nearest.value, {}, {{swept.name, value}}, namedStates(model, states)};
    };
    if (const auto* steady = std::get_if<const SteadyPoint*>(&nearest.point)) {
        Pick pick = pickAt((*steady)->parameter, (*steady)->states);
        describe(pick, **steady, diagram, quantityText(swept.name, pick.x, swept.unit));
        LabelledOutputs profile{steadyLook((*steady)->stability()), outputs.at(**steady), request.setting.parameters};
        profile.parameters[parameter] = pick.x;
        profile.look.label = quantityText(swept.name, pick.x, swept.unit, 5);
        if (std::vector<Figure> figures =
                profileFigures(model, shownProfiles(request), {profile}, "profile", "Profile");
            !figures.empty()) {
            pick.profile = std::move(figures.front());
        }
        return pick;
    }
    if (const auto* cycle = std::get_if<const CyclePoint*>(&nearest.point)) {
        Pick pick = pickAt((*cycle)->parameter, (*cycle)->orbit->statesAt(0));
        describe(pick, **cycle, request, outputs, quantityText(swept.name, pick.x, swept.unit));
        return pick;
    }
    return std::nullopt;
}

} // namespace retort
