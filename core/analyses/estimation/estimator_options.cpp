#include "analyses/estimation/estimator_options.h"

#include "analyses/api/shared_parts.h"
#include "analyses/data/data_inputs.h"
#include "analyses/estimation/estimator_study.h"
#include "analyses/estimation/observation_options.h"
#include "estimation/chain_structure.h"

namespace retort {
namespace {

using Condition = std::function<bool(const OptionValues&)>;

Condition methodIs(const NameList& words) {
    return [words](const OptionValues& values) {
        return std::ranges::count(words, optionOr<std::string>(values, "method", "ekf")) > 0;
    };
}

std::function<bool(const OptionContext&)> appliesIf(const Condition& condition) {
    return [condition](const OptionContext& context) { return condition(context.values); };
}

/// One that has a value stays in the form, so that it can be taken out.
OptionSpec onlyIf(const Condition& condition, OptionSpec spec) {
    spec.applies = [condition, name = spec.name](const OptionContext& context) {
        return condition(context.values) || context.values.contains(name);
    };
    return spec;
}

OptionSpec sliderFor(const Condition& condition, OptionSpec spec) {
    spec.control = OptionControl::Slider;
    spec.applies = appliesIf(condition);
    return spec;
}

OptionSpecs methodOptions() {
    NameList words(methodNames.size());
    std::ranges::transform(methodNames, words.begin(), &MethodName::word);
    const Condition hasSpeed = [](const OptionValues& values) {
        return methodIs({"high_gain", "sliding_mode", "geometric"})(values) ||
               (methodIs({"luenberger"})(values) && !values.contains("poles"));
    };
    return {{.name = "method",
             .type = item::choice,
             .help = "The estimator.",
             .fallback = std::string("ekf"),
             .words = words,
             .voids = {"poles", "speed"}},
            {.name = "measured",
             .type = listOf(item::output),
             .help = "The states and lets that are measured.",
             .isAskedFirst = true,
             .onEdit = dropEntriesOfRemoved("measured", {"measurement_noise", "delays", "periods", "columns"})},
            estimateOption(),
            sliderFor(
                [](const OptionValues& values) {
                    return methodIs({"kalman", "ekf", "ukf"})(values) || values.contains("noise_factor");
                },
                {.name = "noise_factor",
                 .label = "noise factor",
                 .help = "Multiplies the process noise. More follows the readings more closely, less the model.",
                 .automatic = "the most likely, or 1 if the noise is given",
                 .limits = {1e-12, 1e12}}),
            sliderFor(hasSpeed, {.name = "speed",
                                 .help = "How fast an observer's errors die out. More also lets more noise through.",
                                 .automatic = "what predicts the readings best",
                                 .unit = "1/time",
                                 .limits = {1e-100, 1e100}}),
            {.name = "poles",
             .type = listOf(item::text),
             .help = "Luenberger's, one a state, such as -5 or \"-2+-3i\" for a pair.",
             .automatic = "the model's, made faster",
             .applies = appliesIf(methodIs({"luenberger"}))},
            sliderFor(methodIs({"ukf"}), {.name = "spread",
                                          .help = "How many standard deviations out the sigma points lie.",
                                          .fallback = 1.0,
                                          .limits = {0.1, 3}}),
            sliderFor(methodIs({"sliding_mode"}), {.name = "layer",
                                                   .help = "Half the width of the boundary layer, as a share of the "
                                                           "reading's doubt. A miss beyond it counts less and less.",
                                                   .fallback = 0.1,
                                                   .limits = {1e-9, 100}}),
            sliderFor(methodIs({"geometric"}), {.name = "damping",
                                                .help = "Of the geometric observer's pairs of poles.",
                                                .fallback = 0.7,
                                                .limits = {0.1, 10}}),
            {.name = "order",
             .type = item::wholeNumber,
             .help = "The most states that one sensor corrects in the geometric observer.",
             .automatic = "2, or as many as needed",
             .limits = {1, longestChain},
             .group = OptionGroup::Advanced,
             .applies = appliesIf(methodIs({"geometric"}))},
            {.name = "steady_gain",
             .label = "steady gain",
             .type = item::flag,
             .help = "On readings, the Kalman filter starts with the covariance at which it would settle.",
             .fallback = false,
             .applies = appliesIf(methodIs({"kalman"}))}};
}

OptionSpecs filterReadingOptions() {
    const Condition isLogged = [](const OptionValues& values) { return values.contains("data"); };
    const Condition isSimulated = [](const OptionValues& values) {
        return !values.contains("data") && values.contains("until");
    };
    const Condition hasReadings = [](const OptionValues& values) {
        return values.contains("data") || values.contains("until");
    };
    OptionSpecs specs = inputOptions();
    specs.front().first = shownData;
    specs.front().onEdit = [](OptionValues& edited, const OptionContext&) {
        for (const std::string& option : edited.contains("data")
                                             ? NameList{"until", "every", "plant", "plant_noise", "periods"}
                                             : NameList{"inputs", "lab", "reported", "columns", "truth", "stamped"}) {
            edited.erase(option);
        }
    };
    specs.front().help = "The logged readings and inputs. A measurement is read from the column of its name.";
    std::transform(specs.begin() + 1, specs.end(), specs.begin() + 1,
                   [&](const OptionSpec& spec) { return onlyIf(isLogged, spec); });
    specs[indexOfName(specs, "time_unit")].group = OptionGroup::Data;
    OptionSpec until = untilOption();
    until.first = [ofPage = until.first](const AnalysisOrigin& origin) {
        return origin.isDataShown ? std::nullopt : ofPage(origin);
    };
    until.help = "Without data: run against a simulated plant up to this time.";
    until.automatic = "the gain only";
    specs.insert(
        specs.end(),
        {onlyIf(isLogged, {.name = "columns",
                           .type = tableOf(NameSource::Quantities, item::numericColumn),
                           .help = "The column of each measurement that has another name.",
                           .automatic = "by name",
                           .group = OptionGroup::Data}),
         onlyIf(isLogged, {.name = "lab",
                           .type = item::data,
                           .help = "Further readings with times of their own, such as a laboratory's.",
                           .automatic = "none",
                           .group = OptionGroup::Data,
                           .role = OptionRole::AddsColumns,
                           .voids = {"reported"}}),
         onlyIf([](const OptionValues& values) { return values.contains("lab"); },
                {.name = "reported",
                 .type = item::column,
                 .help = "The column of `lab` that tells when each result became known.",
                 .automatic = "after the delay",
                 .group = OptionGroup::Data}),
         onlyIf([](const OptionValues& values) { return !values.contains("data"); }, until),
         onlyIf(isSimulated,
                {.name = "plant",
                 .type = tableOf(NameSource::Quantities, item::number),
                 .help = "The parameters and initial states in which the simulated plant differs from the model.",
                 .automatic = "a start one deviation off"}),
         onlyIf(hasReadings, {.name = "compare",
                              .type = item::flag,
                              .help = "Run all other methods too, each with its own best speed.",
                              .fallback = false}),
         onlyIf(isSimulated, {.name = "every",
                              .help = "The time between the simulated readings.",
                              .automatic = "a 400th of the run",
                              .unit = "time",
                              .limits = {1e-100, 1e100},
                              .group = OptionGroup::Advanced}),
         onlyIf(isSimulated,
                {.name = "periods",
                 .type = tableOf(NameSource::Outputs, item::number),
                 .help = "The time between the readings of slower sensors, rounded to a multiple of `every`.",
                 .automatic = "all alike",
                 .unit = "time",
                 .limits = {1e-100, 1e100},
                 .group = OptionGroup::Advanced}),
         onlyIf(hasReadings, {.name = "delays",
                              .type = tableOf(NameSource::Outputs, item::number),
                              .help = "How long after its sample a reading becomes known.",
                              .automatic = "none",
                              .unit = "time",
                              .limits = {0, 1e100},
                              .group = OptionGroup::Advanced}),
         onlyIf(isLogged, {.name = "stamped",
                           .type = item::choice,
                           .help = "Whether a late reading stands in the row of its sampling or of its arrival.",
                           .fallback = std::string("sampling"),
                           .group = OptionGroup::Advanced,
                           .words = {"sampling", "arrival"}}),
         onlyIf(isLogged,
                {.name = "truth",
                 .type = tableOf(NameSource::Quantities, item::numericColumn),
                 .help = "Columns with true values, by which to judge the estimates. They are not used otherwise.",
                 .automatic = "none",
                 .group = OptionGroup::Advanced}),
         onlyIf(isSimulated, {.name = "plant_noise",
                              .label = "plant noise",
                              .type = tableOf(NameSource::Quantities, item::number),
                              .help = "The spectral density of the noise that disturbs the simulated plant's states.",
                              .automatic = "none",
                              .limits = {0, 1e200},
                              .group = OptionGroup::Advanced}),
         onlyIf(isSimulated, seedOption())});
    return specs;
}

} // namespace

OptionSpecs estimatorOptions() {
    OptionSpecs specs = methodOptions();
    std::ranges::copy(filterReadingOptions(), std::back_inserter(specs));
    OptionSpec show = showOption();
    show.group = OptionGroup::Advanced;
    specs.insert(
        specs.end(),
        {{.name = "process_noise",
          .label = "process noise",
          .type = tableOf(NameSource::Quantities, item::number),
          .help = "The spectral density of the noise on states and estimated parameters; 0 for those left out.",
          .automatic = "from each state's doubt",
          .limits = {0, 1e200},
          .group = OptionGroup::Advanced},
         {.name = "measurement_noise",
          .label = "sensor variance",
          .type = tableOf(NameSource::Outputs, item::number),
          .help = "The variance of one reading; without data and `until`, a spectral density.",
          .automatic = "the scatter of the readings",
          .limits = {1e-200, 1e200},
          .group = OptionGroup::Advanced},
         {.name = "initial_variance",
          .label = "start variance",
          .type = tableOf(NameSource::Quantities, item::number),
          .help = "Of the start of states and estimated parameters.",
          .automatic = "each state's doubt, squared",
          .limits = {0, 1e200},
          .group = OptionGroup::Advanced},
         show,
         setOption(),
         signalsOption()});
    return specs;
}

} // namespace retort
