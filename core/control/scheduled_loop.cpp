#include "control/scheduled_loop.h"

#include "control/operating_point.h"
#include "model/derivatives.h"
#include "model/formula_writer.h"
#include "model/text_edits.h"
#include "numerics/riccati.h"
#include "numerics/symmetric.h"
#include "support/text.h"

namespace retort {
namespace {

using Names = std::vector<std::string>;

/// A draft in which the handles are free, the schedule is a table, and the run starts on it.
class ScheduleDraft : public ModelDraft {
public:
    ScheduleDraft(const ScheduledPlant& plant, const ModelSource& source)
        : ModelDraft(source, *plant.model, plant.values),
          parameter(plant.model->parameters()[plant.schedule.parameter].name), argument(parameter) {
        const Schedule& schedule = plant.schedule;
        const double own = plant.model->setting(plant.values).parameters[schedule.parameter];
        setValue(parameter, briefNumber(std::clamp(own, schedule.range().low, schedule.range().high), 15));
        setRange(parameter, schedule.range());
        for (const int handle : schedule.handles) {
            handles.push_back(plant.model->parameters()[handle].name);
            plannedHandles.push_back(freshName(handles.back() + "_plan"));
            release(handles.back(), {});
        }
        for (const State& state : plant.model->states()) {
            plannedStates.push_back(freshName(state.name + "_plan"));
            setValue(state.name, plannedStates.back() + "(" + parameter + ")");
        }
        Names names = plannedHandles;
        std::ranges::copy(plannedStates, std::back_inserter(names));
        addTable(names, schedule.rows([&schedule](int i) {
            std::vector<double> values = schedule.points[i].handles;
            std::ranges::copy(schedule.points[i].states, std::back_inserter(values));
            return values;
        }),
                 "The schedule along " + parameter + ".");
        if (plant.sampleTime) {
            addSampling(*plant.sampleTime);
        }
    }

    std::string call(const std::string& table) const { return table + "(" + argument + ")"; }

    std::string parameter;
    std::string argument; ///< The parameter as the controller knows it.
    Names handles;
    Names plannedHandles;
    Names plannedStates;

private:
    void addSampling(double time) {
        addHeading("Each sample of " + parameter + " acts one period later");
        const std::string period = addParameter("sample_time", time, "", {time / 10, 10 * time}, {});
        const std::string sampled = addState(parameter + "_sampled", parameter, "", {}, {});
        argument = addState(parameter + "_used", parameter, "", {}, {});
        const std::string next = addState("next_sample", period, "", {}, {});
        for (const std::string& held : {sampled, argument, next}) {
            addLine(held + "' = 0");
        }
        addLine("when t >= " + next + ": " + argument + " = " + sampled + ", " + sampled + " = " + parameter + ", " +
                next + " = " + next + " + " + period);
    }
};

/// The plant at a point of its schedule, in its independent states.
struct LinearPlant {
    LinearPlant(const ScheduledPlant& plant, const SchedulePoint& point) {
        const Setting setting = plant.schedule.settingAt(plant.model->setting(plant.values), point);
        SteadySystem system(*plant.model, setting, freeAround(setting, plant.schedule.handles));
        Matrix jacobian;
        system.jacobian(jacobian);
        independent = system.coordinates().independent;
        a = jacobian.leftCols(system.size());
        b = jacobian.rightCols(sizeOf(plant.schedule.handles));
    }

    Matrix forAllStates(const Matrix& gain, int states) const {
        Matrix all = Matrix::Zero(gain.rows(), states);
        all(Eigen::all, independent) = gain;
        return all;
    }

    std::vector<int> independent;
    Matrix a;
    Matrix b;
};

/// The gain at which the slowest mode of the flow is ten times faster than the plant's, in the middle of the schedule.
double usualFlowGain(const ScheduledPlant& plant, const Graph& graph, const NodeIds& slopes, int unknowns) {
    const SchedulePoint middle = ScheduleCurve(plant.schedule).at(plant.schedule.range().at(0.5));
    const Setting setting = plant.schedule.settingAt(plant.model->setting(plant.values), middle);
    const Matrix jacobian = toVector(evaluateOnce(graph, slopes, setting.parameters, {0, middle.states}))
                                .reshaped(sizeOf(slopes) / unknowns, unknowns);
    const Vector rates = symmetricEigenPairs(jacobian.transpose() * jacobian).values;
    const double slowest = (rates.array() > 1e-14 * rates[0]).select(rates, infinity).minCoeff();
    const double gain =
        80 / settlingSpan(SteadySystem(*plant.model, setting, freeAround(setting, plant.schedule.handles)).spectrum()) /
        slowest;
    return std::isfinite(gain) && gain > 0 ? parseNumber(briefNumber(gain, 2)).value_or(gain) : 1;
}

std::string sumOfProducts(const Names& factors, const Names& errors) {
    Names terms(errors.size());
    std::ranges::transform(factors, errors, terms.begin(),
                           [](const std::string& factor, const std::string& error) { return factor + "*" + error; });
    return joined(terms, " + ");
}

/// The correction of one handle by minimal control synthesis.
std::string addAdaptation(ScheduleDraft& draft, const Model& model, const std::string& suffix, const Vector& weights,
                          const Names& errors, const std::string& alpha, const std::string& beta) {
    Names numbers(errors.size());
    std::ranges::transform(weights, numbers.begin(), [](double weight) { return modelNumber(-weight); });
    const std::string output = draft.freshName("ye" + suffix);
    draft.addLine("let " + output + " = " + sumOfProducts(numbers, errors));
    Names gains;
    for (int i = 0; i < sizeOf(errors); ++i) {
        const std::string integral = draft.addState("KI" + suffix + "_" + model.states()[i].name, "0", "", {}, {});
        draft.addLine(integral + "' = " + joined({alpha, output, errors[i]}, "*"));
        gains.push_back("(" + integral + " + " + joined({beta, output, errors[i]}, "*") + ")");
    }
    return sumOfProducts(gains, errors);
}

} // namespace

std::string scheduledText(const ScheduledPlant& plant) {
    ScheduleDraft draft(plant, plant.source);
    draft.addHeading("The handles follow the schedule");
    for (int j = 0; j < sizeOf(draft.handles); ++j) {
        draft.define(draft.handles[j], draft.call(draft.plannedHandles[j]));
    }
    return draft.text();
}

std::string gradientFlowText(const ScheduledPlant& plant, const ModelSource& withTargets,
                             const std::vector<std::pair<int, std::string>>& targets, std::optional<double> gain) {
    Names formulas(targets.size());
    std::ranges::transform(targets, formulas.begin(), [](const auto& target) { return target.second; });
    const std::shared_ptr<const Model> model = Model::compile(withFormulas(withTargets, formulas));
    Graph graph = model->equations().graph;
    ScheduleDraft draft(plant, withTargets);
    draft.addHeading("The schedule on line: copies of the unknowns descend the squares of the steady-state residuals");
    std::map<NodeId, std::string> names;
    for (const Parameter& parameter : model->parameters()) {
        names[parameter.node] = parameter.name == draft.parameter ? draft.argument : parameter.name;
    }
    NodeIds residuals = nodesOf(model->states(), &State::rate);
    std::unordered_map<NodeId, NodeId> wanted;
    for (int k = 0; k < sizeOf(targets); ++k) {
        const NodeId output = model->outputs()[targets[k].first].node;
        const Variable& target = model->outputs()[indexOfName(model->outputs(), formulaName(k))];
        const std::string name = draft.freshName(model->outputs()[targets[k].first].name + "_wanted");
        draft.addLine("let " + name + " = " + formulas[k]);
        names.emplace(target.node, name);
        if (targets[k].first < model->stateCount()) {
            wanted[output] = target.node;
        } else {
            residuals.push_back(graph.make(Operation::Subtract, output, target.node));
        }
    }
    residuals = graph.substitute(residuals, wanted);

    // For each unknown, its place in a direction, and the state that copies it.
    std::vector<std::pair<int, std::string>> unknowns;
    const auto addCopy = [&](const Variable& variable, int place, const std::string& table) {
        unknowns.emplace_back(place, draft.addState(variable.name + "_online", table + "(" + draft.parameter + ")",
                                                    variable.unit, {}, {}));
        names[variable.node] = unknowns.back().second;
    };
    for (int i = 0; i < model->stateCount(); ++i) {
        if (!wanted.contains(model->states()[i].node)) {
            addCopy(model->states()[i], i, draft.plannedStates[i]);
        }
    }
    for (int j = 0; j < sizeOf(draft.handles); ++j) {
        addCopy(model->parameters()[plant.schedule.handles[j]], model->stateCount() + plant.schedule.handles[j],
                draft.plannedHandles[j]);
        draft.define(draft.handles[j], unknowns.back().second);
    }
    const NodeIds tangents = directionalDerivative(graph, residuals, model->stateCount(), 0);
    NodeIds slopes;
    NodeIds descents;
    for (const auto& [place, copy] : unknowns) {
        std::unordered_map<NodeId, NodeId> direction;
        for (int i = 0; i < model->stateCount() + sizeOf(model->parameters()); ++i) {
            direction[graph.input(Operation::Extra, i)] = i == place ? Graph::one : Graph::zero;
        }
        const NodeIds column = graph.substitute(tangents, direction);
        NodeId sum = Graph::zero;
        for (int row = 0; row < sizeOf(column); ++row) {
            sum = graph.make(Operation::Add, sum, graph.make(Operation::Chain, column[row], residuals[row]));
        }
        descents.push_back(sum);
        std::ranges::copy(column, std::back_inserter(slopes));
    }
    const double speed = gain ? *gain : usualFlowGain(plant, graph, slopes, sizeOf(unknowns));
    const std::string factor = draft.addParameter("flow_gain", speed, "", {speed / 1000, 10 * speed}, {});
    const Names written = writeFormulas(graph, descents, names, draft);
    for (int i = 0; i < sizeOf(unknowns); ++i) {
        draft.addLine(unknowns[i].second + "' = -" + factor + "*" + written[i]);
    }
    return draft.text();
}

Matrix lqrGain(const ScheduledPlant& plant, const SchedulePoint& point, const Vector& stateWeights,
               const Vector& inputWeights) {
    const LinearPlant linear(plant, point);
    const Matrix effort = inputWeights.cwiseInverse().asDiagonal() * linear.b.transpose();
    const std::optional<Matrix> cost =
        solveRiccati(linear.a, linear.b * effort, Vector(stateWeights(linear.independent)).asDiagonal());
    if (!cost) {
        throw InputError(
            {}, "at " + quantityText(plant.model->parameters()[plant.schedule.parameter].name, point.parameter, "") +
                    " no LQR gain stabilises the schedule: a mode that does not decay is out of the handles' reach, or "
                    "has no weight");
    }
    return linear.forAllStates(effort * *cost, plant.model->stateCount());
}

Matrix adaptationWeights(const ScheduledPlant& plant, const SchedulePoint& point, const Matrix& gain) {
    const LinearPlant linear(plant, point);
    const Matrix identity = Matrix::Identity(linear.a.rows(), linear.a.cols());
    const std::optional<Matrix> energy =
        solveRiccati(linear.a - linear.b * gain(Eigen::all, linear.independent), 0 * identity, identity);
    if (!energy) {
        throw InputError({}, "the reference loop of the adaptation is too near to instability");
    }
    return linear.forAllStates(linear.b.transpose() * *energy, plant.model->stateCount());
}

FeedbackText feedbackText(const ScheduledPlant& plant, const FeedbackLaw& law) {
    const Model& model = *plant.model;
    ScheduleDraft draft(plant, plant.source);
    draft.addHeading(law.isAdaptive ? "Minimal control synthesis around the schedule"
                                    : "Scheduled LQR around the schedule");
    const std::string lambda = draft.addParameter("Lambda", 1, "", {0, 1}, "scales the feedback");
    const std::string alpha =
        law.isAdaptive ? draft.addParameter("alpha", law.alpha, "", {}, "integral adaptation") : "";
    const std::string beta =
        law.isAdaptive ? draft.addParameter("beta", law.beta, "", {}, "proportional adaptation") : "";
    Names errors;
    for (int i = 0; i < model.stateCount(); ++i) {
        errors.push_back(draft.freshName("e_" + model.states()[i].name));
        draft.addLine("let " + errors.back() + " = " + model.states()[i].name + " - " +
                      draft.call(draft.plannedStates[i]));
    }
    for (int j = 0; j < sizeOf(draft.handles); ++j) {
        const std::string suffix = draft.handles.size() == 1 ? "" : "_" + draft.handles[j];
        std::string formula = draft.call(draft.plannedHandles[j]);
        if (law.isAdaptive) {
            formula += " + " + lambda + "*(" +
                       addAdaptation(draft, model, suffix, law.gains.front().row(j), errors, alpha, beta) + ")";
        } else {
            Names tables;
            Names gains;
            for (const State& state : model.states()) {
                tables.push_back(draft.freshName("K" + suffix + "_" + state.name));
                gains.push_back(draft.call(tables.back()));
            }
            draft.addTable(tables, plant.schedule.rows([&](int i) { return toValues(law.gains[i].row(j)); }),
                           "The gains of " + draft.handles[j] + ".");
            formula += " - " + lambda + "*(" + sumOfProducts(gains, errors) + ")";
        }
        draft.define(draft.handles[j], law.saturates ? clampedText(formula, plant.limits[j]) : formula);
    }
    return {draft.text(), lambda};
}

} // namespace retort
