#include "numerics/distributions.h"

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/normal.hpp>

namespace retort {

double normalQuantile(double probability) {
    return boost::math::quantile(boost::math::normal(), probability);
}

double chiSquaredQuantile(double probability, double degrees) {
    return boost::math::quantile(boost::math::chi_squared(degrees), probability);
}

double fisherQuantile(double probability, double numeratorDegrees, double denominatorDegrees) {
    return boost::math::quantile(boost::math::fisher_f(numeratorDegrees, denominatorDegrees), probability);
}

} // namespace retort
