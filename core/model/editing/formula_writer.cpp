#include "model/editing/formula_writer.h"

#include "support/text.h"

namespace retort {
namespace {

constexpr std::size_t longestInline = 70;

enum Binding { Comparison, Sum, Product, Power, Atom };

struct Written {
    std::string text;
    Binding binding = Atom;

    std::string within(Binding least) const { return binding < least ? "(" + text + ")" : text; }
};

Written writtenOf(const Node& node, const Written& a, const Written& b, const Written& c) {
    const auto call = [&](const std::string& function) {
        std::vector<std::string> arguments{a.text, b.text, c.text};
        arguments.resize(operandCount(node.operation));
        return Written{function + "(" + joined(arguments, ", ") + ")"};
    };
    const auto compare = [&](const std::string& symbol) {
        return Written{a.within(Sum) + symbol + b.within(Sum), Comparison};
    };
    switch (node.operation) {
    case Operation::Constant: return {exactNumber(node.value), node.value < 0 ? Sum : Atom};
    case Operation::Time: return {"t"};
    case Operation::Negate: return {"-" + a.within(Product), Sum};
    case Operation::Square: return {a.within(Atom) + "^2", Power};
    case Operation::Absolute: return call("abs");
    case Operation::Floor: return call("floor");
    case Operation::Call: return call(std::string(nameOf(node.function())));
    case Operation::Add: return {a.within(Sum) + " + " + b.within(Sum), Sum};
    case Operation::Subtract: return {a.within(Sum) + " - " + b.within(Product), Sum};
    case Operation::Multiply:
    case Operation::Chain: return {a.within(Product) + "*" + b.within(Product), Product};
    case Operation::Divide: return {a.within(Product) + "/" + b.within(Power), Product};
    case Operation::Power: return {a.within(Atom) + "^" + b.within(Atom), Power};
    case Operation::Angle: return call("atan2");
    case Operation::Minimum: return call("min");
    case Operation::Maximum: return call("max");
    case Operation::Less: return compare(" < ");
    case Operation::LessOrEqual: return compare(" <= ");
    case Operation::Equal: return compare(" == ");
    case Operation::Select: return call("if");
    default:
        throw InputError(
            {}, "unsupported",
            "a table, a random signal or a nonlinear balance in the equations cannot be written out as a formula");
    }
}

} // namespace

std::vector<std::string> writeFormulas(const Graph& graph, const NodeIds& roots,
                                       const std::map<NodeId, std::string>& names, ModelDraft& draft) {
    std::vector<int> uses(graph.size());
    for (const NodeId root : roots) {
        ++uses[root];
    }
    for (NodeId id = graph.size() - 1; id >= 0; --id) {
        for (const NodeId operand : graph[id].usedOperands()) {
            uses[operand] += uses[id] > 0 && !names.contains(id) ? 1 : 0;
        }
    }
    std::vector<Written> written(graph.size());
    int parts = 0;
    for (NodeId id = 0; id < graph.size(); ++id) {
        const auto [a, b, c] = graph[id].operands;
        if (uses[id] == 0) {
            continue;
        }
        written[id] =
            names.contains(id) ? Written{names.at(id)} : writtenOf(graph[id], written[a], written[b], written[c]);
        if (written[id].text.size() > (uses[id] > 1 ? longestInline / 3 : longestInline)) {
            const std::string name = draft.freshName("part" + std::to_string(++parts));
            draft.addLine("let " + name + " = " + written[id].text);
            written[id] = {name};
        }
    }
    std::vector<std::string> formulas(roots.size());
    std::ranges::transform(roots, formulas.begin(), [&written](NodeId root) { return written[root].within(Atom); });
    return formulas;
}

} // namespace retort
