#pragma once

#include "analyses/desk.h"
#include "common/task_runner.h"

class QScrollArea;
class QWidget;

// What the desk and the analysis panel have in common.
namespace retort {

inline constexpr int sidebarWidth = 315;

std::string modelKey(const std::string& name);
std::string analysisKey(const std::string& name);

/// The task that compiles a model.
Task modelTask(const ModelEntry& model);

/// A result's detail; null if there is no result, or it has no such detail.
template <class Detail>
const Detail* detailOf(const std::shared_ptr<const Result>& result) {
    return result ? std::any_cast<Detail>(&result->detail) : nullptr;
}

/// The model as last compiled without errors; null if it never was.
const DeskModel* compiledModel(const TaskRunner& runner, const std::string& name);

/// The widgets one below the other, scrolling when they do not fit.
QScrollArea* scrollingColumn(const std::vector<QWidget*>& widgets);

/// "Tc = 305, Q = 90": how a task's parameters differ from the model's text.
std::string changesText(const Model* model, const OptionValues& options);

/// The values at which the sliders of these parameters stand; nothing if the model lacks one.
std::vector<double> sliderValues(const Model* model, const OptionValues& options, const NameList& parameters);

/// The options with these values added to `set`.
OptionValues withValues(const OptionValues& options, NamedValues values);

/// Sets an option, or removes it if it has no value or an empty table.
OptionValues withOption(OptionValues options, const std::string& name, const std::optional<OptionValue>& value);

} // namespace retort
