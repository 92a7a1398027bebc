#include "numerics/continuation/lobatto.h"

#include <Eigen/LU>

namespace retort {

AtStages<Matrix> sensitivityStages(const Matrix& start, const AtStages<Matrix>& jacobians, double length) {
    constexpr AtStages<AtStages<double>> tableau{
        {{1.0 / 6, -1.0 / 3, 1.0 / 6}, {1.0 / 6, 5.0 / 12, -1.0 / 12}, lobattoWeights}};
    const Eigen::Index size = start.rows();
    const Eigen::Index forced = start.cols() - size;
    Matrix system = Matrix::Identity(3 * size, 3 * size);
    Matrix stages = start.replicate(3, 1);
    for (int i = 0; i < 3; ++i) {
        for (int j = 0; j < 3; ++j) {
            const double weight = length * tableau[i][j];
            system.block(i * size, j * size, size, size) -= weight * jacobians[j].leftCols(size);
            stages.block(i * size, size, size, forced) += weight * jacobians[j].rightCols(forced);
        }
    }
    stages = system.partialPivLu().solve(stages).eval();
    return {stages.topRows(size), stages.middleRows(size, size), stages.bottomRows(size)};
}

} // namespace retort
