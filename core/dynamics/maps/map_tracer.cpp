#include "dynamics/maps/map_tracer.h"

#include "support/text.h"

namespace retort {

std::unique_ptr<BifurcationCurve> MapTracer::curveFor(const MapSeed& seed) const {
    if (seed.type == PointType::Hopf) {
        return std::make_unique<HopfCurve>(system_, scaling_, seed.frequency);
    }
    if (seed.type == PointType::Branch) {
        return std::make_unique<BranchPointCurve>(system_, scaling_, seed.along);
    }
    return std::make_unique<FoldCurve>(system_, scaling_);
}

void MapTracer::addCurveThrough(const MapSeed& seed) {
    for (pending_ = {seed}; !pending_.empty() && sizeOf(traced_) < mostBranches && !monitor_.isCancelled();) {
        const MapSeed next = pending_.back();
        pending_.pop_back();
        trace(next);
    }
}

void MapTracer::trace(const MapSeed& seed) {
    const std::unique_ptr<BifurcationCurve> curve = curveFor(seed);
    CurveSolver solver(*curve);
    Vector guess = Vector::Zero(seed.position.size() + (seed.type == PointType::Branch ? 1 : 0));
    guess.head(seed.position.size()) = seed.position;
    const std::optional<CurvePoint> start = solver.near(guess);
    const Parameter& first = system_.model().parameters()[system_.freeParameters()[0].index];
    const Parameter& second = system_.model().parameters()[system_.freeParameters()[1].index];
    const auto placeText = [&](const Vector& position) {
        return quantityText(first.name, position[system_.size()], first.unit) + ", " +
               quantityText(second.name, position[system_.size() + 1], second.unit);
    };
    if (!start || !isInside(solver, start->position) || isKnown(seed.type, *start, solver) ||
        !curve->follow(start->position)) {
        return;
    }
    Traced traced{seed.type};
    for (const CurvePoint& outwards : {start->reversed(), *start}) {
        const std::unique_ptr<BifurcationCurve> fresh = curveFor(seed);
        fresh->follow(start->position);
        std::vector<Station> half{stationAt(*fresh, outwards, std::nullopt)};
        const WalkEnd end = walk(*fresh, outwards, half);
        if (end == WalkEnd::TooLong ||
            (end == WalkEnd::Stuck && isInside(solver, half.back().position + 1e-4 * half.back().tangent))) {
            map_.warnings.push_back("a curve of " + nounFor(seed.type) + "s was cut short at " +
                                    placeText(half.back().position));
        }
        if (traced.stations.empty()) {
            std::ranges::for_each(half, [](CurvePoint& point) { point = point.reversed(); });
            traced.stations.assign(half.rbegin(), half.rend());
        } else {
            traced.stations.insert(traced.stations.end(), half.begin() + 1, half.end());
        }
        if (end == WalkEnd::Closed) {
            break;
        }
    }
    if (traced.stations.size() > 1) {
        record(traced);
    }
}

bool MapTracer::isKnown(PointType type, const CurvePoint& point, CurveSolver& solver) const {
    for (const Traced& traced : traced_) {
        for (int i = 1; traced.type == type && i < sizeOf(traced.stations); ++i) {
            if (solver.liesBetween(point.position, traced.stations[i - 1], traced.stations[i])) {
                return true;
            }
        }
    }
    return false;
}

bool MapTracer::isInside(CurveSolver& solver, const Vector& position) {
    system_.moveTo(position.head(system_.unknownCount()));
    return std::min(system_.clearance(), solver.clearance(position, system_.bounds())) >= -boundTolerance &&
           !scaling_.runaway(position);
}

WalkEnd MapTracer::walk(BifurcationCurve& curve, const CurvePoint& start, std::vector<Station>& stations) {
    CurveSolver solver(curve);
    return walkCurve(solver, start, [&](const Arc& arc) {
        const bool goesOn = !monitor_.isCancelled() &&
                            (arc.turnsCorner || appendPiece(curve, solver, arc.middle, stations)) &&
                            appendPiece(curve, solver, arc.end, stations);
        return goesOn ? ArcVerdict::Accept : ArcVerdict::Stop;
    });
}

/// False where the curve ends: on the edge of the ranges, or where it has lost its meaning.
bool MapTracer::appendPiece(BifurcationCurve& curve, CurveSolver& solver, const CurvePoint& to,
                            std::vector<Station>& stations) {
    const CurvePoint from = static_cast<const CurvePoint&>(stations.back());
    const bool leaves = !isInside(solver, to.position);
    const CurvePoint end = leaves ? solver.exitBetween(from, to, system_.bounds()) : to;
    std::vector<Station> found;
    for (const CurveTest& test : curve.tests()) {
        const double before = test.value(from.position);
        const double after = test.value(end.position);
        if (!((before < 0 && after > 0) || (before > 0 && after < 0))) {
            continue;
        }
        const CurvePoint zero =
            solver.zeroBetween(from, end, [&test](const CurvePoint& point) { return test.value(point.position); });
        // A test also changes sign through a pole, as the Lyapunov coefficient does at a zero-Hopf point.
        if (std::abs(test.value(zero.position)) < 1e-3 * std::abs(after - before)) {
            found.push_back(stationAt(curve, zero, test.type));
        }
    }
    std::ranges::sort(found, {},
                      [&](const Station& station) { return solver.distance(from.position, station.position); });
    stations.insert(stations.end(), found.begin(), found.end());
    if (!isInside(solver, end.position) || !curve.follow(end.position)) {
        return false;
    }
    stations.push_back(stationAt(curve, end, std::nullopt));
    return !leaves;
}

MapTracer::Station MapTracer::stationAt(BifurcationCurve& curve, const CurvePoint& point,
                                        std::optional<PointType> type) {
    system_.moveTo(point.position.head(system_.unknownCount()));
    Station station{point,
                    {.parameters = {point.position[system_.size()], point.position[system_.size() + 1]},
                     .states = system_.states(),
                     .type = type}};
    if (auto* hopf = dynamic_cast<HopfCurve*>(&curve)) {
        const double coefficient = type ? notANumber : hopf->lyapunovCoefficient(point.position);
        station.point.frequency =
            type == PointType::BogdanovTakens ? 0 : std::sqrt(hopf->squaredFrequency(point.position));
        if (coefficient < 0 || coefficient > 0) {
            station.point.criticality = coefficient < 0 ? Criticality::Supercritical : Criticality::Subcritical;
        }
    }
    return station;
}

void MapTracer::record(const Traced& traced) {
    MapCurve curve{traced.type};
    for (const Station& station : traced.stations) {
        curve.points.push_back(station.point);
        const auto isSame = [&](const Station& other) {
            return other.point.type == station.point.type &&
                   scaledSize(other.position - station.position, scaling_.at(station.position)) < 1e-5;
        };
        if (station.point.type && std::ranges::none_of(special_, isSame)) {
            special_.push_back(station);
            map_.points.push_back(station.point);
            if (station.point.type == PointType::BogdanovTakens && traced.type == PointType::Fold) {
                seedHopfCurveAt(station.position);
            }
        }
    }
    map_.curves.push_back(std::move(curve));
    traced_.push_back(traced);
}

/// Of the two ways from a Bogdanov-Takens point, one has Hopf points and the other neutral saddles.
void MapTracer::seedHopfCurveAt(const Vector& position) {
    HopfCurve curve(system_, scaling_, 0);
    CurveSolver solver(curve);
    const std::optional<Vector> direction = solver.nullDirection(position);
    for (const double step : {2e-3, -2e-3}) {
        const std::optional<CurvePoint> point =
            direction ? solver.across(position + step * *direction, *direction, 2e-3) : std::nullopt;
        if (const double squared = point ? curve.squaredFrequency(point->position) : 0; point && squared > 0) {
            pending_.push_back({PointType::Hopf, point->position, std::sqrt(squared)});
        }
    }
}

} // namespace retort
