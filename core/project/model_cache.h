#pragma once

#include "model/model.h"

#include <future>
#include <list>

namespace retort {

/// Remembers the last few compiled models, so that moving a slider compiles nothing. Safe to use from any thread;
/// threads that ask for the same model at once share one compilation.
class ModelCache {
public:
    /// Throws InputError.
    std::shared_ptr<const Model> get(const ModelSource& source);

private:
    using Entry = std::pair<ModelSource, std::shared_future<std::shared_ptr<const Model>>>;

    std::mutex mutex_;
    std::list<Entry> entries_; ///< The most recently used first.
};

} // namespace retort
