#include "analyses/fields/reduced_model.h"

#include "analyses/api/shared_parts.h"
#include "support/parallel.h"
#include "support/text.h"

#include <numeric>

namespace retort {
namespace {

constexpr double energyLeftOut = 1e-6;
constexpr int mostAutomaticModes = 20;

/// `*` stands for any text, and `?` for one character.
bool matches(std::string_view pattern, std::string_view name) {
    std::size_t star = std::string_view::npos;
    std::size_t resume = 0;
    std::size_t at = 0;
    for (std::size_t next = 0; next < name.size();) {
        if (at < pattern.size() && pattern[at] == '*') {
            star = at++;
            resume = next;
        } else if (at < pattern.size() && (pattern[at] == '?' || pattern[at] == name[next])) {
            ++at;
            ++next;
        } else if (star == std::string_view::npos) {
            return false;
        } else {
            at = star + 1;
            next = ++resume;
        }
    }
    return pattern.find_first_not_of('*', at) == std::string_view::npos;
}

bool setsGrid(const Equations& equations, const Parameter& parameter) {
    return std::ranges::any_of(equations.grids, [&](const Grid& grid) {
        return std::ranges::count(equations.graph.reachableFrom(std::array{grid.low, grid.high}), parameter.node) > 0;
    });
}

NameList drivenNames(const Request& request, const RandomForcing& forcing) {
    NameList names(forcing.parameters.size());
    std::ranges::transform(forcing.parameters, names.begin(), [&request](const FreeParameter& forced) {
        return request.model->parameters()[forced.index].name;
    });
    return names;
}

double holdOf(const Request& request) {
    if (const std::optional<double> given = request.options.find<double>("hold")) {
        return *given;
    }
    std::vector<int> all(request.model->stateCount());
    std::iota(all.begin(), all.end(), 0);
    double slowest = std::abs(timeScaleOf(*request.model, request.setting.parameters, request.setting.initial, all));
    for (const StateGroup& group : stateGroupsOf(*request.model)) {
        const double own =
            group.profile < 0 ? 0
                              : timeScaleOf(*request.model, request.setting.parameters, request.setting.initial, group);
        slowest = own < infinity ? std::max(slowest, own) : slowest;
    }
    if (!std::isfinite(slowest)) {
        throw request.options.error(
            "hold", "the model has no slowest time constant at its initial values, so 'hold' must be given");
    }
    return roundedTo(3 * slowest, 1);
}

Matrix trainingSnapshots(const Request& request, ReducedModel& reduced) {
    ModelSource source = request.source;
    source.driven = drivenNames(request, reduced.forcing);
    reduced.driven.model = Model::compile(source);
    reduced.driven.setting = reduced.driven.model->setting(request.options.get<NamedValues>("set"));
    SimulationOptions options = reduced.forcing.runThrough(0, reduced.trainingSegments);
    options.times.push_back(options.until);
    const Simulation run =
        simulate(*reduced.driven.model, reduced.driven.setting, options, partOf(request.monitor, 0, 0.4));
    request.monitor.throwIfCancelled();
    if (run.failure) {
        throw request.options.error("forcing", "the full model fails under this forcing: " + run.failure->message);
    }
    const Matrix snapshots = snapshotsOf(*request.model, run);
    reduced.lastState = toValues(snapshots.rightCols(1));
    return snapshots.leftCols(snapshots.cols() - 1);
}

std::vector<bool> proposedSlowStates(const Request& request, ReducedModel& reduced, const Vector& mean) {
    for (const StateGroup& group : reduced.groups) {
        reduced.timeScales.push_back(timeScaleOf(*request.model, request.setting.parameters, spanOf(mean), group));
        request.monitor.throwIfCancelled();
    }
    reduced.isProposedSlow = proposeSlow(reduced.timeScales, reduced.forcing.hold);
    std::vector<bool> isSlow(request.model->stateCount());
    for (int i = 0; i < sizeOf(reduced.groups); ++i) {
        for (const int state : reduced.groups[i].states) {
            isSlow[state] = reduced.isProposedSlow[i];
        }
    }
    return isSlow;
}

void chooseModeCount(const Request& request, ReducedModel& reduced) {
    const Vector& energies = reduced.reduction.basis.energies;
    if (energies.size() == 0 || energies.sum() < 1e-10) {
        throw request.options.error("forcing", "the slow states do not move under this forcing, so there are no modes");
    }
    int count = 1;
    while (count < std::min(sizeOf(energies), mostAutomaticModes) &&
           energies.tail(energies.size() - count).sum() > energyLeftOut * energies.sum()) {
        ++count;
    }
    count = static_cast<int>(request.options.find<double>("modes").value_or(count));
    if (count > sizeOf(energies)) {
        reduced.warnings.push_back("the snapshots hold only " + counted(sizeOf(energies), "mode") +
                                   " above rounding, so the model has that many");
    }
    reduced.reduction.modeCount = std::min(count, sizeOf(energies));
}

void warnOfSlowSteadyStates(const Request& request, ReducedModel& reduced) {
    const Reduction& reduction = reduced.reduction;
    double time = reduction.steady.empty() ? 0
                                           : timeScaleOf(*request.model, request.setting.parameters,
                                                         spanOf(reduction.meanState), reduction.steady);
    for (int i = 0; i < sizeOf(reduced.groups) && time > 0; ++i) {
        const bool isSteady = std::ranges::count(reduction.steady, reduced.groups[i].states.front()) > 0;
        time = isSteady && reduced.timeScales[i] < infinity ? std::max(time, reduced.timeScales[i]) : time;
    }
    if (time < 0 || time > reduced.forcing.hold / 10) {
        reduced.warnings.push_back("the states that are held steady " +
                                   (time < 0 || std::isinf(time)
                                        ? "do not settle by themselves"
                                        : "take " + briefNumber(time, 3) +
                                              " to settle, which is not short beside a hold of " +
                                              briefNumber(reduced.forcing.hold)) +
                                   "; name more of them in 'slow'");
    }
}

} // namespace

std::vector<FreeParameter> forcedParameters(const Request& request) {
    const std::vector<Parameter>& parameters = request.model->parameters();
    if (request.model->equations().isProjected) {
        throw request.options.error("", "this model is reduced already; reduce the full one with fewer modes");
    }
    std::vector<FreeParameter> forced;
    for (const auto& [name, ends] : request.options.find<NamedRanges>("forcing").value_or(NamedRanges())) {
        const int index = indexOfName(parameters, name);
        if (index < 0) {
            throw request.options.error("forcing." + name,
                                        inQuotes(name) + " in 'forcing' is a state; only a parameter can be forced");
        }
        forced.push_back({index, {ends.front(), ends.back()}});
    }
    const auto ranged = std::ranges::find_if(parameters, [&](const Parameter& parameter) {
        return parameter.range && !setsGrid(request.model->equations(), parameter);
    });
    if (forced.empty() && ranged == parameters.end()) {
        throw request.options.error(
            "forcing", "'forcing' must name a parameter and its range, since no parameter has a slider's range");
    }
    if (forced.empty()) {
        const auto index = static_cast<int>(ranged - parameters.begin());
        const Range whole = ranged->range.value_or(Range());
        const double value = std::clamp(request.setting.parameters[index], whole.low, whole.high);
        forced.push_back(
            {index,
             {std::max(whole.low, value - 0.1 * whole.width()), std::min(whole.high, value + 0.1 * whole.width())}});
    }
    return forced;
}

std::optional<std::vector<bool>> namedSlowStates(const Request& request) {
    const NameList patterns = request.options.find<NameList>("slow").value_or(NameList());
    const std::vector<StateGroup> groups = stateGroupsOf(*request.model);
    std::vector<bool> isSlow(request.model->stateCount());
    for (const std::string& pattern : patterns) {
        bool isUsed = false;
        for (const StateGroup& group : groups) {
            for (const int state : group.states) {
                const bool isNamed =
                    matches(pattern, group.name) || matches(pattern, request.model->states()[state].name);
                isSlow[state] = isSlow[state] || isNamed;
                isUsed = isUsed || isNamed;
            }
        }
        if (!isUsed) {
            throw request.options.error("slow", inQuotes(pattern) + " in 'slow' matches no state or field" +
                                                    suggestionOrChoices(pattern, namesOf(groups)));
        }
    }
    return patterns.empty() ? std::nullopt : std::optional(isSlow);
}

int judgedOutput(const Request& request) {
    const std::optional<std::string> name = request.options.find<std::string>("output");
    if (name) {
        return indexOfName(request.model->outputs(), *name);
    }
    const bool hasArraysOnly = request.model->equations().grids.empty() && !request.model->profiles().empty();
    return hasArraysOnly ? request.model->profiles().front().outputs.back() : leadingOutputs(*request.model).front();
}

ReducedModel reducedModelOf(const Request& request) {
    ReducedModel reduced{
        {forcedParameters(request), holdOf(request), static_cast<std::uint64_t>(request.options.get<double>("seed"))},
        static_cast<int>(request.options.get<double>("segments")) / 2};
    reduced.groups = stateGroupsOf(*request.model);
    const Matrix snapshots = trainingSnapshots(request, reduced);
    const std::vector<bool> proposed = proposedSlowStates(request, reduced, snapshots.rowwise().mean());
    reduced.reduction = reductionOf(reduced.groups, namedSlowStates(request).value_or(proposed), snapshots);
    chooseModeCount(request, reduced);
    warnOfSlowSteadyStates(request, reduced);
    ModelDraft draft(request.source, *request.model, request.options.get<NamedValues>("set"));
    reduced.modeName = addReduction(draft, *request.model, request.setting, reduced.reduction);
    reduced.text = draft.text();
    return reduced;
}

Variant compiledAt(const Request& request, const ReducedModel& reduced, std::span<const double> fullState,
                   bool isDriven) {
    NamedValues start;
    for (int i = 0; i < request.model->stateCount(); ++i) {
        start[request.model->states()[i].name] = fullState[i];
    }
    const Vector amplitudes = reduced.reduction.amplitudesOf(fullState);
    for (int k = 0; k < sizeOf(amplitudes); ++k) {
        start[reduced.modeName + "[" + std::to_string(k + 1) + "]"] = amplitudes[k];
    }
    try {
        const std::shared_ptr<const Model> model =
            Model::compile({.fileName = "reduced model",
                            .text = reduced.text,
                            .driven = isDriven ? drivenNames(request, reduced.forcing) : NameList()});
        return {model, model->setting(start)};
    } catch (const InputError& error) {
        throw request.options.error("slow",
                                    "the reduced model cannot be built: " + error.diagnostics().front().message);
    }
}

} // namespace retort
