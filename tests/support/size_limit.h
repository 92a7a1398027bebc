#pragma once

#include <sys/resource.h>

#include <csignal>

namespace retort::test {

/// While it lives no file can grow past a size, and the signal of trying goes to `handler`. If that ignores it, a
/// write fails half way, as on a full disk.
class SizeLimit {
public:
    SizeLimit(rlim_t bytes, void (*handler)(int)) : handler_(std::signal(SIGXFSZ, handler)) {
        getrlimit(RLIMIT_FSIZE, &before_);
        const rlimit limit{bytes, before_.rlim_max};
        setrlimit(RLIMIT_FSIZE, &limit);
    }

    ~SizeLimit() {
        setrlimit(RLIMIT_FSIZE, &before_);
        std::signal(SIGXFSZ, handler_);
    }

    SizeLimit(const SizeLimit&) = delete;
    SizeLimit& operator=(const SizeLimit&) = delete;

private:
    void (*handler_)(int);
    rlimit before_{};
};

} // namespace retort::test
