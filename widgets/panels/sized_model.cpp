#include "panels/sized_model.h"

#include "model/arrays.h"
#include "panels/panel_parts.h"

namespace retort {

DeskModel sizedModel(TaskRunner& runner, const std::string& key, const DeskModel& written, Task task,
                     const OptionValues& options) {
    auto constants = optionOr<NamedValues>(options, "set");
    std::erase_if(constants, [&written](const auto& value) {
        return indexOfName(written.model->equations().constants, value.first) < 0;
    });
    if (constants.empty() || !hasArrays(written.model->equations())) {
        return written;
    }
    task.options = {{"set", constants}};
    runner.request(key, QObject::tr("Compiling"), task);
    const Outcome& outcome = runner.outcome(key);
    const auto* sized = detailOf<DeskModel>(outcome.result);
    const bool isOfThisText =
        outcome.taskOfResult.modelText == task.modelText && outcome.taskOfResult.design == task.design;
    return sized != nullptr && isOfThisText ? *sized : written;
}

} // namespace retort
