#include "support/work_ahead.h"

#include "support/parallel.h"

#include <algorithm>

namespace retort {

WorkAhead::~WorkAhead() {
    {
        const std::lock_guard lock(mutex_);
        isClosing_ = true;
        for (Piece& piece : pieces_) {
            piece.isCancelled = true;
        }
    }
    changed_.notify_all();
    std::ranges::for_each(helpers_, &std::thread::join);
}

WorkAhead::Ticket WorkAhead::add(Work work) {
    const std::lock_guard lock(mutex_);
    pieces_.emplace_back().work = std::move(work);
    wakeHelpers();
    return static_cast<Ticket>(pieces_.size() - 1);
}

void WorkAhead::finish(Ticket ticket, const Monitor& monitor) {
    std::unique_lock lock(mutex_);
    Piece& piece = pieces_.at(static_cast<int>(ticket));
    if (piece.stage == Stage::Waiting) {
        piece.stage = Stage::Done;
        lock.unlock();
        piece.work(monitor.withoutProgress());
        return;
    }
    if (piece.stage == Stage::Begun) {
        --busyThreads_;
        wakeHelpers();
        while (!changed_.wait_for(lock, std::chrono::milliseconds(5), [&] { return piece.stage == Stage::Done; })) {
            piece.isCancelled = monitor.isCancelled();
        }
        ++busyThreads_;
    }
    if (piece.error) {
        std::rethrow_exception(piece.error);
    }
}

bool WorkAhead::withdraw(Ticket ticket) {
    const std::lock_guard lock(mutex_);
    Piece& piece = pieces_.at(static_cast<int>(ticket));
    const bool wasWaiting = piece.stage == Stage::Waiting;
    piece.stage = wasWaiting ? Stage::Done : piece.stage;
    return wasWaiting;
}

void WorkAhead::drop(Ticket ticket) {
    if (!withdraw(ticket)) {
        const std::lock_guard lock(mutex_);
        pieces_.at(static_cast<int>(ticket)).isCancelled = true;
    }
}

void WorkAhead::wakeHelpers() {
    const auto waiting = std::ranges::count(pieces_, Stage::Waiting, &Piece::stage);
    if (idleHelpers_ < std::min<long>(waiting, threadLimit() - busyThreads_)) {
        helpers_.emplace_back([this] { runHelper(); });
        ++idleHelpers_;
    }
    changed_.notify_all();
}

void WorkAhead::runHelper() {
    std::unique_lock lock(mutex_);
    while (!isClosing_) {
        const auto next = std::ranges::find(pieces_, Stage::Waiting, &Piece::stage);
        if (next == pieces_.end() || busyThreads_ >= threadLimit()) {
            changed_.wait(lock);
            continue;
        }
        Piece& piece = *next;
        piece.stage = Stage::Begun;
        ++busyThreads_;
        --idleHelpers_;
        lock.unlock();
        try {
            piece.work({[&piece] { return piece.isCancelled.load(); }});
        } catch (...) {
            piece.error = std::current_exception();
        }
        lock.lock();
        piece.stage = Stage::Done;
        --busyThreads_;
        ++idleHelpers_;
        changed_.notify_all();
    }
}

} // namespace retort
