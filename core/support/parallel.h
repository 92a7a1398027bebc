#pragma once

#include "support/monitor.h"

namespace retort {

/// How many threads one parallel loop of this process uses; at first, as many as there are cores.
int threadLimit();
void setThreadLimit(int threads);

/// Calls `work` once for each index below `count`, on several threads; index 0 falls to the caller's. Its monitor tells
/// when to give up. Only the calling thread uses `monitor`. Returns false if it was cancelled, and rethrows what `work`
/// throws.
bool forEachInParallel(int count, const Monitor& monitor, const std::function<void(int index, const Monitor&)>& work);

/// The monitor of a part of the work, which takes the progress from `start` to `end`.
Monitor partOf(const Monitor& monitor, double start, double end);

} // namespace retort
