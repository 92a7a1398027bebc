#include "numerics/scalar_root.h"

#include <boost/math/tools/toms748_solve.hpp>

#include <cmath>

namespace retort {

double findZero(const std::function<double(double)>& function, Sample a, Sample b, double tolerance) {
    if (a.position > b.position) {
        std::swap(a, b);
    }
    if (a.position == b.position || (a.value > 0) == (b.value > 0)) {
        return std::abs(a.value) < std::abs(b.value) ? a.position : b.position;
    }
    // A zero ends the search at the position that was asked for, which is the estimate so far.
    const auto defined = [&function](double position) {
        const double value = function(position);
        return std::isnan(value) ? 0 : value;
    };
    const auto isNarrow = [tolerance](double low, double high) { return high - low <= tolerance; };
    std::uintmax_t evaluations = 200;
    const auto bracket =
        boost::math::tools::toms748_solve(defined, a.position, b.position, a.value, b.value, isNarrow, evaluations);
    return 0.5 * (bracket.first + bracket.second);
}

} // namespace retort
