#include "transition/end_point.h"

#include "dynamics/steady/steady_states.h"
#include "numerics/optimisation/constrained.h"
#include "numerics/random.h"
#include "support/text.h"
#include "transition/local_law.h"

namespace retort {
namespace {

using Values = std::map<int, double>;

constexpr int trialsPerInput = 5;
constexpr int mostStartsOfTrial = 5;
constexpr int mostChoices = 12;
constexpr int mostStatesListed = 3;

class EndPointSearch {
public:
    EndPointSearch(Plant plant, const EndPointSpec& spec, const Monitor& monitor)
        : plant_(std::move(plant)), spec_(spec), monitor_(monitor) {}

    /// Newton's method needs starts on every branch: the steady states at several values of the inputs.
    void gatherStarts(const Model& model, const Setting& setting, const std::vector<FreeParameter>& inputs) {
        RandomStream random(1);
        starts_ = {ownPosition(plant_, setting, inputs), spec_.near};
        const int trials = trialsPerInput * sizeOf(inputs);
        for (int trial = 0; trial <= trials; ++trial) {
            Setting moved = setting;
            for (int j = 0; j < sizeOf(inputs); ++j) {
                double& value = moved.parameters[inputs[j].index];
                const double share = j == 0 ? (trial - random.uniform()) / trials : random.uniform();
                value = trial == 0 ? specifiedOr(plant_.firstInput() + j, value) : inputs[j].range.at(share);
            }
            if (findCoordinates(model, moved, {}).size() == 0) {
                continue;
            }
            const std::vector<SteadyState> found =
                findSteadyStates(model, moved, trial == 0 ? Effort::Quick : Effort::Coarse, monitor_).found;
            for (const SteadyState& state : std::span(found).first(std::min(sizeOf(found), mostStartsOfTrial))) {
                moved.initial = state.states;
                starts_.push_back(ownPosition(plant_, moved, inputs));
            }
        }
        for (int j = 0; j < plant_.unknownCount(); ++j) {
            const Range range = j < plant_.size() ? setting.bounds[plant_.quantityOf(j)] : Range();
            bounds_.push_back({(range.low - plant_.origin()[j]) / plant_.scales()[j],
                               (range.high - plant_.origin()[j]) / plant_.scales()[j]});
        }
    }

    EndPoint solve() {
        // If steady states are not isolated, as with an integrator, only the initial values tell which is meant.
        if (Vector rates(plant_.size());
            spec_.values.empty() && plant_.rates(starts_.front(), spanOf(rates)) && rates.isZero(0)) {
            return chooseAmong({starts_.front()});
        }
        std::vector<Vector> inconsistent;
        for (const Values& choice : choices()) {
            std::vector<Vector> found = solutionsOf(choice);
            const auto disagreeing = std::ranges::stable_partition(
                found, [this](const Vector& position) { return disagreement(position) <= endPointTolerance; });
            std::ranges::copy(disagreeing, std::back_inserter(inconsistent));
            found.erase(disagreeing.begin(), disagreeing.end());
            if (!found.empty()) {
                return chooseAmong(std::move(found));
            }
        }
        if (inconsistent.empty()) {
            return {.refusal = Message("not-steady", "is not a steady state: none with " + specifiedText() +
                                                         " was found in the states' ranges" + adviceText())};
        }
        const Vector nearest =
            std::ranges::min(inconsistent, {}, [this](const Vector& one) { return disagreement(one); });
        return {.refusal =
                    Message("inconsistent-values", "is not a steady state with " + specifiedText() + fastestRateText() +
                                                       "; a near one has " + positionText(plant_, nearest, 6) +
                                                       ". Give only one value per manipulated variable")};
    }

private:
    double specifiedOr(int quantity, double otherwise) const {
        const auto specified = spec_.values.find(quantity);
        return specified == spec_.values.end() ? otherwise : specified->second;
    }

    /// The subsets of the given values that have one per input. Those that hold inputs come first, to be met exactly.
    std::vector<Values> choices() {
        Values values = spec_.values;
        const Vector own = plant_.quantitiesAt(starts_.front());
        for (int i = plant_.firstAlgebraic() - 1; sizeOf(values) < plant_.inputCount(); --i) {
            values.emplace(i, own[i]);
        }
        std::vector<std::pair<int, double>> ordered(values.begin(), values.end());
        std::ranges::stable_partition(ordered, [this](const auto& value) {
            return value.first >= plant_.firstInput() && value.first < plant_.firstAlgebraic();
        });
        std::vector<int> isTaken(ordered.size());
        std::fill_n(isTaken.begin(), plant_.inputCount(), 1);
        std::vector<Values> sets;
        do {
            Values& set = sets.emplace_back();
            for (int i = 0; i < sizeOf(ordered); ++i) {
                set.insert(ordered.begin() + i, ordered.begin() + i + isTaken[i]);
            }
        } while (sizeOf(sets) < mostChoices && std::ranges::prev_permutation(isTaken).found);
        return sets;
    }

    std::vector<Vector> solutionsOf(const Values& choice) {
        const int size = plant_.size();
        const int unknowns = plant_.unknownCount();
        Vector all;
        Matrix jacobian;
        const auto evaluate = [&](const Vector& position, Vector& values, Matrix& gradients) {
            const bool isDefined = plant_.linearise(position, all, jacobian);
            values.setZero(1 + unknowns);
            gradients.setZero(1 + unknowns, unknowns);
            values.segment(1, size) = all.head(size);
            gradients.middleRows(1, size) = jacobian.topRows(size);
            int row = 1 + size;
            for (const auto& [quantity, value] : choice) {
                values[row] = all[size + quantity] - value;
                gradients.row(row++) = jacobian.row(size + quantity);
            }
            return isDefined;
        };
        std::vector<Vector> found;
        for (const Vector& start : starts_) {
            monitor_.throwIfCancelled();
            const std::optional<Optimum> solution =
                minimiseFrom({evaluate, unknowns, bounds_, Vector::Ones(unknowns)}, start);
            if (solution && std::ranges::none_of(found, std::bind_front(isSame, solution->point))) {
                found.push_back(solution->point);
            }
        }
        return found;
    }

    static bool isSame(const Vector& a, const Vector& b) { return (a - b).norm() <= 1e-8 * (1 + a.norm()); }

    double disagreement(const Vector& position) {
        const Vector& quantities = plant_.quantitiesAt(position);
        double largest = 0;
        for (const auto& [quantity, value] : spec_.values) {
            largest = std::max(largest, std::abs(quantities[quantity] - value) /
                                            std::max(std::abs(value), value == 0 ? 1e-4 : 0));
        }
        return largest;
    }

    /// Describes the first limit that a position violates; empty if there is none.
    std::string brokenLimit(const Vector& position) {
        const Vector& quantities = plant_.quantitiesAt(position);
        for (int i = 0; i < plant_.quantityCount(); ++i) {
            const Range range = spec_.limits[i];
            const double nearest = std::clamp(quantities[i], range.low, range.high);
            if (std::abs(nearest - quantities[i]) > 1e-11 * std::max(std::abs(nearest), 1e-3)) {
                const Variable& quantity = plant_.quantities()[i];
                return quantityText(quantity.name, quantities[i], quantity.unit) + " is " +
                       (nearest > quantities[i] ? "below" : "above") + " its limit of " + briefNumber(nearest);
            }
        }
        return {};
    }

    EndPoint chooseAmong(std::vector<Vector> found) {
        std::ranges::sort(found, {}, [this](const Vector& one) { return (one - spec_.near).norm(); });
        const Vector nearest = found.front();
        // If the initial values are not steady themselves, a stable state is preferred.
        if (spec_.values.empty() && (found.front() - spec_.near).norm() > 1e-2) {
            std::ranges::stable_partition(
                found, [this](const Vector& one) { return Spectrum{openPoles(plant_, one)}.isStable(); });
        }
        if (spec_.avoidsNear && isSame(found.front(), spec_.near)) {
            found.erase(found.begin());
        }
        if (found.empty()) {
            return {.refusal = Message("same-state", "is the same steady state as the start")};
        }
        const std::string broken = brokenLimit(found.front());
        std::erase_if(found, [this](const Vector& one) { return !brokenLimit(one).empty(); });
        if (found.empty()) {
            return {.refusal = Message("violates-limit", "breaks a limit: " + broken)};
        }
        return {.position = found.front(),
                .ambiguity = found.size() == 1 || (spec_.values.empty() && found.front() == nearest)
                                 ? ""
                                 : "could also be " + positionText(plant_, found[1]) + "; it is taken to be " +
                                       positionText(plant_, found[0]) + ". Give a state's value to choose"};
    }

    std::string specifiedText() const {
        std::vector<std::string> parts;
        parts.reserve(spec_.values.size());
        for (const auto& [quantity, value] : spec_.values) {
            parts.push_back(quantityText(plant_.quantities()[quantity].name, value, "", 8));
        }
        return parts.empty() ? "the model's values of the manipulated variables" : listed(parts);
    }

    std::string adviceText() const {
        const bool hasZero = std::ranges::any_of(spec_.values, [](const auto& value) { return value.second == 0; });
        if (spec_.values.empty()) {
            return "; give it in 'from'";
        }
        return hasZero ? ", or the Jacobian is not finite there, as with a square root at 0" : "";
    }

    /// Names the largest rate, if the given values fix all states and inputs.
    std::string fastestRateText() {
        Vector quantities(plant_.quantityCount());
        for (int i = 0; i < plant_.quantityCount(); ++i) {
            quantities[i] = specifiedOr(i, notANumber);
        }
        const Vector position = plant_.positionOf(quantities);
        Vector rates(plant_.size());
        if (!position.allFinite() || !plant_.rates(position, spanOf(rates))) {
            return {};
        }
        int fastest = 0;
        rates.cwiseAbs().maxCoeff(&fastest);
        return ", where " + quantityText(plant_.quantities()[plant_.quantityOf(fastest)].name + "'",
                                         rates[fastest] * plant_.scales()[fastest], "", 3);
    }

    Plant plant_;
    const EndPointSpec& spec_;
    const Monitor& monitor_;
    std::vector<Vector> starts_;
    std::vector<Range> bounds_;
};

} // namespace

EndPoint findEndPoint(const Model& model, const Setting& setting, const std::vector<FreeParameter>& inputs, Plant plant,
                      const EndPointSpec& spec, const Monitor& monitor) {
    EndPointSearch search(std::move(plant), spec, monitor);
    search.gatherStarts(model, setting, inputs);
    return search.solve();
}

Vector ownPosition(const Plant& plant, const Setting& setting, const std::vector<FreeParameter>& inputs) {
    std::vector<double> quantities = setting.initial;
    for (const FreeParameter& input : inputs) {
        quantities.push_back(setting.parameters[input.index]);
    }
    return plant.positionOf(toVector(quantities));
}

std::string positionText(Plant& plant, const Vector& position, int digits) {
    const Vector& values = plant.quantitiesAt(position);
    std::vector<std::string> parts;
    for (int i = 0; i < plant.firstAlgebraic(); ++i) {
        if (i < mostStatesListed || i >= plant.firstInput()) {
            parts.push_back(quantityText(plant.quantities()[i].name, values[i], plant.quantities()[i].unit, digits));
        }
    }
    return joined(parts, ", ");
}

} // namespace retort
