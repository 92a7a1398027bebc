#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "analyses/estimation/observation_options.h"
#include "estimation/sensor_survey.h"
#include "estimation/tuning.h"
#include "support/parallel.h"
#include "support/rounding.h"
#include "support/text.h"

#include <numeric>

namespace retort {
namespace {

constexpr int mostObservedStates = 200;
constexpr int mostCandidateSensors = 200;

NameList candidateSensors(const Request& request, const NameList& measured, Warnings& warnings) {
    const Model& model = *request.model;
    const std::optional<NameList> given = request.options.find<NameList>("candidates");
    NameList names;
    for (const Variable& output : model.outputs()) {
        const bool isWanted = given ? std::ranges::count(*given, output.name) > 0
                                    : model.equations().graph.dependence(output.node).states;
        if (isWanted && std::ranges::count(measured, output.name) == 0) {
            names.push_back(output.name);
        }
    }
    if (sizeOf(names) > mostCandidateSensors) {
        warnings.emplace_back("size-limit", "only the first " + std::to_string(mostCandidateSensors) + " of " +
                                                counted(sizeOf(names), "candidate") +
                                                " are ranked; choose others in 'candidates'");
        names.resize(mostCandidateSensors);
    }
    return names;
}

SensorSurvey surveyOf(const Request& request, Result& result) {
    ObservationPlan plan = observationPlanOf(request, mostObservedStates);
    const NameList measured = plan.measured;
    // A candidate may be undefined at the start, as a yield is before any conversion. It is then left out.
    const std::vector<double> start = outputsAt(*request.model, request.setting.parameters, request.setting.initial);
    for (const std::string& name : candidateSensors(request, measured, result.warnings)) {
        if (std::isfinite(start[indexOfName(request.model->outputs(), name)])) {
            plan.measured.push_back(name);
        } else {
            result.warnings.emplace_back("not-finite",
                                         inQuotes(name) + " is undefined at the start, and is not ranked");
        }
    }
    if (plan.measured.empty()) {
        throw request.options.error("candidates", "missing-option",
                                    "nothing is measured, and there is no candidate to rank");
    }
    ObservedModel observed = observedModelOf(request, request.setting, plan);
    const Vector variances =
        numbersFor(request.options, "measurement_noise", plan.measured,
                   (defaultNoiseShare * measurementScalesOf(observed)).cwiseAbs2(), "measured or a candidate");
    offerNumbers(result, "measurement_noise", plan.measured, variances);
    SensorSurvey survey{std::move(observed), std::vector<int>(measured.size()), variances.cwiseSqrt()};
    std::iota(survey.measured.begin(), survey.measured.end(), 0);
    if (const std::optional<double> until = request.options.find<double>("until")) {
        result.failure = survey.simulateUntil(*until, partOf(request.monitor, 0, 0.6));
    }
    return survey;
}

NameList measuredNames(const SensorSurvey& survey) {
    const std::vector<int>& sensors = survey.observed.sensors;
    return outputNames(survey.observed, {sensors.begin(), sensors.begin() + sizeOf(survey.measured)});
}

void addCandidates(Result& result, const SensorSurvey& survey, const SensorMerit& present,
                   const std::vector<SensorMerit>& merits) {
    const ObservedModel& observed = survey.observed;
    Table table{
        "sensors",
        {columnOf<Texts>("sensor", "", merits, [&](const SensorMerit& one) { return observed.sensor(one.added).name; }),
         columnOf("rank", "", merits, [](const SensorMerit& one) { return one.observability.rank(); }),
         columnOf<Flags>("detectable", "", merits,
                         [](const SensorMerit& one) { return one.observability.isDetectable; }),
         columnOf("information_gained", "bit", merits,
                  [&](const SensorMerit& one) { return one.information.bits - present.information.bits; }),
         columnOf("largest_doubt_left", "%", merits,
                  [](const SensorMerit& one) { return 100 * one.information.remainingDeviations.maxCoeff(); })}};
    if (survey.run) {
        table.columns.push_back(
            columnOf("run_rank", "", merits, [](const SensorMerit& one) { return one.overRun.rank; }));
    }
    result.tables.push_back(table);
    if (merits.empty()) {
        return;
    }
    const auto isWhole = [&](const SensorMerit& one) { return one.bestRank() == observed.size(); };
    Texts names = std::get<Texts>(table.columns.front().cells);
    const std::string best = names.front();
    for (int i = 0; i < sizeOf(names); ++i) {
        names[i] += " (rank " + std::to_string(merits[i].bestRank()) + ")";
    }
    result.figures.push_back(rankingFigure("sensors", survey.measured.empty() ? "Best sensor" : "Best sensor to add",
                                           {"information gained", "bit"}, names, *table.columns[3].numbers(),
                                           static_cast<int>(std::ranges::count_if(merits, isWhole))));
    result.values.push_back({"best_sensor", best});
    result.findings.push_back(
        "The best sensor to add is " + best + ": " +
        (isWhole(merits.front()) && !isWhole(present) ? "it makes all states observable, and " : "it ") + "gains " +
        briefNumber(merits.front().information.bits - present.information.bits, 3) +
        " bit. A bit halves the standard deviation in one direction.");
    NameList measured = measuredNames(survey);
    measured.push_back(best);
    result.actions.push_back({"Measure " + best + (survey.measured.empty() ? "" : " too"), {{"measured", measured}}});
}

void addStates(Result& result, const SensorSurvey& survey, const SensorMerit& present) {
    const ObservedModel& observed = survey.observed;
    const auto flagsWithout = [&observed](const std::vector<int>& states) {
        Flags flags(observed.size(), true);
        std::ranges::for_each(states, [&flags](int state) { flags[state] = false; });
        return flags;
    };
    const Numbers left = toValues(100 * present.information.remainingDeviations);
    const Flags isSeen = flagsWithout(present.observability.unobservable);
    Table table{"states",
                {{"state", "", namesOf(observed.model->states())},
                 {"observable", "", isSeen},
                 {"doubt", "", toValues(observed.scales)},
                 {"doubt_left", "%", left}}};
    if (survey.run) {
        table.columns.push_back({"seen_in_run", "", flagsWithout(present.overRun.unobservable)});
    }
    result.tables.push_back(table);
    Figure figure = variableFigure("states", "Remaining uncertainty of each state",
                                   std::make_shared<const Texts>(namesOf(observed.model->states())));
    figure.x.name = "state";
    Panel& panel = figure.panels.emplace_back(Panel{{"remaining σ", "%"}});
    std::array<SeriesBuilder, 2> bars;
    for (int j = 0; j < observed.size(); ++j) {
        bars.at(isSeen[j] || (survey.run && std::ranges::count(present.overRun.unobservable, j) == 0) ? 0 : 1)
            .add(j + 1, left[j]);
    }
    bars[0].moveInto(panel, {.label = "observable", .style = Style::Bars});
    bars[1].moveInto(panel, {.label = "not observable", .style = Style::HollowBars});
    result.figures.push_back(std::move(figure));
    const auto worst = std::ranges::max_element(left) - left.begin();
    result.findings.push_back(std::to_string(readingsOverHorizon) +
                              " readings up to t = " + briefNumber(survey.horizon, 3) + " leave " +
                              percent(left[worst] / 100, 2) + " of the prior standard deviation of the initial " +
                              observed.model->states()[worst].name + ", the least observable state.");
}

void addTrajectoryRank(Result& result, const SensorSurvey& survey, const SensorMerit& present, const Request& request) {
    const RunSensitivities& run = *survey.run;
    const ObservedModel& observed = survey.observed;
    const std::vector<LocalObservability> points = survey.alongRun(partOf(request.monitor, 0.8, 1));
    const Column rankColumn = columnOf("rank", "", points, &LocalObservability::rank);
    const Column remaining = columnOf("largest_doubt_left", "%", points,
                                      [](const auto& point) { return 100 * point.largestRemainingDeviation; });
    const Numbers& ranks = *rankColumn.numbers();
    const auto [least, greatest] = std::ranges::minmax(ranks);
    result.values.insert(
        result.values.end(),
        {{"least_rank", least}, {"greatest_rank", greatest}, {"run_rank", static_cast<double>(present.overRun.rank)}});
    result.tables.push_back({"trajectory",
                             {{"t", request.timeUnit, run.times},
                              rankColumn,
                              columnOf<Flags>("detectable", "", points, &LocalObservability::isDetectable),
                              remaining}});
    const Samples times = share(run.times);
    result.figures.push_back({"trajectory",
                              "Along the trajectory",
                              {"t", request.timeUnit},
                              {{{.name = "rank", .range = Range{-0.3, observed.size() + 0.3}, .isWhole = true},
                                {{.x = times, .y = share(ranks)}}},
                               {{"remaining σ", "%"}, {{.colour = 1, .x = times, .y = share(*remaining.numbers())}}}}});
    const NameList others = outputNames(observed, present.overRun.unobservable);
    const std::string range =
        least == greatest ? "stays " + briefNumber(least) : "is " + briefNumber(least) + " to " + briefNumber(greatest);
    result.summary += " Along the run the rank " + range + ", and the run as a whole " +
                      (others.empty() ? "determines every initial state."
                                      : "does not determine the initial " + listed(others) + " within its accuracy.");
}

std::string observabilitySummary(const SensorSurvey& survey, const Observability& observability) {
    const ObservedModel& observed = survey.observed;
    const std::string rank = "rank " + std::to_string(observability.rank()) + " of " + std::to_string(observed.size());
    const std::string sensors = listed(measuredNames(survey));
    if (survey.measured.empty()) {
        return "Nothing is measured yet. The sensors are ranked by what each would show alone.";
    }
    if (observability.unobservable.empty()) {
        return "At the start every state is observable from " + sensors + " (" + rank + ").";
    }
    return "At the start " + listed(outputNames(observed, observability.unobservable)) + " cannot be observed from " +
           sensors + " (" + rank + "). " +
           (observability.isDetectable ? "The unobservable modes are stable, so the model is detectable."
                                       : "An unobservable mode does not decay, so the model is not detectable.");
}

Result analyseObservability(const Request& request) {
    Result result;
    const SensorSurvey survey = surveyOf(request, result);
    const SensorMerit present = survey.meritWith(-1);
    result.summary = observabilitySummary(survey, present.observability);
    result.values = {{"rank", static_cast<double>(present.observability.rank())},
                     {"states", static_cast<double>(survey.observed.size())},
                     {"observable", std::string(present.observability.unobservable.empty() ? "yes" : "no")},
                     {"detectable", std::string(present.observability.isDetectable ? "yes" : "no")},
                     {"information", present.information.bits}};
    if (!present.observability.space.isRankCertain) {
        result.warnings.emplace_back("ill-conditioned",
                                     "the rank depends on the twelfth digit of the model's numbers, and may be lower; "
                                     "the remaining standard deviation of each state is a better guide");
    }
    if (const std::string fault = singularityAtStart(survey.observed); !fault.empty()) {
        result.warnings.emplace_back("infinite-derivative", fault + ", so it is linearised at a point nearby");
    }
    addStates(result, survey, present);
    addCandidates(result, survey, present,
                  survey.rankedCandidates(present.observability, partOf(request.monitor, 0.6, 0.8)));
    result.linkage = Linkage{.tiles = namesOf(result.figures)};
    if (survey.measured.empty()) {
        return result;
    }
    if (survey.run) {
        addTrajectoryRank(result, survey, present, request);
        result.linkage->tiles.insert(result.linkage->tiles.end(), {"trajectory", ""});
    }
    const Options& options = request.options;
    result.actions.push_back({.label = "Add an estimator",
                              .options = {{"measured", options.get<NameList>("measured")},
                                          {"estimate", options.find<NameList>("estimate").value_or(NameList())},
                                          {"set", options.get<NamedValues>("set")},
                                          {"signals", options.get<NamedTexts>("signals")},
                                          {"until", survey.run ? survey.horizon : roundedTo(3 * survey.horizon, 1)}},
                              .addedKind = "estimator"});
    return result;
}

} // namespace

AnalysisKind observabilityKind() {
    OptionSpec measured = measuredOption({"measurement_noise"});
    measured.automatic = "none";
    OptionSpec until = untilOption();
    until.help = "Observability is also tested along the trajectory up to this time.";
    until.automatic = "the start only";
    return {
        .name = "observability",
        .title = "Observability",
        .help = "Tests which states are observable from the measurements, and ranks the sensors that could be added.",
        .options = {measured, estimateOption(), until,
                    optionalSpec("candidates", "Candidate sensors", listOf(item::output), "all variables",
                                 "These variables are ranked as possible further measurements.", OptionGroup::Advanced),
                    optionalSpec(
                        "measurement_noise", "Measurement noise", tableOf(NameSource::Outputs, item::number),
                        "σ is 5 % of the measurement's scale",
                        "This is the variance of one reading. It affects the ranking of sensors, not the rank.",
                        OptionGroup::Advanced, {1e-200, 1e200}),
                    setOption(), signalsOption()},
        .run = analyseObservability,
        .check = [](const Request& request) { observationPlanOf(request, mostObservedStates); }};
}

} // namespace retort
