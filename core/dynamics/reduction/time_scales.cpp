#include "dynamics/reduction/time_scales.h"

#include "model/fields/profiles.h"
#include "numerics/linear/eigenvalues.h"
#include "numerics/linear/rightmost_eigenvalues.h"
#include "numerics/linear/sparse_solver.h"

namespace retort {
namespace {

SparseMatrix ownJacobian(const Model& model, std::span<const double> parameters, std::span<const double> point,
                         std::vector<int>& states) {
    SparseMatrix jacobian{std::make_shared<const SparseShape>(model.sparsity()), Vector(model.sparsity().entryCount())};
    Evaluator(model.field().jacobian, parameters)({0, point}, spanOf(jacobian.values));
    std::ranges::sort(states);
    return jacobian.part(states);
}

} // namespace

std::vector<StateGroup> stateGroupsOf(const Model& model) {
    std::vector<StateGroup> groups;
    std::vector<bool> isGrouped(model.stateCount());
    for (int i = 0; i < sizeOf(model.profiles()); ++i) {
        const Profile& profile = model.profiles()[i];
        StateGroup group{.name = profile.name, .profile = i};
        const std::span<const int> inner = innerOutputsOf(profile);
        for (int point = 0; point < sizeOf(inner); ++point) {
            if (inner[point] < model.stateCount()) {
                group.states.push_back(inner[point]);
                group.weights.push_back(profile.grid < 0 ? 1.0 / sizeOf(inner)
                                                         : model.equations().grids[profile.grid].weights[point]);
                isGrouped[inner[point]] = true;
            }
        }
        groups.insert(groups.end(), group.states.empty() ? 0 : 1, group);
    }
    for (int state = 0; state < model.stateCount(); ++state) {
        if (!isGrouped[state]) {
            groups.push_back({model.states()[state].name, {state}, {1}});
        }
    }
    return groups;
}

double timeScaleOf(const Model& model, std::span<const double> parameters, std::span<const double> point,
                   std::vector<int> states) {
    constexpr int mostForAllEigenvalues = 150;
    const SparseMatrix own = ownJacobian(model, parameters, point, states);
    Vector sizes(own.size());
    std::ranges::transform(states, sizes.begin(),
                           [&point](int state) { return point[state] == 0 ? 1 : std::abs(point[state]); });
    const std::vector<std::complex<double>> values =
        own.size() <= mostForAllEigenvalues ? sortedEigenvalues(own.dense()) : rightmostEigenvalues(own, sizes).values;
    const double rounding = 1e3 * machineEpsilon * own.values.cwiseAbs().maxCoeff();
    return values.empty() || std::abs(values.front().real()) <= rounding ? infinity : -1 / values.front().real();
}

double timeScaleOf(const Model& model, std::span<const double> parameters, std::span<const double> point,
                   const StateGroup& group) {
    std::vector<int> states = group.states;
    const double slowest = timeScaleOf(model, parameters, point, states);
    SparseSolver solver;
    if (slowest < 0 || !solver.factor(ownJacobian(model, parameters, point, states))) {
        return slowest;
    }
    return std::max(slowest, solver.solve(Vector::Ones(sizeOf(states))).cwiseAbs().maxCoeff());
}

std::vector<bool> proposeSlow(const std::vector<double>& times, double patience) {
    std::vector<double> rising(times.size());
    // What does not settle cannot be held steady.
    std::ranges::transform(times, rising.begin(), [patience](double time) {
        return time > 0 && time < infinity ? time : std::max(patience, std::isinf(time) ? 0 : -time);
    });
    const std::vector<double> own = rising;
    std::ranges::sort(rising);
    double widest = 20;
    double slowestFast = 0;
    for (int i = 0; i + 1 < sizeOf(rising) && rising[i] <= patience / 10; ++i) {
        if (rising[i + 1] / rising[i] >= widest) {
            widest = rising[i + 1] / rising[i];
            slowestFast = rising[i];
        }
    }
    std::vector<bool> isSlow(times.size());
    std::transform(own.begin(), own.end(), isSlow.begin(), [slowestFast](double time) { return time > slowestFast; });
    return isSlow;
}

} // namespace retort
