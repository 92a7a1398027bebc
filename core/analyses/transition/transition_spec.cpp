#include "analyses/transition/transition_spec.h"

#include "analyses/api/shared_parts.h"
#include "analyses/control/design_views.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostInputs = 8;
constexpr int mostUsuallyShown = 3;
constexpr std::array namingOptions{"to", "from", "limits", "weights", "max_step", "point_weights", "point_limits"};

NameList keysOf(const Options& options, const std::string& option) {
    return option.ends_with("limits") ? namesIn(options.find<NamedRanges>(option).value_or(NamedRanges()))
                                      : namesIn(options.find<NamedValues>(option).value_or(NamedValues()));
}

std::map<int, double> numbersByQuantity(const Options& options, const Plant& plant, const std::string& option) {
    std::map<int, double> numbers;
    for (const auto& [name, value] : options.find<NamedValues>(option).value_or(NamedValues())) {
        numbers[indexOfName(plant.quantities(), name)] = value;
    }
    return numbers;
}

std::map<int, Range> rangesByQuantity(const Options& options, const Plant& plant, const std::string& option) {
    std::map<int, Range> ranges;
    for (const auto& [name, ends] : options.find<NamedRanges>(option).value_or(NamedRanges())) {
        ranges[indexOfName(plant.quantities(), name)] = {ends[0], ends[1]};
    }
    return ranges;
}

std::vector<FreeParameter> inputsOf(const Request& request) {
    const Model& model = *request.model;
    if (model.stateCount() > mostTransitionStates) {
        throw request.options.error("", "size-limit",
                                    "the model has " + counted(model.stateCount(), "state") +
                                        "; a transition has a limit of " + std::to_string(mostTransitionStates));
    }
    if (model.dependsOnTime() || !model.equations().events.empty()) {
        throw request.options.error("", "unsupported",
                                    "a transition needs a model without events, whose rates do not depend on t");
    }

    const NamedRanges limits = request.options.find<NamedRanges>("limits").value_or(NamedRanges());
    std::vector<FreeParameter> inputs;
    for (const int index : listedParameters(request, "manipulated")) {
        const Parameter& parameter = request.model->parameters()[index];
        const auto given = limits.find(parameter.name);
        const Range range = given == limits.end() ? Range() : Range{given->second[0], given->second[1]};
        const Parameter asSet{.value = request.setting.parameters[index], .range = parameter.range};
        inputs.push_back({index, range.isBounded() ? range : rangeOrAround(asSet), true});
    }
    if (sizeOf(inputs) > mostInputs) {
        throw request.options.error("manipulated", "size-limit",
                                    "a transition has a limit of " + counted(mostInputs, "manipulated variable"));
    }
    if (findCoordinates(*request.model, request.setting, inputs).size() == 0) {
        throw request.options.error("", "unsupported", "no state of the model can change");
    }
    return inputs;
}

/// The indices of the outputs that the options name.
std::vector<int> namedOutputs(const Request& request) {
    std::vector<int> outputs;
    NameList names = shownNames(request.options);
    for (const std::string option : namingOptions) {
        std::ranges::copy(keysOf(request.options, option), std::back_inserter(names));
    }
    for (const std::string& name : names) {
        const int output = indexOfName(request.model->outputs(), name);
        if (output >= 0 && std::ranges::count(outputs, output) == 0) {
            outputs.push_back(output);
        }
    }
    return outputs;
}

std::vector<int> namedAlgebraics(const Request& request) {
    std::vector<int> outputs = namedOutputs(request);
    std::erase_if(outputs, [&request](int output) { return output < request.model->stateCount(); });
    std::ranges::sort(outputs);
    for (const int index : outputs) {
        if (const Variable& variable = request.model->outputs()[index];
            request.model->equations().graph.dependence(variable.node).time) {
            throw request.options.error("", "unsupported",
                                        inQuotes(variable.name) + " depends on t, and has no steady value");
        }
    }
    return outputs;
}

void checkQuantities(const Options& options, const Plant& plant, const std::string& option, const NameList& names) {
    for (const std::string& name : names) {
        if (indexOfName(plant.quantities(), name) < 0) {
            throw options.error(joined({option, name}, "."), "not-manipulated",
                                inQuotes(name) + " is in " + inQuotes(option) + ", but not in 'manipulated'");
        }
    }
}

/// The parameters of the plant on which the plans are replayed.
std::vector<double> replayParameters(const Request& request, const TransitionSpec& spec) {
    Setting other = request.setting;
    for (const auto& [name, value] : request.options.get<NamedValues>("plant")) {
        if (indexOfName(spec.plant.quantities(), name) >= 0) {
            throw request.options.error("plant." + name, "conflicting-options",
                                        inQuotes(name) + " is manipulated, so the plan itself sets it");
        }
        other.parameters[indexOfName(request.model->parameters(), name)] = value;
    }
    const auto lawsOf = [&request](const Coordinates& coordinates) {
        NameList texts;
        std::ranges::transform(coordinates.laws, std::back_inserter(texts),
                               [&](const ConservationLaw& law) { return lawText(*request.model, coordinates, law); });
        return texts;
    };
    const NameList laws = lawsOf(spec.plant.coordinates());
    if (!laws.empty() && laws != lawsOf(findCoordinates(*request.model, other, spec.inputs))) {
        throw request.options.error("plant", "conflicting-options",
                                    "with these values the plant does not keep " + listed(laws) +
                                        ", on which the plan rests");
    }
    return other.parameters;
}

} // namespace

NameList shownInTransition(const Request& request) {
    if (NameList shown = shownNames(request.options); !shown.empty()) {
        return shown;
    }
    std::vector<int> outputs = namedOutputs(request);
    for (int state = 0; state < request.model->stateCount() && sizeOf(outputs) < 2; ++state) {
        if (std::ranges::count(outputs, state) == 0) {
            outputs.push_back(state);
        }
    }
    outputs.resize(std::min(sizeOf(outputs), mostUsuallyShown));
    std::ranges::sort(outputs);
    NameList names(outputs.size());
    std::ranges::transform(outputs, names.begin(), [&request](int i) { return request.model->outputs()[i].name; });
    return names;
}

TransitionSpec transitionSpecOf(const Request& request) {
    const Options& options = request.options;
    const std::vector<FreeParameter> inputs = inputsOf(request);
    TransitionSpec spec{.inputs = inputs,
                        .plant = Plant(*request.model, request.setting, inputs, namedAlgebraics(request)),
                        .stateBounds = request.setting.bounds,
                        .law = options.get<std::string>("law") == "lqr" ? LawKind::Lqr : LawKind::LinSontag,
                        .leastDwell = options.get<double>("min_dwell"),
                        .moves = static_cast<int>(options.get<double>("moves")),
                        .points = options.find<double>("points"),
                        .mostAction = options.find<double>("max_action"),
                        .effortWeight = options.find<double>("effort_weight"),
                        .horizon = options.find<double>("horizon"),
                        .sampleTime = options.find<double>("sample_time"),
                        .lookAhead = options.find<double>("look_ahead")};
    const Plant& plant = spec.plant;
    const auto& manipulated = options.get<NameList>("manipulated");
    const NameList fed = options.find<NameList>("feedback_on").value_or(manipulated);
    for (const std::string option : namingOptions) {
        checkQuantities(options, plant, option, keysOf(options, option));
    }
    checkQuantities(options, plant, "feedback_on", fed);
    if (fed.empty()) {
        throw options.error("feedback_on", "missing-option", "'feedback_on' needs at least one manipulated variable");
    }
    for (const std::string& name : manipulated) {
        spec.isFedBack.push_back(std::ranges::count(fed, name) > 0);
    }
    spec.from = numbersByQuantity(options, plant, "from");
    spec.to = numbersByQuantity(options, plant, "to");
    spec.pointLimits = rangesByQuantity(options, plant, "point_limits");
    spec.ranges.resize(plant.quantityCount());
    for (const auto& [quantity, range] : rangesByQuantity(options, plant, "limits")) {
        spec.ranges[quantity] = range;
    }
    const auto vectorOf = [&](const std::string& option, double otherwise) {
        Vector numbers = Vector::Constant(plant.quantityCount(), otherwise);
        for (const auto& [quantity, value] : numbersByQuantity(options, plant, option)) {
            numbers[quantity] = value;
        }
        return numbers;
    };
    spec.weights = vectorOf("weights", 0);
    spec.mostSteps = vectorOf("max_step", infinity);
    if (!keysOf(options, "weights").empty() && spec.weights.maxCoeff() == 0) {
        throw options.error("weights", "out-of-range", "at least one weight must be positive");
    }
    if (!keysOf(options, "point_weights").empty()) {
        spec.pointWeights = vectorOf("point_weights", 0);
    }
    if (!keysOf(options, "plant").empty()) {
        spec.replayParameters = replayParameters(request, spec);
    }
    return spec;
}

} // namespace retort
