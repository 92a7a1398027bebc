#pragma once

#include "model/model.h"

namespace retort {

/// The largest number of states for which dense matrices are used.
inline constexpr int mostDenseStates = 400;

/// A sum of states that the equations keep constant, solved for one of them:
/// state = total + sum of weight * independent state.
struct ConservationLaw {
    struct Term {
        int coordinate = 0; ///< The index among the independent states.
        double weight = 0;
    };

    int state = 0;
    double total = 0;
    std::vector<Term> terms;
};

/// The dependent states as formulas in the parameters and the independent states, one node for each law. They are
/// needed where a varied parameter sets a total or a weight.
struct LawFormulas {
    Graph graph;
    NodeIds states;
};

/// A model's states as independent coordinates and the laws that give the rest. With a conservation law, steady states
/// come in branches and the Jacobian is singular; the initial values pick one member, as they do in a simulation.
struct Coordinates {
    std::vector<int> independent;
    std::vector<ConservationLaw> laws;           ///< At the parameters' own values.
    std::shared_ptr<const LawFormulas> formulas; ///< Null if the laws are the same for all values.

    int size() const { return sizeOf(independent); }

    /// Maps the node of each dependent state in a graph of the model to its formula. Empty if `formulas` is null.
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
    /// It moves during a run. It therefore sets no initial value, and breaks any law whose weights depend on it.
    bool isManipulated = false;
};

/// Finds the linear conservation laws that hold at every value of the free parameters. A law is solved for its last
/// state, or, given the states' sizes, for one that is not lost in the rounding of the total. Throws InputError if the
/// weights depend on a free parameter in a way that cannot be followed.
Coordinates findCoordinates(const Model& model, const Setting& setting, const std::vector<FreeParameter>& free,
                            std::span<const double> stateSizes = {});

/// How many of the `lawCount` laws that findCoordinates gave hold only because parameters happen to balance, as the
/// flows of an integrating tank do. Each is an integrator, whose total drifts as soon as the parameters differ.
int integratorCount(const Model& model, Setting setting, const std::vector<FreeParameter>& free, int lawCount);

/// A law as text, such as "a + b + c = 1".
std::string lawText(const Model& model, const Coordinates& coordinates, const ConservationLaw& law);
std::vector<std::string> lawTexts(const Model& model, const Coordinates& coordinates);

} // namespace retort
