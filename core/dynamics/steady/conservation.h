#pragma once

#include "model/model.h"

namespace retort {

/// The limit of what works on dense matrices.
inline constexpr int mostDenseStates = 400;

/// A sum of states that the equations keep constant, solved for one of them:
/// state = total + sum of weight * independent state.
struct ConservationLaw {
    struct Term {
        int coordinate = 0; ///< Counts the independent states.
        double weight = 0;
    };

    int state = 0;
    double total = 0;
    std::vector<Term> terms;
};

/// The states that the laws give, where parameters that an analysis varies set a total or a weight. There is one node a
/// law, in the model's parameters and other states.
struct LawFormulas {
    Graph graph;
    NodeIds states;
};

/// A model's states as independent coordinates and the laws that give the rest. With a conserved sum, steady states
/// come in families and the Jacobian is singular; the initial values pick one member, as they do in a simulation.
struct Coordinates {
    std::vector<int> independent;
    std::vector<ConservationLaw> laws;           ///< At the parameters' own values.
    std::shared_ptr<const LawFormulas> formulas; ///< Null if the laws are the same for all values.

    int size() const { return sizeOf(independent); }

    /// If the laws have formulas: what stands for each state that they give, in a graph of the model.
    std::unordered_map<NodeId, NodeId> replacementsIn(Graph& graph) const;

    /// Fills in all states. With `totalWeight` 0 it maps a direction instead of a position.
    template <class Value>
    void expand(std::span<const Value> coordinates, std::span<Value> states, double totalWeight = 1) const {
        for (int i = 0; i < size(); ++i) {
            states[independent[i]] = coordinates[i];
        }
        for (const ConservationLaw& law : laws) {
            Value value(totalWeight * law.total);
            for (const ConservationLaw::Term& term : law.terms) {
                value = value + Value(term.weight) * coordinates[term.coordinate];
            }
            states[law.state] = value;
        }
    }
};

/// A parameter that an analysis varies.
struct FreeParameter {
    int index = 0;
    Range range;
    /// It moves during a run, and so sets no initial value, and no sum whose weights depend on it is conserved.
    bool isManipulated = false;
};

/// Finds the linear conservation laws that hold at every value of the free parameters. A law is solved for its last
/// state, or, given the states' sizes, for one that is not lost in the rounding of the total. Throws InputError if the
/// weights depend on a free parameter in a way that cannot be followed.
Coordinates findCoordinates(const Model& model, const Setting& setting, const std::vector<FreeParameter>& free,
                            std::span<const double> stateSizes = {});

/// "a + b + c = 1".
std::string lawText(const Model& model, const Coordinates& coordinates, const ConservationLaw& law);

} // namespace retort
