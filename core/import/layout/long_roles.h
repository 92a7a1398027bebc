#pragma once

#include "import/cells/field.h"

namespace retort::importing {

/// The fields of a file with one reading a row; -1 where there is none.
struct LongRoles {
    int time = -1;
    int tag = -1;
    int value = -1;
    int quality = -1;
    int location = -1; ///< A laboratory's sample point, which belongs to the tag.
    int unit = -1;
    int description = -1;

    bool has(int field) const {
        return std::ranges::count(std::array{time, tag, value, quality, location, unit, description}, field) > 0;
    }
};

/// Nothing if the layout is wide. Fails if it is given as long and a field that it needs cannot be found.
std::optional<LongRoles> findLongRoles(const Fields& fields, const Job& job);

} // namespace retort::importing
