#include "analyses/api/amount_text.h"
#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "analyses/estimation/estimator_study.h"
#include "analyses/estimation/observation_options.h"
#include "data/time_series.h"
#include "estimation/kalman_design.h"
#include "numerics/eigenvalues/eigenvalues.h"
#include "support/rounding.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int transientSteps = 100;
constexpr int mostGainCurves = 6;

/// Times that span five time constants of the slowest pole, or `otherwise` if that is not stable.
Numbers transientTimes(const Poles& poles, double otherwise) {
    const double end = !poles.empty() && poles.front().real() < 0 ? -5 / poles.front().real() : otherwise;
    return TimeGrid{(std::isfinite(end) ? roundedTo(end, 1) : 1) / transientSteps, 0, transientSteps + 1}.moments();
}

/// A table of a matrix that has a row for each state.
Table stateTable(const std::string& name, const ObservedModel& observed, const Matrix& matrix,
                 const NameList& columns) {
    Table table{name, {{"state", "", namesOf(observed.model->states())}}};
    for (int i = 0; i < matrix.cols(); ++i) {
        table.columns.push_back({columns[i], "", toValues(matrix.col(i))});
    }
    return table;
}

void addPoles(Result& result, const Poles& own, const Poles& placed, const std::string& timeUnit) {
    const std::string unit = perTime("1", timeUnit);
    Panel panel{{"imaginary part", unit}};
    for (const Poles* poles : {&own, &placed}) {
        SeriesBuilder points;
        std::ranges::for_each(*poles, [&points](std::complex<double> pole) { points.add(pole.real(), pole.imag()); });
        points.moveInto(panel, poles == &own ? Series{.label = "model", .style = Style::UnstableState}
                                             : Series{.label = "estimator", .style = Style::SpecialPoint, .colour = 7});
    }
    panel.series.push_back({.style = Style::Event, .x = share({0}), .y = share({notANumber})});
    result.figures.push_back({"poles", "Poles", {"real part", unit}, {panel}});
    result.tables.push_back(
        {"poles",
         {columnOf("real", unit, placed, [](std::complex<double> pole) { return pole.real(); }),
          columnOf("imaginary", unit, placed, [](std::complex<double> pole) { return pole.imag(); })}});
}

std::vector<int> shownStates(const EstimatorStudy& study) {
    std::vector<int> states = study.shown;
    std::erase_if(states, [&study](int index) { return index >= study.observed.size(); });
    return states.empty() ? std::vector{0} : states;
}

/// The linearised errors in open and closed loop, from one initial standard deviation in each state.
Figure decayFigure(const EstimatorStudy& study, const Matrix& own, const Matrix& closed, const Numbers& times) {
    const Vector& scales = study.observed.scales;
    Figure figure{"decay", "Decay of an initial error", {"t", study.timeUnit}};
    const Vector initial = study.noise.initial.cwiseSqrt().cwiseQuotient(scales);
    const std::vector<int> states = shownStates(study);
    for (const int state : states) {
        figure.panels.push_back({{"error in " + study.reported(state).name, study.reported(state).unit}});
    }
    const auto addResponse = [&](const Matrix& dynamics, const Series& look) {
        const Matrix errors = freeResponseOf(dynamics, initial, times[1], sizeOf(times));
        for (int i = 0; i < sizeOf(states); ++i) {
            figure.panels[i].series.emplace_back(look).y = share(toValues(scales[states[i]] * errors.row(states[i])));
        }
    };
    addResponse(own, {.label = "model alone", .style = Style::Baseline, .x = share(times)});
    addResponse(closed, {.label = "estimator", .x = share(times)});
    return figure;
}

void addRiccati(Result& result, const EstimatorStudy& study, const KalmanDesign& design, const Numbers& times) {
    const std::string& timeUnit = study.timeUnit;
    const ObservedModel& observed = study.observed;
    std::vector<KalmanDesign::Solution> solutions(times.size());
    std::ranges::transform(times, solutions.begin(), [&design](double time) { return design.after(time); });
    Table table{"riccati", {{"t", timeUnit, times}}};
    Figure variances{"riccati", "Riccati transient", {"t", timeUnit}};
    Figure gains{"gain", "Kalman gain", {"t", timeUnit}};
    const std::vector<int> shown = shownStates(study);
    for (int j = 0; j < observed.size(); ++j) {
        const std::string& name = observed.model->states()[j].name;
        table.columns.push_back(
            columnOf("P_" + name, "", solutions, [j](const auto& one) { return one.covariance(j, j); }));
        Panel variance{{"P of " + name},
                       {{.label = "transient", .x = share(times), .y = share(*table.columns.back().numbers())}}};
        const Range extent = extentOf(*variance.series.front().y);
        variance.y.isLogarithmic = extent.low > 0 && extent.high > 100 * extent.low;
        Panel gain{{"gain of " + name}};
        for (int i = 0; i < observed.sensorCount(); ++i) {
            table.columns.push_back(columnOf("K_" + name + "_" + observed.sensor(i).name, "", solutions,
                                             [=](const auto& one) { return one.gain(j, i); }));
            if (i < mostGainCurves) {
                gain.series.push_back({.label = "from " + observed.sensor(i).name,
                                       .style = Style::Alternative,
                                       .colour = i,
                                       .x = share(times),
                                       .y = share(*table.columns.back().numbers())});
            }
        }
        if (design.steady()) {
            variance.series.push_back(levelAt({design.steady()->covariance(j, j)}, "steady"));
            gain.series.push_back(levelAt(toValues(design.steady()->gain.row(j).head(sizeOf(gain.series))), "steady"));
        }
        if (std::ranges::count(shown, j) > 0) {
            variances.panels.push_back(variance);
            gains.panels.push_back(gain);
        }
    }
    result.tables.push_back(std::move(table));
    result.figures.insert(result.figures.end(), {variances, gains});
}

} // namespace

void addGain(Result& result, const EstimatorStudy& study) {
    GainLaw* const law = study.runs.front().law.get();
    const std::string& timeUnit = study.timeUnit;
    const ObservedModel& observed = study.observed;
    const ScaledModel linear = designModelAt(observed, observed.startPoint());
    NoiseLevels densities = study.noise;
    if (study.log) {
        densities.measurement = densities.measurement.cwiseProduct(toVector(study.log->spacings));
    }
    const std::optional<KalmanDesign> kalman =
        law == nullptr ? std::optional(KalmanDesign(observed, densities)) : std::nullopt;
    if (kalman && !kalman->steady()) {
        const Message why{"no-steady-gain", "no steady-state Kalman gain makes every error decay: a state that neither "
                                            "grows nor decays needs 'process_noise'"};
        if (study.log) {
            result.warnings.push_back(why);
        } else {
            result.failure = {{}, why};
        }
        addRiccati(result, study, *kalman, transientTimes({}, horizonOf(linear.a)));
        return;
    }
    const Matrix gain = kalman ? kalman->steady()->gain : law->continuousGain();
    const Matrix closed = linear.a - observed.scales.cwiseInverse().asDiagonal() * gain * linear.c;
    const Poles poles = sortedEigenvalues(closed);
    const Numbers times = transientTimes(poles, horizonOf(linear.a));
    result.tables.push_back(stateTable("gain", observed, gain, outputNames(observed, observed.sensors)));
    if (kalman) {
        const NameList states = namesOf(observed.model->states());
        result.tables.push_back(stateTable("covariance", observed, kalman->steady()->covariance, states));
        addRiccati(result, study, *kalman, times);
    }
    result.figures.push_back(decayFigure(study, linear.a, closed, times));
    addPoles(result, sortedEigenvalues(linear.a), poles, timeUnit);
    if (study.log || poles.empty()) {
        return;
    }
    const double slowest = poles.front().real();
    result.values.push_back({"slowest_pole", slowest});
    result.summary =
        "With the " + std::string(kalman ? "steady gain" : "gain") + " of the " +
        std::string(nameOf(study.method()).full) + " on " + listed(outputNames(observed, observed.sensors)) +
        (slowest < 0 ? ", errors decay with time constants of at most " + amountText(-1 / slowest, timeUnit, 3) + "."
                     : ", errors do not decay at the start. It needs a higher speed.");
    if (!keepsItsLinearisation(observed)) {
        result.warnings.emplace_back("not-steady", "the start is not a steady state, so the gain holds only there");
    }
}

} // namespace retort
