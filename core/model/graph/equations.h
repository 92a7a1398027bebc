#pragma once

#include "model/graph/graph.h"

#include <optional>

namespace retort {

struct Variable {
    std::string name;
    std::string unit;
    std::string description;
    Place place;
    NodeId node = Graph::zero; ///< Its value during a run; for a time-varying parameter, its expression in time.
};

struct Parameter : Variable {
    double value = 0;
    std::optional<Range> range;
    bool isTimeVarying = false;
    /// If data drives the parameter p, it becomes p + slope*(t - start). This is then the index of the hidden parameter
    /// `slope`, and `start` is the next. Otherwise it is -1.
    int slopeParameter = -1;
};

/// The initial value and the range may depend on parameters.
struct State : Variable {
    NodeId initial = Graph::zero;
    NodeId low = Graph::zero;
    NodeId high = Graph::zero;
    NodeId rate = Graph::zero;
    /// For a mode: the amplitude at which it is as large as the states that it stands for. It scales the mode's errors.
    std::optional<double> fullAmplitude;
    /// An algebraic unknown (`var`). Its `initial` is a guess, and its `rate` is the residual of a balance, or zero if
    /// the model cannot be simulated.
    bool isVar = false;
    bool hasGuess = true; ///< False for an algebraic unknown that the user gave no guess.
};

struct Balance {
    std::string name; ///< What messages call it.
    Span written;
    NodeId residual = Graph::zero;
};

/// Units and the streams between them. The balances are complete without it; it serves drawings and reports.
struct Flowsheet {
    static constexpr int outside = -1;

    struct Stream {
        std::string name; ///< The name of its flow.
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
    std::vector<int> targets; ///< The states that it sets, all at once, to `values`.
    NodeIds values;
};

enum class Scheme { Collocation, Volumes, Upwind };

/// The points along which fields vary. The ends may depend on parameters.
struct Grid : Variable {
    Scheme scheme = Scheme::Collocation;
    NodeId low = Graph::zero;
    NodeId high = Graph::one;
    std::vector<double> fractions; ///< The points as fractions of the length: 0, the inner points, and 1.
    std::vector<double> weights;   ///< The quadrature weights of the inner points, which sum to 1.
};

/// One quantity at many positions: a field or an algebraic variable along a grid, with its ends; an array of states; or
/// states that are named T1, T2 and so on.
struct Profile {
    std::string name;
    std::string unit;
    int grid = -1; ///< The index of its grid, or -1 if its members are only numbered.
    bool isAlgebraic = false;
    std::vector<std::string> members;
    std::vector<int> outputs; ///< The indices of the members in Model::outputs().
};

/// A model as the compiler leaves it: its variables, and their expressions in one graph.
struct Equations {
    SourceText source;
    Graph graph;
    std::vector<Variable> constants;
    std::vector<Parameter> parameters;
    std::vector<State> states;  ///< The algebraic unknowns come last.
    std::vector<Variable> lets; ///< The algebraic variables.
    std::vector<Event> events;
    std::vector<Grid> grids;
    std::vector<Profile> profiles; ///< Those of states come before those of algebraic variables.
    bool isProjected = false;      ///< Modes replace some states, and hold only for these grids.
    std::vector<Balance> balances;
    Flowsheet flowsheet;
    std::optional<Diagnostic> whyNotSimulable; ///< Set if only the balances can be used, and no simulation.
    std::optional<Diagnostic> whyNotOde;       ///< Set if the rates cannot be written in the states alone.
    bool hasNonlinearBalances = false;         ///< Some eliminated algebraic unknowns need Newton's method.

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

/// A time-varying input: a parameter that is given as an expression in t.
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
    NamedValues constants; ///< New values of constants; other names are ignored.
    std::vector<Signal> signalInputs;
    std::vector<std::string> driven; ///< The parameters that data drives; other names are ignored.
    bool hasFinerGrids = false;      ///< Refines every grid, for a check of convergence.

    bool operator==(const ModelSource&) const = default;
};

} // namespace retort
