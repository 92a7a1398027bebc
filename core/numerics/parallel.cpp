#include "numerics/parallel.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

namespace retort {
namespace {

std::atomic<int>& threadLimit() {
    static std::atomic<int> limit = static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
    return limit;
}

} // namespace

void setThreadLimit(int threads) {
    threadLimit() = std::max(1, threads);
}

bool forEachInParallel(int count, const Monitor& monitor, const std::function<void(int, const Monitor&)>& work) {
    std::atomic<int> next = 0;
    std::atomic<bool> mustStop = monitor.isCancelled();
    const Monitor shared{.isCancelled = [&mustStop] { return mustStop.load(); }};
    const auto drain = [&] {
        try {
            for (int index = next++; index < count && !mustStop; index = next++) {
                work(index, shared);
            }
        } catch (...) {
            mustStop = true;
            throw;
        }
    };
    std::vector<std::future<void>> workers(std::min(count, threadLimit().load()));
    std::ranges::generate(workers, [&drain] { return std::async(std::launch::async, drain); });
    for (const std::future<void>& worker : workers) {
        while (worker.wait_for(std::chrono::milliseconds(15)) != std::future_status::ready) {
            monitor.reportProgress(static_cast<double>(std::min(next.load(), count)) / count);
            if (monitor.isCancelled()) {
                mustStop = true;
            }
        }
    }
    for (std::future<void>& worker : workers) {
        worker.get();
    }
    return !mustStop;
}

Monitor partOf(const Monitor& monitor, double start, double end) {
    return {monitor.isCancelled,
            [report = monitor.reportProgress, start, end](double share) { report(start + share * (end - start)); }};
}

} // namespace retort
