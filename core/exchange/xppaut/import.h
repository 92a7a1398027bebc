#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace retort {

struct XppConversion {
    std::string modelText;          ///< It is known to compile.
    std::vector<std::string> notes; ///< What was passed over, renamed or read in a way that may surprise.
    std::optional<double> until;    ///< The length of XPPAUT's run; none if that is not positive.
};

/// Turns the text of an XPPAUT .ode file into the model language. Throws InputError, with a place in that file.
XppConversion convertXpp(const std::string& fileName, std::string_view text);

} // namespace retort
