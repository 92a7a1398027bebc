#pragma once

#include "support/diagnostic.h"

#include <algorithm>
#include <mutex>
#include <string>
#include <vector>

namespace retort {

/// Keeps each sentence once, in the order of its first coming. The parts of an analysis may write to it at the same
/// time.
class ConversionLog {
public:
    void note(std::string sentence) { add(notes_, std::move(sentence)); }
    void warn(Message warning) { add(warnings_, std::move(warning)); }

    /// These two are for when the analysis has ended.
    const std::vector<std::string>& notes() const { return notes_; }
    const Warnings& warnings() const { return warnings_; }

private:
    template <class Text>
    void add(std::vector<Text>& list, Text text) {
        const std::scoped_lock lock(mutex_);
        if (std::ranges::find(list, text) == list.end()) {
            list.push_back(std::move(text));
        }
    }

    std::mutex mutex_;
    std::vector<std::string> notes_;
    Warnings warnings_;
};

} // namespace retort
