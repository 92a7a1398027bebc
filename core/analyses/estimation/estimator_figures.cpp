#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "analyses/estimation/estimator_study.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostBandPoints = 2000;
constexpr int mostSensorPanels = 6;
constexpr double bandDeviations = 2;

Numbers timesOf(const EstimatorStudy& study, const Estimation& estimation) {
    return {study.log->times.begin(), study.log->times.begin() + estimation.rowCount()};
}

/// Draws a band of two standard deviations. A long band is thinned to the envelope of each group of rows.
void addBand(Panel& panel, const Numbers& times, const Numbers& centres, const Numbers& deviations) {
    const int stride = 1 + sizeOf(times) / mostBandPoints;
    SeriesBuilder outline;
    SeriesBuilder lower;
    for (int first = 0; first < sizeOf(times); first += stride) {
        Range reach = emptyRange;
        for (int row = first; row < std::min(first + stride, sizeOf(times)); ++row) {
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
    const Numbers& truth = study.truth[index];
    if (!truth.empty()) {
        panel.series.push_back({.label = "truth",
                                .style = isSparse(truth) ? Style::Start : Style::Truth,
                                .x = share(study.log->times),
                                .y = share(truth)});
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
    const Numbers times = timesOf(study, estimation);
    Figure figure{"estimates", "Estimates", time};
    for (const int index : study.shown) {
        Panel& panel = figure.panels.emplace_back(Panel{axisOf(study.reported(index))});
        addBand(panel, times, estimation.values[index], estimation.deviations[index]);
        if (const int sensor = study.sensorOf(index); sensor >= 0) {
            auto [when, values] = study.log->readingsOf(sensor);
            panel.series.push_back({.label = study.isSimulated ? "simulated readings" : "readings",
                                    .style = Style::Reading,
                                    .x = share(std::move(when)),
                                    .y = share(std::move(values))});
        }
        panel.series.push_back(
            {.label = "estimate", .x = share(times), .y = share(estimation.values[index]), .isAscending = true});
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
        Panel& panel = figure.panels.emplace_back(Panel{{study.observed.sensor(sensor).name, "σ"}});
        SeriesBuilder scores;
        Range extent{-3, 3};
        for (int i = 0; i < sizeOf(log.observations); ++i) {
            if (log.observations[i].sensor == sensor) {
                scores.add(log.times[log.observations[i].row],
                           estimation.innovations[i].value / estimation.innovations[i].deviation);
                extent = log.observations[i].row < firstSettledRow(log)
                             ? extent
                             : extent.unitedWith({scores.y.back(), scores.y.back()});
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
        scores.moveInto(panel,
                        {.label = study.observed.sensor(sensor).name + ": " + wordOf(study.tests[sensor].verdict),
                         .style = Style::Reading});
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
    const Numbers times = timesOf(study, estimation);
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
        addBand(panel, times, Numbers(times.size()), estimation.deviations[index]);
        panel.series.push_back({.label = "estimate − truth",
                                .style = Style::Trend,
                                .x = share(times),
                                .y = share(errors),
                                .isAscending = true});
    }
    return figure;
}

Series methodSeries(const EstimatorStudy& study, const MethodRun& run, Numbers values) {
    return {.label = std::string(nameOf(run.design.method).brief),
            .style = Style::Alternative,
            .colour = static_cast<int>(&run - study.runs.data()),
            .x = share(timesOf(study, run.estimation)),
            .y = share(std::move(values)),
            .isAscending = true};
}

Figure methodsFigure(const EstimatorStudy& study, const Axis& time) {
    Figure figure{"methods", study.runs.size() == 1 ? "Estimator and model alone" : "Estimates by method", time};
    for (const int index : study.inferred()) {
        Panel& panel = figure.panels.emplace_back(Panel{axisOf(study.reported(index))});
        for (const MethodRun& run : study.runs) {
            if (run.refusal.empty()) {
                panel.series.push_back(methodSeries(study, run, run.estimation.values[index]));
            }
        }
        if (study.runs.size() == 1) {
            panel.series.push_back({.label = "model alone",
                                    .style = Style::Baseline,
                                    .x = share(timesOf(study, study.modelAlone)),
                                    .y = share(study.modelAlone.values[index])});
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
        for (const MethodRun& run : study.runs) {
            if (run.refusal.empty()) {
                panel.series.push_back(methodSeries(study, run, movingRmsOf(errorsOf(study, run.estimation, index))));
            }
        }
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
    return rankingFigure(
        "ranking", "Ranking of methods",
        {(judged == inferred.end() ? "RMS innovation of " : "RMS error in ") + output.name, output.unit}, names, errors,
        sizeOf(names));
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
