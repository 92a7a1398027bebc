#pragma once

// Quantile functions: the inverses of the cumulative distribution functions.
namespace retort {

double normalQuantile(double probability);
double chiSquaredQuantile(double probability, double degrees);
double fisherQuantile(double probability, double numeratorDegrees, double denominatorDegrees);

} // namespace retort
