#pragma once

#include "analyses/model_page/model_page.h"
#include "common/task_runner.h"

namespace retort {

/// Constants in `set` may change the sizes of arrays, and so the names that a panel lists. This has the model compiled
/// with them, under the panel's own `key`; until that is done it gives `written`, which is what `task` compiles to.
CompiledModel sizedModel(TaskRunner& runner, const std::string& key, const CompiledModel& written, Task task,
                         const OptionValues& options);

} // namespace retort
