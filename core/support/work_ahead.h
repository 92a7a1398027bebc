#pragma once

#include "support/monitor.h"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>
#include <vector>

namespace retort {

/// Work that a serial method will probably need later, done meanwhile on the spare cores. With one thread it is done
/// only when it is needed. So if each piece depends on nothing but what it was given, the method's result does not
/// depend on the number of threads.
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

    /// False if the work has begun. Otherwise it never will.
    bool takeBack(Ticket ticket);

    /// Tells that the work is not needed.
    void drop(Ticket ticket);

private:
    enum class Stage { Waiting, Begun, Done };

    struct Piece {
        Work work;
        Stage stage = Stage::Waiting;
        std::atomic<bool> isCancelled = false;
        std::exception_ptr error;
    };

    void help();
    void callHelper();

    std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<Piece> pieces_;
    std::vector<std::thread> helpers_;
    int busyThreads_ = 1; ///< The owner's counts, unless it waits.
    int idleHelpers_ = 0;
    bool isClosing_ = false;
};

} // namespace retort
