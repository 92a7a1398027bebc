#include "analyses/diagnosis/pcc_parts.h"

#include "analyses/data/data_figures.h"

#include <array>

namespace retort {
namespace {

Panel labelPanel(const std::string& name, const PccLabels& labels) {
    constexpr std::array grades{"strong (red)", "partial: control (orange)", "partial: pair (yellow)"};
    const std::array values{&labels.strong, &labels.onlyControl, &labels.onlyPair};
    Panel panel{{.name = name, .unit = "%", .range = Range{0, 105}}};
    const auto count = static_cast<double>(labels.strong.size());
    for (int grade = 0; grade < sizeOf(grades); ++grade) {
        const Vector x = Vector::LinSpaced(labels.strong.size(), 1, count).array() + 0.28 * (grade - 1);
        panel.series.push_back({.label = grades.at(grade),
                                .style = Style::GradeBars,
                                .colour = grade,
                                .x = share(toValues(x)),
                                .y = share(toValues(*values.at(grade))),
                                .barWidth = 0.28});
    }
    return panel;
}

Samples meansOf(const Matrix& values) {
    return share(toValues(values.colwise().mean()));
}

} // namespace

Texts coefficientNames(const Texts& variables, const CoefficientTest& test) {
    Texts names(test.coefficients.size());
    std::ranges::transform(test.coefficients, names.begin(), [&variables](const Coefficient& one) {
        return variables[one.first] + "," + variables[one.second] + (one.given < 0 ? "" : "|" + variables[one.given]) +
               (one.alsoGiven < 0 ? "" : "," + variables[one.alsoGiven]);
    });
    return names;
}

Figure labelFigure(const Labels& variables, const PccLabels& process, const PccLabels& baseline) {
    Figure figure = variableFigure("labels", "Evidence for each variable", variables);
    figure.panels = {labelPanel("process", process), labelPanel("baseline", baseline)};
    return figure;
}

Figure diagnosisFigure(const Labels& variables, const PccLabels& labels) {
    Matrix counts = labels.meanDiagnosis;
    counts.diagonal().setConstant(notANumber);
    return heatMap("diagnosis_matrix", "Diagnosis matrix", axisOfNames("conditioning variable", variables),
                   axisOfNames("variable of the pair", variables), toValues(counts.transpose().reshaped()),
                   "flagged coefficients");
}

Figure normalisedFigure(const Texts& variables, const CoefficientTest& test) {
    const Labels names = std::make_shared<const Texts>(coefficientNames(variables, test));
    Figure figure{"normalised",
                  "Normalised coefficients",
                  axisOfNames("coefficient", names),
                  {barPanel({"mean of the process"}, *meansOf(test.normalisedProcess), names)}};
    SeriesBuilder limits;
    for (int c = 0; c < test.limits.size(); ++c) {
        for (const double limit : {-test.limits[c], test.limits[c]}) {
            limits.addSegment(c + 0.5, limit, c + 1.5, limit);
        }
    }
    limits.moveInto(figure.panels.front(), {.label = "95 % limits", .style = Style::FoldCurve});
    return figure;
}

Figure decorrelationFigure(const Texts& variables, const CoefficientTest& before, const CoefficientTest& after) {
    const Labels names = std::make_shared<const Texts>(coefficientNames(variables, before));
    Figure figure{"coefficients", "Before and after decorrelation", axisOfNames("coefficient", names)};
    for (const CoefficientTest* test : {&before, &after}) {
        Panel panel = barPanel({.name = test == &before ? "before" : "after", .range = Range{-1.1, 1.1}},
                               *meansOf(test->model), names);
        panel.series.front().label = "model";
        panel.series.push_back(
            {.label = "process", .style = Style::NewSample, .x = panel.series.front().x, .y = meansOf(test->process)});
        figure.panels.push_back(std::move(panel));
    }
    return figure;
}

} // namespace retort
