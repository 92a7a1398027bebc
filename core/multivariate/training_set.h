#pragma once

#include "data/dataset.h"
#include "multivariate/sample_view.h"
#include "support/basics.h"

// Chooses the rows and columns of data to which a multivariate model can be fitted, and warns of what is left out.
namespace retort {

/// Some rows of some columns of a data set.
struct SampleBlock {
    std::shared_ptr<const Dataset> data;
    std::vector<SharedColumn> columns; ///< A null column counts as all missing.
    std::vector<int> rows;

    SampleView view() const;
    Matrix matrix() const { return view().whole(); }
    std::vector<std::string> names() const { return Dataset{.columns = columns}.columnNames(); }

    /// The number of missing cells in each row.
    std::vector<int> gapsInRows() const;

    /// Drops the rows that lack all cells, or more than that fraction of them. Returns how many it dropped.
    long dropIncompleteRows(double mostMissing);

    /// Spreads one value for each row of the block over all rows of the data, with NaN in the others.
    std::shared_ptr<const Numbers> spread(const Vector& values) const;
};

/// The named columns, in the rows that neither the data nor `isLeftOut` excludes. `isLeftOut` may be empty.
SampleBlock blockOfColumns(const std::shared_ptr<const Dataset>& data, const std::vector<std::string>& names,
                           Flags isLeftOut = {});

struct TrainingSet {
    SampleBlock samples;
    SampleBlock responses;    ///< Has the same rows as `samples`, and for PCA no column.
    double mostMissing = 0.5; ///< The greatest fraction of its cells that a row or a column may lack.
    NamedValues constants;    ///< The columns that were left out because they do not vary.

    /// Drops the rows without a response, the incomplete rows and columns, and the constant columns. Throws InputError,
    /// at the one place or the other, if too little is left of the samples or of a response.
    void clean(const Place& ofSamples, const Place& ofResponses, Warnings& warnings);

    /// Drops the incomplete rows of new data with the same variables, and warns of faults that could not be seen in it.
    void cleanNewData(SampleBlock& block, Warnings& warnings) const;
};

} // namespace retort
