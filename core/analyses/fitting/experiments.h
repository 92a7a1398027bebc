#pragma once

#include "analyses/api/analysis.h"
#include "dynamics/studies/campaign.h"

namespace retort {

/// The options that say which runs a table of measurements stands for.
OptionSpecs experimentOptions();

/// Measurements with the runs that predict them. Matrices have one row a row of data and one column an output.
struct Experiments {
    Campaign campaign;
    NameList outputs;
    Matrix observed;
    std::vector<int> rows;
    Numbers times;
    bool areTrajectories = false;
    /// For each row, its batch and the position of its time there.
    std::vector<std::pair<int, int>> places;

    /// NaN where a run failed. Throws Cancelled.
    Matrix predicted(const Variation& variation, const Monitor& monitor) const;

    /// The unchanged model's prediction. Measurements that it fails to reach are dropped, with a warning. Throws
    /// Cancelled, or InputError if it reaches none.
    Matrix start(const Monitor& monitor, Warnings& warnings);

    /// "380 measurements of A and B at t = 4 h".
    std::string description(const std::string& timeUnit) const;

    /// For each row, whether it continues the trajectory of the row before.
    std::vector<bool> followsOn() const;

    /// `row`, `t`, and for each output its measurements and predictions.
    Table table(const std::string& name, const Matrix& predictions) const;

private:
    Matrix gathered(const std::vector<BatchResult>& results) const;
};

/// `source` is the request's, or a variant of it. Throws InputError.
Experiments experimentsOf(const Request& request, ModelSource source, double relativeTolerance, Warnings& warnings);

/// The residuals of each output along time or the rows, before and after a change of the model. `before` may be empty.
Figure residualFigure(const Experiments& experiments, const std::string& timeUnit, const Matrix& before,
                      const Matrix& after, const std::string& afterLabel);

/// The measurements with the same two predictions.
Figure matchFigure(const Experiments& experiments, const std::string& timeUnit, const Matrix& before,
                   const Matrix& after, const std::string& afterLabel);

} // namespace retort
