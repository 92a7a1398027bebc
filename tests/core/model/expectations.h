#pragma once

#include "tests/support/models.h"
#include "tests/support/suite.h"

namespace retort::test {

/// Each row holds an input, and then all that its message must mention: the kind, the place, names and numbers.
using Expectations = std::vector<std::vector<std::string>>;

/// What the messages lack; empty if they meet all expectations.
inline std::string unmetOf(const Expectations& rows, const std::function<std::string(const std::string&)>& messageFor) {
    std::string unmet;
    for (const std::vector<std::string>& row : rows) {
        unmet += missingFrom(messageFor(row.front()), {row.begin() + 1, row.end()});
    }
    return unmet;
}

inline std::string errorsOf(const std::string& text) {
    return refusalOf([&text] { modelOf(text)->setting(); });
}

} // namespace retort::test
