#pragma once

#include "import/layout/long_roles.h"

namespace retort::importing {

/// Turns a file with one reading a row into a table with the time first and then a field for each tag.
Fields turnLong(Fields fields, const LongRoles& roles, Job& job);

} // namespace retort::importing
