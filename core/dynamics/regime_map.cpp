#include "dynamics/regime_map.h"

#include "dynamics/cycle_guess.h"
#include "dynamics/map_tracer.h"
#include "support/text.h"

#include <utility>

namespace retort {
namespace {

constexpr int regionRows = 500;
constexpr int checkedPoints = 100;
constexpr int mostRepairs = 4;

using PlanePoint = std::array<double, 2>;

class MapBuilder {
public:
    MapBuilder(const Model& model, const Setting& setting, const MapOptions& options, const Monitor& monitor)
        : model_(model), setting_(setting), options_(options), monitor_(monitor),
          system_(model, setting, {options.parameters[0], options.parameters[1]}),
          map_{.warnings = system_.assumptions()} {}

    RegimeMap build(const std::function<void(const RegimeMap&)>& publish) {
        const bool isThorough = options_.effort == Effort::Thorough;
        const int slices = isThorough ? 9 : 4;
        for (int i = 0; i < 2 * slices; ++i) {
            // Just inside the edges, where equations are often singular, and unevenly between them.
            const double fraction = std::clamp(std::pow(i / 2 % slices / (slices - 1.0), 1.23), 1.3e-4, 1 - 1.3e-4);
            slice(i % 2, options_.parameters.at(1 - i % 2).range.at(fraction));
            monitor_.reportProgress(0.25 * (i + 1) / slices);
        }
        const CurveScaling scaling(system_, samples_);
        MapTracer tracer(system_, scaling, monitor_, map_);
        for (int round = 0; !monitor_.isCancelled(); ++round) {
            for (const MapSeed& seed : std::exchange(seeds_, {})) {
                tracer.addCurveThrough(seed);
            }
            if (publish) {
                publish(map_);
            }
            nameRegions();
            const std::optional<PlanePoint> misnamed =
                findMisnamedPoint(isThorough ? checkedPoints : checkedPoints / 8);
            if (misnamed && round == mostRepairs) {
                map_.warnings.push_back("the regions are not reliable near " + placeText(*misnamed) +
                                        ": the behaviour changes there across no curve that was found, as when a "
                                        "steady state leaves its range");
            }
            if (!misnamed || round == mostRepairs) {
                break;
            }
            slice(0, (*misnamed)[1]);
            slice(1, (*misnamed)[0]);
        }
        if (monitor_.isCancelled()) {
            map_.failure = {{}, "the map was cancelled and is incomplete"};
        }
        return std::move(map_);
    }

private:
    Setting settingAt(PlanePoint point) const {
        Setting setting = setting_;
        for (int i = 0; i < 2; ++i) {
            setting.parameters[options_.parameters.at(i).index] = point.at(i);
        }
        setting.bounds = model_.boundsAt(setting.parameters);
        return setting;
    }

    Vector positionOf(const std::vector<double>& states, PlanePoint point) const {
        Vector position = system_.positionOf(states);
        position.tail(2) << point[0], point[1];
        return position;
    }

    /// A diagram in one parameter, with the other at `value`; its special points become seeds.
    void slice(int along, double value) {
        const auto pointAt = [=](double varied) {
            return along == 0 ? PlanePoint{varied, value} : PlanePoint{value, varied};
        };
        const FreeParameter varied = options_.parameters.at(along);
        const Diagram diagram =
            traceSteadyDiagram(model_, settingAt(pointAt(setting_.parameters[varied.index])),
                               {.parameter = varied, .effort = Effort::Sketch}, monitor_.withoutProgress());
        for (const SpecialPoint& point : diagram.points) {
            seeds_.push_back(
                {point.type, positionOf(point.states, pointAt(point.parameter)), point.frequency.value_or(0), along});
        }
        for (const SteadyPoint& point : steadyPointsNear(diagram, varied.range.at(0.37))) {
            samples_.push_back(positionOf(point.states, pointAt(point.parameter)));
        }
        for (const SpecialPoint& point : diagram.points) {
            samples_.push_back(positionOf(point.states, pointAt(point.parameter)));
        }
    }

    /// With no stable steady state, a run tells whether the process stays bounded, and so oscillates.
    Behaviour behaviourAt(PlanePoint point, bool mayRun) {
        const std::vector<SteadyState> found =
            findSteadyStates(model_, settingAt(point), Effort::Quick, monitor_).found;
        const auto stable =
            std::ranges::count_if(found, [](const SteadyState& state) { return state.spectrum.isStable(); });
        if (found.empty() || stable > 1) {
            return found.empty() ? Behaviour::NoSteadyState : Behaviour::SeveralStable;
        }
        if (stable == 1) {
            return found.size() == 1 ? Behaviour::OneSteadyState : Behaviour::SeveralOneStable;
        }
        const auto oscillatesFrom = [&](const SteadyState& state) {
            Vector start = positionOf(state.states, point);
            start.head(system_.size()) += 1e-3 * system_.typical().head(system_.size());
            const Simulation run = runUntilSettled(system_, start, monitor_);
            return keepsTurning(run.path, system_);
        };
        return mayRun && std::ranges::any_of(found, oscillatesFrom) ? Behaviour::Oscillation : Behaviour::NothingStable;
    }

    void nameRegions() {
        Polylines lines;
        for (const MapCurve& curve : map_.curves) {
            for (const MapPoint& point : curve.points) {
                lines.x.push_back(point.parameters[0]);
                lines.y.push_back(point.parameters[1]);
            }
            lines.x.push_back(notANumber);
            lines.y.push_back(notANumber);
        }
        map_.regions.clear();
        for (PlaneCell& cell :
             cutIntoCells(lines, options_.parameters[0].range, options_.parameters[1].range, regionRows)) {
            const auto [x, y] = cell.centre();
            if (!monitor_.isCancelled()) {
                map_.regions.push_back({behaviourAt({x, y}, true), std::move(cell)});
            }
        }
    }

    /// Tries the regions at evenly scattered points. One that disagrees shows that a curve is missing.
    std::optional<PlanePoint> findMisnamedPoint(int count) {
        for (int i = 1; i <= count && !monitor_.isCancelled(); ++i) {
            const Range x = options_.parameters[0].range;
            const Range y = options_.parameters[1].range;
            const PlanePoint point{x.at(std::fmod(0.7548776662 * i, 1)),
                                   y.at((std::floor(std::fmod(0.5698402910 * i, 1) * regionRows) + 0.5) / regionRows)};
            const auto region = std::ranges::find_if(map_.regions, [&](const MapRegion& other) {
                return other.cell.contains(point[0] - 1e-3 * x.width(), point[1]) &&
                       other.cell.contains(point[0] + 1e-3 * x.width(), point[1]);
            });
            if (region != map_.regions.end() &&
                behaviourAt(point, false) !=
                    (region->behaviour == Behaviour::Oscillation ? Behaviour::NothingStable : region->behaviour)) {
                return point;
            }
        }
        return std::nullopt;
    }

    std::string placeText(PlanePoint point) const {
        std::vector<std::string> parts;
        for (int i = 0; i < 2; ++i) {
            const Parameter& parameter = model_.parameters()[options_.parameters.at(i).index];
            parts.push_back(quantityText(parameter.name, point.at(i), parameter.unit, 4));
        }
        return joined(parts, ", ");
    }

    const Model& model_;
    const Setting& setting_;
    const MapOptions& options_;
    const Monitor& monitor_;
    SteadySystem system_;
    RegimeMap map_;
    std::vector<MapSeed> seeds_;
    std::vector<Vector> samples_;
};

} // namespace

std::string nameOf(Behaviour behaviour) {
    switch (behaviour) {
    case Behaviour::OneSteadyState: return "one steady state";
    case Behaviour::SeveralOneStable: return "several, one stable";
    case Behaviour::SeveralStable: return "several stable";
    case Behaviour::Oscillation: return "oscillation";
    case Behaviour::NothingStable: return "nothing stable";
    case Behaviour::NoSteadyState: return "no steady state";
    }
    return {};
}

RegimeMap traceRegimeMap(const Model& model, const Setting& setting, const MapOptions& options, const Monitor& monitor,
                         const std::function<void(const RegimeMap&)>& publish) {
    return MapBuilder(model, setting, options, monitor).build(publish);
}

} // namespace retort
