#pragma once

#include "support/parallel.h"

namespace retort::test {

/// Sets the thread limit for its own lifetime.
class WithThreads {
public:
    explicit WithThreads(int threads) { setThreadLimit(threads); }
    WithThreads(const WithThreads&) = delete;
    WithThreads& operator=(const WithThreads&) = delete;
    ~WithThreads() { setThreadLimit(before_); }

private:
    int before_ = threadLimit();
};

} // namespace retort::test
