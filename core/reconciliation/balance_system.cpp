#include "reconciliation/balance_system.h"

#include "model/evaluation/non_finite.h"
#include "support/text.h"

namespace retort {
namespace {

/// Marks the nodes that are discontinuous in the states, which their derivatives do not reveal.
std::vector<bool> jumpsOf(const Graph& graph, const NodeIds& roots) {
    std::vector<bool> jumps(graph.size());
    for (const NodeId id : graph.reachableFrom(roots)) {
        jumps[id] = (isSwitch(graph[id].operation) && graph.dependence(id).states) ||
                    std::ranges::any_of(graph[id].usedOperands(), [&jumps](NodeId operand) { return jumps[operand]; });
    }
    return jumps;
}

} // namespace

BalanceSystem::BalanceSystem(const Model& model, const Setting& setting, const std::vector<int>& freeParameters,
                             const std::map<std::string, Range>& limits)
    : model_(model.withVars().shared_from_this()), parameters_(setting.parameters), freeParameters_(freeParameters),
      firstParameter_(model_->stateCount()) {
    const Equations& written = model_->equations();
    const Setting withVars = model.settingWithVars(setting);
    for (const Balance& balance : written.balances) {
        equations_.push_back({balance.name, written.source.place(balance.written)});
        writtenRows_.push_back(balance.residual);
    }
    for (int i = 0; i < model_->stateCount(); ++i) {
        const State& state = written.states[i];
        unknowns_.push_back({withVars.initial[i], state.hasGuess, withVars.bounds[i]});
        quantities_.push_back(state);
        if (!state.isVar && state.rate != Graph::zero) {
            equations_.push_back({"the steady state of " + inQuotes(state.name), state.place});
            writtenRows_.push_back(state.rate);
        }
    }
    Graph graph = written.graph;
    std::unordered_map<NodeId, NodeId> asUnknowns;
    for (const int index : freeParameters) {
        const Parameter& parameter = written.parameters[index];
        asUnknowns[parameter.node] = graph.input(Operation::State, unknownCount());
        unknowns_.push_back({parameters_[index], true, parameter.range.value_or(Range())});
        quantities_.push_back(parameter);
    }
    quantities_.insert(quantities_.end(), written.lets.begin(), written.lets.end());
    for (int i = 0; i < sizeOf(quantities_); ++i) {
        numbers_[quantities_[i].name] = i;
        writtenRows_.push_back(quantities_[i].node);
        if (const auto limit = limits.find(quantities_[i].name); limit != limits.end() && i < unknownCount()) {
            unknowns_[i].bounds = limit->second;
        }
    }
    differentiate(graph, graph.substitute(writtenRows_, asUnknowns));
}

void BalanceSystem::differentiate(Graph& graph, NodeIds rows) {
    const NodeIds leaves(rows.begin() + equationCount(), rows.begin() + equationCount() + unknownCount());
    const JacobianNodes jacobian = jacobianOf(graph, rows, leaves);
    std::vector<std::vector<std::pair<int, NodeId>>> derivatives(rows.size());
    jacobian.sparsity.forEachEntry([&](int entry, int row, int column) {
        if (jacobian.entries[entry] != Graph::zero) {
            derivatives[row].emplace_back(column, jacobian.entries[entry]);
        }
    });
    const std::vector<bool> jumps = jumpsOf(graph, rows);
    for (int row = 0; row < sizeOf(derivatives); ++row) {
        bool isAffine = !jumps[rows[row]];
        for (const auto& [column, derivative] : derivatives[row]) {
            columns_.push_back(column);
            rows.push_back(derivative);
            isAffine = isAffine && !graph.dependence(derivative).states;
        }
        rowStarts_.push_back(sizeOf(columns_));
        isLinear_.push_back(isAffine);
    }
    kernel_ = compileKernel(graph, rows);
}

std::vector<std::string> BalanceSystem::quantityNames(const std::vector<int>& indices) const {
    std::vector<std::string> names(indices.size());
    std::ranges::transform(indices, names.begin(), [this](int quantity) { return quantities_[quantity].name; });
    return names;
}

int BalanceSystem::quantityNamed(const std::string& name) const {
    const auto found = numbers_.find(name);
    return found == numbers_.end() ? -1 : found->second;
}

std::span<const int> BalanceSystem::columnsOf(int row) const {
    return std::span(columns_).subspan(rowStarts_[row], rowStarts_[row + 1] - rowStarts_[row]);
}

Linearisation BalanceSystem::at(Vector unknowns) const {
    Vector outputs(sizeOf(isLinear_) + sizeOf(columns_));
    Evaluator(kernel_, parameters_)({0, spanOf(unknowns)}, spanOf(outputs));
    return {std::move(unknowns), outputs.head(sizeOf(isLinear_)), outputs.tail(sizeOf(columns_))};
}

std::span<const double> BalanceSystem::jacobianRowOf(const Linearisation& point, int row) const {
    return spanOf(point.jacobian).subspan(rowStarts_[row], columnsOf(row).size());
}

bool BalanceSystem::isFinite(const Linearisation& point, int row) const {
    return std::isfinite(point.values[row]) &&
           std::ranges::all_of(jacobianRowOf(point, row), [](double derivative) { return std::isfinite(derivative); });
}

double BalanceSystem::termsOf(const Linearisation& point, int row, const Vector& sizes) const {
    double sum = 0;
    for (int entry = rowStarts_[row]; entry < rowStarts_[row + 1]; ++entry) {
        sum += std::abs(point.jacobian[entry] * sizes[columns_[entry]]);
    }
    return sum;
}

SparseRow BalanceSystem::gradientOf(const Linearisation& point, int row, const Vector& scales) const {
    const double negligible = isLinear(row) ? 0 : 1e-14 * termsOf(point, row, point.unknowns);
    SparseRow gradient;
    gradient.reserve(columnsOf(row).size() + 2);
    for (int entry = rowStarts_[row]; entry < rowStarts_[row + 1]; ++entry) {
        if (std::abs(point.jacobian[entry]) * scales[columns_[entry]] > negligible) {
            gradient.push_back(originalEntry(columns_[entry], point.jacobian[entry]));
        }
    }
    return gradient;
}

Diagnostic BalanceSystem::faultOf(const Linearisation& point, int row) const {
    std::vector<double> parameters = parameters_;
    for (int i = 0; i < sizeOf(freeParameters_); ++i) {
        parameters[freeParameters_[i]] = point.unknowns[firstParameter_ + i];
    }
    const Variable* quantity = row < equationCount() ? nullptr : &quantities_[row - equationCount()];
    const Equation subject =
        quantity == nullptr ? equations_[row] : Equation{inQuotes(quantity->name), quantity->place};
    return findNonFinite(model_->equations(), writtenRows_[row], parameters, {0, spanOf(point.unknowns)})
        .value_or(Diagnostic{subject.place, "infinite-derivative", subject.name + " has no finite derivative"});
}

Vector BalanceSystem::clamped(Vector unknowns) const {
    for (int i = 0; i < unknownCount(); ++i) {
        unknowns[i] = std::clamp(unknowns[i], unknowns_[i].bounds.low, unknowns_[i].bounds.high);
    }
    return unknowns;
}

} // namespace retort
