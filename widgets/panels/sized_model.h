#pragma once

#include "analyses/model_page/model_page.h"
#include "common/task_runner.h"

namespace retort {

/// Constants in `set` may change the sizes of arrays, and so the names that a panel lists. This function compiles the
/// model with those constants, in a job under `key`. Until the job ends it returns `written`, the model as its text has
/// it.
CompiledModel sizedModel(TaskRunner& runner, const std::string& key, const CompiledModel& written, Task task,
                         const OptionValues& options);

} // namespace retort
