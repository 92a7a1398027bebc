#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/control/design_views.h"
#include "analyses/data/data_figures.h"
#include "analyses/estimation/observation_options.h"
#include "estimation/run_observability.h"
#include "estimation/tuning.h"
#include "support/parallel.h"
#include "support/text.h"

#include <numeric>

namespace retort {
namespace {

constexpr int mostObservedStates = 200;
constexpr int mostCandidateSensors = 200;

/// What a set of sensors achieves.
struct SensorMerit {
    int added = -1; ///< The candidate in it.
    Sight sight;
    RunSight overRun;
    Information information;

    /// At the start or over the run, whichever shows more.
    int bestRank() const { return std::max(sight.rank(), overRun.rank); }
};

/// The sensors of `observed` are those that are measured, and then the candidates.
struct Survey {
    ObservedModel observed;
    std::vector<int> measured;
    LinearModel linear;
    Vector deviations;
    double horizon = 0;
    std::optional<RunResponses> run;
    Responses responses;

    /// `whole` spares the test of the rank, if the sensors show all without the added one.
    SensorMerit meritWith(int added, const Sight* whole = nullptr) const {
        std::vector<int> sensors = measured;
        if (added >= 0) {
            sensors.push_back(added);
        }
        return {added, whole != nullptr ? *whole : sightOf(linear.through(sensors)),
                run ? runSightOf(*run, sensors) : RunSight(), informationOf(responses, deviations, sensors)};
    }
};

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
        warnings.push_back("only the first " + std::to_string(mostCandidateSensors) + " of " +
                           counted(sizeOf(names), "candidate") + " are ranked; choose others in 'candidates'");
        names.resize(mostCandidateSensors);
    }
    return names;
}

Survey surveyOf(const Request& request, Result& result) {
    ObservationPlan plan = observationPlanOf(request, mostObservedStates);
    const NameList measured = plan.measured;
    // A candidate without a value at the start, such as a yield before any conversion, is no reason to refuse.
    const std::vector<double> start = outputsAt(*request.model, request.setting.parameters, request.setting.initial);
    std::ranges::copy_if(candidateSensors(request, measured, result.warnings), std::back_inserter(plan.measured),
                         [&](const std::string& name) {
                             const bool hasValue = std::isfinite(start[indexOfName(request.model->outputs(), name)]);
                             if (!hasValue) {
                                 result.warnings.push_back(inQuotes(name) +
                                                           " has no value at the start, and is not ranked");
                             }
                             return hasValue;
                         });
    if (plan.measured.empty()) {
        throw request.options.error("candidates", "nothing is measured, and there is no candidate to rank");
    }
    Survey survey{observedModelOf(request, request.setting, plan), std::vector<int>(measured.size())};
    std::iota(survey.measured.begin(), survey.measured.end(), 0);

    survey.linear = linearModelAt(survey.observed, survey.observed.startPoint());
    const Vector variances =
        numbersFor(request.options, "measurement_noise", plan.measured,
                   (usualNoiseShare * readingDoubtsOf(survey.observed)).cwiseAbs2(), "measured or a candidate");
    offerNumbers(result, "measurement_noise", plan.measured, variances);
    survey.deviations = variances.cwiseSqrt();
    survey.horizon = horizonOf(survey.linear.a);
    if (const std::optional<double> until = request.options.find<double>("until")) {
        RunResponses run = runResponsesOf(survey.observed, *until, partOf(request.monitor, 0, 0.6));
        result.failure = run.failure;
        if (!run.failure) {
            survey.horizon = *until;
            survey.responses = run.responses;
            survey.run = std::move(run);
        }
    }
    survey.responses = survey.run ? survey.responses : responsesOf(survey.linear, survey.horizon);
    return survey;
}

std::vector<SensorMerit> rankedCandidates(const Survey& survey, const Sight& present, const Monitor& monitor) {
    const Sight* whole = present.hiddenStates.empty() ? &present : nullptr;
    std::vector<SensorMerit> merits(survey.observed.sensorCount() - sizeOf(survey.measured));
    if (!forEachInParallel(sizeOf(merits), monitor, [&](int index, const Monitor&) {
            merits[index] = survey.meritWith(sizeOf(survey.measured) + index, whole);
        })) {
        throw Cancelled();
    }
    // Candidates that differ only by rounding keep the model's order.
    std::ranges::stable_sort(merits, std::greater(), [](const SensorMerit& merit) {
        return std::tuple(merit.bestRank(), merit.sight.isDetectable, std::round(1e6 * merit.information.bits));
    });
    return merits;
}

void addCandidates(Result& result, const Survey& survey, const SensorMerit& present,
                   const std::vector<SensorMerit>& merits) {
    const ObservedModel& observed = survey.observed;
    Table table{
        "sensors",
        {columnOf<Texts>("sensor", "", merits, [&](const SensorMerit& one) { return observed.sensor(one.added).name; }),
         columnOf("rank", "", merits, [](const SensorMerit& one) { return one.sight.rank(); }),
         columnOf<Flags>("detectable", "", merits, [](const SensorMerit& one) { return one.sight.isDetectable; }),
         columnOf("information_gained", "bit", merits,
                  [&](const SensorMerit& one) { return one.information.bits - present.information.bits; }),
         columnOf("largest_doubt_left", "%", merits,
                  [](const SensorMerit& one) { return 100 * one.information.doubtsLeft.maxCoeff(); })}};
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
        " bit. A bit halves the doubt in one direction.");
    NameList measured;
    std::ranges::transform(survey.measured, std::back_inserter(measured),
                           [&](int sensor) { return observed.sensor(sensor).name; });
    measured.push_back(best);
    result.actions.push_back({"Measure " + best + (survey.measured.empty() ? "" : " too"), {{"measured", measured}}});
}

void addStates(Result& result, const Survey& survey, const SensorMerit& present) {
    const ObservedModel& observed = survey.observed;
    const auto flagsWithout = [&observed](const std::vector<int>& states) {
        Flags flags(observed.size(), true);
        std::ranges::for_each(states, [&flags](int state) { flags[state] = false; });
        return flags;
    };
    const Numbers left = toValues(100 * present.information.doubtsLeft);
    const Flags isSeen = flagsWithout(present.sight.hiddenStates);
    Table table{"states",
                {{"state", "", namesOf(observed.model->states())},
                 {"observable", "", isSeen},
                 {"doubt", "", toValues(observed.doubts)},
                 {"doubt_left", "%", left}}};
    if (survey.run) {
        table.columns.push_back({"seen_in_run", "", flagsWithout(present.overRun.hiddenStates)});
    }
    result.tables.push_back(table);
    Figure figure = variableFigure("states", "Doubt left in each state",
                                   std::make_shared<const Texts>(namesOf(observed.model->states())));
    figure.x.name = "state";
    Panel& panel = figure.panels.emplace_back(Panel{{"doubt left", "%"}});
    std::array<SeriesBuilder, 2> bars;
    for (int j = 0; j < observed.size(); ++j) {
        bars.at(isSeen[j] || (survey.run && std::ranges::count(present.overRun.hiddenStates, j) == 0) ? 0 : 1)
            .add(j + 1, left[j]);
    }
    bars[0].moveInto(panel, {.label = "observable", .style = Style::Bars});
    bars[1].moveInto(panel, {.label = "not observable", .style = Style::HollowBars});
    result.figures.push_back(std::move(figure));
    const auto worst = std::ranges::max_element(left) - left.begin();
    result.findings.push_back(std::to_string(readingsOverHorizon) +
                              " readings up to t = " + briefNumber(survey.horizon, 3) + " leave " +
                              percent(left[worst] / 100, 2) + " of the doubt in the start of " +
                              observed.model->states()[worst].name + ", the least well seen.");
}

void addTrajectory(Result& result, const Survey& survey, const SensorMerit& present, const Request& request) {
    const RunResponses& run = *survey.run;
    const ObservedModel& observed = survey.observed;
    Numbers ranks(run.times.size());
    Numbers left(ranks.size());
    std::vector<char> isDetectable(ranks.size());
    const Vector deviations = survey.deviations(survey.measured);
    const auto look = [&](int k, const Monitor&) {
        const LinearModel linear = linearModelAt(observed, {run.times[k], run.states[k], observed.setting.parameters})
                                       .through(survey.measured);
        const Sight sight = sightOf(linear);
        ranks[k] = sight.rank();
        isDetectable[k] = sight.isDetectable ? 1 : 0;
        left[k] =
            100 *
            informationOf(responsesOf(linear, horizonOf(linear.a)), deviations, survey.measured).doubtsLeft.maxCoeff();
    };
    if (!forEachInParallel(sizeOf(ranks), partOf(request.monitor, 0.8, 1), look)) {
        throw Cancelled();
    }
    const auto [least, greatest] = std::ranges::minmax(ranks);
    result.values.insert(
        result.values.end(),
        {{"least_rank", least}, {"greatest_rank", greatest}, {"run_rank", static_cast<double>(present.overRun.rank)}});
    result.tables.push_back({"trajectory",
                             {{"t", request.timeUnit, run.times},
                              {"rank", "", ranks},
                              {"detectable", "", Flags(isDetectable.begin(), isDetectable.end())},
                              {"largest_doubt_left", "%", left}}});
    const Samples times = share(run.times);
    result.figures.push_back({"trajectory",
                              "Along the trajectory",
                              {"t", request.timeUnit},
                              {{{.name = "rank", .range = Range{-0.3, observed.size() + 0.3}, .isWhole = true},
                                {{.x = times, .y = share(ranks)}}},
                               {{"doubt left", "%"}, {{.colour = 1, .x = times, .y = share(left)}}}}});
    const std::vector<int>& hidden = present.overRun.hiddenStates;
    result.summary +=
        " Along the run the rank " +
        (least == greatest ? "stays " + briefNumber(least)
                           : "is " + briefNumber(least) + " to " + briefNumber(greatest)) +
        ", and the run as a whole " +
        (hidden.empty() ? "shows the start of every state."
                        : "does not show the start of " + namesText(observed, hidden) + " within its accuracy.");
}

std::string observabilitySummary(const Survey& survey, const Sight& sight) {
    const ObservedModel& observed = survey.observed;
    const std::string rank = "rank " + std::to_string(sight.rank()) + " of " + std::to_string(observed.size());
    const std::string sensors =
        namesText(observed, {observed.sensors.begin(), observed.sensors.begin() + sizeOf(survey.measured)});
    if (survey.measured.empty()) {
        return "Nothing is measured yet. The sensors are ranked by what each would show alone.";
    }
    if (sight.hiddenStates.empty()) {
        return "At the start every state is observable from " + sensors + " (" + rank + ").";
    }
    return "At the start " + namesText(observed, sight.hiddenStates) + " cannot be seen from " + sensors + " (" + rank +
           "). " +
           (sight.isDetectable ? "An error there dies out by itself, so the model is detectable."
                               : "An error there does not die out, so the model is not detectable.");
}

Result runObservability(const Request& request) {
    Result result;
    const Survey survey = surveyOf(request, result);
    const SensorMerit present = survey.meritWith(-1);
    result.summary = observabilitySummary(survey, present.sight);
    result.values = {{"rank", static_cast<double>(present.sight.rank())},
                     {"states", static_cast<double>(survey.observed.size())},
                     {"observable", std::string(present.sight.hiddenStates.empty() ? "yes" : "no")},
                     {"detectable", std::string(present.sight.isDetectable ? "yes" : "no")},
                     {"information", present.information.bits}};
    if (!present.sight.space.isClear) {
        result.warnings.emplace_back("the rank depends on the twelfth digit of the model's numbers, and may be lower; "
                                     "in practice go by the doubt left in each state");
    }
    if (const std::string fault = steepnessAtStart(survey.observed); !fault.empty()) {
        result.warnings.push_back(fault + ", so it is linearised just beside it");
    }
    addStates(result, survey, present);
    addCandidates(result, survey, present, rankedCandidates(survey, present.sight, partOf(request.monitor, 0.6, 0.8)));
    result.linkage = Linkage{.tiles = namesOf(result.figures)};
    if (survey.measured.empty()) {
        return result;
    }
    if (survey.run) {
        addTrajectory(result, survey, present, request);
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
    OptionSpec until = untilOption();
    until.help = "Also look along the trajectory up to this time.";
    until.automatic = "the start only";
    return {.name = "observability",
            .title = "Observability",
            .help = "Which states the measurements show, and which sensor would show most.",
            .options = {{.name = "measured",
                         .type = listOf(item::output),
                         .help = "The states and lets that are measured.",
                         .automatic = "nothing",
                         .onEdit = dropEntriesOfRemoved("measured", {"measurement_noise"})},
                        estimateOption(),
                        until,
                        {.name = "candidates",
                         .type = listOf(item::output),
                         .help = "The sensors that could be added.",
                         .automatic = "all states and lets",
                         .group = OptionGroup::Advanced},
                        {.name = "measurement_noise",
                         .label = "sensor variance",
                         .type = tableOf(NameSource::Outputs, item::number),
                         .help = "The variance of one reading. It bears on the ranking, not on the rank.",
                         .automatic = "that of 5 % of the reading's doubt",
                         .limits = {1e-200, 1e200},
                         .group = OptionGroup::Advanced},
                        setOption(),
                        signalsOption()},
            .run = runObservability,
            .check = [](const Request& request) { observationPlanOf(request, mostObservedStates); }};
}

} // namespace retort
