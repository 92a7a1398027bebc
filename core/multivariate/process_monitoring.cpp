#include "multivariate/process_monitoring.h"

namespace retort {

void ProcessMonitoring::projectAll(const Monitor& monitor) {
    for (ProjectedBlock* block : {&training, monitored ? &*monitored : nullptr, validation ? &*validation : nullptr}) {
        if (block == nullptr) {
            continue;
        }
        if (!model.filler && block->view().hasGaps()) {
            model.filler.emplace(training.matrix(), monitor);
        }
        block->projection = project(model, block->view(), monitor);
    }
    t2Limit = validation ? empiricalLimit(toValues(validation->projection.t2), confidence)
                         : retort::t2Limit(model.components(), model.sampleCount, confidence);
    speLimit = retort::speLimit(model, confidence);
    if (validation && !std::isnan(speLimit)) {
        speLimit = empiricalLimit(toValues(validation->projection.spe), confidence);
    }
}

std::optional<DetectedFault> ProcessMonitoring::detectFault(const PartFitter& fitPart, const Monitor& monitor) const {
    if (!monitored) {
        return std::nullopt;
    }
    Projection normal = heldOutProjection(model, training.matrix(), fitPart, monitor);
    if (validation) {
        normal.append(validation->projection);
    }
    return firstFault(model, normal, monitored->projection);
}

Contributions contributionsOf(const LatentModel& model, const std::vector<SampleBlock>& blocks,
                              const Monitor& monitor) {
    double rowCount = 0;
    for (const SampleBlock& block : blocks) {
        rowCount += sizeOf(block.rows);
    }
    const Contribution none{Vector::Zero(model.loadings.rows()), Vector::Zero(model.loadings.rows())};
    Contributions whole{none, none};
    for (const SampleBlock& block : blocks) {
        whole.add(contributionsOf(model, block.view(), monitor), sizeOf(block.rows) / rowCount);
    }
    return whole;
}

} // namespace retort
