#pragma once

#include "model/graph/equations.h"

namespace retort {

/// Turns text into equations. Throws InputError, or GraphTooLarge.
Equations compileEquations(const ModelSource& source);

} // namespace retort
