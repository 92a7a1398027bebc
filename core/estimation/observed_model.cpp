#include "estimation/observed_model.h"

#include "estimation/nudge.h"
#include "model/evaluation/fault.h"
#include "model/graph/implicit_values.h"
#include "numerics/linear/eigenvalues.h"
#include "support/text.h"

#include <numeric>

namespace retort {
namespace {

constexpr int mostDoubtHalvings = 5;

std::shared_ptr<const Model> withParametersAsStates(const Model& model, const std::vector<std::string>& names) {
    Equations equations = model.equations();
    std::unordered_map<NodeId, NodeId> asStates;
    for (const std::string& name : names) {
        const Parameter& parameter = model.parameters()[indexOfName(model.parameters(), name)];
        if (parameter.followsSignal) {
            throw Unsuitable(inQuotes(name) + " follows a signal or a column, so it cannot be estimated");
        }
        State state{Variable(parameter)};
        state.node = asStates[parameter.node] = equations.graph.input(Operation::State, sizeOf(equations.states));
        equations.states.push_back(state);
    }
    substituteInRun(equations, asStates);
    return std::make_shared<const Model>(std::move(equations));
}

NodeIds nodesOfOutputs(const Model& model, const std::vector<int>& outputs) {
    NodeIds nodes(outputs.size());
    std::ranges::transform(outputs, nodes.begin(), [&model](int output) { return model.outputs()[output].node; });
    return nodes;
}

std::vector<Slopes> resetsOf(Graph& graph, const Model& model) {
    std::vector<Slopes> resets;
    resets.reserve(model.equations().events.size());
    for (const Event& event : model.equations().events) {
        NodeIds after = nodesOf(model.states(), &State::node);
        for (int i = 0; i < sizeOf(event.targets); ++i) {
            after[event.targets[i]] = event.values[i];
        }
        resets.emplace_back(graph, after, model.stateCount());
    }
    return resets;
}

std::vector<bool> logicStatesOf(const Model& model) {
    std::vector<bool> isLogic(model.stateCount());
    for (const Event& event : model.equations().events) {
        for (const int target : event.targets) {
            isLogic[target] = model.states()[target].rate == Graph::zero;
        }
    }
    return isLogic;
}

void requireValues(const ObservedModel& observed) {
    const Equations& equations = observed.model->equations();
    const Inputs<double> inputs{observed.start, observed.setting.initial};
    std::optional<Diagnostic> fault = findFaultInRates(equations, observed.setting.parameters, inputs);
    for (int i = 0; i < observed.sensorCount() && !fault; ++i) {
        fault = findFault(equations, observed.sensor(i).node, observed.setting.parameters, inputs);
    }
    if (fault) {
        throw Unsuitable("the model has no value at its start: " + fault->message);
    }
}

/// Halves each doubt while the rates, over that distance, depart from their tangent by half of what it says.
void shrinkWhereRatesBend(ObservedModel& observed) {
    const Tangents here = observed.rates.at(observed.startPoint());
    const Vector weights = observed.doubts.cwiseInverse();
    for (int j = 0; j < observed.size(); ++j) {
        std::vector<double> moved = observed.setting.initial;
        const double start = moved[j];
        const double side = start + observed.doubts[j] <= observed.setting.bounds[j].high ? 1 : -1;
        for (int halving = 0; halving < mostDoubtHalvings && !here.slopes.col(j).isZero(0); ++halving) {
            moved[j] = start + side * observed.doubts[j];
            const Vector straight = (moved[j] - start) * here.slopes.col(j);
            const Vector change =
                observed.rates.at({observed.start, moved, observed.setting.parameters}).values - here.values;
            if ((change - straight).cwiseProduct(weights).norm() <= 0.5 * straight.cwiseProduct(weights).norm()) {
                break;
            }
            observed.doubts[j] /= 2;
        }
    }
}

} // namespace

std::string ObservedModel::statesText(const std::vector<int>& states) const {
    std::vector<std::string> names(states.size());
    std::ranges::transform(states, names.begin(),
                           [this](int output) { return inQuotes(model->outputs()[output].name); });
    return listed(names);
}

std::string ObservedModel::sensorsText() const {
    return statesText(sensors);
}

ObservedModel observedModelOf(const Model& model, const Setting& setting, const ObservationPlan& plan) {
    const std::shared_ptr<const Model> whole = withParametersAsStates(model, plan.estimated);
    const int size = whole->stateCount();
    std::vector<int> reported(size);
    std::iota(reported.begin(), reported.end(), 0);
    std::vector<int> sensors;
    for (const std::vector<std::string>* names : {&plan.measured, &plan.reported}) {
        for (const std::string& name : *names) {
            const int output = indexOfName(whole->outputs(), name);
            if (names == &plan.measured) {
                sensors.push_back(output);
            }
            if (std::ranges::count(reported, output) == 0) {
                reported.push_back(output);
            }
        }
    }
    Graph graph = whole->equations().graph;
    ObservedModel observed{.model = whole,
                           .setting = setting,
                           .drives = plan.drives,
                           .start = plan.start,
                           .ownStateCount = model.stateCount(),
                           .sensors = sensors,
                           .reported = reported,
                           .doubts = Vector(size),
                           .isLogic = logicStatesOf(*whole),
                           .rates = {graph, nodesOf(whole->states(), &State::rate), size},
                           .readings = {graph, nodesOfOutputs(*whole, sensors), size},
                           .reports = {graph, nodesOfOutputs(*whole, reported), size},
                           .resets = resetsOf(graph, *whole)};
    for (int j = 0; j < model.stateCount(); ++j) {
        observed.doubts[j] = model.states()[j].fullAmplitude.value_or(setting.typicalSize(j)) / 4;
    }
    for (int j = model.stateCount(); j < size; ++j) {
        const int index = indexOfName(model.parameters(), whole->states()[j].name);
        const double value = setting.parameters[index];
        const std::optional<Range>& slider = model.parameters()[index].range;
        // A slider's range is no domain, but it tells a sign.
        const bool isPositive = slider && slider->low >= 0 && value > 0;
        observed.setting.initial.push_back(value);
        observed.setting.bounds.push_back(isPositive ? Range{0, infinity} : Range());
        observed.doubts[j] = (value == 0 ? slider.value_or(Range{0, 1}).width() : std::abs(value)) / 4;
    }
    layDrives(*whole, plan.drives, plan.start, observed.setting.parameters);
    requireValues(observed);
    shrinkWhereRatesBend(observed);
    return observed;
}

LinearModel linearModelAt(const ObservedModel& observed, const RunPoint& point) {
    Tangents rates = Slopes(observed.rates).at(point);
    Tangents readings = Slopes(observed.readings).at(point);
    if (rates.steepState || readings.steepState) {
        // Unequal, so that a difference of two states is not zero either.
        const std::vector<double> inside = nudgedStates(observed, point.states, [&observed](int j) {
            return 1e-6 * observed.doubts[j] * (2 - static_cast<double>(j) / observed.size());
        });
        rates = Slopes(observed.rates).at({point.time, inside, point.parameters});
        readings = Slopes(observed.readings).at({point.time, inside, point.parameters});
    }
    const auto scale = observed.doubts.asDiagonal();
    return {observed.doubts.cwiseInverse().asDiagonal() * rates.slopes * scale, readings.slopes * scale};
}

std::string steepnessAtStart(const ObservedModel& observed) {
    for (Slopes slopes : {observed.rates, observed.readings}) {
        if (const std::optional<int> state = slopes.at(observed.startPoint()).steepState) {
            return "at the start the model has no finite slope along " + observed.statesText({*state});
        }
    }
    return {};
}

void requireSlopesAtStart(const ObservedModel& observed) {
    if (const std::string fault = steepnessAtStart(observed); !fault.empty()) {
        throw Unsuitable(
            fault +
            ", so no gain can be designed there; start from the usual operating point, or run 'ekf' on readings");
    }
}

LinearModel designModelAt(const ObservedModel& observed, const RunPoint& point) {
    LinearModel linear = linearModelAt(observed, point);
    const double rate = std::ranges::count(observed.isLogic, true) > 0 ? typicalRateOf(linear.a) : 0;
    for (int j = 0; j < observed.size(); ++j) {
        if (observed.isLogic[j]) {
            linear.a.col(j).setZero();
            linear.c.col(j).setZero();
            linear.a(j, j) = -rate;
        }
    }
    return linear;
}

double typicalRateOf(const Matrix& a) {
    std::vector<double> rates;
    const double negligible = 1e-12 * a.cwiseAbs().maxCoeff();
    for (const std::complex<double> mode : sortedEigenvalues(a)) {
        if (std::abs(mode) > negligible) {
            rates.push_back(std::abs(mode));
        }
    }
    std::ranges::sort(rates);
    return rates.empty() ? 1 : rates[(rates.size() - 1) / 2];
}

/// By differences to both sides, since a reading may be flat just at the start.
Vector readingDoubtsOf(const ObservedModel& observed) {
    Slopes readings = observed.readings;
    const Vector here = readings.at(observed.startPoint()).values;
    Vector squares = Vector::Zero(here.size());
    for (int j = 0; j < observed.size(); ++j) {
        std::vector<double> moved = observed.setting.initial;
        Vector largest = Vector::Zero(here.size());
        for (const double side : {-1, 1}) {
            moved[j] = observed.setting.initial[j] + side * observed.doubts[j];
            const Vector change =
                (readings.at({observed.start, moved, observed.setting.parameters}).values - here).cwiseAbs();
            largest = largest.cwiseMax(change.array().isFinite().select(change, 0));
        }
        squares += largest.cwiseAbs2();
    }
    Vector doubts = squares.cwiseSqrt();
    for (int i = 0; i < doubts.size(); ++i) {
        const double size = here[i] == 0 ? 1 : std::abs(here[i]);
        doubts[i] = doubts[i] > 0 ? doubts[i] : size / 4;
    }
    return doubts;
}

} // namespace retort
