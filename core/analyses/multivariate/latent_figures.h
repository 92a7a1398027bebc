#pragma once

#include "analyses/multivariate/latent_study.h"

namespace retort {

/// `colour` names the column by which the points are coloured, or is "time".
Figure scoreFigure(const LatentStudy& study, const std::optional<std::string>& colour);

/// The control charts: T2 and SPE along the rows, with their limits.
Figure chartFigure(const std::string& name, const LatentStudy& study, const ProjectedBlock& block);

/// Loadings or weights of the two drawn components, against each other or as bars. `symbol` names the axes.
Figure scatterOfVariables(const std::string& name, const std::string& title, const std::string& symbol,
                          const LatentStudy& study, const Matrix& values);
Figure barsOfVariables(const std::string& name, const std::string& title, const std::string& symbol,
                       const LatentStudy& study, const Matrix& values);

/// The eigenvalues, and below them the cumulative `shares`, each under its label.
Figure screeFigure(const Vector& eigenvalues, int kept, double averageVariance,
                   const std::vector<std::pair<std::string, Vector>>& shares);

/// The series of one block's samples in a scatter plot.
Series sampleSeries(const LatentStudy& study, const ProjectedBlock& block, Samples x, Samples y);

/// The training and the monitored block, in the order in which to draw them.
std::vector<const ProjectedBlock*> drawnBlocks(const LatentStudy& study);

} // namespace retort
