#include "numerics/continuation/periodic_function.h"

#include <numeric>

namespace retort {
namespace {

/// The Lagrange polynomial of `node` at `place` (in node spacings), without the factor of the node `omitted`.
double lagrangeProduct(int node, double place, int omitted) {
    double product = 1;
    for (int other = 0; other <= pieceDegree; ++other) {
        if (other != node) {
            product *= (other == omitted ? 1 : place - other) / (node - other);
        }
    }
    return product;
}

/// The greatest value of `sign` times a component near one of its nodes.
double peakNear(const PeriodicFunction& function, int component, int node, double sign) {
    const int pieces = function.pieceCount();
    double peak = -infinity;
    for (const int piece : {node / pieceDegree, ((node + pieceDegree - 1) / pieceDegree + pieces - 1) % pieces}) {
        const auto valueAt = [&](double fraction) {
            const NodeWeights weights = valueWeights(std::clamp(fraction, 0.0, 1.0));
            double value = 0;
            for (int place = 0; place <= pieceDegree; ++place) {
                value += sign * weights.at(place) * function.nodes(component, function.nodeOf(piece, place));
            }
            return value;
        };
        double best = piece == node / pieceDegree ? (node % pieceDegree) / double{pieceDegree} : 1;
        double bestValue = valueAt(best);
        for (int halving = 3; halving < 15; ++halving) {
            for (const double trial : {best - std::ldexp(1, -halving), best + std::ldexp(1, -halving)}) {
                if (const double value = valueAt(trial); value > bestValue) {
                    best = trial;
                    bestValue = value;
                }
            }
        }
        peak = std::max(peak, bestValue);
    }
    return peak;
}

} // namespace

NodeWeights valueWeights(double fraction) {
    const double s = pieceDegree * fraction;
    return {(s - 1) * (s - 2) * (s - 3) * (s - 4) / 24, -s * (s - 2) * (s - 3) * (s - 4) / 6,
            s * (s - 1) * (s - 3) * (s - 4) / 4, -s * (s - 1) * (s - 2) * (s - 4) / 6,
            s * (s - 1) * (s - 2) * (s - 3) / 24};
}

NodeWeights derivativeWeights(double fraction) {
    NodeWeights weights{};
    for (int node = 0; node <= pieceDegree; ++node) {
        for (int omitted = 0; omitted <= pieceDegree; ++omitted) {
            weights.at(node) +=
                omitted == node ? 0 : pieceDegree * lagrangeProduct(node, pieceDegree * fraction, omitted);
        }
    }
    return weights;
}

std::vector<double> PeriodicFunction::evenMesh(int pieces) {
    std::vector<double> mesh(pieces + 1);
    for (int i = 0; i <= pieces; ++i) {
        mesh[i] = static_cast<double>(i) / pieces;
    }
    return mesh;
}

double PeriodicFunction::phaseOfNode(int node) const {
    const int piece = node / pieceDegree;
    return mesh[piece] + width(piece) * (node % pieceDegree) / pieceDegree;
}

void PeriodicFunction::combine(int piece, const NodeWeights& weights, Vector& out) const {
    const int first = piece * pieceDegree;
    const int last = nodeOf(piece, pieceDegree);
    for (Eigen::Index row = 0; row < nodes.rows(); ++row) {
        double sum = weights.back() * nodes(row, last);
        for (int place = 0; place < pieceDegree; ++place) {
            sum += weights[place] * nodes(row, first + place);
        }
        out[row] = sum;
    }
}

Vector PeriodicFunction::at(double phase) const {
    phase -= std::floor(phase);
    const int piece =
        std::min(static_cast<int>(std::ranges::upper_bound(mesh, phase) - mesh.begin()), pieceCount()) - 1;
    Vector value(nodes.rows());
    combine(piece, valueWeights((phase - mesh[piece]) / width(piece)), value);
    return value;
}

PeriodicFunction PeriodicFunction::on(std::vector<double> otherMesh, double shift) const {
    return sampled(std::move(otherMesh), nodes.rows(), [&](double phase) { return at(phase + shift); });
}

double PeriodicFunction::meanProduct(const PeriodicFunction& other, const Vector& scale) const {
    const Vector products = nodes.cwiseProduct(other.nodes).transpose() * scale.cwiseAbs2().cwiseInverse();
    double mean = 0;
    for (int piece = 0; piece < pieceCount(); ++piece) {
        for (int place = 0; place <= pieceDegree; ++place) {
            mean += width(piece) * meanWeights.at(place) * products[nodeOf(piece, place)];
        }
    }
    return mean;
}

Range PeriodicFunction::extent(int component) const {
    int lowest = 0;
    int highest = 0;
    nodes.row(component).minCoeff(&lowest);
    nodes.row(component).maxCoeff(&highest);
    return {-peakNear(*this, component, lowest, -1), peakNear(*this, component, highest, 1)};
}

/// The fourth derivative is constant on a piece; its jumps to the neighbours estimate the fifth.
std::vector<double> PeriodicFunction::monitorPerPiece(const Vector& scale) const {
    const int pieces = pieceCount();
    Matrix fourth(nodes.rows(), pieces);
    Vector difference(nodes.rows());
    for (int piece = 0; piece < pieces; ++piece) {
        combine(piece, {1, -4, 6, -4, 1}, difference);
        fourth.col(piece) = difference.cwiseQuotient(scale) * std::pow(pieceDegree / width(piece), 4);
    }
    const auto fifthBetween = [&](int a, int b) {
        return (fourth.col(a) - fourth.col(b)).cwiseAbs().maxCoeff() / (0.5 * (width(a) + width(b)));
    };
    std::vector<double> monitor(pieces);
    for (int piece = 0; piece < pieces; ++piece) {
        const double before = std::pow(fifthBetween((piece + pieces - 1) % pieces, piece), 0.2);
        const double after = std::pow(fifthBetween(piece, (piece + 1) % pieces), 0.2);
        // The constant term keeps a long flat stretch from becoming a single piece.
        monitor[piece] = width(piece) * (2 + 0.5 * (before + after));
    }
    return monitor;
}

std::vector<double> PeriodicFunction::equidistributedMesh(const std::vector<double>& monitor, int pieces) const {
    const double perPiece = std::accumulate(monitor.begin(), monitor.end(), 0.0) / pieces;
    std::vector<double> result{0};
    double passed = 0;
    for (int piece = 0; piece < pieceCount(); ++piece) {
        while (sizeOf(result) < pieces && perPiece * sizeOf(result) < passed + monitor[piece]) {
            result.push_back(mesh[piece] + width(piece) * (perPiece * sizeOf(result) - passed) / monitor[piece]);
        }
        passed += monitor[piece];
    }
    result.push_back(1);
    return result;
}

} // namespace retort
