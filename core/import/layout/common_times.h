#pragma once

#include "import/cells/field.h"

namespace retort::importing {

/// The readings of one tag at times of its own.
struct Series {
    Field readings;
    Numbers times;
};

/// A table whose first field is `time`, holding the times of all series in rising order. A tag's further readings at
/// one time get further rows with that time; readings without a time are set aside.
Fields ontoCommonTimes(Field time, std::vector<Series> series, Job& job);

} // namespace retort::importing
