#include "dynamics/conservation.h"

#include "numerics/linear_solver.h"
#include "numerics/random.h"
#include "numerics/sparse_dependence.h"
#include "support/rounding.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr double conservationTolerance = 1e-13;
constexpr int mostSparseLaws = 20;

/// The Jacobian's entries and the rates, at a point near the initial values or anywhere in the ranges. A conserved sum
/// annihilates every such column.
SparseSlopes sampleOf(const Model& model, const Setting& setting, const std::vector<FreeParameter>& free, int sample,
                      const std::shared_ptr<const SparseShape>& shape) {
    RandomStream random(sample);
    std::vector<double> parameters = setting.parameters;
    for (const FreeParameter& parameter : free) {
        parameters[parameter.index] = parameter.range.at(random.uniform());
    }
    const int size = model.stateCount();
    std::vector<double> states(size);
    for (int i = 0; i < size; ++i) {
        const double spread = std::pow(10.0, sample % 4 - 1) * setting.typicalSize(i);
        const bool anywhere = sample % 2 == 1 && setting.bounds[i].isBounded();
        states[i] = anywhere ? setting.bounds[i].at(random.uniform())
                             : setting.initial[i] + spread * random.between(sample < 8 ? 0 : -1, 1);
    }
    SparseSlopes slopes{{shape, Vector(model.sparsity().entryCount())}, Vector(size)};
    Evaluator(model.field().rates, parameters)({0, states}, spanOf(slopes.lastColumn));
    Evaluator(model.field().jacobian, parameters)({0, states}, spanOf(slopes.square.values));
    return slopes;
}

Matrix columnsOf(const SparseSlopes& sample) {
    Matrix columns(sample.square.size(), sample.square.size() + 1);
    columns << sample.square.dense(), sample.lastColumn;
    // Equal weight for every sample, however large its rates.
    columns.transposeInPlace();
    equilibrateRows(columns);
    return columns.transpose();
}

std::vector<RowDependence> sparseDependences(const Model& model, std::vector<SparseSlopes> samples) {
    std::erase_if(samples, [](const SparseSlopes& sample) {
        return !sample.square.values.allFinite() || !sample.lastColumn.allFinite();
    });
    std::vector<RowDependence> found = samples.empty()
                                           ? std::vector<RowDependence>()
                                           : sharedDependences(samples, mostSparseLaws + 1, 10 * conservationTolerance);
    if (sizeOf(found) > mostSparseLaws) {
        const State& state = model.states()[found.front().row];
        throw InputError(state.place, "the equations keep more than " + counted(mostSparseLaws, "sum") +
                                          " of states constant, such as one with " + inQuotes(state.name) +
                                          "; beyond " + counted(mostDenseStates, "state") +
                                          " that is the limit, so write what follows from the others as a let");
    }
    return found;
}

std::vector<RowDependence> dependentRates(const Model& model, const Setting& setting,
                                          const std::vector<FreeParameter>& free) {
    const auto shape = std::make_shared<const SparseShape>(model.sparsity());
    const auto sampleAt = [&](int sample) { return sampleOf(model, setting, free, sample, shape); };
    if (model.stateCount() > mostDenseStates) {
        return sparseDependences(model, {sampleAt(0), sampleAt(1), sampleAt(4), sampleAt(8)});
    }
    Matrix samples(model.stateCount(), 0);
    for (int sample = 0; sample < (model.stateCount() <= 50 ? 24 : 4); ++sample) {
        const Matrix columns = columnsOf(sampleAt(sample));
        if (!columns.allFinite()) {
            continue;
        }
        if (samples.cols() == 0 && dependentRows(columns, conservationTolerance).empty()) {
            return {};
        }
        samples.conservativeResize(Eigen::NoChange, samples.cols() + columns.cols());
        samples.rightCols(columns.cols()) = columns;
    }
    return samples.cols() == 0 ? std::vector<RowDependence>() : dependentRows(samples, conservationTolerance);
}

} // namespace

Coordinates findCoordinates(const Model& model, const Setting& setting, const std::vector<FreeParameter>& free) {
    const std::vector<RowDependence> dependences = dependentRates(model, setting, free);
    Coordinates coordinates;
    for (int state = 0; state < model.stateCount(); ++state) {
        if (std::ranges::count(dependences, state, &RowDependence::row) == 0) {
            coordinates.independent.push_back(state);
        }
    }
    for (const RowDependence& dependence : dependences) {
        ConservationLaw law{.state = dependence.row, .total = setting.initial[dependence.row]};
        for (int i = 0; i < coordinates.size(); ++i) {
            // Rounded to 13 digits, a weight of 1 or 0.5 is exactly that again.
            const double found = dependence.combination[coordinates.independent[i]];
            const double weight = briefNumber(found, 13).size() < 8 ? roundedTo(found, 13) : found;
            if (weight != 0) {
                law.terms.push_back({i, -weight});
                law.total += weight * setting.initial[coordinates.independent[i]];
            }
        }
        coordinates.laws.push_back(std::move(law));
    }
    return coordinates;
}

std::string lawText(const Model& model, const Coordinates& coordinates, const ConservationLaw& law) {
    std::string text = model.states()[law.state].name;
    constexpr int mostTermsTold = 12;
    for (const ConservationLaw::Term& term : std::span(law.terms).first(std::min(sizeOf(law.terms), mostTermsTold))) {
        const std::string factor = briefNumber(std::abs(term.weight));
        text += term.weight < 0 ? " + " : " - ";
        text += factor == "1" ? "" : factor + "*";
        text += model.states()[coordinates.independent[term.coordinate]].name;
    }
    return text + (sizeOf(law.terms) > mostTermsTold ? " + … = " : " = ") + briefNumber(law.total);
}

} // namespace retort
