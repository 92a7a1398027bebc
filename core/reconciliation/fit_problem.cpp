#include "reconciliation/fit_problem.h"

#include <deque>
#include <numeric>

namespace retort {
namespace {

using Likeness = std::tuple<std::string, double, double>;

Likeness likenessOf(const BalanceSystem& system, int unknown) {
    const Range bounds = system.unknowns()[unknown].bounds;
    return {system.quantities()[unknown].unit, bounds.low, bounds.high};
}

/// The mean size of the terms of a linear balance that are known and not zero; NaN if there are none.
double meanTermOf(const BalanceSystem& system, const Linearisation& atZero, int row, const Vector& values) {
    double sum = std::abs(atZero.values[row]);
    double count = sum > 0 ? 1 : 0;
    for (int entry = 0; entry < sizeOf(system.columnsOf(row)); ++entry) {
        if (const double term =
                std::abs(system.jacobianRowOf(atZero, row)[entry] * values[system.columnsOf(row)[entry]]);
            term > 0) {
            sum += term;
            ++count;
        }
    }
    return count > 0 ? sum / count : notANumber;
}

/// Fills in NaN values, outward from those that are known.
void spreadThroughLinearBalances(const BalanceSystem& system, Vector& values) {
    const Linearisation atZero = system.at(Vector::Zero(values.size()));
    std::vector<std::vector<int>> rowsOf(values.size());
    std::deque<int> waiting;
    for (int row = 0; row < system.equationCount(); ++row) {
        if (system.isLinear(row)) {
            waiting.push_back(row);
            std::ranges::for_each(system.columnsOf(row), [&](int unknown) { rowsOf[unknown].push_back(row); });
        }
    }
    std::vector<bool> isDone(system.equationCount());
    for (; !waiting.empty(); waiting.pop_front()) {
        const int row = waiting.front();
        const double term = isDone[row] ? notANumber : meanTermOf(system, atZero, row, values);
        for (int entry = 0; entry < sizeOf(system.columnsOf(row)) && std::isfinite(term); ++entry) {
            const int unknown = system.columnsOf(row)[entry];
            if (const double size = term / std::abs(system.jacobianRowOf(atZero, row)[entry]);
                std::isnan(values[unknown]) && std::isfinite(size)) {
                values[unknown] = size;
                waiting.insert(waiting.end(), rowsOf[unknown].begin(), rowsOf[unknown].end());
            }
            isDone[row] = true;
        }
    }
}

/// An unknown without a reading or a guess is as large as the others in a linear balance, or else like the readings
/// that have its unit and range.
Vector typicalValues(const BalanceSystem& system, const std::vector<const Meter*>& metersOnUnknowns) {
    Vector values(system.unknownCount());
    std::map<Likeness, std::vector<double>> readings;
    for (int i = 0; i < values.size(); ++i) {
        values[i] = system.unknowns()[i].hasGuess ? system.unknowns()[i].guess : notANumber;
        if (const Meter* meter = metersOnUnknowns[i]) {
            values[i] = readings[likenessOf(system, i)].emplace_back(meter->value);
        }
    }
    readings.erase({"", -infinity, infinity});
    for (auto& [likeness, alike] : readings) {
        std::ranges::sort(alike);
    }
    spreadThroughLinearBalances(system, values);
    for (int i = 0; i < values.size(); ++i) {
        const BalanceSystem::Unknown& unknown = system.unknowns()[i];
        if (const auto alike = readings.find(likenessOf(system, i)); std::isnan(values[i]) && alike != readings.end()) {
            values[i] = alike->second[alike->second.size() / 2];
        }
        if (metersOnUnknowns[i] == nullptr && !unknown.bounds.contains(values[i])) {
            values[i] = unknown.guess;
        }
    }
    return values;
}

} // namespace

FitProblem::FitProblem(const BalanceSystem& system, const Measurements& measurements)
    : system_(system), measurements_(measurements), errorFactor_(measurements), direct_(system.unknownCount()),
      usedRows_(system.equationCount()), leastScales_(system.unknownCount()) {
    std::iota(usedRows_.begin(), usedRows_.end(), 0);
    for (const Meter& meter : meters()) {
        if (meter.isSetAside) {
            continue;
        }
        usedRows_.push_back(system.rowOf(meter.quantity));
        if (meter.quantity < system.unknownCount() &&
            (direct_[meter.quantity] == nullptr || meter.sigma < direct_[meter.quantity]->sigma)) {
            direct_[meter.quantity] = &meter;
        }
    }
    typical_ = typicalValues(system, direct_);
    for (int i = 0; i < system.unknownCount(); ++i) {
        const BalanceSystem::Unknown& unknown = system.unknowns()[i];
        const double size = std::min(typical_[i] == 0 ? infinity : std::abs(typical_[i]), unknown.bounds.width());
        leastScales_[i] = direct_[i] != nullptr ? direct_[i]->sigma
                                                : (unknown.hasGuess ? 0.1 : 0.01) * (std::isfinite(size) ? size : 1);
    }
}

bool FitProblem::isLinear() const {
    return std::ranges::all_of(usedRows_, [this](int row) { return system_.isLinear(row); });
}

Vector FitProblem::scalesAt(const Vector& unknowns) const {
    return unknowns.cwiseAbs().cwiseMax(leastScales_);
}

int FitProblem::faultyRow(const Linearisation& point) const {
    const auto found = std::ranges::find_if(usedRows_, [&](int row) { return !system_.isFinite(point, row); });
    return found == usedRows_.end() ? -1 : *found;
}

std::vector<int> FitProblem::zeroFlowBalances(const Linearisation& point) const {
    std::vector<bool> isFactor(system_.unknownCount());
    for (int row = 0; row < system_.equationCount(); ++row) {
        for (const int unknown : system_.isLinear(row) ? std::span<const int>() : system_.columnsOf(row)) {
            isFactor[unknown] = true;
        }
    }
    std::vector<int> idle;
    const auto hasVanished = [&](int unknown) {
        return isFactor[unknown] && std::abs(point.unknowns[unknown]) < 1e-5 * leastScales_[unknown];
    };
    for (int row = 0; row < system_.equationCount(); ++row) {
        const std::span<const int> columns = system_.columnsOf(row);
        if (system_.isLinear(row) && columns.size() > 1 && std::ranges::all_of(columns, hasVanished)) {
            idle.push_back(row);
        }
    }
    return idle;
}

Vector FitProblem::errorsAt(const Linearisation& point) const {
    Vector errors = Vector::Zero(sizeOf(meters()));
    for (int i = 0; i < sizeOf(meters()); ++i) {
        for (const RowEntry& entry : errorFactor_.inverseColumnOf(i)) {
            errors[entry.column] +=
                entry.value * (meters()[i].value - point.values[system_.rowOf(meters()[i].quantity)]);
        }
    }
    return errors;
}

std::vector<SparseRow> FitProblem::balanceRows(const Linearisation& point, int errorCount) const {
    const Vector scales = scalesAt(point.unknowns);
    std::vector<SparseRow> rows(system_.equationCount());
    for (int row = 0; row < sizeOf(rows); ++row) {
        rows[row] = system_.gradientOf(point, row, scales);
        rows[row].push_back(originalEntry(system_.unknownCount() + errorCount, point.values[row],
                                          system_.termsOf(point, row, point.unknowns)));
    }
    return rows;
}

SparseRow FitProblem::readingOf(const Linearisation& point, int meter, const Vector& scales) const {
    SparseRow row = system_.gradientOf(point, system_.rowOf(meters()[meter].quantity), scales);
    for (const RowEntry& entry : errorFactor_.rowOf(meter)) {
        row.push_back({system_.unknownCount() + entry.column, entry.value, entry.perturbation});
    }
    return row;
}

Adjustment FitProblem::adjustmentAt(const Linearisation& point, const std::vector<SparseRow>& constraints) const {
    std::vector<SparseRow> all = rows(point, sizeOf(meters()));
    all.insert(all.end(), constraints.begin(), constraints.end());
    return {std::move(all), scalesAt(point.unknowns), sizeOf(meters())};
}

Vector FitProblem::measuredImbalances() const {
    Vector readings(system_.unknownCount());
    std::ranges::transform(direct_, readings.begin(),
                           [](const Meter* meter) { return meter == nullptr ? notANumber : meter->value; });
    return system_.at(readings).values.head(system_.equationCount());
}

std::vector<SparseRow> FitProblem::rows(const Linearisation& point, int errorCount) const {
    const Vector scales = scalesAt(point.unknowns);
    std::vector<SparseRow> all = balanceRows(point, errorCount);
    for (int i = 0; i < sizeOf(meters()); ++i) {
        const Meter& meter = meters()[i];
        if (!meter.isSetAside) {
            all.emplace_back(readingOf(point, i, scales))
                .push_back(originalEntry(system_.unknownCount() + errorCount,
                                         point.values[system_.rowOf(meter.quantity)] - meter.value,
                                         std::abs(meter.value)));
        }
    }
    return all;
}

} // namespace retort
