#pragma once

#include "data/dataset.h"
#include "model/editing/text_edits.h"
#include "model/model.h"
#include "numerics/linear/matrix.h"

// The numerical side of auxiliary variables (Meneghetti et al., 2014), which combine a model's outputs and parameters.
namespace retort {

/// Formulas over a model's names, to be evaluated row by row on a table of its states.
class ModelFormulas {
public:
    /// Throws InputError.
    ModelFormulas(const ModelSource& source, const std::vector<std::string>& formulas);

    /// The states, parameters and "t" on which a formula depends, also through algebraic variables.
    std::vector<std::string> argumentsOf(int formula) const;

    /// One column for each formula, with NaN where it is not finite. A state, a parameter or "t" is read from the
    /// column of its name, and otherwise has its value in `setting`.
    Matrix evaluate(Setting setting, const std::map<std::string, SharedColumn>& columns, int rowCount) const;

private:
    std::shared_ptr<const Model> model_;
    NodeIds nodes_;
};

/// The first `most` columns that vary, and are neither near copies of earlier ones nor linear combinations of them.
std::vector<int> independentColumns(const Matrix& values, int most);

/// The terms that are not negligible beside the largest in their equation. `values` has one column for each.
std::vector<AdditiveTerm> notableTerms(const std::vector<AdditiveTerm>& terms, const Matrix& values);

} // namespace retort
