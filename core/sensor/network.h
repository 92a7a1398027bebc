#pragma once

#include "numerics/linear/matrix.h"

namespace retort {

enum class Activation { Tanh, Sigmoid, Linear };

/// One hidden layer and a linear output. Inputs come as a matrix with a row for each sample.
struct Network {
    Activation activation = Activation::Tanh;
    int inputCount = 0;
    /// Neuron after neuron, its weights and then its bias; the same for the output comes last.
    Vector weights;

    static int weightCount(int inputs, int neurons) { return neurons * (inputs + 2) + 1; }

    int neuronCount() const { return static_cast<int>(weights.size() - 1) / (inputCount + 2); }

    /// One column a neuron.
    auto hidden() const {
        return weights.head(neuronCount() * (inputCount + 1)).reshaped(inputCount + 1, neuronCount());
    }
    auto output() const { return weights.tail(neuronCount() + 1); }

    Vector operator()(const Eigen::Ref<const Matrix>& inputs) const;

    /// The derivatives of each sample's output by the weights.
    Matrix slopesAt(const Eigen::Ref<const Matrix>& inputs) const;
};

} // namespace retort
