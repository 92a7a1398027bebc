#include "panels/sized_model.h"

#include "model/language/arrays.h"
#include "panels/panel_parts.h"

namespace retort {

CompiledModel sizedModel(TaskRunner& runner, const std::string& key, const CompiledModel& written, Task task,
                         const OptionValues& options) {
    auto constants = overridesIn(options);
    std::erase_if(constants, [&written](const auto& value) {
        return indexOfName(written.model->equations().constants, value.first) < 0;
    });
    if (constants.empty() || !hasArrays(written.model->equations())) {
        return written;
    }
    task.options = withOverrides({}, constants);
    runner.request(key, QObject::tr("Compiling"), task);
    const Outcome& outcome = runner.outcome(key);
    const CompiledModel* sized = contentOf(outcome.result).compiled.get();
    const bool isOfThisText =
        outcome.taskOfResult.modelText == task.modelText && outcome.taskOfResult.design == task.design;
    return sized != nullptr && isOfThisText ? *sized : written;
}

} // namespace retort
