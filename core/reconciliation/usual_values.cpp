#include "reconciliation/usual_values.h"

#include <deque>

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
        if (const double term = std::abs(system.slopesOf(atZero, row)[entry] * values[system.columnsOf(row)[entry]]);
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
            if (const double size = term / std::abs(system.slopesOf(atZero, row)[entry]);
                std::isnan(values[unknown]) && std::isfinite(size)) {
                values[unknown] = size;
                waiting.insert(waiting.end(), rowsOf[unknown].begin(), rowsOf[unknown].end());
            }
            isDone[row] = true;
        }
    }
}

} // namespace

Vector usualValues(const BalanceSystem& system, const std::vector<const Meter*>& metersOnUnknowns) {
    Vector values(system.unknownCount());
    std::map<Likeness, std::vector<double>> readings;
    for (int i = 0; i < values.size(); ++i) {
        values[i] = system.unknowns()[i].isGuessed ? system.unknowns()[i].guess : notANumber;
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

} // namespace retort
