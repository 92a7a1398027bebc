#include "support/parallel.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <utility>
#include <vector>

namespace retort {
namespace {

std::atomic<int>& sharedLimit() {
    static std::atomic<int> limit = static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
    return limit;
}

/// The cores are busy during a parallel loop, so a loop nested in it runs serially.
thread_local bool isInParallelLoop = false;

} // namespace

int threadLimit() {
    return isInParallelLoop ? 1 : sharedLimit().load();
}

void setThreadLimit(int threads) {
    sharedLimit() = std::max(1, threads);
}

bool forEachInParallel(int count, const Monitor& monitor, const std::function<void(int, const Monitor&)>& work) {
    std::atomic<int> next = 1;
    std::atomic<bool> mustStop = false;
    const auto poll = [&] {
        if (monitor.isCancelled()) {
            mustStop = true;
        }
        return mustStop.load();
    };
    const int helperCount = std::max(0, std::min(count, threadLimit()) - 1);
    std::atomic<bool> hasFailed = false;
    std::exception_ptr failure;
    const auto drain = [&](int first, const Monitor& own, const Monitor& progress) {
        const bool wasInLoop = std::exchange(isInParallelLoop, isInParallelLoop || helperCount > 0);
        try {
            for (int index = first; index < count && !own.isCancelled(); index = next++) {
                progress.reportProgress(static_cast<double>(index) / count);
                work(index, own);
            }
        } catch (...) {
            // Keep the first exception. Later ones may only say that it has cancelled their work.
            if (!hasFailed.exchange(true)) {
                failure = std::current_exception();
            }
            mustStop = true;
        }
        isInParallelLoop = wasInLoop;
    };
    poll();
    const Monitor shared{[&mustStop] { return mustStop.load(); }};
    std::vector<std::future<void>> helpers(helperCount);
    std::ranges::generate(helpers, [&] { return std::async(std::launch::async, [&] { drain(next++, shared, {}); }); });
    drain(0, {poll}, monitor);
    for (const std::future<void>& helper : helpers) {
        while (helper.wait_for(std::chrono::milliseconds(15)) != std::future_status::ready) {
            poll();
        }
    }
    if (failure) {
        std::rethrow_exception(failure);
    }
    return !mustStop;
}

Monitor partOf(const Monitor& monitor, double start, double end) {
    return {monitor.isCancelled, [report = monitor.reportProgress, start, end](double fraction) {
                report(start + fraction * (end - start));
            }};
}

} // namespace retort
