#pragma once

#include "support/monitor.h"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>
#include <vector>

namespace retort {

/// Speculative execution: work that a serial method will probably need later is done meanwhile on the spare cores. With
/// one thread it is done only when it is needed. If each piece depends only on its own inputs, the method's result does
/// not depend on the number of threads.
class WorkAhead {
public:
    using Work = std::function<void(const Monitor&)>;
    enum class Ticket : int {};

    WorkAhead() = default;
    WorkAhead(const WorkAhead&) = delete;
    WorkAhead& operator=(const WorkAhead&) = delete;

    /// Cancels what is under way, and waits for it.
    ~WorkAhead();

    Ticket add(Work work);

    /// Returns once the work is done, and rethrows what it threw. A cancelled `monitor` cancels the work.
    void finish(Ticket ticket, const Monitor& monitor);

    /// Withdraws work that has not begun, so that it never runs. False if it has begun.
    bool withdraw(Ticket ticket);

    /// Withdraws the work, or cancels it if it has begun.
    void drop(Ticket ticket);

private:
    enum class Stage { Waiting, Begun, Done };

    struct Piece {
        Work work;
        Stage stage = Stage::Waiting;
        std::atomic<bool> isCancelled = false;
        std::exception_ptr error;
    };

    void runHelper();
    void wakeHelpers();

    std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<Piece> pieces_;
    std::vector<std::thread> helpers_;
    int busyThreads_ = 1; ///< Includes the owner's thread, except while that waits.
    int idleHelpers_ = 0;
    bool isClosing_ = false;
};

} // namespace retort
