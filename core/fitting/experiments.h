#pragma once

#include "dynamics/studies/parameter_study.h"

namespace retort {

/// Measurements, and the runs of the model that predict them. Matrices have one row for each sample and one column for
/// each of the study's outputs. NaN is a missing value.
struct Experiments {
    /// Where a sample was taken: its batch in the study, and its position among that batch's times.
    struct Origin {
        int batch = 0;
        int time = 0;
    };

    ParameterStudy study;
    std::vector<Origin> origins; ///< One for each sample.
    Matrix observed;
    Matrix nominal; ///< The prediction of the unchanged model, which runNominal() sets.

    /// Sets `nominal`, and drops with a warning the measurements that a failed run does not reach. Throws Cancelled, or
    /// InputError if no measurement is left.
    void runNominal(const Monitor& monitor, Warnings& warnings);

    /// The prediction of a changed model; NaN where a run failed. Throws Cancelled.
    Matrix predicted(const Variation& variation, const Monitor& monitor) const;

    const Variable& output(int column) const { return study.model->outputs()[study.outputs[column]]; }
    long measurementCount() const { return (!observed.array().isNaN()).count(); }

    /// For each sample, whether it continues the trajectory of the sample before it.
    std::vector<bool> continuesRun() const;
};

} // namespace retort
