#include "model/evaluation/implicit_block.h"

#include "model/evaluation/tape.h"
#include "numerics/random.h"

#include <utility>

namespace retort {
namespace {

/// Pivoting in formulas takes the cube of this many nodes.
constexpr int mostPivotedUnknowns = 8;
/// From far out on a square or an exponential, each iteration gains only a fixed share.
constexpr int mostBlockIterations = 200;
constexpr int mostStepCuts = 20;
constexpr int mostHomotopySteps = 60;
constexpr int scatteredStarts = 24;
/// Residuals as shares of their terms: where Newton's method stops, and what passes when it can do no better.
constexpr double convergedResidual = 1e-13;
constexpr double stalledResidual = 1e-10;

/// For each residual the size of the terms that go into it, with which its rounding error goes.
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

/// One call. It lays its vectors out in the caller's registers, and so does not allocate.
class ImplicitBlock::Search {
public:
    Search(const ImplicitBlock& block, std::span<double> registers)
        : block_(block), size_(block.size()), free_(registers.subspan(firstUnknown)), unknowns_(take(size_)),
          arguments_(take(block.argumentCount())), movedArguments_(take(block.argumentCount())), guesses_(take(size_)),
          lows_(take(size_)), highs_(take(size_)), trial_(take(size_)), start_(take(size_)), reached_(take(size_)),
          otherSolution_(take(size_)), here_(take(block.iterationOutputs_)), there_(take(block.iterationOutputs_)) {
        block.setUp_->bind(arguments_, free_);
        block.setUp_->run({}, free_, {guesses_.data(), 3 * guesses_.size()});
    }

    static int registerCount(const ImplicitBlock& block) {
        return firstUnknown + 8 * block.size() + 2 * block.argumentCount() + 2 * block.iterationOutputs_ +
               std::max(block.setUp_->workspaceSize(), block.iteration_->workspaceSize());
    }

    /// The sign of the determinant at the solution. It changes where two solutions meet, and so tells neighbours apart.
    double orientation() const { return here_[3 * size_]; }

    bool run() {
        if ((solveFrom(guesses_, arguments_) && isOwnSolution()) || (solveKeepingSigns() && isOwnSolution()) ||
            (followFromStart() && isOwnSolution()) || solveFromScatteredStarts()) {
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

    bool isOwnSolution() {
        const bool isOther = orientation() * block_.startOrientation_ < 0;
        if (isOther && !std::exchange(hasOtherSolution_, true)) {
            std::ranges::copy(unknowns_, otherSolution_.begin());
        }
        return !isOther;
    }

    /// Concentrations at equilibrium move by decades and never through zero, and their residuals rise on the way.
    bool solveKeepingSigns() {
        keepsSigns_ = true;
        const bool isSolved = solveFrom(guesses_, arguments_);
        keepsSigns_ = false;
        return isSolved;
    }

    /// Homotopy: moves the arguments from those of the model's start, in steps that Newton's method can follow.
    bool followFromStart() {
        if (block_.startSolution_.empty()) {
            return false;
        }
        std::ranges::copy(block_.startSolution_, reached_.begin());
        double done = 0;
        double step = 0.25;
        for (int attempt = 0; attempt < mostHomotopySteps && step > 1e-6; ++attempt) {
            const double next = std::min(1.0, done + step);
            std::ranges::transform(block_.startArguments_, arguments_, movedArguments_.begin(),
                                   [next](double from, double to) { return std::lerp(from, to, next); });
            if (!solveFrom(reached_, movedArguments_) || orientation() * block_.startOrientation_ < 0) {
                step *= 0.25;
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

    /// Beyond a fold, the solution that is left lies elsewhere.
    bool solveFromScatteredStarts() {
        RandomStream random(1);
        for (int start = 0; start < scatteredStarts && size_ <= mostPivotedUnknowns; ++start) {
            for (int i = 0; i < size_; ++i) {
                const Range range{lows_[i], highs_[i]};
                const double sign = 3 * start >= 2 * scatteredStarts && random.uniform() < 0.5 ? -1 : 1;
                const double factor = sign * std::exp(random.between(-0.3, 0.3) * (start + 1));
                reached_[i] =
                    range.isBounded() ? range.at(random.uniform()) : factor * (guesses_[i] == 0 ? 1 : guesses_[i]);
            }
            if (solveFrom(reached_, arguments_) && isOwnSolution()) {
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
        block_.iteration_->run({0, unknowns_}, free_, here_);
        for (int iteration = 0; iteration < mostBlockIterations; ++iteration) {
            const double misfit = misfitOf(here_);
            if (misfit <= convergedResidual) {
                polish();
                return true;
            }
            if (!takeDampedStep(misfit)) {
                return misfit <= stalledResidual;
            }
        }
        return false;
    }

    /// The length of the residuals, each as a share of its terms at the present point.
    double misfitOf(std::span<const double> outputs) const {
        double sum = 0;
        for (int i = 0; i < size_; ++i) {
            const double terms = here_[size_ + i] > 0 ? here_[size_ + i] : outputs[size_ + i];
            const double share = outputs[i] == 0 ? 0 : outputs[i] / terms;
            sum += share * share;
        }
        return std::sqrt(sum / size_);
    }

    double stepOf(int unknown) const { return -here_[2 * size_ + unknown]; }

    /// A last step squares the error, except at a multiple root, where it may be long.
    void polish() {
        for (int i = 0; i < size_; ++i) {
            const double moved = std::max(lows_[i], std::min(unknowns_[i] + stepOf(i), highs_[i]));
            unknowns_[i] = std::abs(stepOf(i)) <= 1e-3 * std::abs(unknowns_[i]) ? moved : unknowns_[i];
        }
    }

    /// An unknown that would leave its range goes most of the way to the end, where the equations may have a pole. One
    /// that has all but vanished on its way to zero arrives there.
    void aimAt(double damping) {
        for (int i = 0; i < size_; ++i) {
            const double wanted = unknowns_[i] + damping * stepOf(i);
            const double allowed = keepsSigns_ && wanted * start_[i] < 0 ? 0 : wanted;
            const double end = std::max(lows_[i], std::min(allowed, highs_[i]));
            const double value = end == wanted ? wanted : end + 0.01 * (unknowns_[i] - end);
            trial_[i] = std::abs(value) < 1e-40 * std::abs(start_[i]) && damping == 1 ? 0 : value;
        }
    }

    /// The share of the trial step that stops short of the first pole, beyond which lies another solution; or 1.
    double shareBeforePole() const {
        double share = 1;
        for (int i = 3 * size_ + 1; i < sizeOf(here_); ++i) {
            if ((here_[i] > 0 && there_[i] < 0) || (here_[i] < 0 && there_[i] > 0)) {
                share = std::min(share, 0.9 * here_[i] / (here_[i] - there_[i]));
            }
        }
        return share;
    }

    bool takeDampedStep(double misfit) {
        double damping = 1;
        for (int cut = 0; cut < mostStepCuts; ++cut) {
            aimAt(damping);
            if (std::ranges::equal(trial_, unknowns_) ||
                !std::ranges::all_of(trial_, [](double value) { return std::isfinite(value); })) {
                return false;
            }
            block_.iteration_->run({0, trial_}, free_, there_);
            const double share = shareBeforePole();
            const double found = misfitOf(there_);
            // A residual may not feel an unknown that is still many decades too large, so a level step counts.
            const bool mayGoOn = misfit > stalledResidual && (found == misfit || (keepsSigns_ && std::isfinite(found)));
            if (share == 1 && (found < misfit || mayGoOn)) {
                std::ranges::copy(trial_, unknowns_.begin());
                std::swap(here_, there_);
                return true;
            }
            damping *= share < 1 ? share : 0.3;
        }
        return false;
    }

    const ImplicitBlock& block_;
    int size_;
    std::span<double> free_; ///< In the end, the kernels' workspace.
    std::span<double> unknowns_;
    std::span<double> arguments_;
    std::span<double> movedArguments_;
    std::span<double> guesses_; ///< It and the next two adjoin, as the outputs of the set-up.
    std::span<double> lows_;
    std::span<double> highs_;
    std::span<double> trial_;
    std::span<double> start_;
    std::span<double> reached_;
    std::span<double> otherSolution_;
    std::span<double> here_; ///< The outputs of the iteration's kernel at the unknowns, and at the trial.
    std::span<double> there_;
    bool hasOtherSolution_ = false;
    bool keepsSigns_ = false;
};

ImplicitBlock::ImplicitBlock(Formulas formulas, std::vector<double> argumentsAtStart)
    : formulas_(std::move(formulas)), jacobian_(jacobianOf(formulas_.graph, formulas_.residuals)),
      directionalSlopes_(directionalDerivative(formulas_.graph, formulas_.residuals, size(), 0)),
      startArguments_(std::move(argumentsAtStart)) {
    if (size() > mostPivotedUnknowns) {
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
    constexpr int mostProbes = 8;
    const std::span<const Interval> arguments = registers.subspan(firstArgument(), argumentCount());
    std::vector<double> numbers(registerCount());
    const int probes = std::min(mostProbes, argumentCount());
    // Probe -1 is the centre. Each further one moves its share of the arguments to an end.
    const auto solveAt = [&](int probe) {
        for (int j = 0; j < argumentCount(); ++j) {
            const double end = uniformDraw(1, j) < 0.5 ? arguments[j].low : arguments[j].high;
            numbers[firstArgument() + j] = j % mostProbes == probe ? end : arguments[j].middle();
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
    NodeIds pushes = graph.import(own, directionalSlopes_, images);
    for (NodeId& push : pushes) {
        push = graph.make(Operation::Negate, push);
    }
    return solveLinear(graph, graph.import(own, jacobian_.entries, images), std::move(pushes)).values;
}

} // namespace retort
