#include "reconciliation/measurements.h"

#include "numerics/linear/symmetric.h"
#include "support/diagnostic.h"
#include "support/text.h"

#include <map>

namespace retort {
namespace {

/// The sets of meters that correlations join.
std::vector<std::vector<int>> correlatedGroups(const Measurements& measurements) {
    std::map<int, std::vector<int>> neighbours;
    for (const auto& [first, second, coefficient] : measurements.correlations) {
        neighbours[first].push_back(second);
        neighbours[second].push_back(first);
    }
    std::vector<std::vector<int>> groups;
    while (!neighbours.empty()) {
        std::vector<int>& group = groups.emplace_back();
        for (std::vector<int> waiting{neighbours.begin()->first}; !waiting.empty();) {
            const auto next = neighbours.extract(waiting.back());
            waiting.pop_back();
            if (next) {
                group.push_back(next.key());
                waiting.insert(waiting.end(), next.mapped().begin(), next.mapped().end());
            }
        }
    }
    return groups;
}

} // namespace

ErrorFactor::ErrorFactor(const Measurements& measurements)
    : rows_(measurements.meters.size()), inverseColumns_(rows_.size()) {
    for (int i = 0; i < sizeOf(rows_); ++i) {
        const Meter& meter = measurements.meters[i];
        rows_[i] = {originalEntry(i, meter.sigma)};
        inverseColumns_[i] = meter.isSetAside ? SparseRow() : SparseRow{originalEntry(i, 1 / meter.sigma)};
    }
    for (std::vector<int>& group : correlatedGroups(measurements)) {
        factorGroup(measurements, std::move(group));
    }
}

void ErrorFactor::factorGroup(const Measurements& measurements, std::vector<int> group) {
    const std::vector<Meter>& meters = measurements.meters;
    if (sizeOf(group) > mostCorrelatedMeters) {
        throw InputError(Place(), "size-limit",
                         "correlations may join at most " + counted(mostCorrelatedMeters, "meter"));
    }
    // With those that are set aside last, the factor of the others is what it would be without them.
    std::ranges::sort(group, {}, [&meters](int meter) { return std::pair(meters[meter].isSetAside, meter); });
    std::map<int, int> places;
    std::vector<std::string> names(group.size());
    for (int i = 0; i < sizeOf(group); ++i) {
        places[group[i]] = i;
        names[i] = inQuotes(meters[group[i]].name);
    }
    Matrix correlations = Matrix::Identity(sizeOf(group), sizeOf(group));
    for (const auto& [first, second, coefficient] : measurements.correlations) {
        if (places.contains(first)) {
            correlations(places[first], places[second]) = correlations(places[second], places[first]) = coefficient;
        }
    }
    const std::optional<CholeskyFactor> factor = choleskyFactorOf(correlations);
    if (!factor || factor->lower.diagonal().minCoeff() < 1e-5) {
        throw InputError(Place(), "not-positive-definite",
                         "the correlations among " + listed(names) + " are not positive definite");
    }
    for (int i = 0; i < sizeOf(group); ++i) {
        SparseRow& row = rows_[group[i]] = {};
        SparseRow& column = inverseColumns_[group[i]] = {};
        const double sigma = meters[group[i]].sigma;
        for (const auto& [other, place] : places) {
            if (factor->lower(i, place) != 0) {
                row.push_back(originalEntry(other, sigma * factor->lower(i, place)));
            }
            if (factor->inverse(place, i) != 0 && !meters[other].isSetAside) {
                column.push_back(originalEntry(other, factor->inverse(place, i) / sigma));
            }
        }
    }
}

} // namespace retort
