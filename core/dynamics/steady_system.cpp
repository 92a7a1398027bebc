#include "dynamics/steady_system.h"

#include "numerics/eigenvalues.h"
#include "numerics/rightmost_eigenvalues.h"
#include "support/text.h"

namespace retort {
namespace {

Coordinates checkedCoordinates(const Model& model, const Setting& setting, const std::vector<FreeParameter>& free) {
    const Place file{model.states().front().place.file};
    Coordinates coordinates = findCoordinates(model, setting, free);
    if (coordinates.size() == 0) {
        throw InputError(file, "every rate is zero at t = 0 whatever the states are, so every state is steady");
    }
    return coordinates;
}

/// Collocation couples each point to all others, and leaves little to gain until the model is large.
bool paysToBeSparse(const Sparsity& sparsity) {
    return sparsity.size() > mostDenseStates || (sparsity.size() > 150 && sparsity.entryCount() < 12 * sparsity.size());
}

} // namespace

struct SteadySystem::JointKernel {
    std::once_flag isCompiled;
    std::shared_ptr<const Kernel> kernel;
};

SteadySystem::SteadySystem(const Model& model, const Setting& setting, std::vector<FreeParameter> free)
    : model_(&model), setting_(setting), free_(std::move(free)),
      coordinates_(checkedCoordinates(model, setting, free_)),
      assembly_(std::make_shared<const JacobianAssembly>(model.sparsity(), coordinates_)),
      jointKernel_(std::make_shared<JointKernel>()), isSparse_(paysToBeSparse(model.sparsity())),
      typical_(unknownCount()), states_(setting.initial), parameters_(setting.parameters),
      rateEnclosure_(std::make_shared<Tape>(model.equations().graph, nodesOf(model.states(), &State::rate)),
                     parameters_, Rounding::Outward),
      perState_(model.stateCount()), entries_(model.sparsity().entryCount()) {
    // A state's range may move with a free parameter; the widest it gets is searched.
    for (const FreeParameter& parameter : free_) {
        for (const double end : {parameter.range.low, parameter.range.high}) {
            std::vector<double> moved = parameters_;
            moved[parameter.index] = end;
            std::ranges::transform(setting_.bounds, model.boundsAt(moved), setting_.bounds.begin(),
                                   [](Range a, Range b) {
                                       return Range{std::fmin(a.low, b.low), std::fmax(a.high, b.high)};
                                   });
        }
    }
    for (const int state : coordinates_.independent) {

        typical_[sizeOf(bounds_)] = model.states()[state].fullAmplitude.value_or(setting_.typicalSize(state));
        bounds_.push_back(setting_.bounds[state]);
    }
    for (const FreeParameter& parameter : free_) {
        typical_[sizeOf(bounds_)] = parameter.range.width();
        bounds_.push_back(parameter.range);
    }
    start_ = positionOf(setting.initial);
    position_ = start_;
}

void SteadySystem::moveTo(const Vector& position) {
    position_ = position;
    coordinates_.expand<double>(spanOf(position), states_);
    for (int i = 0; i < sizeOf(free_); ++i) {
        double& value = parameters_[free_[i].index];
        parameterVersion_ += value == position[size() + i] ? 0 : 1;
        value = position[size() + i];
    }
}

Evaluator& SteadySystem::bound(LazyEvaluator& lazy, const std::shared_ptr<const Kernel>& kernel) {
    if (!lazy.evaluator) {
        lazy.evaluator.emplace(kernel, parameters_);
    } else if (lazy.version != parameterVersion_) {
        lazy.evaluator->setParameters(parameters_);
    }
    lazy.version = parameterVersion_;
    return *lazy.evaluator;
}

void SteadySystem::gatherIndependent(Vector& out) const {
    out.resize(size());
    for (int i = 0; i < size(); ++i) {
        out[i] = perState_[coordinates_.independent[i]];
    }
}

bool SteadySystem::rates(Vector& out) {
    bound(rates_, model_->field().rates)({0, states_}, perState_);
    gatherIndependent(out);
    return out.allFinite();
}

bool SteadySystem::isCostly() const {
    constexpr int mostCheapOperations = 30'000;
    return size() > 20 || model_->equations().graph.size() > mostCheapOperations;
}

bool SteadySystem::stateJacobian(SparseMatrix& out) {
    bound(jacobian_, model_->field().jacobian)({0, states_}, entries_);
    assembly_->assemble(entries_, out);
    return out.values.allFinite();
}

Vector SteadySystem::parameterSlope(int free) {
    directions_.assign(states_.size() + parameters_.size(), 0);
    directions_[states_.size() + free_[free].index] = 1;
    derivativeEvaluator(1)({0, states_, directions_}, perState_);
    Vector slope;
    gatherIndependent(slope);
    return slope;
}

void SteadySystem::requireDense() const {
    if (size() > mostDenseStates) {
        throw InputError({model_->states().front().place.file},
                         "the model has " + counted(model_->stateCount(), "state") +
                             ", and this analysis has a limit of " + std::to_string(mostDenseStates) +
                             "; use a coarser grid, or a reduced model");
    }
}

bool SteadySystem::stateJacobian(Matrix& out) {
    requireDense();
    bound(jacobian_, model_->field().jacobian)({0, states_}, entries_);
    assembly_->addTo(out.setZero(size(), size()), entries_);
    return out.allFinite();
}

bool SteadySystem::jacobian(Matrix& out) {
    Vector unused;
    linearise(unused, out);
    return out.allFinite();
}

/// Its outputs are the rates, their slopes by each free parameter, and the entries of the Jacobian.
const std::shared_ptr<const Kernel>& SteadySystem::jointKernel() const {
    std::call_once(jointKernel_->isCompiled, [this] {
        Graph graph = model_->equations().graph;
        NodeIds nodes = nodesOf(model_->states(), &State::rate);
        const NodeIds slopes = directionalDerivative(graph, nodes, model_->stateCount(), 0);
        for (const FreeParameter& parameter : free_) {
            std::unordered_map<NodeId, NodeId> direction;
            for (int i = 0; i < model_->stateCount() + sizeOf(parameters_); ++i) {
                direction[graph.input(Operation::Extra, i)] =
                    i == model_->stateCount() + parameter.index ? Graph::one : Graph::zero;
            }
            std::ranges::copy(graph.substitute(slopes, direction), std::back_inserter(nodes));
        }
        std::ranges::copy(model_->field().jacobianNodes.entries, std::back_inserter(nodes));
        jointKernel_->kernel = compileKernel(graph, nodes);
    });
    return jointKernel_->kernel;
}

bool SteadySystem::linearise(Vector& rates, Matrix& jacobian) {
    requireDense();
    const int stride = model_->stateCount();
    jointValues_.resize((1 + free_.size()) * stride + entries_.size());
    bound(joint_, joint_.evaluator ? jointKernel_->kernel : jointKernel())({0, states_}, jointValues_);
    rates.resize(size());
    assembly_->addTo(jacobian.setZero(size(), unknownCount()), std::span(jointValues_).last(entries_.size()));
    for (int i = 0; i < size(); ++i) {
        const int state = coordinates_.independent[i];
        rates[i] = jointValues_[state];
        for (int k = 0; k < sizeOf(free_); ++k) {
            jacobian(i, size() + k) = jointValues_[(k + 1) * stride + state];
        }
    }
    return rates.allFinite() && jacobian.allFinite();
}

Evaluator& SteadySystem::derivativeEvaluator(int order) {
    LazyEvaluator& lazy = derivatives_.at(order - 1);
    return bound(lazy, lazy.evaluator ? nullptr : model_->derivativeKernel(order));
}

Vector SteadySystem::derivative(std::initializer_list<Vector> directions) {
    const int order = sizeOf(directions);
    const int stride = model_->stateCount() + sizeOf(parameters_);
    directions_.assign(order * stride, 0);
    std::span<double> target = directions_;
    for (const Vector& direction : directions) {
        coordinates_.expand<double>(spanOf(direction), target, 0);
        for (int i = size(); i < direction.size(); ++i) {
            target[model_->stateCount() + free_[i - size()].index] = direction[i];
        }
        target = target.subspan(stride);
    }
    derivativeEvaluator(order)({0, states_, directions_}, perState_);
    Vector result;
    gatherIndependent(result);
    return result;
}

Spectrum SteadySystem::spectrum() {
    if (size() > mostDenseStates) {
        return leadingSpectrum();
    }
    Matrix matrix;
    stateJacobian(matrix);
    return {sortedEigenvalues(std::move(matrix))};
}

Spectrum SteadySystem::leadingSpectrum() {
    if (!isSparse_) {
        return spectrum();
    }
    stateJacobian(slopes_);
    RightmostEigenvalues found = rightmostEigenvalues(slopes_, stateSizes());
    return {std::move(found.values), true, found.searchedTo};
}

bool SteadySystem::isSteady() {
    constexpr double blur = 1e-11;
    Vector residual;
    const auto isSmallBeside = [&](std::span<const double> states, double share) {
        bound(jacobian_, model_->field().jacobian)({0, states}, entries_);
        assembly_->assemble(entries_, slopes_);
        return !(residual.cwiseAbs().array() > share * slopes_.absolute().times(stateSizes()).array()).any();
    };
    // Through a long computation, such as the solution for steady fields, intervals grow until they hold anything. And
    // far from its snapshots a reduced model has profiles so wild that its slopes are rounding too.
    if (isCostly() && rates(residual) &&
        (!isSmallBeside(states_, 1e-9) ||
         (model_->equations().isProjected && !isSmallBeside(setting_.initial, 1e-7)))) {
        return false;
    }
    std::vector<Interval> blurred;
    for (const double coordinate : position_) {
        blurred.emplace_back(coordinate - blur * std::abs(coordinate), coordinate + blur * std::abs(coordinate));
    }
    std::vector<Interval> box(states_.size());
    coordinates_.expand<Interval>(blurred, box);
    rateEnclosure_.setParameters(std::vector<Interval>(parameters_.begin(), parameters_.end()));
    return std::ranges::all_of(rateEnclosure_({Interval(0), box}),
                               [](Interval rate) { return rate.contains(0) && std::isfinite(rate.width()); });
}

double SteadySystem::clearance() const {
    double least = infinity;
    for (int i = 0; i < sizeOf(states_); ++i) {
        const Range range = setting_.bounds[i];
        const double unit = setting_.typicalSize(i) + std::abs(states_[i]);
        least = std::min({least, (states_[i] - range.low) / unit, (range.high - states_[i]) / unit});
    }
    return least;
}

Vector SteadySystem::positionOf(std::span<const double> states) const {
    Vector position(unknownCount());
    for (int i = 0; i < unknownCount(); ++i) {
        position[i] = i < size() ? states[coordinates_.independent[i]] : parameters_[free_[i - size()].index];
    }
    return position;
}

std::vector<std::string> SteadySystem::assumptions() const {
    std::vector<std::string> notes;
    if (model_->dependsOnTime()) {
        notes.emplace_back("the rates depend on t; steady states are those for t = 0");
    }
    if (!model_->equations().events.empty()) {
        notes.emplace_back("events are left out of steady states");
    }
    if (model_->equations().iteratesVars) {
        notes.emplace_back("the vars are found by Newton's method from their values at the model's start; a steady "
                           "state at another solution of the balances, or too far from that one, is not seen");
    }
    std::vector<std::string> laws;
    laws.reserve(coordinates_.laws.size());
    for (const ConservationLaw& law : coordinates_.laws) {
        laws.push_back(lawText(*model_, coordinates_, law));
    }
    if (!laws.empty()) {
        notes.push_back("these never change, and keep their initial values: " + listed(laws));
    }
    return notes;
}

} // namespace retort
