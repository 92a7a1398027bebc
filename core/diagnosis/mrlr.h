#pragma once

#include "multivariate/pca.h"
#include "multivariate/process_monitoring.h"

// The mean residual-to-limit ratio (MRLR) of Meneghetti et al. (2014), and a test for a mismatch to go with it.
namespace retort {

/// The two-sided 95 % point of the normal distribution, rounded as in the sources of MRLR and PCC.
inline constexpr double zOf95 = 1.96;

/// The significance level at which MRLR and PCC report a mismatch.
inline constexpr double mismatchLevel = 0.05;

/// MRLR_v = mean |E_process,v| / (1.96 sd(E_model,v)), with the residuals E from the PCA of the model's data. It is NaN
/// where the model's data leaves no residual. Both tables must be complete.
Vector meanResidualToLimitRatios(const LatentModel& plane, const Matrix& model, const Matrix& process);

/// The variable with the greatest MRLR under another number of components.
struct MrlrAlternative {
    int components = 0;
    int leader = 0;
};

/// One component more or fewer, where the eigenvalue that decides on it is near 1.
std::vector<MrlrAlternative> nearAlternatives(const Pca& pca, const Matrix& model, const Matrix& process);

/// MRLR only ranks. This tests whether T2 or SPE is greater on average in the process's rows than in held-out rows of
/// the model's data. Throws Cancelled.
bool exceedsHeldOutRows(const LatentModel& plane, const Matrix& model, const Projection& process,
                        const Monitor& monitor = {});

/// That test, with the model's data as training data and the process's as monitored data. The columns number the
/// repetitions of each, and may be null. If the two repeat different inputs, only their first repetitions are tested.
bool exceedsHeldOutRows(const ProcessMonitoring& data, const SharedColumn& modelRepetition,
                        const SharedColumn& processRepetition, const Monitor& monitor);

} // namespace retort
