#pragma once

#include "support/monitor.h"

#include <atomic>
#include <condition_variable>
#include <list>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

namespace retort {

/// Runs jobs on worker threads, at most one at a time for each key.
///
/// A newer job replaces an older one with its key. The older one is given a moment to finish first: otherwise, while a
/// slider is being dragged, every job would be cancelled by the next and none would ever be seen.
class JobPool {
public:
    /// Must not throw.
    using Job = std::function<void(const Monitor&)>;

    struct Status {
        std::string key;
        double progress = 0; ///< 0 when it is not known.
        double seconds = 0;
    };

    explicit JobPool(int threads);

    /// Cancels all jobs and waits for those that are running.
    ~JobPool();
    JobPool(const JobPool&) = delete;
    JobPool& operator=(const JobPool&) = delete;

    void submit(const std::string& key, Job job);

    /// Every job with this key still runs, but finds itself cancelled.
    void cancel(const std::string& key);

    std::vector<Status> running() const;
    void waitUntilIdle();

private:
    using Clock = std::chrono::steady_clock;

    struct Entry {
        std::string key;
        Job job;
        bool isRunning = false;
        Clock::time_point start;
        std::atomic<Clock::time_point> deadline = Clock::time_point::max();
        std::atomic<double> progress = 0;
    };

    void work();
    std::list<Entry>::iterator nextReady();

    mutable std::mutex mutex_;
    std::condition_variable changed_;
    std::list<Entry> entries_;
    bool isClosing_ = false;
    std::vector<std::jthread> workers_;
};

} // namespace retort
