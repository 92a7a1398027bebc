#include "transition/end_point.h"

#include "dynamics/steady/steady_states.h"
#include "numerics/optimisation/constrained.h"
#include "numerics/random.h"
#include "support/text.h"
#include "transition/local_law.h"

namespace retort {
namespace {

using Values = std::map<int, double>;

constexpr int trialsPerHandle = 5;
constexpr int mostStartsOfTrial = 5;
constexpr int mostChoices = 12;
constexpr int mostStatesTold = 3;

class EndPointSearch {
public:
    EndPointSearch(Plant plant, const EndPointWish& wish, const Monitor& monitor)
        : plant_(std::move(plant)), wish_(wish), monitor_(monitor) {}

    /// Newton's method needs starts on every branch: the steady states at several values of the handles.
    void gatherStarts(const Model& model, const Setting& setting, const std::vector<FreeParameter>& handles) {
        RandomStream random(1);
        starts_ = {ownPosition(plant_, setting, handles), wish_.near};
        const int trials = trialsPerHandle * sizeOf(handles);
        for (int trial = 0; trial <= trials; ++trial) {
            Setting moved = setting;
            for (int j = 0; j < sizeOf(handles); ++j) {
                double& value = moved.parameters[handles[j].index];
                const double share = j == 0 ? (trial - random.uniform()) / trials : random.uniform();
                value = trial == 0 ? wishedOr(plant_.firstHandle() + j, value) : handles[j].range.at(share);
            }
            if (findCoordinates(model, moved, {}).size() == 0) {
                continue;
            }
            const std::vector<SteadyState> found =
                findSteadyStates(model, moved, trial == 0 ? Effort::Quick : Effort::Sketch, monitor_).found;
            for (const SteadyState& state : std::span(found).first(std::min(sizeOf(found), mostStartsOfTrial))) {
                moved.initial = state.states;
                starts_.push_back(ownPosition(plant_, moved, handles));
            }
        }
        for (int j = 0; j < plant_.unknownCount(); ++j) {
            const Range range = j < plant_.size() ? setting.bounds[plant_.quantityOf(j)] : Range();
            bounds_.push_back({(range.low - plant_.origin()[j]) / plant_.scales()[j],
                               (range.high - plant_.origin()[j]) / plant_.scales()[j]});
        }
    }

    EndPoint solve() {
        // Where steady states are not isolated, as those of an integrator are not, only the initial values tell which
        // is meant.
        if (Vector rates(plant_.size());
            wish_.values.empty() && plant_.rates(starts_.front(), spanOf(rates)) && rates.isZero(0)) {
            return chooseAmong({starts_.front()});
        }
        std::vector<Vector> misses;
        for (const Values& choice : choices()) {
            std::vector<Vector> found = solutionsOf(choice);
            const auto disagreeing = std::ranges::stable_partition(
                found, [this](const Vector& position) { return disagreement(position) <= endPointTolerance; });
            std::ranges::copy(disagreeing, std::back_inserter(misses));
            found.erase(disagreeing.begin(), disagreeing.end());
            if (!found.empty()) {
                return chooseAmong(std::move(found));
            }
        }
        if (misses.empty()) {
            return {.refusal = "is not a steady state: none with " + wishText() + " was found in the states' ranges" +
                               adviceText()};
        }
        const Vector nearest = std::ranges::min(misses, {}, [this](const Vector& one) { return disagreement(one); });
        return {.refusal = "is not a steady state with " + wishText() + fastestRateText() + "; a near one has " +
                           positionText(plant_, nearest, 6) + ". Give one value for each handle, and the rest follows"};
    }

private:
    double wishedOr(int quantity, double otherwise) const {
        const auto wished = wish_.values.find(quantity);
        return wished == wish_.values.end() ? otherwise : wished->second;
    }

    /// Sets of one value a handle. Those with handles in them come first, so that these are met exactly.
    std::vector<Values> choices() {
        Values values = wish_.values;
        const Vector own = plant_.quantitiesAt(starts_.front());
        for (int i = plant_.firstLet() - 1; sizeOf(values) < plant_.handleCount(); --i) {
            values.emplace(i, own[i]);
        }
        std::vector<std::pair<int, double>> ordered(values.begin(), values.end());
        std::ranges::stable_partition(ordered, [this](const auto& value) {
            return value.first >= plant_.firstHandle() && value.first < plant_.firstLet();
        });
        std::vector<int> isTaken(ordered.size());
        std::fill_n(isTaken.begin(), plant_.handleCount(), 1);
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
        Matrix slopes;
        const auto evaluate = [&](const Vector& position, Vector& values, Matrix& gradients) {
            const bool isDefined = plant_.linearise(position, all, slopes);
            values.setZero(1 + unknowns);
            gradients.setZero(1 + unknowns, unknowns);
            values.segment(1, size) = all.head(size);
            gradients.middleRows(1, size) = slopes.topRows(size);
            int row = 1 + size;
            for (const auto& [quantity, value] : choice) {
                values[row] = all[size + quantity] - value;
                gradients.row(row++) = slopes.row(size + quantity);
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
        for (const auto& [quantity, value] : wish_.values) {
            largest = std::max(largest, std::abs(quantities[quantity] - value) /
                                            std::max(std::abs(value), value == 0 ? 1e-4 : 0));
        }
        return largest;
    }

    /// Empty if there is none.
    std::string brokenLimit(const Vector& position) {
        const Vector& quantities = plant_.quantitiesAt(position);
        for (int i = 0; i < plant_.quantityCount(); ++i) {
            const Range range = wish_.limits[i];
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
        std::ranges::sort(found, {}, [this](const Vector& one) { return (one - wish_.near).norm(); });
        const Vector nearest = found.front();
        // Initial values that are not steady themselves lead to a stable state, if there is one.
        if (wish_.values.empty() && (found.front() - wish_.near).norm() > 1e-2) {
            std::ranges::stable_partition(
                found, [this](const Vector& one) { return Spectrum{openPoles(plant_, one)}.isStable(); });
        }
        if (wish_.avoidsNear && isSame(found.front(), wish_.near)) {
            found.erase(found.begin());
        }
        if (found.empty()) {
            return {.refusal = "is the same steady state as the start"};
        }
        const std::string broken = brokenLimit(found.front());
        std::erase_if(found, [this](const Vector& one) { return !brokenLimit(one).empty(); });
        if (found.empty()) {
            return {.refusal = "breaks a limit: " + broken};
        }
        return {.position = found.front(),
                .doubt = found.size() == 1 || (wish_.values.empty() && found.front() == nearest)
                             ? ""
                             : "could also be " + positionText(plant_, found[1]) + "; it is taken to be " +
                                   positionText(plant_, found[0]) + ". Give a state's value to choose"};
    }

    std::string wishText() const {
        std::vector<std::string> parts;
        parts.reserve(wish_.values.size());
        for (const auto& [quantity, value] : wish_.values) {
            parts.push_back(quantityText(plant_.quantities()[quantity].name, value, "", 8));
        }
        return parts.empty() ? "the handles' own values" : listed(parts);
    }

    std::string adviceText() const {
        const bool hasZero = std::ranges::any_of(wish_.values, [](const auto& value) { return value.second == 0; });
        if (wish_.values.empty()) {
            return "; give it in 'from'";
        }
        return hasZero ? ", or a rate has no finite slope there, as a root has none at 0" : "";
    }

    /// If the wish gives a whole position.
    std::string fastestRateText() {
        Vector quantities(plant_.quantityCount());
        for (int i = 0; i < plant_.quantityCount(); ++i) {
            quantities[i] = wishedOr(i, notANumber);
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
    const EndPointWish& wish_;
    const Monitor& monitor_;
    std::vector<Vector> starts_;
    std::vector<Range> bounds_;
};

} // namespace

EndPoint findEndPoint(const Model& model, const Setting& setting, const std::vector<FreeParameter>& handles,
                      Plant plant, const EndPointWish& wish, const Monitor& monitor) {
    EndPointSearch search(std::move(plant), wish, monitor);
    search.gatherStarts(model, setting, handles);
    return search.solve();
}

Vector ownPosition(const Plant& plant, const Setting& setting, const std::vector<FreeParameter>& handles) {
    std::vector<double> quantities = setting.initial;
    for (const FreeParameter& handle : handles) {
        quantities.push_back(setting.parameters[handle.index]);
    }
    return plant.positionOf(toVector(quantities));
}

std::string positionText(Plant& plant, const Vector& position, int digits) {
    const Vector& values = plant.quantitiesAt(position);
    std::vector<std::string> parts;
    for (int i = 0; i < plant.firstLet(); ++i) {
        if (i < mostStatesTold || i >= plant.firstHandle()) {
            parts.push_back(quantityText(plant.quantities()[i].name, values[i], plant.quantities()[i].unit, digits));
        }
    }
    return joined(parts, ", ");
}

} // namespace retort
