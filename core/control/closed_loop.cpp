#include "control/closed_loop.h"

#include "model/evaluation/tape.h"

namespace retort {

ModelWithSetting compileLoop(const Place& place, const std::string& text, const NamedValues& values,
                             std::vector<Signal> signalInputs) {
    try {
        const std::shared_ptr<const Model> model = Model::compile({"closed loop", text, {}, std::move(signalInputs)});
        return {model, model->setting(values)};
    } catch (const InputError& error) {
        Message cause = error.diagnostics().front().cause();
        if (cause.kind == MessageKind("circular-definition")) {
            cause.text += "; the measurement responds at once to the manipulated variable, so put a state between them";
        }
        throw InputError(place, cause.kind, "the loop cannot be closed: " + cause.text);
    }
}

LabelledRun runLoop(std::string label, ModelWithSetting variant, SimulationOptions options, const Monitor& monitor) {
    options.mostSteps = 500'000;
    Simulation run = simulate(*variant.model, variant.setting, options, monitor.withoutProgress());
    monitor.throwIfCancelled();
    return {std::move(label), std::move(variant), std::move(run)};
}

std::string addFilterState(ModelDraft& draft, const ModelWithSetting& plant, int output, const std::string& suffix,
                           const std::string& remark) {
    const auto& [model, setting] = plant;
    const Variable& measured = model->outputs()[output];
    const double start =
        evaluateOnce(model->equations().graph, {measured.node}, setting.parameters, {0, setting.initial}).front();
    return draft.addState(measured.name + suffix, modelNumber(start), measured.unit,
                          output < model->stateCount() ? setting.bounds[output] : Range(), remark);
}

} // namespace retort
