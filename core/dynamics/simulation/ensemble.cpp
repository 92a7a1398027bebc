#include "dynamics/simulation/ensemble.h"

#include "dynamics/simulation/switched_system.h"
#include "dynamics/simulation/two_pass_run.h"
#include "numerics/integrators/rosenbrock_lanes.h"
#include "support/parallel.h"

namespace retort {
namespace {

/// A thread takes at most this many runs at a time. Lanes are idle only at the end of such a chunk.
constexpr int longestChunk = 64;

/// The switched systems of the runs that occupy the lanes.
class SwitchedLanes final : public LaneSystem {
public:
    explicit SwitchedLanes(const Switches& switches)
        : rates_(*switches.held.rates->inLanes()), jacobian_(*switches.held.jacobian->inLanes()),
          rateWork_(rates_.workspaceSize()), jacobianWork_(jacobian_.workspaceSize()), held_(switches.inputCount) {}

    void assign(int lane, const SwitchedSystem& system) { systems_.at(lane) = &system; }

    void refresh(int lane) override {
        const SwitchedSystem& system = *systems_.at(lane);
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
    std::array<const SwitchedSystem*, laneCount> systems_{};
};

/// Integrates the runs from `first` to `end` on one thread. When a run ends, the next one takes its lane.
class LaneScheduler {
public:
    LaneScheduler(const Model& model, const Ensemble& runs, int first, int end, const Monitor& monitor)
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
    struct Slot {
        int index = 0;
        std::optional<EnsembleMember> member;
        std::optional<TwoPassRun> run;
    };

    /// Advances the lane's run until it needs a step. Returns false when no run is left for the lane.
    bool proceedIn(int lane) {
        Slot& slot = slots_.at(lane);
        while (slot.run || fill(lane)) {
            std::optional<Simulation> simulation = slot.run->proceed(monitor_, {});
            if (!simulation) {
                return true;
            }
            slot.run.reset();
            runs_.onFinished(slot.index, *slot.member, std::move(*simulation), monitor_);
        }
        return false;
    }

    bool fill(int lane) {
        Slot& slot = slots_.at(lane);
        const auto integratorOf = [this, lane](SwitchedSystem& own, const Tolerances& tolerances) {
            system_.assign(lane, own);
            return integrators_->integratorIn(lane, own, tolerances);
        };
        while (!slot.run && next_ < end_ && !monitor_.isCancelled()) {
            slot.member = runs_.memberAt(slot.index = next_++);
            if (slot.member) {
                slot.run.emplace(model_, slot.member->setting, slot.member->options, integratorOf);
            }
        }
        return slot.run.has_value();
    }

    const Model& model_;
    const Ensemble& runs_;
    int next_;
    int end_;
    const Monitor& monitor_;
    SwitchedLanes system_;
    std::unique_ptr<RosenbrockLanes> integrators_;
    std::array<Slot, laneCount> slots_;
};

bool suitsLanes(const Model& model, const Ensemble& runs) {
    const VectorField& field = model.switches().held;
    return runs.method == Method::Rosenbrock && model.withVars().equations().varCount() == 0 &&
           runs.count > laneCount && field.rates->inLanes() != nullptr && field.jacobian->inLanes() != nullptr;
}

} // namespace

void simulateEnsemble(const Model& model, const Ensemble& runs, const Monitor& monitor) {
    if (suitsLanes(model, runs)) {
        const int length = std::clamp((runs.count - 1) / (2 * threadLimit()) + 1, laneCount, longestChunk);
        forEachInParallel((runs.count - 1) / length + 1, monitor, [&](int chunk, const Monitor& own) {
            LaneScheduler(model, runs, chunk * length, std::min(runs.count, (chunk + 1) * length), own).run();
        });
        return;
    }
    forEachInParallel(runs.count, monitor, [&](int index, const Monitor& own) {
        if (std::optional<EnsembleMember> member = runs.memberAt(index)) {
            member->options.method = runs.method;
            runs.onFinished(index, *member, simulate(model, member->setting, member->options, own), own);
        }
    });
}

} // namespace retort
