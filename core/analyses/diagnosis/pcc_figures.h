#pragma once

#include "analyses/api/figure.h"
#include "diagnosis/pcc.h"

namespace retort {

/// "a,b|c".
std::string coefficientName(const Coefficient& coefficient, const Texts& variables);

/// The process's labels above those of the model against itself.
Figure labelFigure(const Labels& variables, const PccLabels& process, const PccLabels& baseline);

Figure diagnosisFigure(const Labels& variables, const PccLabels& labels);

/// The process's mean normalised coefficients, between their limits.
Figure normalisedFigure(const Texts& variables, const CoefficientTest& test);

/// The mean coefficients of the model and the process, before decorrelation and after it.
Figure decorrelationFigure(const Texts& variables, const CoefficientTest& before, const CoefficientTest& after);

} // namespace retort
