#include "model/model.h"

#include "model/graph/vars.h"
#include "model/language/compiler.h"
#include "support/text.h"

namespace retort {
namespace {

std::vector<Variable> outputsOf(const Equations& equations) {
    std::vector<Variable> outputs(equations.states.begin(), equations.states.end());
    outputs.insert(outputs.end(), equations.lets.begin(), equations.lets.end());
    std::ranges::copy_if(equations.parameters, std::back_inserter(outputs), &Parameter::isTimeVarying);
    return outputs;
}

double valueOr(const NamedValues& values, const std::string& name, double otherwise) {
    const auto found = values.find(name);
    return found == values.end() ? otherwise : found->second;
}

std::vector<double> initialValuesAt(const Model& model, std::span<const double> parameters) {
    return evaluateOnce(model.equations().graph, nodesOf(model.states(), &State::initial), parameters);
}

std::shared_ptr<const Model> asOrdinaryEquations(const std::shared_ptr<const Model>& written) {
    Diagnostic why;
    try {
        return std::make_shared<Model>(withVarsEliminated(*written), written);
    } catch (const InputError& error) {
        why = error.diagnostics().front();
    } catch (const GraphTooLarge& error) {
        why = {written->states().back().place, "size-limit", error.what()};
    }
    Equations equations = written->equations();
    equations.whyNotOde =
        Diagnostic{why.place, why.kind, "this model can only be simulated or reconciled: " + why.message};
    return std::make_shared<Model>(std::move(equations));
}

} // namespace

double Setting::typicalSize(int state) const {
    const double start = initial[state] == 0 ? infinity : std::abs(initial[state]);
    const double size = std::min(start, bounds[state].width());
    return std::isfinite(size) ? size : 1;
}

std::shared_ptr<const Model> Model::compile(const ModelSource& source) {
    try {
        const auto written = std::make_shared<const Model>(compileEquations(source));
        return written->equations().balances.empty() || written->equations().whyNotSimulable
                   ? written
                   : asOrdinaryEquations(written);
    } catch (const GraphTooLarge& error) {
        throw InputError({source.fileName}, "size-limit",
                         error.what() + std::string("; a grid or an array may need fewer points"));
    }
}

Model::Model(Equations equations, std::shared_ptr<const Model> withVars)
    : equations_(std::move(equations)), withVars_(std::move(withVars)),
      vectorField_(equations_.graph, nodesOf(equations_.states, &State::rate)), switches_(equations_, vectorField_),
      outputs_(outputsOf(equations_)),
      outputKernel_(compileKernel(equations_.graph, nodesOf(outputs_, &Variable::node))) {
    std::unordered_map<std::string_view, int> numbers;
    for (int i = 0; i < sizeOf(outputs_) && !profiles().empty(); ++i) {
        numbers[outputs_[i].name] = i;
    }
    for (Profile& profile : equations_.profiles) {
        profile.outputs.resize(profile.members.size());
        std::ranges::transform(profile.members, profile.outputs.begin(),
                               [&numbers](const std::string& name) { return numbers.at(name); });
    }
}

bool Model::dependsOnTime() const {
    return std::ranges::any_of(states(),
                               [this](const State& state) { return equations_.graph.dependence(state.rate).time; });
}

std::vector<std::string> Model::inputNames() const {
    std::vector<std::string> names = namesOf(parameters());
    // The slope and the start time of each data-driven parameter come last, and are hidden from the user.
    names.resize(names.size() -
                 2 * std::ranges::count_if(parameters(), [](const Parameter& one) { return one.slopeParameter >= 0; }));
    std::ranges::copy(namesOf(states()), std::back_inserter(names));
    return names;
}

std::vector<std::string> Model::settableNames() const {
    std::vector<std::string> names = inputNames();
    std::ranges::copy(namesOf(equations_.constants), std::back_inserter(names));
    return names;
}

Setting Model::setting(const NamedValues& changes) const {
    Setting setting;
    for (const Parameter& parameter : parameters()) {
        setting.parameters.push_back(valueOr(changes, parameter.name, parameter.value));
    }
    setting.initial = initialValuesAt(*this, setting.parameters);
    setting.bounds = boundsAt(setting.parameters);
    for (const Grid& grid : equations_.grids) {
        const std::vector<double> ends = evaluateOnce(equations_.graph, {grid.low, grid.high}, setting.parameters);
        if (!(ends[0] < ends[1] && std::isfinite(ends[1] - ends[0]))) {
            throw InputError(grid.place, "empty-range",
                             "the grid " + inQuotes(grid.name) + " must go from low to high");
        }
    }
    for (int i = 0; i < stateCount(); ++i) {
        const State& state = states()[i];
        setting.initial[i] = valueOr(changes, state.name, setting.initial[i]);
        setting.givenStates.insert(setting.givenStates.end(), changes.count(state.name), i);
        if (!std::isfinite(setting.initial[i])) {
            throw InputError(state.place, "not-finite",
                             "the initial value of " + inQuotes(state.name) + " is not a finite number");
        }
        if (!(setting.bounds[i].low < setting.bounds[i].high)) {
            throw InputError(state.place, "empty-range",
                             "the range of " + inQuotes(state.name) + " must go from low to high");
        }
    }
    return setting;
}

Setting Model::settingWithVars(const Setting& own) const {
    if (!withVars_) {
        return own;
    }
    Setting whole{own.parameters, initialValuesAt(*withVars_, own.parameters), withVars_->boundsAt(own.parameters),
                  own.givenStates};
    std::ranges::copy(own.initial, whole.initial.begin());
    std::ranges::copy(own.bounds, whole.bounds.begin());
    return whole;
}

std::vector<bool> Model::followsFormula(const Setting& setting) const {
    const std::vector<double> written = initialValuesAt(*this, setting.parameters);
    std::vector<bool> follows(written.size());
    std::transform(written.begin(), written.end(), setting.initial.begin(), follows.begin(), std::equal_to());
    for (const int state : setting.givenStates) {
        follows[state] = false;
    }
    return follows;
}

Setting Model::withParameter(Setting setting, int parameter, double value) const {
    const std::vector<bool> follows = followsFormula(setting);
    setting.parameters[parameter] = value;
    const std::vector<double> written = initialValuesAt(*this, setting.parameters);
    for (int i = 0; i < stateCount(); ++i) {
        setting.initial[i] = follows[i] ? written[i] : setting.initial[i];
    }
    setting.bounds = boundsAt(setting.parameters);
    return setting;
}

std::vector<Range> Model::boundsAt(std::span<const double> parameters) const {
    const std::vector<double> lows = evaluateOnce(equations_.graph, nodesOf(states(), &State::low), parameters);
    const std::vector<double> highs = evaluateOnce(equations_.graph, nodesOf(states(), &State::high), parameters);
    std::vector<Range> bounds(lows.size());
    std::ranges::transform(lows, highs, bounds.begin(), [](double low, double high) { return Range{low, high}; });
    return bounds;
}

std::shared_ptr<const Kernel> Model::derivativeKernel(int order) const {
    std::call_once(derivativeIsCompiled_.at(order - 1), [this, order] {
        Graph graph = equations_.graph;
        NodeIds nodes = nodesOf(states(), &State::rate);
        for (int direction = 0; direction < order; ++direction) {
            nodes =
                directionalDerivative(graph, nodes, stateCount(), direction * (stateCount() + sizeOf(parameters())));
        }
        derivativeKernels_[order - 1] = compileKernel(graph, nodes);
    });
    return derivativeKernels_[order - 1];
}

std::vector<double> outputsAt(const Model& model, std::span<const double> parameters, std::span<const double> states,
                              std::span<const double> vars) {
    std::vector<double> outputs(model.outputs().size());
    std::vector<double> inputs(states.begin(), states.end());
    inputs.insert(inputs.end(), vars.begin(), vars.end());
    Evaluator((vars.empty() ? model : model.withVars()).outputKernel(), parameters)({0, inputs}, outputs);
    return outputs;
}

} // namespace retort
