#pragma once

#include "analyses/api/analysis.h"
#include "multivariate/sample_view.h"

// Chooses the rows and columns of data from which a multivariate model can learn, and says what it left out.
namespace retort {

struct SampleBlock {
    std::shared_ptr<const Dataset> data;
    std::vector<SharedColumn> columns;
    std::vector<int> rows;

    /// A null column is all missing.
    SampleView view() const;
    Matrix matrix() const { return view().whole(); }
    NameList names() const;

    /// How many cells each of its rows lacks.
    std::vector<int> gapsInRows() const;

    /// One value a row of the data, from one a row of the block.
    Samples spread(const Vector& values) const;
};

struct TrainingSet {
    SampleBlock samples;
    SampleBlock responses; ///< Of the same rows; it may have no column.
    NamedValues constants; ///< The columns that were left out for not varying.
};

/// Reads the options `data`, `exclude_rows`, `exclude_times` and `most_missing`. Throws InputError if too little is
/// left.
TrainingSet trainingSetOf(const Request& request, const NameList& variables, const NameList& responses,
                          Warnings& warnings);

/// The training set's variables in the data that `option` names. Throws InputError if it lacks one.
SampleBlock blockLike(const TrainingSet& training, const Request& request, const std::string& option,
                      Warnings& warnings);

} // namespace retort
