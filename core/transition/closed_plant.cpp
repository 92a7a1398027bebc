#include "transition/closed_plant.h"

namespace retort {

ClosedPlant::ClosedPlant(const Transition& transition, Plant plant)
    : plant_(std::move(plant)), controller_(transition), position_(plant_.unknownCount()) {
    for (int column = 0; column < plant_.size(); ++column) {
        for (int row = 0; row < plant_.size(); ++row) {
            sparsity_.rows.push_back(row);
        }
        sparsity_.columnStarts.push_back(sparsity_.entryCount());
    }
}

void ClosedPlant::setLaw(const LocalLaw& law, std::span<const LocalLaw> nudged) {
    law_ = &law;
    nudged_ = nudged;
}

void ClosedPlant::moveTo(std::span<const double> states) {
    std::ranges::copy(states.first(plant_.size()), position_.begin());
    controller_.act(*law_, position_);
}

/// The plant's slopes are exact, and the law's are differences, which see whether it is clipped.
void ClosedPlant::findSlopes(std::span<const LocalLaw> nudged, Matrix& slopes) {
    const int size = plant_.size();
    // The integrator asks at the start of a step for what the leg has just needed at the end of the last.
    if (linearisedAt_.size() == 0 || linearisedAt_ != position_) {
        plant_.linearise(linearisedAt_ = position_, values_, openSlopes_);
    }
    slopes.setZero(openSlopes_.rows(), size + sizeOf(nudged));
    slopes.leftCols(size) = openSlopes_.leftCols(size);
    // Lin and Sontag's law has a corner at its point, so the step shrinks on the way there.
    const double step = std::clamp(1e-4 * (position_ - law_->point).head(size).norm(), 1e-10, 1e-7);
    for (int column = law_->kind == LawKind::Hold ? size : 0; column < slopes.cols(); ++column) {
        const bool isState = column < size;
        trial_ = position_;
        if (isState) {
            trial_[column] += step;
        }
        controller_.act(isState ? *law_ : nudged[column - size], trial_);
        for (int handle = size; handle < trial_.size(); ++handle) {
            const double change = (trial_[handle] - position_[handle]) / (isState ? step : lawNudge);
            slopes.col(column) += change * openSlopes_.col(handle);
        }
    }
}

void ClosedPlant::complete(Moment& moment, bool withSlopes) {
    moveTo(spanOf(moment.position));
    moment.position = position_;
    if (withSlopes) {
        findSlopes(nudged_, moment.slopes);
        moment.quantities = values_.tail(plant_.quantityCount());
    } else {
        moment.quantities = plant_.quantitiesAt(position_);
    }
}

bool ClosedPlant::rates(double /*time*/, std::span<const double> states, std::span<double> out) noexcept {
    moveTo(states);
    return plant_.rates(position_, out);
}

void ClosedPlant::jacobian(double /*time*/, std::span<const double> states, std::span<double> entries) noexcept {
    moveTo(states);
    findSlopes({}, closedSlopes_);
    Eigen::Map<Matrix>(entries.data(), plant_.size(), plant_.size()) = closedSlopes_.topRows(plant_.size());
}

} // namespace retort
