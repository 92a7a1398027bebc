#pragma once

#include "model/language/lexer.h"
#include "model/language/syntax.h"

namespace retort {} // namespace retort
