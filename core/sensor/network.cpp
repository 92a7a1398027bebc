#include "sensor/network.h"

namespace retort {
namespace {

Matrix neuronsOf(const Network& network, const Eigen::Ref<const Matrix>& inputs) {
    const Matrix hidden = network.hidden();
    Matrix sums = inputs * hidden.topRows(network.inputCount);
    sums.rowwise() += hidden.row(network.inputCount);
    switch (network.activation) {
    case Activation::Tanh: return sums.array().tanh();
    case Activation::Sigmoid: return sums.unaryExpr([](double sum) { return 1 / (1 + std::exp(-sum)); });
    case Activation::Linear: break;
    }
    return sums;
}

} // namespace

Vector Network::operator()(const Eigen::Ref<const Matrix>& inputs) const {
    return (neuronsOf(*this, inputs) * output().head(neuronCount())).array() + weights[weights.size() - 1];
}

Matrix Network::jacobianAt(const Eigen::Ref<const Matrix>& inputs) const {
    const Matrix neurons = neuronsOf(*this, inputs);
    Matrix jacobian(inputs.rows(), weights.size());
    for (int k = 0; k < neuronCount(); ++k) {
        Eigen::ArrayXd gain = Eigen::ArrayXd::Constant(inputs.rows(), output()[k]);
        if (activation == Activation::Tanh) {
            gain *= 1 - neurons.col(k).array().square();
        } else if (activation == Activation::Sigmoid) {
            gain *= neurons.col(k).array() * (1 - neurons.col(k).array());
        }
        jacobian.middleCols(k * (inputCount + 1), inputCount) = gain.matrix().asDiagonal() * inputs;
        jacobian.col(k * (inputCount + 1) + inputCount) = gain;
    }
    jacobian.rightCols(neuronCount() + 1) << neurons, Vector::Ones(inputs.rows());
    return jacobian;
}

} // namespace retort
