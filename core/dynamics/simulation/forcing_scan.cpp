#include "dynamics/simulation/forcing_scan.h"

#include <deque>

namespace retort {
namespace {

constexpr int mostStops = 4000;

/// Fractions of the run: the narrowest peak that is sought, and the narrowest interval around a switch that is halved.
constexpr double narrowestPeak = 1e-12;
constexpr double narrowestAroundSwitch = 1e-3;

/// Between two stops, a forcing may leave the range of its end values by this fraction of its whole range.
constexpr double hiddenFraction = 0.02;

} // namespace

std::vector<double> stopsAtPeaks(const Model& model, std::span<const double> parameters, double until) {
    const std::shared_ptr<const Tape>& forcing = model.switches().forcing;
    const int count = forcing->outputCount();
    Evaluator valuesAt(forcing, parameters);
    IntervalEvaluator valuesOver(forcing, parameters, Rounding::AsComputed);
    IntervalEvaluator switchesOver(model.switches().timed, parameters, Rounding::AsComputed);
    const std::span<const Interval> whole = valuesOver({{0, until}});
    const std::vector<Interval> ranges(whole.begin(), whole.end());

    std::vector<double> first(count);
    std::vector<double> last(count);
    const auto hidesPeak = [&](Range piece) {
        valuesAt({piece.low}, first);
        valuesAt({piece.high}, last);
        const std::span<const Interval> enclosures = valuesOver({{piece.low, piece.high}});
        for (int i = 0; i < count; ++i) {
            const double hidden = enclosures[i].width() - std::abs(last[i] - first[i]);
            if (hidden > hiddenFraction * ranges[i].width() && hidden > 1e-12 * ranges[i].magnitude()) {
                return true;
            }
        }
        return false;
    };
    // The integrator stops at switches anyway, so there is no need to close in on them.
    const auto isNarrowAroundSwitch = [&](Range piece) {
        return piece.width() < narrowestAroundSwitch * until &&
               !std::ranges::all_of(switchesOver({{piece.low, piece.high}}), &Interval::isPoint);
    };

    std::vector<double> stops;
    // Widest pieces first, so that the limit on stops leaves no part of the run unscanned.
    for (std::deque<Range> pieces{{0, until}}; !pieces.empty() && sizeOf(stops) < mostStops; pieces.pop_front()) {
        const Range piece = pieces.front();
        if (piece.width() > narrowestPeak * until && hidesPeak(piece) && !isNarrowAroundSwitch(piece)) {
            stops.push_back(piece.at(0.5));
            pieces.insert(pieces.end(), {{piece.low, stops.back()}, {stops.back(), piece.high}});
        }
    }
    std::ranges::sort(stops);
    return stops;
}

} // namespace retort
