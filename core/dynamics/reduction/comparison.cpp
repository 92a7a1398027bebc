#include "dynamics/reduction/comparison.h"

#include "dynamics/steady/steady_solver.h"
#include "model/fields/discretisation.h"

namespace retort {
namespace {

constexpr int comparedTimes = 100;

std::vector<double> outputsInRow(const Trajectory& trajectory, int row) {
    std::vector<double> values(trajectory.outputs.size());
    std::ranges::transform(trajectory.outputs, values.begin(),
                           [row](const std::vector<double>& column) { return column[row]; });
    return values;
}

/// Interpolates the outputs of `from` onto `to`, which is the same text on other grids.
std::vector<double> interpolatedOutputs(const Model& from, const std::vector<double>& outputs, const Model& to) {
    std::map<std::string, double> named;
    for (int i = 0; i < sizeOf(outputs); ++i) {
        named[from.outputs()[i].name] = outputs[i];
    }
    std::vector<double> carried(to.outputs().size());
    std::ranges::transform(to.outputs(), carried.begin(),
                           [&named](const Variable& output) { return named[output.name]; });
    for (const Profile& target : to.profiles()) {
        if (target.grid < 0) {
            continue;
        }
        const std::vector<int>& members = from.profiles()[indexOfName(from.profiles(), target.name)].outputs;
        const Grid& grid = from.equations().grids[target.grid];
        std::vector<double> values(members.size());
        std::ranges::transform(members, values.begin(), [&outputs](int output) { return outputs[output]; });
        values = interpolated(grid.scheme, grid.fractions, values, to.equations().grids[target.grid].fractions);
        for (int point = 0; point < sizeOf(values); ++point) {
            carried[target.outputs[point]] = values[point];
        }
    }
    return carried;
}

std::vector<GridDifference> zeroDifferencesOf(const Model& model) {
    std::vector<GridDifference> differences;
    std::vector<bool> isMember(model.outputs().size());
    for (const Profile& profile : model.profiles()) {
        differences.push_back({profile.name, profile.outputs});
        std::ranges::for_each(profile.outputs, [&isMember](int output) { isMember[output] = true; });
    }
    for (int i = 0; i < sizeOf(isMember); ++i) {
        if (!isMember[i] && model.equations().graph.dependence(model.outputs()[i].node).states) {
            differences.push_back({model.outputs()[i].name, {i}});
        }
    }
    return differences;
}

/// How far each output would move if the states were wrong by a thousandth. The residual of a balance is compared with
/// this, because its own magnitude is only rounding error.
Vector magnitudeFloorsOf(const ModelWithSetting& coarse, const std::vector<double>& outputs) {
    constexpr double perturbation = 1e-7;
    const Vector states = toVector(outputs).head(coarse.model->stateCount());
    const Vector perturbed = states + perturbation * states.cwiseProduct(seededRandomVector(sizeOf(states)));
    const Vector before = toVector(outputsAt(*coarse.model, coarse.setting.parameters, spanOf(states)));
    const Vector after = toVector(outputsAt(*coarse.model, coarse.setting.parameters, spanOf(perturbed)));
    return ((after - before).cwiseAbs() * (1e-3 / perturbation)).cwiseMax(1e-12 * states.cwiseAbs().maxCoeff());
}

void compareOutputs(GridComparison& comparison, const ModelWithSetting& coarse, const std::vector<double>& own,
                    const Model& finer, const std::vector<double>& finerOutputs) {
    const std::vector<double> other = interpolatedOutputs(finer, finerOutputs, *coarse.model);
    const Vector floors = magnitudeFloorsOf(coarse, own);
    for (GridDifference& difference : comparison.differences) {
        for (const int i : difference.outputs) {
            difference.floor = std::max(difference.floor, floors[i]);
            difference.extent = difference.extent.unitedWith({own[i], own[i]});
            if (std::abs(other[i] - own[i]) >= std::abs(difference.change())) {
                difference.value = own[i];
                difference.finer = other[i];
            }
        }
    }
}

} // namespace

ModelWithSetting onFinerGrids(ModelSource source, const ModelWithSetting& coarse) {
    const Setting& setting = coarse.setting;
    source.hasFinerGrids = true;
    const std::shared_ptr<const Model> model = Model::compile(source);
    NamedValues parameters;
    for (int i = 0; i < sizeOf(setting.parameters); ++i) {
        parameters[model->parameters()[i].name] = setting.parameters[i];
    }
    ModelWithSetting finer{model, model->setting(parameters)};
    if (coarse.model->setting(parameters).initial != setting.initial) {
        finer.setting.initial =
            interpolatedOutputs(*coarse.model, outputsAt(*coarse.model, setting.parameters, setting.initial), *model);
        finer.setting.initial.resize(model->stateCount());
    }
    return finer;
}

GridComparison compareRuns(const ModelWithSetting& coarse, const ModelWithSetting& finer, SimulationOptions options,
                           const Monitor& monitor) {
    options.keepsPath = false;
    options.times.resize(comparedTimes);
    for (int i = 0; i < comparedTimes; ++i) {
        options.times[i] = options.until * ((i + 1.0) / comparedTimes);
    }
    const Simulation own = simulate(*coarse.model, coarse.setting, options, monitor);
    const Simulation other = simulate(*finer.model, finer.setting, options, monitor);
    GridComparison comparison{zeroDifferencesOf(*coarse.model), other.failure ? other.failure : own.failure};
    for (int i = 0; i < comparedTimes && !comparison.failure; ++i) {
        compareOutputs(comparison, coarse, outputsInRow(own.atTimes, i), *finer.model, outputsInRow(other.atTimes, i));
    }
    return comparison;
}

GridComparison compareSteadyStates(const ModelWithSetting& coarse, const ModelWithSetting& finer,
                                   const std::vector<SteadyState>& found, const Monitor& monitor) {
    SteadySystem system(*finer.model, finer.setting, {});
    GridComparison comparison{zeroDifferencesOf(*coarse.model)};
    for (int i = 0; i < sizeOf(found) && !monitor.isCancelled(); ++i) {
        const std::vector<double> own = outputsAt(*coarse.model, coarse.setting.parameters, found[i].states);
        const std::optional<Vector> position =
            SteadySolver(system).newton(system.positionOf(interpolatedOutputs(*coarse.model, own, *finer.model)));
        if (position) {
            system.moveTo(*position);
            compareOutputs(comparison, coarse, own, *finer.model,
                           outputsAt(*finer.model, system.parameters(), system.states()));
        }
        if (!position || system.leadingSpectrum().isStable() != found[i].spectrum.isStable()) {
            comparison.unconfirmed = i;
            comparison.isMissing = !position;
        }
    }
    if (monitor.isCancelled()) {
        comparison.failure = {{}, "cancelled", "the check was cancelled"};
    }
    return comparison;
}

std::vector<PointPair> pairedPoints(const Diagram& first, const Diagram& second) {
    std::multimap<double, std::pair<int, int>> byDistance;
    for (int i = 0; i < sizeOf(first.points); ++i) {
        for (int j = 0; j < sizeOf(second.points); ++j) {
            if (first.points[i].type == second.points[j].type) {
                byDistance.emplace(std::abs(first.points[i].parameter - second.points[j].parameter), std::pair(i, j));
            }
        }
    }
    std::vector<PointPair> pairs;
    pairs.reserve(first.points.size() + second.points.size());
    for (const SpecialPoint& point : first.points) {
        pairs.push_back({point.type, point.parameter});
    }
    std::vector<bool> isPaired(second.points.size());
    for (const auto& [distance, both] : byDistance) {
        if (std::isnan(pairs[both.first].second) && !isPaired[both.second]) {
            pairs[both.first].second = second.points[both.second].parameter;
            isPaired[both.second] = true;
        }
    }
    for (int j = 0; j < sizeOf(second.points); ++j) {
        pairs.insert(pairs.end(), isPaired[j] ? 0 : 1, {second.points[j].type, notANumber, second.points[j].parameter});
    }
    std::erase_if(pairs, [](const PointPair& pair) { return pair.type > PointType::Branch; });
    std::ranges::stable_sort(pairs, {},
                             [](const PointPair& pair) { return std::isnan(pair.first) ? pair.second : pair.first; });
    return pairs;
}

} // namespace retort
