#pragma once

// The values below which a share `probability` of each distribution lies.
namespace retort {

double normalQuantile(double probability);
double chiSquaredQuantile(double probability, double degrees);
double fisherQuantile(double probability, double degreesAbove, double degreesBelow);

} // namespace retort
