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

/// A model's states as independent coordinates and the laws that give the rest. With a conserved sum, steady states
/// come in families and the Jacobian is singular; the initial values pick one member, as they do in a simulation.
struct Coordinates {
    std::vector<int> independent;
    std::vector<ConservationLaw> laws;

    int size() const { return sizeOf(independent); }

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
};

/// Finds the linear conservation laws that hold for all values of the free parameters. Throws InputError if a
/// large model has too many.
Coordinates findCoordinates(const Model& model, const Setting& setting, const std::vector<FreeParameter>& free);

/// "a + b + c = 1".
std::string lawText(const Model& model, const Coordinates& coordinates, const ConservationLaw& law);

} // namespace retort
