#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "analyses/estimation/estimator_study.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostBandPoints = 2000;
constexpr int mostSensorPanels = 6;
constexpr double bandDeviations = 2;

/// A curve with a value for each row that an estimation reached.
Series overRows(const EstimatorStudy& study, const std::string& label, Style style, const Numbers& values) {
    const Samples times = share(Numbers(study.log->times.begin(), study.log->times.begin() + sizeOf(values)));
    return {.label = label, .style = style, .x = times, .y = share(values), .isAscending = true};
}

/// Draws a band of two standard deviations. A long band is thinned to the envelope of each group of rows.
void addBand(Panel& panel, const Numbers& times, const Numbers& centres, const Numbers& deviations) {
    const int stride = 1 + sizeOf(centres) / mostBandPoints;
    SeriesBuilder outline;
    SeriesBuilder lower;
    for (int first = 0; first < sizeOf(centres); first += stride) {
        Range reach = emptyRange;
        for (int row = first; row < std::min(first + stride, sizeOf(centres)); ++row) {
            reach = reach.unitedWith(
                {centres[row] - bandDeviations * deviations[row], centres[row] + bandDeviations * deviations[row]});
        }
        if (reach.width() >= 0) {
            outline.add(times[first], reach.high);
            lower.add(times[first], reach.low);
        }
    }
    outline.x.insert(outline.x.end(), lower.x.rbegin(), lower.x.rend());
    outline.y.insert(outline.y.end(), lower.y.rbegin(), lower.y.rend());
    outline.add(notANumber, notANumber);
    outline.moveInto(panel, {.label = "±2σ", .style = Style::Band});
}

bool isSparse(const Numbers& values) {
    return 2 * std::ranges::count_if(values, [](double value) { return std::isnan(value); }) > sizeOf(values);
}

void addTruth(Panel& panel, const EstimatorStudy& study, int index) {
    if (const Numbers& truth = study.truth[index]; !truth.empty()) {
        panel.series.push_back(overRows(study, "truth", isSparse(truth) ? Style::Start : Style::Truth, truth));
        panel.series.back().isAscending = false;
    }
}

Numbers errorsOf(const EstimatorStudy& study, const Estimation& estimation, int index) {
    Numbers errors = estimation.values[index];
    std::ranges::transform(errors, study.truth[index], errors.begin(), std::minus());
    return errors;
}

Range settledExtent(const EstimatorStudy& study, const Numbers& values) {
    return extentOf({values.begin() + std::min(firstSettledRow(*study.log), sizeOf(values) / 2), values.end()});
}

/// Fits an axis to a range that leaves out the initial transient.
void fitToSettled(Axis& axis, Range extent) {
    if (extent.width() > 0 && std::isfinite(extent.width())) {
        axis.range = Range{extent.at(-0.15), extent.at(1.15)};
    }
}

/// Cuts off an early overshoot that would dwarf the rest. The initial guess, the truth and the readings stay in view.
void cutOffOvershoot(Panel& panel, const EstimatorStudy& study, int index) {
    const Numbers& values = study.estimation().values[index];
    Range kept =
        extentOf({values.begin() + sizeOf(values) / 25, values.end()}).unitedWith(extentOf(study.truth[index]));
    kept = kept.unitedWith(
        extentOf(study.sensorOf(index) < 0 ? Numbers() : study.log->readingsOf(study.sensorOf(index)).second));
    if (!study.modelAlone.values[index].empty()) {
        kept = kept.unitedWith(extentOf({study.modelAlone.values[index].front()}));
    }
    if (extentOf(values).unitedWith(kept).width() > 1.5 * kept.width()) {
        fitToSettled(panel.y, kept);
    }
}

Figure estimatesFigure(const EstimatorStudy& study, const Axis& time) {
    const Estimation& estimation = study.estimation();
    Figure figure{"estimates", "Estimates", time};
    for (const int index : study.shown) {
        Panel& panel = figure.panels.emplace_back(Panel{axisOf(study.reported(index))});
        addBand(panel, study.log->times, estimation.values[index], estimation.deviations[index]);
        if (const int sensor = study.sensorOf(index); sensor >= 0) {
            const auto [when, values] = study.log->readingsOf(sensor);
            const std::string label = study.isSimulated ? "simulated readings" : "readings";
            panel.series.push_back({.label = label, .style = Style::Reading, .x = share(when), .y = share(values)});
        }
        panel.series.push_back(overRows(study, "estimate", Style::Curve, estimation.values[index]));
        addTruth(panel, study, index);
        cutOffOvershoot(panel, study, index);
    }
    return figure;
}

Figure innovationsFigure(const EstimatorStudy& study, const Axis& time) {
    const ObservationLog& log = *study.log;
    const Estimation& estimation = study.estimation();
    Figure figure{"innovations", "Innovations", time};
    for (int sensor = 0; sensor < std::min(study.observed.sensorCount(), mostSensorPanels); ++sensor) {
        const std::string& name = study.observed.sensor(sensor).name;
        Panel& panel = figure.panels.emplace_back(Panel{{name, "σ"}});
        SeriesBuilder scores;
        Range extent{-3, 3};
        for (int i = 0; i < sizeOf(log.observations); ++i) {
            if (const Observation& one = log.observations[i]; one.sensor == sensor) {
                const double score = estimation.innovations[i].value / estimation.innovations[i].deviation;
                scores.add(log.times[one.row], score);
                extent = one.row < firstSettledRow(log) ? extent : extent.unitedWith({score, score});
            }
        }
        fitToSettled(panel.y, extent);
        SeriesBuilder beyond;
        for (int i = 0; i < sizeOf(scores.y); ++i) {
            if (scores.y[i] < extent.at(-0.1) || scores.y[i] > extent.at(1.1)) {
                beyond.add(scores.x[i], std::clamp(scores.y[i], extent.at(-0.1), extent.at(1.1)));
            }
        }
        beyond.moveInto(panel, {.label = "off the scale", .style = Style::Alarm});
        scores.moveInto(panel, {.label = name + ": " + wordOf(study.tests[sensor].verdict), .style = Style::Reading});
        panel.series.push_back(levelAt({-bandDeviations, bandDeviations}, "±2σ"));
    }
    return figure;
}

Figure whitenessFigure(const EstimatorStudy& study) {
    Figure figure{"whiteness", "Autocorrelation of innovations", {.name = "lag, in readings", .isWhole = true}};
    for (int sensor = 0; sensor < std::min(study.observed.sensorCount(), mostSensorPanels); ++sensor) {
        const InnovationTest& test = study.tests[sensor];
        const double limit = bandDeviations / std::sqrt(std::max(test.count, 4));
        figure.panels.push_back(
            {{study.observed.sensor(sensor).name},
             {{.style = Style::Bars, .x = counting(sizeOf(test.correlations)), .y = share(test.correlations)},
              levelAt({-limit, limit}, "95 % limits")}});
    }
    return figure;
}

Figure errorsFigure(const EstimatorStudy& study, const Axis& time) {
    const Estimation& estimation = study.estimation();
    Figure figure{"errors", "Errors", time};
    for (const int index : study.shown) {
        if (study.truth[index].empty()) {
            continue;
        }
        Panel& panel =
            figure.panels.emplace_back(Panel{{"error in " + study.reported(index).name, study.reported(index).unit}});
        const Numbers errors = errorsOf(study, estimation, index);
        const double reach = bandDeviations * settledExtent(study, estimation.deviations[index]).high;
        fitToSettled(panel.y, settledExtent(study, errors).unitedWith({-reach, reach}));
        addBand(panel, study.log->times, Numbers(errors.size()), estimation.deviations[index]);
        panel.series.push_back(overRows(study, "estimate − truth", Style::Trend, errors));
    }
    return figure;
}

/// Adds a curve for each method that ran.
void addMethods(Panel& panel, const EstimatorStudy& study, const std::function<Numbers(const Estimation&)>& valuesOf) {
    for (int i = 0; i < sizeOf(study.runs); ++i) {
        if (const MethodRun& run = study.runs[i]; run.refusal.empty()) {
            const std::string label(nameOf(run.design.method).brief);
            panel.series.emplace_back(overRows(study, label, Style::Alternative, valuesOf(run.estimation))).colour = i;
        }
    }
}

Figure methodsFigure(const EstimatorStudy& study, const Axis& time) {
    Figure figure{"methods", study.runs.size() == 1 ? "Estimator and model alone" : "Estimates by method", time};
    for (const int index : study.inferred()) {
        Panel& panel = figure.panels.emplace_back(Panel{axisOf(study.reported(index))});
        addMethods(panel, study, [index](const Estimation& estimation) { return estimation.values[index]; });
        if (study.runs.size() == 1) {
            panel.series.push_back(overRows(study, "model alone", Style::Baseline, study.modelAlone.values[index]));
        }
        addTruth(panel, study, index);
    }
    return figure;
}

Figure methodErrorsFigure(const EstimatorStudy& study, const Axis& time) {
    Figure figure{"method_errors", "Errors by method", time};
    for (const int index : study.inferred()) {
        if (study.runs.size() == 1 || study.truth[index].empty() || isSparse(study.truth[index])) {
            continue;
        }
        const Variable& output = study.reported(index);
        Panel& panel = figure.panels.emplace_back(
            Panel{{.name = "RMS error in " + output.name, .unit = output.unit, .isLogarithmic = true}});
        addMethods(panel, study, [&](const Estimation& one) { return movingRmsOf(errorsOf(study, one, index)); });
    }
    return figure;
}

void putOnDates(Figure& figure, const EstimatorStudy& study) {
    figure.x = {.name = "date",
                .range = Range{study.dateAt(figure.x.range->low), study.dateAt(figure.x.range->high)},
                .isDate = true};
    for (Panel& panel : figure.panels) {
        for (Series& series : panel.series) {
            series.x =
                share(*columnOf("", "", *series.x, [&study](double time) { return study.dateAt(time); }).numbers());
        }
    }
}

/// Ranks by the RMS error in the first unmeasured output, or without the truth by the first sensor's innovations.
Figure methodRanking(const EstimatorStudy& study) {
    const std::vector<int> inferred = study.inferred();
    const auto judged = std::ranges::find_if(inferred, [&study](int index) { return !study.truth[index].empty(); });
    std::multimap<double, std::string> ranked;
    const auto add = [&](std::string_view name, const Estimation& estimation) {
        const double error = judged == inferred.end() ? predictionErrorOf(*study.log, estimation, 0)
                                                      : study.accuracy(estimation, *judged).rmsError;
        if (error > 0) {
            ranked.emplace(error, std::string(name) + ": " + briefNumber(error, 2));
        }
    };
    for (const MethodRun& run : study.runs) {
        if (run.refusal.empty()) {
            add(nameOf(run.design.method).brief, run.estimation);
        }
    }
    add("model alone", study.modelAlone);
    Texts names;
    Numbers errors;
    for (const auto& [error, name] : ranked) {
        names.push_back(name);
        errors.push_back(error);
    }
    const Variable& output = judged == inferred.end() ? study.observed.sensor(0) : study.reported(*judged);
    const Axis axis{(judged == inferred.end() ? "RMS innovation of " : "RMS error in ") + output.name, output.unit};
    return rankingFigure("ranking", "Ranking of methods", axis, names, errors, sizeOf(names));
}

} // namespace

void addEstimatorFigures(Result& result, const EstimatorStudy& study) {
    const Axis time{"t", study.timeUnit, Range{study.log->times.front(), study.log->times.back()}};
    result.figures = {estimatesFigure(study, time), innovationsFigure(study, time), whitenessFigure(study),
                      errorsFigure(study, time),    methodsFigure(study, time),     methodErrorsFigure(study, time),
                      methodRanking(study)};
    std::erase_if(result.figures,
                  [](const Figure& figure) { return figure.panels.empty() || figure.panels.front().series.empty(); });
    for (Figure& figure : result.figures) {
        if (study.firstDate && figure.x.name == time.name) {
            putOnDates(figure, study);
        }
    }
}

} // namespace retort
