#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/data/data_inputs.h"
#include "analyses/fields/grid_check.h"
#include "analyses/fields/profile_figures.h"
#include "analyses/simulation/run_summary.h"
#include "support/text.h"

namespace retort {
namespace {

/// In the order of Method.
const NameList& solverNames() {
    static const NameList names{"automatic", "bdf", "rosenbrock"};
    return names;
}

/// Rosenbrock's method uses dense matrices.
constexpr int mostRosenbrockStates = 400;

Method integratorOf(const Request& request) {
    const auto name = std::ranges::find(solverNames(), request.options.get<std::string>("solver"));
    const auto method = static_cast<Method>(name - solverNames().begin());
    const Model& model = request.model->withVars();
    if (method == Method::Rosenbrock &&
        (model.equations().varCount() > 0 || model.stateCount() > mostRosenbrockStates)) {
        throw request.options.error("solver", "unsupported",
                                    "the solver 'rosenbrock' takes no vars, and at most " +
                                        counted(mostRosenbrockStates, "state"));
    }
    return method;
}

SimulationOptions simulationOptionsOf(const Request& request) {
    return {.until = request.options.get<double>("until"),
            .times = requestedTimes(request.options),
            .relativeTolerance = request.options.get<double>("rtol"),
            .absoluteTolerance = request.options.find<double>("atol"),
            .method = integratorOf(request)};
}

Table trajectoryTable(const Request& request, Trajectory trajectory) {
    Table table{"trajectory", {{"t", request.timeUnit, std::move(trajectory.time)}}};
    for (int i = 0; i < sizeOf(trajectory.outputs); ++i) {
        const Variable& output = request.model->outputs()[i];
        table.columns.push_back({output.name, output.unit, std::move(trajectory.outputs[i])});
    }
    return table;
}

Table eventTable(const Request& request, const std::vector<FiredEvent>& events) {
    const Equations& equations = request.model->equations();
    const auto conditionOf = [&](const FiredEvent& fired) {
        return std::string(equations.source.text(equations.events[fired.event].conditionText));
    };
    return {"events",
            {columnOf("t", request.timeUnit, events, &FiredEvent::time),
             columnOf<Texts>("condition", "", events, conditionOf)}};
}

Result runSimulation(const Request& request) {
    SimulationOptions options = simulationOptionsOf(request);
    DataInputs inputs = dataInputsOf(request, options.until);
    options.drives = std::move(inputs.drives);
    const auto publish = [&request](const Simulation& partial) {
        if (request.publish) {
            request.publish(
                {.summary = endOfRunText(request, partial), .figures = {trajectoryFigure(request, partial)}});
        }
    };
    Simulation simulation = simulate(*request.model, inputs.setting, options, request.monitor, publish);
    simulation.warnings.insert(simulation.warnings.begin(), inputs.warnings.begin(), inputs.warnings.end());
    Result result{.summary = endOfRunText(request, simulation),
                  .values = {{"end_time", simulation.path.time.back()},
                             {"steps", static_cast<double>(simulation.steps)},
                             {"events", static_cast<double>(simulation.events.size())}},
                  .figures = {trajectoryFigure(request, simulation)},
                  .warnings = simulation.warnings,
                  .failure = simulation.failure};
    // A warning may say that rows were dropped, and the rest would then give a false period.
    if (!simulation.failure && simulation.warnings.empty()) {
        const std::string transient = transientText(request, simulation.path);
        result.summary += transient.empty() ? "" : " " + transient;
    }
    const std::vector<const Profile*> profiles = shownProfiles(request);
    std::ranges::move(profileFilms(request, profiles, simulation.path), std::back_inserter(result.figures));
    for (const Profile* profile : profiles) {
        result.figures.push_back(spaceTimeFigure(request, *profile, simulation.path));
    }
    result.tables.push_back(
        trajectoryTable(request, std::move(options.times.empty() ? simulation.path : simulation.atTimes)));
    result.tables.push_back(eventTable(request, simulation.events));
    checkGridOfRun(result, request, inputs.setting, options);
    return result;
}

} // namespace

AnalysisKind simulateKind() {
    AnalysisKind kind{
        .name = "simulate",
        .title = "Simulation",
        .help = "Integrates the model in time from its initial values.",
        .options = {setOption(),
                    untilOption(),
                    signalsOption(),
                    showOption(),
                    everyOption(),
                    timesOption(),
                    profilesOption(),
                    gridCheckOption(),
                    {.name = "rtol",
                     .label = "Relative tolerance",
                     .help = "The integrator keeps the relative error of each step below this value.",
                     .fallback = SimulationOptions().relativeTolerance,
                     .limits = {1e-15, 0.1},
                     .group = OptionGroup::Advanced},
                    {.name = "atol",
                     .label = "Absolute tolerance",
                     .help = "The integrator allows this absolute error in each step, for every state.",
                     .automatic = "scaled to each state",
                     .limits = {1e-300, infinity},
                     .group = OptionGroup::Advanced},
                    {.name = "solver",
                     .label = "Integrator",
                     .type = item::choice,
                     .help = "The automatic choice is a Rosenbrock method for a small model, and backward "
                             "differentiation formulas (BDF) for a large one or if that fails.",
                     .fallback = solverNames().front(),
                     .group = OptionGroup::Advanced,
                     .words = solverNames()}},
        .run = runSimulation,
        .check = [](const Request& request) {
            dataInputsOf(request, simulationOptionsOf(request).until);
            shownOutputs(request);
            shownProfiles(request);
            requireCheckableGrid(request);
        }};
    kind.demand = ModelDemand::Run;
    kind.drivesInputs = true;
    std::ranges::copy(inputOptions(), std::back_inserter(kind.options));
    return kind;
}

} // namespace retort
