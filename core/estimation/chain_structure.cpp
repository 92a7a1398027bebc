#include "estimation/chain_structure.h"

#include "estimation/nudge.h"
#include "estimation/observability.h"
#include "numerics/linear/linear_solver.h"
#include "numerics/random.h"
#include "support/text.h"

#include <utility>

namespace retort {
namespace {

/// A coordinate is new if this share of its gradient is not made of the earlier ones'.
constexpr double leastNovelty = 1e-8;

/// The start may be special, as a reactor without any reactant is. The structure is that of a point near it.
std::vector<double> ordinaryStates(const ObservedModel& observed) {
    return nudgedStates(observed, observed.setting.initial,
                        [&observed](int j) { return (0.05 + 0.05 * uniformDraw(1, j)) * observed.doubts[j]; });
}

class ChainBuilder {
public:
    ChainBuilder(const ObservedModel& observed, const std::vector<int>& sensors)
        : observed_(observed), graph_(observed.model->equations().graph), states_(ordinaryStates(observed)),
          chains_(observed.sensorCount()), growing_(sensors), basis_(0, observed.size()) {}

    int length() const { return length_; }
    bool isWhole() const { return basis_.rows() == std::ranges::count(observed_.isLogic, false); }
    bool isExhausted() const { return growing_.empty(); }

    /// Adds a derivative to each chain for which that brings something new.
    void lengthen() {
        const Model& model = *observed_.model;
        NodeIds next(growing_.size());
        std::ranges::transform(growing_, next.begin(), [this](int sensor) {
            return length_ == 0 ? observed_.sensor(sensor).node : chains_[sensor].back();
        });
        if (length_++ > 0) {
            next = timeDerivativesOf(graph_, next, nodesOf(model.states(), &State::rate), sizeOf(model.parameters()));
        }
        Matrix gradients = Slopes(graph_, next, observed_.size()).at(point()).slopes * observed_.doubts.asDiagonal();
        for (int j = 0; j < observed_.size(); ++j) {
            gradients.col(j) *= observed_.isLogic[j] ? 0 : 1;
        }
        const std::vector<int> tried = std::exchange(growing_, {});
        for (int i = 0; i < sizeOf(tried); ++i) {
            if (extendsBasis(gradients.row(i))) {
                chains_[tried[i]].push_back(next[i]);
                growing_.push_back(tried[i]);
            }
        }
    }

    /// Whether the errors of the states that are not corrected die out while the coordinates are right.
    bool leavesStableRest() const {
        const std::vector<int> corrected = correctedStates();
        const std::vector<int> rest = statesBeside(corrected);
        LinearSolver solver;
        if (corrected.empty() || !solver.factor(basis_(Eigen::all, corrected))) {
            return false;
        }
        const Matrix a = designModelAt(observed_, point()).a;
        const Matrix following = solver.inverse() * Matrix(basis_(Eigen::all, rest));
        const Matrix left = Matrix(a(rest, rest)) - Matrix(a(rest, corrected)) * following;
        return diesOut(left, Matrix::Identity(left.rows(), left.cols()));
    }

    ChainStructure structure() {
        std::vector<int> lengths;
        NodeIds nodes;
        for (const NodeIds& chain : chains_) {
            lengths.push_back(sizeOf(chain));
            nodes.insert(nodes.end(), chain.begin(), chain.end());
        }
        return {lengths, correctedStates(), {graph_, nodes, observed_.size()}};
    }

    /// "'a' and 'b'": the states that the chains leave open.
    std::string openText() const {
        std::vector<int> open;
        for (int j = 0; j < observed_.size(); ++j) {
            if (!observed_.isLogic[j] && basis_.col(j).squaredNorm() < 1 - 1e-12) {
                open.push_back(j);
            }
        }
        return observed_.statesText(open);
    }

private:
    RunPoint point() const { return {observed_.start, states_, observed_.setting.parameters}; }

    bool extendsBasis(Vector gradient) {
        const double size = gradient.norm();
        for (int pass = 0; pass < 2; ++pass) {
            gradient -= basis_.transpose() * (basis_ * gradient);
        }
        if (!(gradient.norm() > leastNovelty * size)) {
            return false;
        }
        basis_.conservativeResize(basis_.rows() + 1, Eigen::NoChange);
        basis_.row(basis_.rows() - 1) = gradient.normalized();
        return true;
    }

    /// Each coordinate takes the state that counts most in what it adds to the earlier ones.
    std::vector<int> correctedStates() const {
        Matrix rows = basis_;
        std::vector<int> states(rows.rows());
        for (int k = 0; k < rows.rows(); ++k) {
            rows.row(k).cwiseAbs().maxCoeff(&states[k]);
            for (int i = k + 1; i < rows.rows(); ++i) {
                rows.row(i) -= rows(i, states[k]) / rows(k, states[k]) * rows.row(k);
            }
        }
        std::ranges::sort(states);
        return states;
    }

    std::vector<int> statesBeside(const std::vector<int>& some) const {
        std::vector<int> others;
        for (int j = 0; j < observed_.size(); ++j) {
            if (!std::ranges::binary_search(some, j)) {
                others.push_back(j);
            }
        }
        return others;
    }

    const ObservedModel& observed_;
    Graph graph_;
    std::vector<double> states_;
    std::vector<NodeIds> chains_;
    std::vector<int> growing_;
    Matrix basis_; ///< Orthonormal rows that span the coordinates' gradients, in units of the doubts.
    int length_ = 0;
};

void lengthen(ChainBuilder& builder) {
    try {
        builder.lengthen();
    } catch (const GraphTooLarge&) {
        throw Unsuitable("derivative " + std::to_string(builder.length() - 1) +
                         " of the measurements is too large a formula; measure more, or use a Kalman filter");
    }
}

} // namespace

ChainStructure wholeChainsOf(const ObservedModel& observed, const std::vector<int>& sensors) {
    ChainBuilder builder(observed, sensors);
    while (!builder.isWhole() && !builder.isExhausted() && builder.length() < longestChain) {
        lengthen(builder);
    }
    if (builder.isWhole()) {
        return builder.structure();
    }
    throw Unsuitable(
        "this observer needs every state to be observable from " + observed.sensorsText() + " and " +
        (builder.isExhausted() ? "their derivatives" : "at most " + counted(longestChain - 1, "derivative")) +
        " in time, but they leave " + builder.openText() +
        " open; measure more, or try 'geometric' or 'ekf', which leave stable states to the model");
}

ChainStructure partialChainsOf(const ObservedModel& observed, const std::vector<int>& sensors, int order) {
    ChainBuilder builder(observed, sensors);
    while (!builder.isExhausted() && builder.length() < (order > 0 ? order : longestChain)) {
        lengthen(builder);
        const bool mayEnd = builder.length() >= (order > 0 ? order : 2) || builder.isExhausted();
        if (builder.isWhole() || (mayEnd && builder.leavesStableRest())) {
            return builder.structure();
        }
    }
    throw Unsuitable("the geometric observer leaves to the model what is not observable from " +
                     observed.sensorsText() + " and " +
                     (builder.isExhausted() ? "their derivatives" : counted(builder.length() - 1, "derivative")) +
                     " in time, but an error in " + builder.openText() + " would not die out; measure more" +
                     (order > 0 && !builder.isExhausted() ? ", or raise 'order'" : ""));
}

} // namespace retort
