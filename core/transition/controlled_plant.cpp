#include "transition/controlled_plant.h"

namespace retort {

ControlledPlant::ControlledPlant(const Transition& transition, Plant plant)
    : plant_(std::move(plant)), controller_(transition), position_(plant_.unknownCount()) {
    for (int column = 0; column < plant_.size(); ++column) {
        for (int row = 0; row < plant_.size(); ++row) {
            sparsity_.rows.push_back(row);
        }
        sparsity_.columnStarts.push_back(sparsity_.entryCount());
    }
}

void ControlledPlant::setLaw(const LocalLaw& law, std::span<const LocalLaw> perturbed) {
    law_ = &law;
    perturbed_ = perturbed;
}

void ControlledPlant::moveTo(std::span<const double> states) {
    std::ranges::copy(states.first(plant_.size()), position_.begin());
    controller_.act(*law_, position_);
}

/// The plant's Jacobian is exact. The law's is by finite differences, which also capture its saturation.
void ControlledPlant::findJacobian(std::span<const LocalLaw> perturbed, Matrix& jacobian) {
    const int size = plant_.size();
    // The integrator asks at the start of a step for the linearisation that the end of the last step has just used.
    if (linearisedAt_.size() == 0 || linearisedAt_ != position_) {
        plant_.linearise(linearisedAt_ = position_, values_, openJacobian_);
    }
    jacobian.setZero(openJacobian_.rows(), size + sizeOf(perturbed));
    jacobian.leftCols(size) = openJacobian_.leftCols(size);
    // The Lin-Sontag law is not differentiable at its steady point, so the step shrinks on the way there.
    const double step = std::clamp(1e-4 * (position_ - law_->point).head(size).norm(), 1e-10, 1e-7);
    for (int column = law_->kind == LawKind::Hold ? size : 0; column < jacobian.cols(); ++column) {
        const bool isState = column < size;
        trial_ = position_;
        if (isState) {
            trial_[column] += step;
        }
        controller_.act(isState ? *law_ : perturbed[column - size], trial_);
        for (int input = size; input < trial_.size(); ++input) {
            const double change = (trial_[input] - position_[input]) / (isState ? step : lawPerturbation);
            jacobian.col(column) += change * openJacobian_.col(input);
        }
    }
}

void ControlledPlant::complete(PlantSample& sample, bool withJacobian) {
    moveTo(spanOf(sample.position));
    sample.position = position_;
    if (withJacobian) {
        findJacobian(perturbed_, sample.jacobian);
        sample.quantities = values_.tail(plant_.quantityCount());
    } else {
        sample.quantities = plant_.quantitiesAt(position_);
    }
}

bool ControlledPlant::rates(double /*time*/, std::span<const double> states, std::span<double> out) noexcept {
    moveTo(states);
    return plant_.rates(position_, out);
}

void ControlledPlant::jacobian(double /*time*/, std::span<const double> states, std::span<double> entries) noexcept {
    moveTo(states);
    findJacobian({}, closedJacobian_);
    Eigen::Map<Matrix>(entries.data(), plant_.size(), plant_.size()) = closedJacobian_.topRows(plant_.size());
}

} // namespace retort
