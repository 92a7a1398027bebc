#pragma once

#include "support/monitor.h"

namespace retort {

/// How many threads one parallel loop of this process uses; at first, as many as there are cores.
int threadLimit();
void setThreadLimit(int threads);

/// Calls `work` once for each index below `count`, on several threads; index 0 runs on the calling thread. The monitor
/// that `work` receives tells it when to stop. Only the calling thread uses `monitor`. Returns false if the loop was
/// cancelled, and rethrows the first exception of `work`.
bool forEachInParallel(int count, const Monitor& monitor, const std::function<void(int index, const Monitor&)>& work);

/// A monitor for a part of the work, which maps that part's progress to the range from `start` to `end`.
Monitor partOf(const Monitor& monitor, double start, double end);

} // namespace retort
