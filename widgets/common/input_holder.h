#pragma once

#include "project/file_identity.h"

namespace retort {

/// A window with files that no export from within it may replace.
class InputHolder {
public:
    virtual ~InputHolder() = default;

    virtual InputFiles inputFiles() const = 0;
};

} // namespace retort
