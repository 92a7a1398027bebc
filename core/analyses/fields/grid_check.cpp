#include "analyses/fields/grid_check.h"

#include "analyses/api/shared_parts.h"
#include "analyses/control/design_views.h"
#include "analyses/fields/grid_doubts.h"
#include "analyses/fields/point_pairs.h"
#include "dynamics/steady/steady_solver.h"
#include "model/fields/discretisation.h"
#include "model/fields/profiles.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr const char* optionName = "check_grid";
constexpr double tolerableShare = 0.01;
constexpr int comparedTimes = 100;

bool hasCheckableGrid(const Model& model) {
    return !model.equations().grids.empty() && !model.equations().isProjected;
}

/// The outputs of `to` for the outputs of the same text on other grids.
Numbers carriedOver(const Model& from, const Numbers& outputs, const Model& to) {
    std::map<std::string, double> named;
    for (int i = 0; i < sizeOf(outputs); ++i) {
        named[from.outputs()[i].name] = outputs[i];
    }
    Numbers carried(to.outputs().size());
    std::ranges::transform(to.outputs(), carried.begin(),
                           [&named](const Variable& output) { return named[output.name]; });
    for (const Profile& target : to.profiles()) {
        if (target.grid < 0) {
            continue;
        }
        const std::vector<int>& members = from.profiles()[indexOfName(from.profiles(), target.name)].outputs;
        const Grid& grid = from.equations().grids[target.grid];
        Numbers values(members.size());
        std::ranges::transform(members, values.begin(), [&outputs](int output) { return outputs[output]; });
        values = interpolated(grid.scheme, grid.fractions, values, to.equations().grids[target.grid].fractions);
        for (int point = 0; point < sizeOf(values); ++point) {
            carried[target.outputs[point]] = values[point];
        }
    }
    return carried;
}

/// The largest differences of a model's outputs from those on finer grids: for each profile, and each other output.
class Differences {
public:
    Differences(const Model& model, const Setting& setting)
        : model_(model), outputs_(model.outputKernel(), setting.parameters) {
        std::vector<bool> isMember(model.outputs().size());
        for (const Profile& profile : model.profiles()) {
            rows_.push_back({profile.name, profile.outputs});
            std::ranges::for_each(profile.outputs, [&isMember](int output) { isMember[output] = true; });
        }
        for (int i = 0; i < sizeOf(isMember); ++i) {
            if (!isMember[i] && model.equations().graph.dependence(model.outputs()[i].node).states) {
                rows_.push_back({model.outputs()[i].name, {i}});
            }
        }
    }

    void add(const Numbers& own, const Model& finer, const Numbers& finerOutputs) {
        const Numbers other = carriedOver(finer, finerOutputs, model_);
        const Numbers floors = floorsAt(own);
        for (Row& row : rows_) {
            for (const int i : row.outputs) {
                row.floor = std::max(row.floor, floors[i]);
                row.extent = row.extent.unitedWith({own[i], own[i]});
                if (std::abs(other[i] - own[i]) >= std::abs(row.finer - row.value)) {
                    row.value = own[i];
                    row.finer = other[i];
                }
            }
        }
    }

    Table table() const {
        return {"grid_check",
                {columnOf<Texts>("name", "", rows_, &Row::name), columnOf("value", "", rows_, &Row::value),
                 columnOf("finer", "", rows_, &Row::finer),
                 columnOf("change", "", rows_, [](const Row& row) { return row.finer - row.value; }),
                 columnOf("share", "", rows_, &Row::share)}};
    }

    std::pair<double, std::string> worst() const {
        const Row row = std::ranges::max(rows_, {}, &Row::share);
        return {row.share(), "the largest change is " + briefNumber(std::abs(row.finer - row.value), 2) + " in " +
                                 row.name + ", or " + percent(row.share(), 2) + " of its " +
                                 (row.swings() ? "swing" : "size")};
    }

private:
    /// What an output would move by if the states were off by a thousandth. A balance that closes is a difference of
    /// such sizes, and its own size is mere rounding.
    Numbers floorsAt(const Numbers& own) {
        constexpr double nudge = 1e-7;
        const Vector states = toVector(own).head(model_.stateCount());
        const Vector nudged = states + nudge * states.cwiseProduct(genericVector(sizeOf(states)));
        Vector before(own.size());
        Vector after(own.size());
        outputs_({0, spanOf(states)}, spanOf(before));
        outputs_({0, spanOf(nudged)}, spanOf(after));
        return toValues(((after - before).cwiseAbs() * (1e-3 / nudge)).cwiseMax(1e-12 * states.cwiseAbs().maxCoeff()));
    }

    struct Row {
        std::string name;
        std::vector<int> outputs;
        Range extent = emptyRange;
        double floor = 0;
        double value = 0;
        double finer = 0;

        double size() const { return std::max({-extent.low, extent.high, std::abs(finer), floor, 1e-300}); }
        bool swings() const { return extent.width() > 0.01 * size(); }
        double share() const { return std::abs(finer - value) / (swings() ? extent.width() : size()); }
    };

    const Model& model_;
    Evaluator outputs_;
    std::vector<Row> rows_;
};

/// Initial values that were set, and are not the text's, are carried over by interpolation.
Variant finerVariant(const Request& request, const Setting& setting) {
    ModelSource source = request.source;
    source.hasFinerGrids = true;
    const std::shared_ptr<const Model> model = Model::compile(source);
    NamedValues parameters;
    for (int i = 0; i < sizeOf(setting.parameters); ++i) {
        parameters[model->parameters()[i].name] = setting.parameters[i];
    }
    Variant finer{model, model->setting(parameters)};
    if (request.model->setting(parameters).initial != setting.initial) {
        finer.setting.initial =
            carriedOver(*request.model, outputsAt(*request.model, setting.parameters, setting.initial), *model);
        finer.setting.initial.resize(model->stateCount());
    }
    return finer;
}

/// Nothing unless a check is wanted and can be made.
std::optional<Variant> startCheck(Result& result, const Request& request, const Setting& setting) {
    std::ranges::copy(gridDoubts(*request.model, setting), std::back_inserter(result.warnings));
    if (!hasCheckableGrid(*request.model) || result.failure) {
        return std::nullopt;
    }
    if (!request.options.get<bool>(optionName)) {
        result.actions.push_back({"Check the grid", {{optionName, true}}});
        return std::nullopt;
    }
    if (request.publish) {
        request.publish({.summary = result.summary + " Checking the grid…",
                         .figures = result.figures,
                         .sweptParameters = result.sweptParameters});
    }
    try {
        return finerVariant(request, setting);
    } catch (const InputError& error) {
        result.warnings.push_back("the grid was not checked, because with more points " +
                                  error.diagnostics().front().message);
        return std::nullopt;
    }
}

void report(Result& result, const Request& request, const Model& finer, Table table,
            const std::pair<double, std::string>& worst) {
    const auto pointsOf = [](const Model& model) {
        NameList counts(model.equations().grids.size());
        std::ranges::transform(model.equations().grids, counts.begin(),
                               [](const Grid& grid) { return std::to_string(grid.weights.size()); });
        return listed(counts);
    };
    const std::string text =
        "with " + pointsOf(finer) + " points in place of " + pointsOf(*request.model) + ", " + worst.second;
    result.tables.push_back(std::move(table));
    result.values.push_back({"grid_change", worst.first});
    result.findings.insert(result.findings.begin(), "Grid check: " + text + ".");
    if (!(worst.first <= tolerableShare)) {
        result.warnings.push_back("the grid is too coarse: " + text);
    }
}

Numbers rowOf(const Trajectory& trajectory, int row) {
    Numbers values(trajectory.outputs.size());
    std::ranges::transform(trajectory.outputs, values.begin(), [row](const Numbers& column) { return column[row]; });
    return values;
}

} // namespace

OptionSpec gridCheckOption() {
    return {.name = optionName,
            .type = item::flag,
            .help = "Do the work again on finer grids, and report what changes.",
            .fallback = false,
            .group = OptionGroup::Advanced};
}

void requireCheckableGrid(const Request& request) {
    if (request.options.get<bool>(optionName) && !hasCheckableGrid(*request.model)) {
        throw request.options.error(optionName, request.model->equations().isProjected
                                                    ? "modes hold only for their own grid; check that of the full model"
                                                    : "the model has no grid to check");
    }
}

void checkGridOfRun(Result& result, const Request& request, const Setting& setting, SimulationOptions options) {
    const std::optional<Variant> finer = startCheck(result, request, setting);
    if (!finer) {
        return;
    }
    options.keepsPath = false;
    options.times.resize(comparedTimes);
    for (int i = 0; i < comparedTimes; ++i) {
        options.times[i] = options.until * ((i + 1.0) / comparedTimes);
    }
    const Simulation own = simulate(*request.model, setting, options, request.monitor);
    const Simulation other = simulate(*finer->model, finer->setting, options, request.monitor);
    if (const std::optional<Diagnostic> failure = other.failure ? other.failure : own.failure) {
        result.warnings.push_back("the grid was not checked, because with more points " + failure->message);
        return;
    }
    Differences differences(*request.model, setting);
    for (int i = 0; i < comparedTimes; ++i) {
        differences.add(rowOf(own.atTimes, i), *finer->model, rowOf(other.atTimes, i));
    }
    report(result, request, *finer->model, differences.table(), differences.worst());
}

void checkGridOfSteadyStates(Result& result, const Request& request, const std::vector<SteadyState>& found) {
    std::ranges::copy(cellDoubts(*request.model, sizeOf(found) - 1), std::back_inserter(result.warnings));
    const std::optional<Variant> finer = found.empty() ? std::nullopt : startCheck(result, request, request.setting);
    if (!finer) {
        return;
    }
    SteadySystem system(*finer->model, finer->setting, {});
    Differences differences(*request.model, request.setting);
    std::optional<std::pair<double, std::string>> loss;
    for (int i = 0; i < sizeOf(found) && !request.monitor.isCancelled(); ++i) {
        const Numbers own = outputsAt(*request.model, request.setting.parameters, found[i].states);
        const std::optional<Vector> position =
            SteadySolver(system).newton(system.positionOf(carriedOver(*request.model, own, *finer->model)));
        if (position) {
            system.moveTo(*position);
            differences.add(own, *finer->model, outputsAt(*finer->model, system.parameters(), system.states()));
        }
        if (!position || system.leadingSpectrum().isStable() != found[i].spectrum.isStable()) {
            loss = {1, "steady state " + std::to_string(i + 1) +
                           (position ? " changes its stability" : " is not found again")};
        }
    }
    if (request.monitor.isCancelled()) {
        result.warnings.emplace_back("the grid was not checked, because the check was cancelled");
        return;
    }
    report(result, request, *finer->model, differences.table(), loss.value_or(differences.worst()));
}

void checkGridOfDiagram(Result& result, const Request& request, const Diagram& diagram, DiagramOptions options) {
    const auto folds = std::ranges::count(diagram.points, PointType::Fold, &SpecialPoint::type);
    std::ranges::copy(cellDoubts(*request.model, static_cast<int>(folds)), std::back_inserter(result.warnings));
    const std::optional<Variant> finer = startCheck(result, request, request.setting);
    if (!finer) {
        return;
    }
    options.at.clear();
    const Diagram other = traceSteadyDiagram(*finer->model, finer->setting, options, request.monitor);
    if (other.failure) {
        result.warnings.push_back("the grid was not checked, because with more points " + other.failure->message);
        return;
    }
    const Parameter& parameter = request.model->parameters()[options.parameter.index];
    const std::vector<PointPair> pairs = pairedPoints(diagram, other);
    if (pairs.empty()) {
        result.warnings.emplace_back(
            "the grid was not checked, because neither diagram has a special point to compare; "
            "check a steady state instead");
        return;
    }
    std::pair<double, std::string> worst{0, {}};
    for (const PointPair& pair : pairs) {
        const bool isNew = std::isnan(pair.first);
        const std::string point = "the " + nounFor(pair.type) + " at " +
                                  quantityText(parameter.name, isNew ? pair.second : pair.first, parameter.unit, 5);
        const double share = std::abs(pair.change()) / options.parameter.range.width();
        if (std::isnan(share)) {
            worst = {1, point + (isNew ? " is new" : " is gone")};
        } else if (share >= worst.first) {
            worst = {share, joined({point, "moves most, by", briefNumber(std::abs(pair.change()), 2) + ", or",
                                    percent(share, 2), "of the range"},
                                   " ")};
        }
    }
    report(result, request, *finer->model, tableOfPairs("grid_check", pairs, parameter, "value", "finer"), worst);
}

} // namespace retort
