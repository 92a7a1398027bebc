#pragma once

#include "support/monitor.h"

#include <algorithm>
#include <future>
#include <list>
#include <memory>
#include <optional>

namespace retort {

/// Remembers the values for the last few keys. Safe to use from any thread; threads that ask for the same key at once
/// share one computation. A failure is not remembered, since its message may name places that have moved.
template <class Key, class Value>
class Memo {
public:
    using Shared = std::shared_ptr<const Value>;

    /// Old values go once there are more than `mostEntries`, or their `weightOf` sums to more than 1. The last two
    /// stay.
    explicit Memo(
        int mostEntries, std::function<double(const Value&)> weightOf = [](const Value&) { return 0.0; })
        : mostEntries_(mostEntries), weightOf_(std::move(weightOf)) {}

    /// Throws what `compute` throws, or Cancelled.
    Shared get(const Key& key, const Monitor& monitor, const std::function<Shared()>& compute) {
        while (true) {
            std::unique_lock lock(mutex_);
            const auto found = std::ranges::find(entries_, key, &Entry::key);
            if (found == entries_.end()) {
                return computeAndKeep(key, lock, compute);
            }
            entries_.splice(entries_.begin(), entries_, found);
            const std::shared_future<Shared> pending = found->value;
            lock.unlock();
            while (pending.wait_for(std::chrono::milliseconds(20)) != std::future_status::ready) {
                monitor.throwIfCancelled();
            }
            // Null tells that the other thread gave up, which may be no reason for this one to.
            if (Shared value = pending.get()) {
                return value;
            }
        }
    }

    void clear() {
        const std::lock_guard lock(mutex_);
        entries_.remove_if([](const Entry& entry) { return entry.weight.has_value(); });
    }

private:
    struct Entry {
        Key key;
        std::shared_future<Shared> value;
        std::optional<double> weight; ///< Known once the value is; only then may others remove the entry.
    };

    Shared computeAndKeep(const Key& key, std::unique_lock<std::mutex>& lock, const std::function<Shared()>& compute) {
        std::promise<Shared> promise;
        const auto entry = entries_.insert(entries_.begin(), {key, promise.get_future().share()});
        lock.unlock();
        Shared value;
        try {
            value = compute();
        } catch (...) {
            lock.lock();
            entries_.erase(entry);
            promise.set_value(nullptr);
            throw;
        }
        lock.lock();
        promise.set_value(value);
        entry->weight = weightOf_(*value);
        entries_.splice(entries_.begin(), entries_, entry);
        entries_.remove_if([this, count = 0, total = 0.0](const Entry& old) mutable {
            total += old.weight.value_or(0);
            return old.weight && ++count > 2 && (count > mostEntries_ || total > 1);
        });
        return value;
    }

    int mostEntries_;
    std::function<double(const Value&)> weightOf_;
    std::mutex mutex_;
    std::list<Entry> entries_; ///< The most recently used first.
};

} // namespace retort
