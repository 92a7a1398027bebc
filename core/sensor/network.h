#pragma once

#include "numerics/linear/matrix.h"

namespace retort {

enum class Activation { Tanh, Sigmoid, Linear };

/// A feedforward neural network with one hidden layer and a linear output. Its inputs have a row for each sample.
struct Network {
    Activation activation = Activation::Tanh;
    int inputCount = 0;
    /// The weights and then the bias of each hidden neuron in turn, followed by those of the output.
    Vector weights;

    static int weightCount(int inputs, int neurons) { return neurons * (inputs + 2) + 1; }

    int neuronCount() const { return static_cast<int>(weights.size() - 1) / (inputCount + 2); }

    /// The hidden layer's weights, with a column for each neuron.
    auto hidden() const {
        return weights.head(neuronCount() * (inputCount + 1)).reshaped(inputCount + 1, neuronCount());
    }
    auto output() const { return weights.tail(neuronCount() + 1); }

    Vector operator()(const Eigen::Ref<const Matrix>& inputs) const;

    /// The derivative of each sample's output with respect to each weight.
    Matrix jacobianAt(const Eigen::Ref<const Matrix>& inputs) const;
};

} // namespace retort
