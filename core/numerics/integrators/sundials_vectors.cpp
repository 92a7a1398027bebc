#include "numerics/integrators/sundials_vectors.h"

#include "numerics/linear/matrix.h"

#include <nvector/nvector_serial.h>

namespace retort::sundials {
namespace {

Eigen::Map<Eigen::ArrayXd> arrayOf(N_Vector vector) {
    return {NV_DATA_S(vector), NV_LENGTH_S(vector)};
}

} // namespace

void speedUp(N_Vector vector) {
    _generic_N_Vector_Ops& table = *vector->ops;
    table.nvlinearsum = [](double a, N_Vector x, double b, N_Vector y, N_Vector sum) {
        arrayOf(sum) = a * arrayOf(x) + b * arrayOf(y);
    };
    table.nvconst = [](double value, N_Vector out) { arrayOf(out) = value; };
    table.nvscale = [](double factor, N_Vector x, N_Vector out) { arrayOf(out) = factor * arrayOf(x); };
    table.nvabs = [](N_Vector x, N_Vector out) { arrayOf(out) = arrayOf(x).abs(); };
    table.nvinv = [](N_Vector x, N_Vector out) { arrayOf(out) = arrayOf(x).inverse(); };
    table.nvwrmsnorm = [](N_Vector x, N_Vector weights) {
        return std::sqrt((arrayOf(x) * arrayOf(weights)).square().mean());
    };
    // In these two the output may be the first of the inputs, or the addend.
    table.nvlinearcombination = [](int count, double* factors, N_Vector* terms, N_Vector sum) {
        arrayOf(sum) = factors[0] * arrayOf(terms[0]);
        for (int i = 1; i < count; ++i) {
            arrayOf(sum) += factors[i] * arrayOf(terms[i]);
        }
        return 0;
    };
    table.nvscaleaddmulti = [](int count, double* factors, N_Vector x, N_Vector* addends, N_Vector* sums) {
        for (int i = 0; i < count; ++i) {
            arrayOf(sums[i]) = factors[i] * arrayOf(x) + arrayOf(addends[i]);
        }
        return 0;
    };
}

} // namespace retort::sundials
