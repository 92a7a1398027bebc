// How the time and memory of a run and of a diagram grow with the number of banded states.
#include "dynamics/simulation.h"
#include "dynamics/steady_diagram.h"
#include "tests/support/models.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>

namespace retort::test {
namespace {

struct Work {
    const char* name;
    const char* text; ///< With "@" for the number of cells.
    int fields;
    std::optional<Range> range; ///< Of a diagram in the first parameter; otherwise it is a run.
};

constexpr const char* bratu = "param lam = 3\ngrid z = volumes(@) in [0, 1]\nfield u(z) = 0\n"
                              "u' = u_zz + lam*exp(u)\nat z = 0: u = 0\nat z = 1: u = 0";

/// A cooled tubular reactor with axial dispersion, which oscillates between two Hopf points. Values are chosen.
constexpr const char* tube = "param Da = 0.17\ngrid z = volumes(@) in [0, 1]\nfield y(z) = 1 in [0, 1.01]\n"
                             "field T(z) = 1 in [0.9, 2]\nlet r = Da*y*exp(25 - 25/T)\ny' = y_zz/5 - y_z - r\n"
                             "T' = T_zz/5 - T_z - 2.5*(T - 1) + 0.5*r\n"
                             "at z = 0: y_z = 5*(y - 1), T_z = 5*(T - 1)\nat z = 1: y_z = 0, T_z = 0";

/// From the model's text on. False if it fails.
bool perform(const Work& work, int states) {
    const auto model = modelOf(numbered(work.text, states / work.fields));
    if (!work.range) {
        return !simulate(*model, model->setting(),
                         {.until = 5, .times = {5}, .relativeTolerance = 1e-6, .keepsPath = false})
                    .failure;
    }
    const Diagram diagram = traceSteadyDiagram(*model, model->setting(), {.parameter = {0, *work.range}});
    for (const SpecialPoint& point : diagram.points) {
        std::printf("%s %.7f  ", keyOf(point.type).c_str(), point.parameter);
    }
    return !diagram.failure;
}

struct Cost {
    double seconds = notANumber;
    double megabytes = notANumber;
};

/// In a process of its own, whose peak memory is then its alone.
Cost costOf(const Work& work, int states) {
    std::fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        const bool isDone = perform(work, states);
        std::fflush(stdout);
        _exit(isDone ? 0 : 1);
    }
    int status = 1;
    rusage usage{};
    if (wait4(child, &status, 0, &usage) != child || status != 0) {
        return {};
    }
    const auto secondsOf = [](timeval time) {
        return static_cast<double>(time.tv_sec) + 1e-6 * static_cast<double>(time.tv_usec);
    };
    return {secondsOf(usage.ru_utime) + secondsOf(usage.ru_stime), static_cast<double>(usage.ru_maxrss) / 1024};
}

} // namespace
} // namespace retort::test

int main() {
    using namespace retort::test;
    for (const Work& work :
         {Work{"Tubular reactor, run", tube, 2}, Work{"Bratu, diagram", bratu, 1, retort::Range{0.5, 4}},
          Work{"Tubular reactor, diagram", tube, 2, retort::Range{0.1, 0.2}}}) {
        std::printf("%s\n", work.name);
        std::optional<Cost> first;
        for (const int states : {1000, 3000, 10'000}) {
            std::printf("  %6d states  ", states);
            const Cost cost = costOf(work, states);
            first = first.value_or(cost);
            std::printf("%.2f s (x%.1f)  %.0f MB (x%.1f)\n", cost.seconds, cost.seconds / first->seconds,
                        cost.megabytes, cost.megabytes / first->megabytes);
        }
    }
}
