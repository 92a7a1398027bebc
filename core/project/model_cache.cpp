#include "project/model_cache.h"

namespace retort {
namespace {

constexpr int mostEntries = 8;

bool isSameSource(const ModelSource& a, const ModelSource& b) {
    const auto isSameSignal = [](const Signal& first, const Signal& second) {
        return first.parameter == second.parameter && first.expression == second.expression &&
               first.place.line == second.place.line;
    };
    return a.fileName == b.fileName && a.constants == b.constants && a.text == b.text &&
           std::ranges::equal(a.signalInputs, b.signalInputs, isSameSignal);
}

} // namespace

std::shared_ptr<const Model> ModelCache::get(const ModelSource& source) {
    std::unique_lock lock(mutex_);
    const auto found =
        std::ranges::find_if(entries_, [&](const Entry& entry) { return isSameSource(entry.first, source); });
    if (found != entries_.end()) {
        entries_.splice(entries_.begin(), entries_, found);
    } else {
        entries_.emplace_front(source, std::async(std::launch::deferred, Model::compile, source).share());
        entries_.resize(std::min(sizeOf(entries_), mostEntries));
    }
    const std::shared_future<std::shared_ptr<const Model>> compilation = entries_.front().second;
    lock.unlock();
    return compilation.get();
}

} // namespace retort
