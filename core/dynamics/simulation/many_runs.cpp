#include "dynamics/simulation/many_runs.h"

#include "dynamics/simulation/held_system.h"
#include "dynamics/simulation/tightened_run.h"
#include "numerics/integrators/rosenbrock_lanes.h"
#include "support/parallel.h"

namespace retort {
namespace {

/// A thread takes so many runs at a time, at most. Lanes stand idle only at the end of them.
constexpr int longestShift = 64;

/// The held systems of the runs in the lanes.
class HeldLanes final : public LaneSystem {
public:
    explicit HeldLanes(const Switches& switches)
        : rates_(*switches.held.rates->inLanes()), jacobian_(*switches.held.jacobian->inLanes()),
          rateWork_(rates_.workspaceSize()), jacobianWork_(jacobian_.workspaceSize()), held_(switches.inputCount) {}

    void seat(int lane, const HeldSystem& system) { systems_.at(lane) = &system; }

    void refresh(int lane) override {
        const HeldSystem& system = *systems_.at(lane);
        rates_.bind(lane, system.parameters(), rateWork_);
        jacobian_.bind(lane, system.parameters(), jacobianWork_);
        for (int i = 0; i < sizeOf(held_); ++i) {
            held_[i].each[lane] = system.heldValues()[i];
        }
    }

    void rates(const Lanes& time, std::span<const Lanes> states, std::span<Lanes> out) override {
        rates_.run({time, states, held_}, rateWork_, out);
    }

    void jacobian(const Lanes& time, std::span<const Lanes> states, std::span<Lanes> entries) override {
        jacobian_.run({time, states, held_}, jacobianWork_, entries);
    }

private:
    const LaneKernel& rates_;
    const LaneKernel& jacobian_;
    std::vector<Lanes> rateWork_;
    std::vector<Lanes> jacobianWork_;
    std::vector<Lanes> held_;
    std::array<const HeldSystem*, laneCount> systems_{};
};

/// The runs from `first` to `end`, on one thread. As one ends, the next takes its lane.
class Shift {
public:
    Shift(const Model& model, const ManyRuns& runs, int first, int end, const Monitor& monitor)
        : model_(model), runs_(runs), next_(first), end_(end), monitor_(monitor), system_(model.switches()),
          integrators_(makeRosenbrockLanes(system_, model.switches().held.jacobianNodes.sparsity)) {}

    void run() {
        while (true) {
            bool isAnyWaiting = false;
            for (int lane = 0; lane < laneCount; ++lane) {
                isAnyWaiting = proceedIn(lane) || isAnyWaiting;
            }
            if (!isAnyWaiting) {
                return;
            }
            integrators_->attempt();
        }
    }

private:
    struct Seat {
        int index = 0;
        std::optional<RunOrder> order;
        std::optional<TightenedRun> run;
    };

    /// False when there is nothing left for the lane to do.
    bool proceedIn(int lane) {
        Seat& seat = seats_.at(lane);
        while (seat.run || fill(lane)) {
            std::optional<Simulation> simulation = seat.run->proceed(monitor_, {});
            if (!simulation) {
                return true;
            }
            seat.run.reset();
            runs_.take(seat.index, *seat.order, std::move(*simulation), monitor_);
        }
        return false;
    }

    bool fill(int lane) {
        Seat& seat = seats_.at(lane);
        const auto integratorOf = [this, lane](HeldSystem& own, const Tolerances& tolerances) {
            system_.seat(lane, own);
            return integrators_->integratorIn(lane, own, tolerances);
        };
        while (!seat.run && next_ < end_ && !monitor_.isCancelled()) {
            seat.order = runs_.orderOf(seat.index = next_++);
            if (seat.order) {
                seat.run.emplace(model_, seat.order->setting, seat.order->options, integratorOf);
            }
        }
        return seat.run.has_value();
    }

    const Model& model_;
    const ManyRuns& runs_;
    int next_;
    int end_;
    const Monitor& monitor_;
    HeldLanes system_;
    std::unique_ptr<RosenbrockLanes> integrators_;
    std::array<Seat, laneCount> seats_;
};

bool suitsLanes(const Model& model, const ManyRuns& runs) {
    const VectorField& field = model.switches().held;
    return runs.method == Method::Rosenbrock && model.withVars().equations().varCount() == 0 &&
           runs.count > laneCount && field.rates->inLanes() != nullptr && field.jacobian->inLanes() != nullptr;
}

} // namespace

void simulateMany(const Model& model, const ManyRuns& runs, const Monitor& monitor) {
    if (suitsLanes(model, runs)) {
        const int length = std::clamp((runs.count - 1) / (2 * threadLimit()) + 1, laneCount, longestShift);
        forEachInParallel((runs.count - 1) / length + 1, monitor, [&](int shift, const Monitor& own) {
            Shift(model, runs, shift * length, std::min(runs.count, (shift + 1) * length), own).run();
        });
        return;
    }
    forEachInParallel(runs.count, monitor, [&](int index, const Monitor& own) {
        if (std::optional<RunOrder> order = runs.orderOf(index)) {
            order->options.method = runs.method;
            runs.take(index, *order, simulate(model, order->setting, order->options, own), own);
        }
    });
}

} // namespace retort
