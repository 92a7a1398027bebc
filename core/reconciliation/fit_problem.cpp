#include "reconciliation/fit_problem.h"

#include "reconciliation/usual_values.h"

#include <numeric>

namespace retort {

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
    usual_ = usualValues(system, direct_);
    for (int i = 0; i < system.unknownCount(); ++i) {
        const BalanceSystem::Unknown& unknown = system.unknowns()[i];
        const double told = std::min(usual_[i] == 0 ? infinity : std::abs(usual_[i]), unknown.bounds.width());
        leastScales_[i] = direct_[i] != nullptr ? direct_[i]->sigma
                                                : (unknown.isGuessed ? 0.1 : 0.01) * (std::isfinite(told) ? told : 1);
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

std::vector<int> FitProblem::idleBalances(const Linearisation& point) const {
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
        rows[row].push_back(givenEntry(system_.unknownCount() + errorCount, point.values[row],
                                       system_.termsOf(point, row, point.unknowns)));
    }
    return rows;
}

SparseRow FitProblem::readingOf(const Linearisation& point, int meter, const Vector& scales) const {
    SparseRow row = system_.gradientOf(point, system_.rowOf(meters()[meter].quantity), scales);
    for (const RowEntry& entry : errorFactor_.rowOf(meter)) {
        row.push_back({system_.unknownCount() + entry.column, entry.value, entry.drift});
    }
    return row;
}

std::vector<SparseRow> FitProblem::rows(const Linearisation& point, int errorCount) const {
    const Vector scales = scalesAt(point.unknowns);
    std::vector<SparseRow> all = balanceRows(point, errorCount);
    for (int i = 0; i < sizeOf(meters()); ++i) {
        const Meter& meter = meters()[i];
        if (!meter.isSetAside) {
            all.emplace_back(readingOf(point, i, scales))
                .push_back(givenEntry(system_.unknownCount() + errorCount,
                                      point.values[system_.rowOf(meter.quantity)] - meter.value,
                                      std::abs(meter.value)));
        }
    }
    return all;
}

} // namespace retort
