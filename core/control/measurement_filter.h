#pragma once

#include "model/editing/model_draft.h"

namespace retort {

/// Adds a state that starts at the value of an output and has its unit and range. Its equation is up to the caller.
inline std::string addFilterState(ModelDraft& draft, const Model& model, const Setting& setting, int output,
                                  const std::string& suffix, const std::string& remark) {
    const Variable& measured = model.outputs()[output];
    const double start =
        evaluateOnce(model.equations().graph, {measured.node}, setting.parameters, {0, setting.initial}).front();
    return draft.addState(measured.name + suffix, modelNumber(start), measured.unit,
                          output < model.stateCount() ? setting.bounds[output] : Range(), remark);
}

} // namespace retort
