#pragma once

#include "model/model.h"

namespace retort {

/// Warns of a cell Péclet number above 2, and of a boundary condition at the outflow, from the initial Jacobian.
Warnings gridWarnings(const Model& model, const Setting& setting);

/// Warns if a model on cells has so many steady states or folds, `count`, that single cells may be igniting.
Warnings spuriousStateWarnings(const Model& model, int count);

} // namespace retort
