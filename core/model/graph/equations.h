#pragma once

#include "model/graph/graph.h"

#include <map>
#include <optional>

namespace retort {

struct Variable {
    std::string name;
    std::string unit;
    std::string description;
    Place place;
    NodeId node = Graph::zero; ///< Its value during a run; for a parameter that follows a signal, the signal.
};

struct Parameter : Variable {
    double value = 0;
    std::optional<Range> range;
    bool followsSignal = false;
    /// If data drives it: the first of two further parameters, the slope and the start of the line that it is on.
    int line = -1;
};

/// The initial value and the range may depend on parameters.
struct State : Variable {
    NodeId initial = Graph::zero;
    NodeId low = Graph::zero;
    NodeId high = Graph::zero;
    NodeId rate = Graph::zero;
    /// For a mode: the amplitude that is as large as the states that it stands for. Its errors count beside that.
    std::optional<double> fullAmplitude;
    /// A var has no rate. `initial` is a guess, and `rate` is the residual of a balance, or zero if it cannot run.
    bool isVar = false;
    bool isGuessed = true; ///< False for a var whose guess the user has left out.
};

struct Balance {
    std::string name; ///< As a message has it.
    Span written;
    NodeId residual = Graph::zero;
};

/// Units and the streams between them. They only tell how the balances were made, and how to draw them.
struct Flowsheet {
    static constexpr int outside = -1;

    struct Stream {
        std::string name; ///< That of its flow.
        int from = outside;
        int to = outside;
        std::vector<std::string> fractions;
    };

    std::vector<std::string> units;
    std::vector<Stream> streams;
};

struct Event {
    Span conditionText;
    NodeId condition = Graph::zero;
    std::vector<int> targets; ///< States, which take `values` all at once.
    NodeIds values;
};

enum class Scheme { Collocation, Volumes, Upwind };

/// The points along which fields vary. The ends may depend on parameters.
struct Grid : Variable {
    Scheme scheme = Scheme::Collocation;
    NodeId low = Graph::zero;
    NodeId high = Graph::one;
    std::vector<double> fractions; ///< Of the way from low to high: 0, those of the inner points, and 1.
    std::vector<double> weights;   ///< Of the inner points in a mean.
};

/// One quantity at many places: a field or a let along a grid, ends included; or the states of an array, or those that
/// are numbered like T1, T2...
struct Profile {
    std::string name;
    std::string unit;
    int grid = -1; ///< -1 if its members are only counted.
    bool isLet = false;
    std::vector<std::string> members;
    std::vector<int> outputs; ///< The members among Model::outputs().
};

/// A model as the compiler leaves it: its variables, and their expressions in one graph.
struct Equations {
    SourceText source;
    Graph graph;
    std::vector<Variable> constants;
    std::vector<Parameter> parameters;
    std::vector<State> states; ///< The vars come last.
    std::vector<Variable> lets;
    std::vector<Event> events;
    std::vector<Grid> grids;
    std::vector<Profile> profiles; ///< Those that are no lets come first.
    bool isProjected = false;      ///< Some states have given way to modes, which hold for these grids only.
    std::vector<Balance> balances;
    Flowsheet flowsheet;
    std::optional<Diagnostic> whyNoRun;   ///< It cannot be simulated, and is good for its balances only.
    std::optional<Diagnostic> whyNoRates; ///< Its rates cannot be written in the states alone.
    bool iteratesVars = false;            ///< Its vars have become lets, some of which solve nonlinear balances.

    int varCount() const { return static_cast<int>(std::ranges::count_if(states, &State::isVar)); }

    /// Calls `change` on every node that is evaluated during a run.
    template <class Change>
    void forEachRunNode(const Change& change) {
        for (State& state : states) {
            change(state.rate);
        }
        for (Variable& let : lets) {
            change(let.node);
        }
        for (Balance& balance : balances) {
            change(balance.residual);
        }
        for (Event& event : events) {
            change(event.condition);
            std::ranges::for_each(event.values, change);
        }
    }
};

/// One node of each item, such as nodesOf(states, &State::rate).
template <class Item, class Member>
NodeIds nodesOf(const std::vector<Item>& items, Member member) {
    NodeIds nodes;
    nodes.reserve(items.size());
    for (const Item& item : items) {
        nodes.push_back(item.*member);
    }
    return nodes;
}

/// A parameter that follows an expression in t.
struct Signal {
    std::string parameter;
    std::string expression;
    Place place;

    bool operator==(const Signal&) const = default;
};

/// The text of a model, with what must be known when it is compiled.
struct ModelSource {
    std::string fileName;
    std::string text;
    NamedValues constants; ///< New values; names that are not constants are passed over.
    std::vector<Signal> signalInputs;
    std::vector<std::string> driven; ///< Parameters that follow data; other names are passed over.
    bool hasFinerGrids = false;      ///< Finer than the text says, for a check of them.

    bool operator==(const ModelSource&) const = default;
};

} // namespace retort
