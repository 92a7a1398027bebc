#include "model/evaluation/implicit_block.h"

#include "model/evaluation/tape.h"
#include "numerics/random.h"

#include <utility>

namespace retort {
namespace {

/// Symbolic pivoting needs a number of nodes that grows with the cube of the unknowns.
constexpr int maxPivotedUnknowns = 8;

/// Far out on a square or an exponential, each iteration gains only a fixed fraction.
constexpr int maxNewtonIterations = 200;
constexpr int maxStepCuts = 20;
constexpr double stepCut = 0.3;
// Residuals are relative to the sizes of their terms.
constexpr double convergedResidual = 1e-13;
constexpr double stalledResidual = 1e-10; ///< Accepted if no step improves on it.
constexpr double maxPolishingStep = 1e-3; ///< Relative to the unknown.
constexpr double gapToBound = 0.01;       ///< The fraction of the distance to a bound that a step leaves.
constexpr double fractionToPole = 0.9;
constexpr double vanishedFraction = 1e-40; ///< An unknown below this fraction of its start becomes zero.

constexpr int maxHomotopySteps = 60;
constexpr double firstHomotopyStep = 0.25;
constexpr double minHomotopyStep = 1e-6;
constexpr double homotopyStepCut = 0.25;
constexpr int randomStarts = 24;
constexpr double logSpreadPerStart = 0.3; ///< Each further random start may lie this much further from the guess.

/// For each residual, the size of the terms that go into it. Its rounding error is proportional to that.
NodeIds termSizesOf(Graph& graph, const NodeIds& residuals) {
    std::vector<Formula> sizes(graph.size());
    for (const NodeId id : graph.reachableFrom(residuals)) {
        const Node node = graph[id];
        const auto magnitude = [&graph](NodeId of) { return Formula{&graph, of}.apply(Operation::Absolute); };
        const auto [a, b, c] = node.operands;
        switch (node.operation) {
        case Operation::Add:
        case Operation::Subtract: sizes[id] = sizes[a] + sizes[b]; break;
        case Operation::Negate:
        case Operation::Absolute: sizes[id] = sizes[a]; break;
        case Operation::Multiply: sizes[id] = sizes[a] * magnitude(b) + magnitude(a) * sizes[b]; break;
        case Operation::Divide: sizes[id] = (sizes[a] + magnitude(id) * sizes[b]) / magnitude(b); break;
        case Operation::Select: sizes[id] = Formula{&graph, a}.choose(sizes[b], sizes[c]); break;
        default: sizes[id] = magnitude(id);
        }
    }
    NodeIds result(residuals.size());
    std::ranges::transform(residuals, result.begin(), [&sizes](NodeId residual) { return sizes[residual].id; });
    return result;
}

} // namespace

NodeIds movingDenominatorsOf(const Graph& graph, const NodeIds& residuals) {
    NodeIds denominators;
    for (const NodeId id : graph.reachableFrom(residuals)) {
        if (graph[id].operation == Operation::Divide && graph.dependence(graph[id].operands[1]).states) {
            denominators.push_back(graph[id].operands[1]);
        }
    }
    return denominators;
}

/// One solution of the block. Its vectors lie in the caller's registers, so it does not allocate.
class ImplicitBlock::Search {
public:
    Search(const ImplicitBlock& block, std::span<double> registers)
        : block_(block), size_(block.size()), free_(registers.subspan(firstUnknown)), unknowns_(take(size_)),
          arguments_(take(block.argumentCount())), movedArguments_(take(block.argumentCount())), guesses_(take(size_)),
          lows_(take(size_)), highs_(take(size_)), trial_(take(size_)), start_(take(size_)), reached_(take(size_)),
          otherSolution_(take(size_)), current_(take(block.iterationOutputs_)),
          atTrial_(take(block.iterationOutputs_)) {
        block.setUp_->bind(arguments_, free_);
        block.setUp_->run({}, free_, {guesses_.data(), 3 * guesses_.size()});
    }

    static int registerCount(const ImplicitBlock& block) {
        return firstUnknown + 8 * block.size() + 2 * block.argumentCount() + 2 * block.iterationOutputs_ +
               std::max(block.setUp_->workspaceSize(), block.iteration_->workspaceSize());
    }

    /// The sign of the determinant at the solution. It changes at a fold, and so tells neighbouring branches apart.
    double orientation() const { return current_[3 * size_]; }

    bool run() {
        if ((solveFrom(guesses_, arguments_) && isOnStartBranch()) || (solveKeepingSigns() && isOnStartBranch()) ||
            (solveByHomotopy() && isOnStartBranch()) || solveFromRandomStarts()) {
            return true;
        }
        if (hasOtherSolution_) {
            return solveFrom(otherSolution_, arguments_);
        }
        const auto isFinite = [](double end) { return std::isfinite(end); };
        const bool hasRanges = std::ranges::any_of(lows_, isFinite) || std::ranges::any_of(highs_, isFinite);
        std::ranges::fill(lows_, -infinity);
        std::ranges::fill(highs_, infinity);
        return hasRanges && solveFrom(guesses_, arguments_);
    }

private:
    std::span<double> take(int count) { return std::exchange(free_, free_.subspan(count)).first(count); }

    bool isOnStartBranch() {
        const bool isOther = orientation() * block_.startOrientation_ < 0;
        if (isOther && !std::exchange(hasOtherSolution_, true)) {
            std::ranges::copy(unknowns_, otherSolution_.begin());
        }
        return !isOther;
    }

    /// Newton's method that keeps the sign of each unknown and lets the residuals rise. It suits equilibrium
    /// concentrations, which move by decades but never through zero.
    bool solveKeepingSigns() {
        keepsSigns_ = true;
        const bool isSolved = solveFrom(guesses_, arguments_);
        keepsSigns_ = false;
        return isSolved;
    }

    /// Homotopy: moves the arguments from those of the model's start, in steps that Newton's method can follow.
    bool solveByHomotopy() {
        if (block_.startSolution_.empty()) {
            return false;
        }
        std::ranges::copy(block_.startSolution_, reached_.begin());
        double done = 0;
        double step = firstHomotopyStep;
        for (int attempt = 0; attempt < maxHomotopySteps && step > minHomotopyStep; ++attempt) {
            const double next = std::min(1.0, done + step);
            std::ranges::transform(block_.startArguments_, arguments_, movedArguments_.begin(),
                                   [next](double from, double to) { return std::lerp(from, to, next); });
            if (!solveFrom(reached_, movedArguments_) || orientation() * block_.startOrientation_ < 0) {
                step *= homotopyStepCut;
                continue;
            }
            if (next == 1) {
                return true;
            }
            std::ranges::copy(unknowns_, reached_.begin());
            done = next;
            step *= 2;
        }
        return false;
    }

    /// Beyond a fold, the remaining solution lies elsewhere. The last third of the starts also tries the other sign.
    bool solveFromRandomStarts() {
        RandomStream random(1);
        for (int start = 0; start < randomStarts && size_ <= maxPivotedUnknowns; ++start) {
            for (int i = 0; i < size_; ++i) {
                const Range range{lows_[i], highs_[i]};
                const double sign = 3 * start >= 2 * randomStarts && random.uniform() < 0.5 ? -1 : 1;
                const double factor =
                    sign * std::exp(random.between(-logSpreadPerStart, logSpreadPerStart) * (start + 1));
                reached_[i] =
                    range.isBounded() ? range.at(random.uniform()) : factor * (guesses_[i] == 0 ? 1 : guesses_[i]);
            }
            if (solveFrom(reached_, arguments_) && isOnStartBranch()) {
                return true;
            }
        }
        return false;
    }

    /// Damped Newton iteration.
    bool solveFrom(std::span<const double> start, std::span<const double> arguments) {
        for (int i = 0; i < size_; ++i) {
            unknowns_[i] = start_[i] = std::max(lows_[i], std::min(start[i], highs_[i]));
        }
        block_.iteration_->bind(arguments, free_);
        block_.iteration_->run({0, unknowns_}, free_, current_);
        for (int iteration = 0; iteration < maxNewtonIterations; ++iteration) {
            const double residual = residualNorm(current_);
            if (residual <= convergedResidual) {
                polish();
                return true;
            }
            if (!takeDampedStep(residual)) {
                return residual <= stalledResidual;
            }
        }
        return false;
    }

    /// The root mean square of the residuals, each relative to the size of its terms at the current point.
    double residualNorm(std::span<const double> outputs) const {
        double sum = 0;
        for (int i = 0; i < size_; ++i) {
            const double terms = current_[size_ + i] > 0 ? current_[size_ + i] : outputs[size_ + i];
            const double fraction = outputs[i] == 0 ? 0 : outputs[i] / terms;
            sum += fraction * fraction;
        }
        return std::sqrt(sum / size_);
    }

    double stepOf(int unknown) const { return -current_[2 * size_ + unknown]; }

    /// A last Newton step squares the error. It is skipped if it is long, as it may be at a multiple root.
    void polish() {
        for (int i = 0; i < size_; ++i) {
            const double moved = std::max(lows_[i], std::min(unknowns_[i] + stepOf(i), highs_[i]));
            unknowns_[i] = std::abs(stepOf(i)) <= maxPolishingStep * std::abs(unknowns_[i]) ? moved : unknowns_[i];
        }
    }

    /// An unknown that would leave its range stops just short of the bound, where the equations may have a pole.
    void setTrial(double damping) {
        for (int i = 0; i < size_; ++i) {
            const double wanted = unknowns_[i] + damping * stepOf(i);
            const double allowed = keepsSigns_ && wanted * start_[i] < 0 ? 0 : wanted;
            const double end = std::max(lows_[i], std::min(allowed, highs_[i]));
            const double value = end == wanted ? wanted : end + gapToBound * (unknowns_[i] - end);
            trial_[i] = std::abs(value) < vanishedFraction * std::abs(start_[i]) && damping == 1 ? 0 : value;
        }
    }

    /// The fraction of the trial step that stops short of the first pole, beyond which lies another branch; or 1.
    double fractionBeforePole() const {
        double fraction = 1;
        for (int i = 3 * size_ + 1; i < sizeOf(current_); ++i) {
            if ((current_[i] > 0 && atTrial_[i] < 0) || (current_[i] < 0 && atTrial_[i] > 0)) {
                fraction = std::min(fraction, fractionToPole * current_[i] / (current_[i] - atTrial_[i]));
            }
        }
        return fraction;
    }

    bool takeDampedStep(double residual) {
        double damping = 1;
        for (int cut = 0; cut < maxStepCuts; ++cut) {
            setTrial(damping);
            if (std::ranges::equal(trial_, unknowns_) ||
                !std::ranges::all_of(trial_, [](double value) { return std::isfinite(value); })) {
                return false;
            }
            block_.iteration_->run({0, trial_}, free_, atTrial_);
            const double fraction = fractionBeforePole();
            const double found = residualNorm(atTrial_);
            // A residual may be insensitive to an unknown that is still many decades too large, so an equal one is
            // accepted.
            const bool mayGoOn =
                residual > stalledResidual && (found == residual || (keepsSigns_ && std::isfinite(found)));
            if (fraction == 1 && (found < residual || mayGoOn)) {
                std::ranges::copy(trial_, unknowns_.begin());
                std::swap(current_, atTrial_);
                return true;
            }
            damping *= fraction < 1 ? fraction : stepCut;
        }
        return false;
    }

    const ImplicitBlock& block_;
    int size_;
    std::span<double> free_; ///< The registers not yet taken, which end up as the kernels' workspace.
    std::span<double> unknowns_;
    std::span<double> arguments_;
    std::span<double> movedArguments_;
    std::span<double> guesses_; ///< This and the next two are adjacent, as the outputs of setUp_.
    std::span<double> lows_;
    std::span<double> highs_;
    std::span<double> trial_;
    std::span<double> start_;
    std::span<double> reached_;
    std::span<double> otherSolution_;
    std::span<double> current_; ///< The outputs of iteration_ at the unknowns.
    std::span<double> atTrial_;
    bool hasOtherSolution_ = false;
    bool keepsSigns_ = false;
};

ImplicitBlock::ImplicitBlock(Formulas formulas, std::vector<double> argumentsAtStart)
    : formulas_(std::move(formulas)), jacobian_(jacobianOf(formulas_.graph, formulas_.residuals)),
      directionalDerivatives_(directionalDerivative(formulas_.graph, formulas_.residuals, size(), 0)),
      startArguments_(std::move(argumentsAtStart)) {
    if (size() > maxPivotedUnknowns) {
        const std::vector<double> guesses = evaluateOnce(formulas_.graph, formulas_.guesses, startArguments_);
        elimination_.emplace(jacobian_.sparsity,
                             evaluateOnce(formulas_.graph, jacobian_.entries, startArguments_, {0, guesses}));
    }
    if (undetermined() >= 0) {
        return;
    }
    compileKernels();
    std::vector<double> registers(registerCount());
    std::ranges::copy(startArguments_, registers.begin() + firstArgument());
    if (Search search(*this, registers); search.run()) {
        startSolution_.assign(registers.begin() + firstUnknown, registers.begin() + firstArgument());
        startOrientation_ = search.orientation();
    }
}

void ImplicitBlock::compileKernels() {
    Graph& graph = formulas_.graph;
    NodeIds setUp = formulas_.guesses;
    setUp.insert(setUp.end(), formulas_.lows.begin(), formulas_.lows.end());
    setUp.insert(setUp.end(), formulas_.highs.begin(), formulas_.highs.end());
    setUp_ = std::make_shared<Tape>(graph, setUp);

    NodeIds sizes = termSizesOf(graph, formulas_.residuals);
    jacobian_.sparsity.forEachEntry([&](int entry, int row, int column) {
        const NodeId term =
            graph.make(Operation::Chain, jacobian_.entries[entry], graph.input(Operation::State, column));
        sizes[row] = graph.make(Operation::Add, sizes[row], graph.make(Operation::Absolute, term));
    });
    const PivotedSolution step = solveLinear(graph, jacobian_.entries, formulas_.residuals);
    NodeIds outputs = formulas_.residuals;
    for (const NodeIds& part :
         {sizes, step.values, NodeIds{step.determinantSign}, movingDenominatorsOf(graph, formulas_.residuals)}) {
        outputs.insert(outputs.end(), part.begin(), part.end());
    }
    iteration_ = compileKernel(graph, outputs);
    iterationOutputs_ = sizeOf(outputs);
}

PivotedSolution ImplicitBlock::solveLinear(Graph& graph, const NodeIds& entries, NodeIds rightSide) const {
    return elimination_ ? PivotedSolution{elimination_->solve(graph, entries, std::move(rightSide))}
                        : solveWithPivoting(graph, jacobian_.sparsity, entries, rightSide);
}

int ImplicitBlock::registerCount() const {
    return Search::registerCount(*this);
}

void ImplicitBlock::solve(std::span<double> registers) const {
    const bool isSolved = std::ranges::none_of(registers.subspan(firstArgument(), argumentCount()),
                                               [](double argument) { return std::isnan(argument); }) &&
                          Search(*this, registers).run();
    std::ranges::fill(registers.first(isSolved ? firstUnknown : firstArgument()), isSolved ? 0 : notANumber);
}

void ImplicitBlock::solve(std::span<Interval> registers) const {
    constexpr int maxProbes = 8;
    const std::span<const Interval> arguments = registers.subspan(firstArgument(), argumentCount());
    std::vector<double> numbers(registerCount());
    const int probes = std::min(maxProbes, argumentCount());
    // Probe -1 is the centre. Each further probe moves every eighth argument to an end of its interval.
    const auto solveAt = [&](int probe) {
        for (int j = 0; j < argumentCount(); ++j) {
            const double end = uniformDraw(1, j) < 0.5 ? arguments[j].low : arguments[j].high;
            numbers[firstArgument() + j] = j % maxProbes == probe ? end : arguments[j].middle();
        }
        solve(std::span(numbers));
        return std::vector<double>(numbers.begin(), numbers.begin() + firstArgument());
    };
    const std::vector<double> centre = solveAt(-1);
    std::vector<double> radii(centre.size());
    for (int probe = 0; probe < probes; ++probe) {
        const std::vector<double> moved = solveAt(probe);
        for (int i = 0; i < sizeOf(radii); ++i) {
            radii[i] += 2 * std::abs(moved[i] - centre[i]) + 4 * machineEpsilon * std::abs(centre[i]);
        }
    }
    for (int i = 0; i < sizeOf(radii); ++i) {
        registers[i] = std::isfinite(centre[i] + radii[i]) ? Interval(centre[i] - radii[i], centre[i] + radii[i])
                                                           : Interval::everything();
    }
}

NodeIds ImplicitBlock::tangents(Graph& graph, const NodeIds& solution, const NodeIds& arguments,
                                const NodeIds& argumentTangents) const {
    const Graph& own = formulas_.graph;
    std::unordered_map<NodeId, NodeId> images;
    for (NodeId id = 0; id < own.size(); ++id) {
        const Node& node = own[id];
        if (node.operation == Operation::State || node.operation == Operation::Parameter) {
            images[id] = (node.operation == Operation::State ? solution : arguments)[node.index];
        } else if (node.operation == Operation::Extra) {
            images[id] = node.index < size() ? Graph::zero : argumentTangents[node.index - size()];
        }
    }
    NodeIds rightSide = graph.import(own, directionalDerivatives_, images);
    for (NodeId& entry : rightSide) {
        entry = graph.make(Operation::Negate, entry);
    }
    return solveLinear(graph, graph.import(own, jacobian_.entries, images), std::move(rightSide)).values;
}

} // namespace retort
