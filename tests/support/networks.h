#pragma once

#include "numerics/distributions.h"
#include "numerics/linear/symmetric.h"
#include "numerics/random.h"
#include "reconciliation/gross_errors.h"

#include <numeric>

// Simulated networks of flows, and their reconciliation by the textbook's graph rules and dense formulas.
namespace retort::test {

struct Pipe {
    int from = 0; ///< Node 0 is the surroundings.
    int to = 0;
    double flow = 0;
    double sigma = 0;
    double reading = notANumber;

    bool isMeasured() const { return !std::isnan(reading); }
};

inline double normalDraw(RandomStream& random) {
    return normalQuantile(random.between(1e-9, 1 - 1e-9));
}

/// A chain through all the nodes and as many further pipes, each of which spans at most `reach` nodes. The flows
/// balance.
inline std::vector<Pipe> randomNetwork(int pipeCount, int reach, double measuredShare, int seed) {
    RandomStream random(seed);
    const int nodes = pipeCount / 2;
    std::vector<Pipe> pipes(pipeCount);
    std::vector<double> carried(nodes + 1);
    for (int i = nodes + 1; i < pipeCount; ++i) {
        const int low = static_cast<int>(random.between(0, nodes));
        const int high = std::min(nodes, low + 1 + static_cast<int>(random.between(0, std::min(reach, nodes - low))));
        pipes[i] = {high, low, std::exp(random.between(-2, 5))};
        carried[low] += pipes[i].flow;
        carried[high] -= pipes[i].flow;
    }
    double flow = 100;
    for (int node = 0; node <= nodes; ++node) {
        flow += carried[node];
        pipes[node] = {node, node == nodes ? 0 : node + 1, flow};
    }
    for (Pipe& pipe : pipes) {
        pipe.sigma = pipe.flow * random.between(0.005, 0.05);
        pipe.reading = random.uniform() < measuredShare ? pipe.flow + pipe.sigma * normalDraw(random) : notANumber;
    }
    return pipes;
}

/// The flow in pipe i is called Fi.
inline std::string flowsheetText(const std::vector<Pipe>& pipes) {
    std::vector<std::string> inlets(pipes.size() / 2 + 1);
    std::vector<std::string> outlets(inlets.size());
    for (int i = 0; i < sizeOf(pipes); ++i) {
        inlets[pipes[i].to] += ", F" + std::to_string(i);
        outlets[pipes[i].from] += ", F" + std::to_string(i);
    }
    std::string text;
    for (int node = 1; node < sizeOf(inlets); ++node) {
        text += "unit U" + std::to_string(node) + ":" + inlets[node].substr(1) + " ->" + outlets[node].substr(1) + "\n";
    }
    return text;
}

inline Measurements measurementsOf(const std::vector<Pipe>& pipes, const BalanceSystem& system) {
    Measurements measurements;
    for (int i = 0; i < sizeOf(pipes); ++i) {
        if (const std::string name = "F" + std::to_string(i); pipes[i].isMeasured()) {
            measurements.meters.push_back({name, system.quantityNamed(name), pipes[i].reading, pipes[i].sigma});
        }
    }
    return measurements;
}

/// For each node, the lowest node to which unmeasured pipes join it, leaving out the pipe `skipped`.
inline std::vector<int> mergedNodes(const std::vector<Pipe>& pipes, int skipped = -1) {
    std::vector<int> leaders(pipes.size() / 2 + 1);
    std::iota(leaders.begin(), leaders.end(), 0);
    const auto leaderOf = [&leaders](int node) {
        while (leaders[node] != node) {
            node = leaders[node] = leaders[leaders[node]];
        }
        return node;
    };
    for (int i = 0; i < sizeOf(pipes); ++i) {
        if (!pipes[i].isMeasured() && i != skipped) {
            const auto [low, high] = std::minmax({leaderOf(pipes[i].from), leaderOf(pipes[i].to)});
            leaders[high] = low;
        }
    }
    std::vector<int> merged(leaders.size());
    std::ranges::transform(std::vector(leaders), merged.begin(), leaderOf);
    return merged;
}

/// A flow follows from the others unless unmeasured pipes close a loop with it.
inline VariableClass classByGraph(const std::vector<Pipe>& pipes, int pipe) {
    const std::vector<int> merged = mergedNodes(pipes, pipe);
    const bool isOnLoop = merged[pipes[pipe].from] == merged[pipes[pipe].to];
    if (pipes[pipe].isMeasured()) {
        return isOnLoop ? VariableClass::Nonredundant : VariableClass::Redundant;
    }
    return isOnLoop ? VariableClass::Unobservable : VariableClass::Observable;
}

/// Each vector has an entry for each measured pipe.
struct DenseReconciliation {
    Vector values;
    Vector sigmas;
    Vector z;
    double chi2 = 0;
    int redundancy = 0;
};

inline DenseReconciliation reconcileDensely(std::vector<Pipe> pipes) {
    const std::vector<int> merged = mergedNodes(pipes);
    std::map<int, int> rows;
    for (const int leader : merged) {
        rows.emplace(leader, sizeOf(rows));
    }
    std::erase_if(pipes, std::not_fn(&Pipe::isMeasured));
    Matrix incidence = Matrix::Zero(sizeOf(rows), sizeOf(pipes));
    Matrix covariance = Matrix::Zero(sizeOf(rows), sizeOf(rows));
    Vector imbalances = Vector::Zero(sizeOf(rows));
    for (int i = 0; i < sizeOf(pipes); ++i) {
        incidence(rows[merged[pipes[i].to]], i) += 1;
        incidence(rows[merged[pipes[i].from]], i) -= 1;
        imbalances += pipes[i].reading * incidence.col(i);
        covariance.col(rows[merged[pipes[i].to]]) += std::pow(pipes[i].sigma, 2) * incidence.col(i);
        covariance.col(rows[merged[pipes[i].from]]) -= std::pow(pipes[i].sigma, 2) * incidence.col(i);
    }
    const int rank = sizeOf(rows) - 1;
    const Matrix solved = solvePositive(covariance.bottomRightCorner(rank, rank), incidence.bottomRows(rank));
    DenseReconciliation result{Vector(sizeOf(pipes)), Vector(sizeOf(pipes)), Vector(sizeOf(pipes)), 0, rank};
    for (int i = 0; i < sizeOf(pipes); ++i) {
        const double pull = solved.col(i).dot(imbalances.tail(rank));
        const double information = solved.col(i).dot(incidence.col(i).tail(rank));
        const double variance = std::pow(pipes[i].sigma, 2);
        result.values[i] = pipes[i].reading - variance * pull;
        result.sigmas[i] = std::sqrt(variance - variance * variance * information);
        result.z[i] = pull / std::sqrt(information);
        result.chi2 += variance * pull * pull;
    }
    return result;
}

/// The largest difference in a value or a sigma, in the meter's sigmas, or in a z.
inline double differenceOf(const Reconciliation& found, const DenseReconciliation& dense) {
    double largest = 0;
    for (int i = 0; i < dense.values.size(); ++i) {
        const Meter& meter = found.measurements.meters[i];
        const Estimate& estimate = found.last.estimates[meter.quantity];
        const double z = found.last.tests[i].z;
        const bool isAlike = !std::isnan(estimate.value) && std::isnan(z) == std::isnan(dense.z[i]);
        largest = std::max({isAlike ? largest : infinity, std::abs(estimate.value - dense.values[i]) / meter.sigma,
                            std::abs(estimate.sigma - dense.sigmas[i]) / meter.sigma, std::abs(z - dense.z[i])});
    }
    return largest;
}

} // namespace retort::test
