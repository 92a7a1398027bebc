#pragma once

#include "model/model.h"

namespace retort {

/// Warnings for fields on cells whose differences do not suit their flow at the initial values.
Warnings gridDoubts(const Model& model, const Setting& setting);

/// A warning, if a model on cells has so many steady states or folds that single cells may be igniting.
Warnings cellDoubts(const Model& model, int count);

} // namespace retort
