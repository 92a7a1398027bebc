// How the time to reconcile a simulated network grows with its streams, beside the dense formulas in the same run.
#include "tests/support/models.h"
#include "tests/support/networks.h"

#include <cstdio>
#include <ctime>

namespace retort::test {
namespace {

constexpr int mostDenseStreams = 5000;

/// The least processor time of as many runs as fit into about a second.
double secondsOf(const std::function<void()>& work) {
    double least = infinity;
    for (double spent = 0; spent < 1;) {
        const std::clock_t start = std::clock();
        work();
        const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
        least = std::min(least, seconds);
        spent += seconds;
    }
    return least;
}

/// Returns the time of the reconciliation.
double measure(int streams, int reach, double timeBefore) {
    const std::vector<Pipe> pipes = randomNetwork(streams, reach, 0.8, 1);
    const std::string text = flowsheetText(pipes);
    std::optional<BalanceSystem> system;
    const double compiling = secondsOf([&] {
        const std::shared_ptr<const Model> model = modelOf(text);
        system.emplace(*model, model->setting(), std::vector<int>());
    });
    Reconciliation found;
    const double sparse =
        secondsOf([&] { found = reconcile(system.value(), measurementsOf(pipes, system.value()), {}); });
    std::printf("  %6d streams, redundancy %5d: compiled in %7.1f ms, reconciled in %7.1f ms", streams,
                found.last.redundancy, 1000 * compiling, 1000 * sparse);
    if (timeBefore > 0) {
        std::printf(" (x%.0f)", sparse / timeBefore);
    }
    if (streams <= mostDenseStreams) {
        DenseReconciliation peer;
        const double dense = secondsOf([&] { peer = reconcileDensely(pipes); });
        std::printf("; dense takes %.1f times as long, and differs by %.0e sigma", dense / sparse,
                    differenceOf(found, peer));
    }
    std::printf("\n");
    return sparse;
}

} // namespace
} // namespace retort::test

int main() {
    std::printf("A plant: each stream spans up to 30 units\n");
    double seconds = 0;
    for (const int streams : {500, 5000, 50'000}) {
        seconds = retort::test::measure(streams, 30, seconds);
    }
    std::printf("A tangle: streams join any two units\n");
    seconds = 0;
    for (const int streams : {500, 5000}) {
        seconds = retort::test::measure(streams, streams, seconds);
    }
}
