#include "dynamics/simulation/error_amplification.h"

#include "numerics/linear/column_groups.h"
#include "numerics/linear/sparse_blocks.h"
#include "numerics/linear/sparse_solver.h"

#include <utility>

namespace retort {
namespace {

/// The matrix M - I/horizon, where M bounds from above the effect of each small state on the others and on itself.
struct Gains {
    Sparsity pattern;
    std::vector<double> values;
};

Gains gainsAmong(const std::vector<SmallState>& small, const Sparsity& sparsity,
                 const std::function<Interval(int entry)>& entryOf, int firstVar, double horizon) {
    const auto positionOf = [&small](int state) {
        const auto found = std::ranges::lower_bound(small, state, {}, &SmallState::index);
        return found != small.end() && found->index == state ? static_cast<int>(found - small.begin()) : -1;
    };
    const auto diagonalOf = [&](int state) {
        const auto column = sparsity.rows.begin() + sparsity.columnStarts[state];
        return entryOf(static_cast<int>(std::find(column, sparsity.rows.end(), state) - sparsity.rows.begin()));
    };
    Gains gains;
    for (const auto [column, sign] : small) {
        for (int entry = sparsity.columnStarts[column]; entry < sparsity.columnStarts[column + 1]; ++entry) {
            const int row = sparsity.rows[entry];
            const int position = positionOf(row);
            if (position < 0) {
                continue;
            }
            // A var is a state that relaxes at once to the solution of its balance.
            const Interval derivative = row < firstVar ? entryOf(entry) : -entryOf(entry) / diagonalOf(row);
            const double gain = (Interval(sign * small[position].sign) * derivative).high;
            if (row == column || gain > 0) {
                gains.pattern.rows.push_back(position);
                const double own = row < firstVar && !std::isnan(gain) ? gain - 1 / horizon : -1;
                gains.values.push_back(row == column ? own : gain);
            }
        }
        gains.pattern.columnStarts.push_back(gains.pattern.entryCount());
    }
    return gains;
}

bool isUnstableMetzler(const SparseMatrix& matrix) {
    SparseSolver solver;
    return !solver.factor(matrix) || !(solver.solve(Vector::Constant(matrix.size(), -1)).array() > 0).all();
}

} // namespace

std::vector<bool> amplifiedAmong(const std::vector<SmallState>& small, const Sparsity& sparsity,
                                 const std::function<Interval(int entry)>& entryOf, int firstVar, double horizon) {
    const Gains gains = gainsAmong(small, sparsity, entryOf, firstVar, horizon);
    std::vector<int> waiting;
    std::vector<std::vector<int>> feeders(small.size());
    gains.pattern.forEachEntry([&](int entry, int row, int column) {
        if (row != column) {
            feeders[row].push_back(column);
        } else if (gains.values[entry] > 0) {
            waiting.push_back(row);
        }
    });
    // A loop takes two couplings at least.
    if (gains.pattern.entryCount() >= sizeOf(small) + 2) {
        const SparseMatrix matrix{std::make_shared<const SparseShape>(gains.pattern), toVector(gains.values)};
        for (const std::vector<int>& loop : irreducibleBlocks(*matrix.shape)) {
            if (loop.size() > 1 && isUnstableMetzler(matrix.part(loop))) {
                waiting.push_back(loop.front());
            }
        }
    }
    std::vector<bool> isAmplified(small.size());
    while (!waiting.empty()) {
        const int next = waiting.back();
        waiting.pop_back();
        if (!isAmplified[next]) {
            isAmplified[next] = true;
            waiting.insert(waiting.end(), feeders[next].begin(), feeders[next].end());
        }
    }
    return isAmplified;
}

JacobianEnclosure::JacobianEnclosure(const Model& model, const Setting& setting, const SimulationOptions& options)
    : model_(model), setting_(setting), times_(0, options.until),
      parameters_(setting.parameters.begin(), setting.parameters.end()),
      groups_(independentColumnGroups(model.sparsity())), groupOf_(model.stateCount()), isEnclosed_(groups_.size()),
      jacobian_(model.switches().jacobianTape, setting.parameters, Rounding::AsComputed),
      entries_(model.sparsity().entryCount()) {
    for (const SampledInput& drive : options.sampledInputs) {
        const auto [lowest, highest] = std::ranges::minmax(drive.values);
        parameters_[drive.parameter] = {lowest, highest};
        parameters_[model.parameters()[drive.parameter].slopeParameter] = Interval(0);
    }
    if (!options.sampledInputs.empty()) {
        jacobian_.setParameters(parameters_);
    }
    for (int group = 0; group < sizeOf(groups_); ++group) {
        for (const int column : groups_[group]) {
            groupOf_[column] = group;
        }
    }
    for (int i = 0; i < model.stateCount(); ++i) {
        const Range bounds = setting.bounds[i];
        const bool startsPositive = bounds.low == -infinity && setting.initial[i] >= 0 && !model.states()[i].isVar;
        box_.emplace_back(startsPositive ? 0 : bounds.low, bounds.high);
    }
    findPositiveInvariantBox();
}

/// A state without a range stays positive if neither its rate at zero nor an event can make it negative.
void JacobianEnclosure::findPositiveInvariantBox() {
    const auto isAssumed = [this](int i) { return box_[i].low > setting_.bounds[i].low; };
    IntervalEvaluator rates(model_.switches().rateTape, setting_.parameters, Rounding::AsComputed);
    rates.setParameters(parameters_);
    for (bool hasChanged = true; std::exchange(hasChanged, false);) {
        const auto require = [&](int state, Interval value) {
            if (isAssumed(state) && value.low < 0) {
                box_[state].low = -infinity;
                hasChanged = true;
            }
        };
        for (const std::vector<int>& group : groups_) {
            if (std::ranges::none_of(group, isAssumed)) {
                continue;
            }
            std::vector<Interval> onEdge = box_;
            std::ranges::for_each(group, [&onEdge](int i) { onEdge[i] = Interval(0); });
            const std::span<const Interval> values = rates({times_, onEdge});
            std::ranges::for_each(group, [&](int i) { require(i, values[i]); });
        }
        IntervalEvaluator assigned(model_.switches().assignmentTape, setting_.parameters, Rounding::AsComputed);
        assigned.setParameters(parameters_);
        auto value = assigned({times_, box_}).begin();
        for (const Event& event : model_.equations().events) {
            std::ranges::for_each(event.targets, [&](int target) { require(target, *value++); });
        }
    }
}

void JacobianEnclosure::encloseColumnsOf(int group) {
    std::vector<Interval> nearZero = box_;
    for (const int column : groups_[group]) {
        nearZero[column] = Interval(0);
    }
    const std::span<const Interval> found = jacobian_({times_, nearZero});
    const std::vector<int>& starts = model_.sparsity().columnStarts;
    for (const int column : groups_[group]) {
        std::copy(found.begin() + starts[column], found.begin() + starts[column + 1],
                  entries_.begin() + starts[column]);
    }
    isEnclosed_[group] = true;
}

std::vector<bool> JacobianEnclosure::mayBeAmplifiedAmong(const std::vector<SmallState>& small) {
    for (const SmallState& state : small) {
        if (!isEnclosed_[groupOf_[state.index]]) {
            encloseColumnsOf(groupOf_[state.index]);
        }
    }
    const int firstVar = model_.stateCount() - model_.equations().varCount();
    const auto amplified = [&](const std::vector<SmallState>& signs) {
        return amplifiedAmong(
            signs, model_.sparsity(), [this](int entry) { return entries_[entry]; }, firstVar, times_.width());
    };
    std::vector<bool> isAmplified = amplified(small);
    if (!small.empty() && small.back().index >= firstVar) {
        // A var, such as a net rate of growth, may change its sign while the states keep theirs.
        std::vector<SmallState> negated = small;
        for (SmallState& state : negated) {
            state.sign *= state.index >= firstVar ? -1 : 1;
        }
        const std::vector<bool> ifNegated = amplified(negated);
        std::transform(ifNegated.begin(), ifNegated.end(), isAmplified.begin(), isAmplified.begin(), std::logical_or());
    }
    return isAmplified;
}

} // namespace retort
