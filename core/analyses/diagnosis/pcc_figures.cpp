#include "analyses/diagnosis/pcc_figures.h"

#include "analyses/data/data_figures.h"

#include <array>

namespace retort {
namespace {

Panel labelPanel(const std::string& name, const PccLabels& labels) {
    constexpr std::array grades{"red: both signs", "orange: fewest flags when held", "yellow: most flags in pairs"};
    const std::array values{&labels.red, &labels.orange, &labels.yellow};
    Panel panel{{.name = name, .unit = "%", .range = Range{0, 105}}};
    const auto count = static_cast<double>(labels.red.size());
    for (int grade = 0; grade < sizeOf(grades); ++grade) {
        const Vector x = Vector::LinSpaced(labels.red.size(), 1, count).array() + 0.28 * (grade - 1);
        panel.series.push_back({.label = grades.at(grade),
                                .style = Style::GradeBars,
                                .colour = grade,
                                .x = share(toValues(x)),
                                .y = share(toValues(*values.at(grade))),
                                .barWidth = 0.28});
    }
    return panel;
}

Labels coefficientNames(const Texts& variables, const CoefficientTest& test) {
    Texts names;
    for (const Coefficient& coefficient : test.coefficients) {
        names.push_back(coefficientName(coefficient, variables));
    }
    return std::make_shared<const Texts>(std::move(names));
}

Samples meansOf(const Matrix& values) {
    return share(toValues(values.colwise().mean()));
}

} // namespace

std::string coefficientName(const Coefficient& coefficient, const Texts& variables) {
    return variables[coefficient.first] + "," + variables[coefficient.second] +
           (coefficient.held < 0 ? "" : "|" + variables[coefficient.held]) +
           (coefficient.alsoHeld < 0 ? "" : "," + variables[coefficient.alsoHeld]);
}

Figure labelFigure(const Labels& variables, const PccLabels& process, const PccLabels& baseline) {
    Figure figure = variableFigure("labels", "PCC labels", variables);
    figure.panels = {labelPanel("process", process), labelPanel("baseline", baseline)};
    return figure;
}

Figure diagnosisFigure(const Labels& variables, const PccLabels& labels) {
    Matrix counts = labels.meanDiagnosis;
    counts.diagonal().setConstant(notANumber);
    return heatMap("diagnosis_matrix", "Diagnosis matrix", axisOfNames("held", variables),
                   axisOfNames("in the pair", variables), toValues(counts.transpose().reshaped()), "mean flags");
}

Figure normalisedFigure(const Texts& variables, const CoefficientTest& test) {
    const Labels names = coefficientNames(variables, test);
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
    const Labels names = coefficientNames(variables, before);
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
