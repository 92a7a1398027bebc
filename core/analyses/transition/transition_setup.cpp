#include "analyses/transition/transition_setup.h"

#include "analyses/api/shared_parts.h"
#include "analyses/control/design_views.h"
#include "analyses/control/margin_options.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostHandles = 8;
constexpr int mostUsuallyShown = 3;
constexpr int usualPoints = 6;
constexpr std::array namingOptions{"to", "from", "limits", "weights", "max_step", "point_weights", "point_limits"};

NameList keysOf(const Options& options, const std::string& option) {
    return option.ends_with("limits") ? namesIn(options.find<NamedRanges>(option).value_or(NamedRanges()))
                                      : namesIn(options.find<NamedValues>(option).value_or(NamedValues()));
}

void checkModel(const Request& request) {
    const Model& model = *request.model;
    if (model.stateCount() > mostTransitionStates) {
        throw request.options.error("", "the model has " + counted(model.stateCount(), "state") +
                                            "; a transition has a limit of " + std::to_string(mostTransitionStates));
    }
    if (model.dependsOnTime() || !model.equations().events.empty()) {
        throw request.options.error("", "a transition joins steady states, so it needs a model without events, whose "
                                        "rates do not depend on t");
    }
}

std::vector<FreeParameter> handlesOf(const Request& request) {
    checkModel(request);
    const NamedRanges limits = request.options.find<NamedRanges>("limits").value_or(NamedRanges());
    std::vector<FreeParameter> handles;
    for (const int index : listedParameters(request, "manipulated")) {
        const Parameter& parameter = request.model->parameters()[index];
        const auto given = limits.find(parameter.name);
        const Range range = given == limits.end() ? Range() : Range{given->second[0], given->second[1]};
        const Parameter asSet{.value = request.setting.parameters[index], .range = parameter.range};
        handles.push_back({index, range.isBounded() ? range : rangeOrAround(asSet), true});
    }
    if (sizeOf(handles) > mostHandles) {
        throw request.options.error("manipulated", "a transition has a limit of " + counted(mostHandles, "handle"));
    }
    if (findCoordinates(*request.model, request.setting, handles).size() == 0) {
        throw request.options.error("", "no state of the model can change");
    }
    return handles;
}

/// The states and lets that the options speak of, among the model's outputs.
std::vector<int> namedOutputs(const Request& request) {
    std::vector<int> outputs;
    const auto add = [&](const NameList& names) {
        for (const std::string& name : names) {
            const int output = indexOfName(request.model->outputs(), name);
            outputs.insert(outputs.end(), output >= 0 && std::ranges::count(outputs, output) == 0 ? 1 : 0, output);
        }
    };
    add(shownNames(request.options));
    for (const std::string option : namingOptions) {
        add(keysOf(request.options, option));
    }
    return outputs;
}

std::vector<int> namedLets(const Request& request) {
    std::vector<int> lets = namedOutputs(request);
    std::erase_if(lets, [&request](int output) { return output < request.model->stateCount(); });
    std::ranges::sort(lets);
    for (const int let : lets) {
        if (const Variable& variable = request.model->outputs()[let];
            request.model->equations().graph.dependence(variable.node).time) {
            throw request.options.error("", inQuotes(variable.name) + " depends on t, and has no steady value");
        }
    }
    return lets;
}

NameList usualShow(const Request& request) {
    std::vector<int> outputs = namedOutputs(request);
    for (int state = 0; state < request.model->stateCount() && sizeOf(outputs) < 2; ++state) {
        outputs.insert(outputs.end(), std::ranges::count(outputs, state) == 0 ? 1 : 0, state);
    }
    outputs.resize(std::min(sizeOf(outputs), mostUsuallyShown));
    std::ranges::sort(outputs);
    NameList names(outputs.size());
    std::ranges::transform(outputs, names.begin(), [&request](int i) { return request.model->outputs()[i].name; });
    return names;
}

/// Narrows the ranges to those of an option.
std::vector<Range> narrowed(std::vector<Range> ranges, const Plant& plant, const Options& options,
                            const std::string& option) {
    for (const auto& [name, ends] : options.find<NamedRanges>(option).value_or(NamedRanges())) {
        Range& range = ranges[indexOfName(plant.quantities(), name)];
        range = {std::max(range.low, ends[0]), std::min(range.high, ends[1])};
    }
    return ranges;
}

void setHandles(Transition& transition, const Options& options, const TransitionInputs& inputs) {
    const std::optional<double> mostAction = options.find<double>("max_action");
    transition.law = options.get<std::string>("law") == "lqr" ? LawKind::Lqr : LawKind::LinSontag;
    for (int j = 0; j < sizeOf(inputs.handles); ++j) {
        TransitionHandle& handle = transition.handles[j];
        const double scale = transition.plant.scales()[transition.plant.size() + j];
        handle.isFedBack = inputs.isFedBack[j];
        handle.halfRange = inputs.handles[j].range.width() / 2 / scale;
        handle.reach = mostAction ? *mostAction / scale : handle.halfRange;
        handle.mostAction = mostAction || transition.law == LawKind::LinSontag ? handle.reach : infinity;
    }
}

/// Without weights, Bryson's rule: each state's change costs as much as half of each handle's range.
void setWeights(TransitionSetup& setup, const Options& options, const TransitionInputs& inputs) {
    Transition& transition = setup.transition;
    const Plant& plant = transition.plant;
    transition.weights = inputs.numbersOf(options, "weights", 0);
    const bool areGiven = transition.weights.maxCoeff() > 0;
    NameList parts;
    for (int j = 0; j < plant.unknownCount(); ++j) {
        const int quantity = plant.quantityOf(j);
        const double size = plant.scales()[j] * (j < plant.size() ? 1 : transition.handles[j - plant.size()].halfRange);
        if (!areGiven) {
            transition.weights[quantity] = roundedTo(1 / (size * size), 2);
            parts.push_back(quantityText(plant.quantities()[quantity].name, transition.weights[quantity], ""));
        } else if (j >= plant.size() && transition.weights[quantity] == 0) {
            setup.remarks.push_back(
                plant.quantities()[quantity].name +
                " has no weight in the cost; the laws give it a light one, or their gain would be infinite.");
        }
    }
    if (!areGiven) {
        setup.remarks.push_back(
            "The weights are chosen from the states' changes and the handles' ranges: " + listed(parts) + ".");
    }
    const Vector handleWeights = transition.weights.segment(plant.firstHandle(), plant.handleCount());
    const std::optional<double> effort = options.find<double>("effort_weight");
    setup.stationary = {keysOf(options, "point_weights").empty() ? transition.weights
                                                                 : inputs.numbersOf(options, "point_weights", 0),
                        effort ? Vector::Constant(handleWeights.size(), *effort) : handleWeights};
}

/// The states and lets by which the ends are given, and the lets that the cost weighs.
std::vector<int> goalsOf(const Transition& transition, const Options& options) {
    const Plant& plant = transition.plant;
    std::vector<int> goals;
    for (int i = 0; i < plant.quantityCount(); ++i) {
        const auto isIn = [&](const std::string& option) {
            return std::ranges::count(keysOf(options, option), plant.quantities()[i].name) > 0;
        };
        const bool isLet = i >= plant.firstLet();
        if ((isLet || i < plant.firstHandle()) &&
            (isIn("to") || isIn("from") || (isLet && transition.weights[i] > 0))) {
            goals.push_back(i);
        }
    }
    return goals;
}

std::optional<Refusal> whyNotHeld(const Transition& transition) {
    Plant plant = transition.plant;
    for (const auto& [option, position] : {std::pair("from", transition.start), std::pair("to", transition.target())}) {
        NameList fed;
        bool hasRoom = false;
        for (int j = 0; j < plant.handleCount(); ++j) {
            const TransitionHandle& handle = transition.handles[j];
            const double value = position[plant.size() + j];
            fed.insert(fed.end(), handle.isFedBack ? 1 : 0, plant.quantities()[plant.firstHandle() + j].name);
            hasRoom =
                hasRoom || (handle.isFedBack && std::min(value - handle.limits.low, handle.limits.high - value) > 1e-9);
        }
        const Spectrum spectrum{openPoles(plant, position)};
        std::string reason;
        if (spectrum.eigenvalues.empty()) {
            reason = "the rates have no finite slopes there";
        } else if (!designLaw(transition, plant, position)) {
            reason = "it has a mode that does not die away, and that " + listed(fed) + " cannot move (eigenvalues " +
                     eigenvaluesText(spectrum, 3) + ")";
        } else if (!hasRoom && spectrum.unstableCount() > 0) {
            reason = "it is unstable, and " + listed(fed) + " can move only one way from the limit";
        }
        if (!reason.empty()) {
            return Refusal{option, std::string(option[0] == 'f' ? "the start, " : "the target, ") +
                                       positionText(plant, position) + ", cannot be stabilised: " + reason};
        }
    }
    return std::nullopt;
}

/// Inner points keep a little off the limits, or no law could approach them without breaking one.
std::vector<Range> pointRanges(const Request& request, const Transition& transition) {
    std::vector<Range> ranges = transition.ranges;
    for (const Limit& limit : transition.limitsOf(transition.ranges)) {
        const bool isHandle =
            limit.quantity >= transition.plant.firstHandle() && limit.quantity < transition.plant.firstLet();
        const double inset = isHandle ? 0 : limit.side * limit.width * std::min(0.02, limit.room);
        (limit.side < 0 ? ranges[limit.quantity].low : ranges[limit.quantity].high) -= inset;
    }
    for (const std::string& name : keysOf(request.options, "point_limits")) {
        const int quantity = indexOfName(transition.plant.quantities(), name);
        ranges[quantity] = transition.ranges[quantity];
    }
    for (int i = 0; i < transition.plant.firstHandle(); ++i) {
        const Range domain = request.setting.bounds[i];
        ranges[i] = {std::max(ranges[i].low, domain.low), std::min(ranges[i].high, domain.high)};
    }
    return narrowed(std::move(ranges), transition.plant, request.options, "point_limits");
}

void setDemand(TransitionSetup& setup, const Request& request, const TransitionInputs& inputs) {
    const Options& options = request.options;
    const Transition& transition = setup.transition;
    ChainDemand& demand = setup.demand;
    demand = {.mostSteps = inputs.numbersOf(options, "max_step", infinity),
              .ranges = pointRanges(request, transition),
              .leastDwell = options.get<double>("min_dwell"),
              .mayAddPoints = !options.find<double>("points")};
    const int enough = std::clamp(pointsAlongRoute(transition, demand.mostSteps) + 1, usualPoints, mostChainPoints);
    demand.points = static_cast<int>(options.find<double>("points").value_or(enough));
    setup.chosen["points"] = static_cast<double>(demand.points);
    for (const std::string& name : keysOf(options, "max_step")) {
        const int quantity = indexOfName(transition.plant.quantities(), name);
        const double change = std::abs(transition.atTarget[quantity] - transition.atStart[quantity]);
        if (const double needed = 1 + std::ceil(change / demand.mostSteps[quantity] - 1e-6); needed > demand.points) {
            setup.ofSchedules = {"max_step." + name,
                                 name + " changes by " + briefNumber(change) + ", which in steps of " +
                                     briefNumber(demand.mostSteps[quantity]) + " takes " + briefNumber(needed) +
                                     " points, not " + std::to_string(demand.points)};
        }
    }
}

void setHorizon(TransitionSetup& setup, const Options& options) {
    Transition& transition = setup.transition;
    Transition designed = setup.ofLaws ? withFreeHandles(transition) : transition;
    Plant plant = transition.plant;
    const double slowest = -closedPoles(plant, designLaw(designed, plant, designed.target()).value()).front().real();
    const double dwells = (setup.demand.points - 2) * setup.demand.leastDwell;
    transition.horizon = options.find<double>("horizon").value_or(roundedTo(15 / slowest + dwells, 2));
    if (!options.find<double>("horizon")) {
        // Handles at their limits make the way longer than the poles tell.
        designed.horizon = transition.horizon;
        const Course course = holdTarget(designed).course;
        const double arrival = course.sequel ? course.sequel->arrival : course.arrivalTime(designed);
        transition.horizon = std::fmax(transition.horizon, roundedTo(2.5 * arrival + dwells, 2));
    }
    setup.chosen["horizon"] = transition.horizon;
    if (dwells >= transition.horizon) {
        setup.ofSchedules = {"min_dwell", "'min_dwell' at each of " + counted(setup.demand.points - 2, "inner point") +
                                              " takes " + briefNumber(dwells) +
                                              ", which leaves nothing of the horizon"};
    }
}

void setSampling(TransitionSetup& setup, const Options& options) {
    const Transition free = withFreeHandles(setup.transition);
    const std::optional<double> sampleTime = options.find<double>("sample_time");
    if (free.horizon > mostSamples * sampleTime.value_or(infinity)) {
        setup.ofAll = {"sample_time", "the horizon holds more than the limit of " + counted(mostSamples, "sample")};
    }
    setup.pace = {sampleTime.value_or(usualSampleTime(free, fewestGovernorSamples)), setup.demand.leastDwell,
                  setup.demand.mostSteps};
    setup.grid = usualGrid(free, sampleTime, static_cast<int>(options.get<double>("moves")));
    setup.grid.lookAhead = options.find<double>("look_ahead").value_or(setup.grid.lookAhead);
    setup.chosen["look_ahead"] = roundedTo(setup.grid.lookAhead, 3);
    if (const std::string fault = faultOfGrid(free, setup.grid); !fault.empty()) {
        setup.ofPrediction = {"sample_time", fault};
    }
}

std::vector<double> replayParameters(const Request& request) {
    std::vector<double> parameters = request.setting.parameters;
    for (const auto& [name, value] : request.options.find<NamedValues>("plant").value_or(NamedValues())) {
        parameters[indexOfName(request.model->parameters(), name)] = value;
    }
    return parameters;
}

void checkReplay(const Request& request, const TransitionInputs& inputs) {
    for (const std::string& name : keysOf(request.options, "plant")) {
        if (indexOfName(inputs.plant.quantities(), name) >= 0) {
            throw request.options.error("plant." + name, inQuotes(name) + " is a handle, which the plan itself sets");
        }
    }
    Setting other = request.setting;
    other.parameters = replayParameters(request);
    const auto lawsOf = [&request](const Coordinates& coordinates) {
        NameList texts;
        std::ranges::transform(coordinates.laws, std::back_inserter(texts),
                               [&](const ConservationLaw& law) { return lawText(*request.model, coordinates, law); });
        return texts;
    };
    const NameList laws = lawsOf(inputs.plant.coordinates());
    if (!laws.empty() && laws != lawsOf(findCoordinates(*request.model, other, inputs.handles))) {
        throw request.options.error("plant", "with these values the plant does not keep " + listed(laws) +
                                                 ", on which the plan rests");
    }
}

} // namespace

TransitionInputs::TransitionInputs(const Request& request)
    : handles(handlesOf(request)), plant(*request.model, request.setting, handles, namedLets(request)),
      shown(shownNames(request.options).empty() ? usualShow(request) : shownNames(request.options)) {
    const Options& options = request.options;
    const auto& manipulated = options.get<NameList>("manipulated");
    const NameList fed = options.find<NameList>("feedback_on").value_or(manipulated);
    const auto requireQuantity = [&](const std::string& option, const NameList& names) {
        for (const std::string& name : names) {
            if (indexOfName(plant.quantities(), name) < 0) {
                throw options.error(joined({option, name}, "."), inQuotes(name) + " is in " + inQuotes(option) +
                                                                     ", but is not among the handles in 'manipulated'");
            }
        }
    };
    for (const std::string option : namingOptions) {
        requireQuantity(option, keysOf(options, option));
    }
    requireQuantity("feedback_on", fed);
    if (fed.empty()) {
        throw options.error("feedback_on", "'feedback_on' needs one handle at least");
    }
    if (!keysOf(options, "weights").empty() && numbersOf(options, "weights", 0).maxCoeff() == 0) {
        throw options.error("weights", "one weight at least must be positive");
    }
    ranges = narrowed(std::vector<Range>(plant.quantityCount()), plant, options, "limits");
    for (const std::string& name : manipulated) {
        isFedBack.push_back(std::ranges::count(fed, name) > 0);
    }
    checkReplay(request, *this);
}

Vector TransitionInputs::numbersOf(const Options& options, const std::string& option, double otherwise) const {
    Vector numbers = Vector::Constant(plant.quantityCount(), otherwise);
    for (const auto& [name, value] : options.find<NamedValues>(option).value_or(NamedValues())) {
        numbers[indexOfName(plant.quantities(), name)] = value;
    }
    return numbers;
}

TransitionEnds findEnds(const Request& request, const TransitionInputs& inputs) {
    TransitionEnds ends;
    const auto find = [&](const std::string& option, const std::string& noun, const Vector& near, bool avoidsNear) {
        EndPointWish wish{.limits = inputs.ranges, .near = near, .avoidsNear = avoidsNear};
        for (const auto& [name, value] : request.options.find<NamedValues>(option).value_or(NamedValues())) {
            wish.values[indexOfName(inputs.plant.quantities(), name)] = value;
        }
        const EndPoint end =
            findEndPoint(*request.model, request.setting, inputs.handles, inputs.plant, wish, request.monitor);
        if (!end.refusal.empty() && !ends.refusal) {
            ends.refusal = {option, noun + end.refusal};
        }
        ends.doubts.insert(ends.doubts.end(), end.doubt.empty() ? 0 : 1, noun + end.doubt);
        return end.position;
    };
    const Vector own = ownPosition(inputs.plant, request.setting, inputs.handles);
    ends.start = find("from", "the start ", own, false);
    if (!keysOf(request.options, "to").empty()) {
        ends.target = find("to", "the target ", ends.refusal ? own : ends.start, !ends.refusal);
    } else if (!ends.refusal) {
        ends.refusal = {"to", "the transition needs a target: click one on the diagram, or give it in 'to'"};
    }
    return ends;
}

TransitionSetup setUpTransition(const Request& request, const TransitionInputs& inputs, const TransitionEnds& ends) {
    TransitionSetup setup{transitionBetween(inputs.plant, ends.start, ends.target, inputs.ranges, request.monitor)};
    setHandles(setup.transition, request.options, inputs);
    setWeights(setup, request.options, inputs);
    setup.transition.goals = goalsOf(setup.transition, request.options);
    setup.ofAll = whyNotHeld(withFreeHandles(setup.transition));
    if (setup.ofAll) {
        return setup;
    }
    setup.ofLaws = whyNotHeld(setup.transition);
    setDemand(setup, request, inputs);
    setHorizon(setup, request.options);
    setSampling(setup, request.options);
    if (!keysOf(request.options, "plant").empty()) {
        setup.replayPlant.emplace(setup.transition.plant).setParameters(replayParameters(request));
    }
    return setup;
}

} // namespace retort
