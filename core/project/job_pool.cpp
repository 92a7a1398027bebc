#include "project/job_pool.h"

#include <algorithm>

namespace retort {
namespace {

constexpr std::chrono::milliseconds graceOfReplacedJob(60);

} // namespace

JobPool::JobPool(int threads) {
    for (int i = 0; i < threads; ++i) {
        workers_.emplace_back([this] { work(); });
    }
}

JobPool::~JobPool() {
    {
        const std::lock_guard lock(mutex_);
        isClosing_ = true;
        for (Entry& entry : entries_) {
            entry.deadline = Clock::time_point::min();
        }
    }
    changed_.notify_all();
    workers_.clear();
}

void JobPool::submit(const std::string& key, Job job) {
    const std::lock_guard lock(mutex_);
    entries_.remove_if([&key](const Entry& entry) { return entry.key == key && !entry.isRunning; });
    for (Entry& entry : entries_) {
        if (entry.key == key) {
            entry.deadline = std::min(entry.deadline.load(), entry.start + graceOfReplacedJob);
        }
    }
    Entry& entry = entries_.emplace_back();
    entry.key = key;
    entry.job = std::move(job);
    changed_.notify_all();
}

void JobPool::cancel(const std::string& key) {
    const std::lock_guard lock(mutex_);
    for (Entry& entry : entries_) {
        if (entry.key == key) {
            entry.deadline = Clock::time_point::min();
        }
    }
}

std::vector<JobPool::Status> JobPool::running() const {
    const std::lock_guard lock(mutex_);
    std::vector<Status> statuses;
    for (const Entry& entry : entries_) {
        if (entry.isRunning) {
            statuses.push_back(
                {entry.key, entry.progress, std::chrono::duration<double>(Clock::now() - entry.start).count()});
        }
    }
    return statuses;
}

void JobPool::waitUntilIdle() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return entries_.empty(); });
}

/// A running job stands before the one that is to replace it.
std::list<JobPool::Entry>::iterator JobPool::nextReady() {
    return std::ranges::find_if(entries_, [this](const Entry& entry) {
        return !entry.isRunning && &*std::ranges::find(entries_, entry.key, &Entry::key) == &entry;
    });
}

void JobPool::work() {
    std::unique_lock lock(mutex_);
    while (true) {
        changed_.wait(lock, [this] { return isClosing_ || nextReady() != entries_.end(); });
        if (isClosing_) {
            return;
        }
        const auto entry = nextReady();
        entry->isRunning = true;
        entry->start = Clock::now();
        lock.unlock();
        entry->job({.isCancelled =
                        [entry] {
                            const Clock::time_point deadline = entry->deadline;
                            return deadline != Clock::time_point::max() && Clock::now() >= deadline;
                        },
                    .reportProgress = [entry](double fraction) { entry->progress = fraction; }});
        entry->job = nullptr;
        lock.lock();
        entries_.erase(entry);
        changed_.notify_all();
    }
}

} // namespace retort
