#include "analyses/api/shared_parts.h"
#include "analyses/data/data_inputs.h"
#include "analyses/estimation/estimator_study.h"
#include "analyses/estimation/observation_options.h"

namespace retort {
namespace {

using Condition = std::function<bool(const OptionContext&)>;

Condition methodIs(const NameList& words) {
    return [words](const OptionContext& context) {
        return std::ranges::count(words, optionOr<std::string>(context.values, "method", "ekf")) > 0;
    };
}

Condition isGiven(const std::string& name) {
    return [name](const OptionContext& context) { return context.values.contains(name); };
}

/// Hides an option unless the condition holds. One that has a value stays in the form, so that it can be removed.
OptionSpec onlyIf(const Condition& condition, OptionSpec spec) {
    spec.applies = [condition, hasValue = isGiven(spec.name)](const OptionContext& context) {
        return condition(context) || hasValue(context);
    };
    return spec;
}

/// `usual` is the default value, or a phrase that says how the value is chosen.
OptionSpec sliderFor(const Condition& condition, const std::string& name, const std::string& label, Range limits,
                     const OptionValue& usual, const std::string& help) {
    OptionSpec spec{.name = name, .label = label, .help = help, .limits = limits, .control = OptionControl::Slider};
    spec.applies = condition;
    if (const auto* automatic = std::get_if<std::string>(&usual)) {
        spec.automatic = *automatic;
    } else {
        spec.fallback = usual;
    }
    return spec;
}

OptionSpecs methodOptions() {
    NameList words(methodNames.size());
    std::ranges::transform(methodNames, words.begin(), &MethodName::word);
    OptionSpec measured = measuredOption({"measurement_noise", "delays", "periods", "columns"});
    measured.isAskedFirst = true;
    const Condition hasSpeed = [](const OptionContext& context) {
        return methodIs({"high_gain", "sliding_mode", "geometric"})(context) ||
               (methodIs({"luenberger"})(context) && !context.values.contains("poles"));
    };
    const Condition hasNoiseFactor = [](const OptionContext& context) {
        return methodIs({"kalman", "ekf", "ukf"})(context) || context.values.contains("noise_factor");
    };
    OptionSpec speed =
        sliderFor(hasSpeed, "speed", "Observer speed", {1e-100, 1e100}, std::string("tuned on the readings"),
                  "The errors decay at this rate. A faster observer amplifies more noise.");
    speed.unit = "1/time";
    return {{.name = "method",
             .label = "Method",
             .type = item::choice,
             .help = "The estimator is a linear, extended (ekf) or unscented (ukf) Kalman filter, or an observer.",
             .fallback = std::string("ekf"),
             .words = words,
             .voids = {"poles", "speed"}},
            measured,
            estimateOption(),
            sliderFor(hasNoiseFactor, "noise_factor", "Process noise factor", {1e-12, 1e12},
                      std::string("maximum likelihood, or 1 if the noise is given"),
                      "This multiplies the process noise. A higher factor trusts the readings more."),
            speed,
            {.name = "poles",
             .label = "Observer poles",
             .type = listOf(item::text),
             .help = "The Luenberger observer gets these poles, one for each state. Write a pair as \"-2+-3i\".",
             .automatic = "the model's poles, moved left by the speed",
             .unit = "1/time",
             .applies = methodIs({"luenberger"})},
            sliderFor(methodIs({"ukf"}), "spread", "Sigma point spread", {0.1, 3}, 1.0,
                      "The sigma points lie this many standard deviations from the estimate."),
            sliderFor(methodIs({"sliding_mode"}), "layer", "Boundary layer", {1e-9, 100}, 0.1,
                      "The gain falls for innovations beyond this fraction of the measurement's scale."),
            sliderFor(methodIs({"geometric"}), "damping", "Damping ratio", {0.1, 10}, 0.7,
                      "The geometric observer's pairs of poles have this damping ratio."),
            {.name = "order",
             .label = "Observer order",
             .type = item::wholeNumber,
             .help = "Each sensor of the geometric observer corrects at most this many states.",
             .automatic = "2, or as many as needed",
             .limits = {1, longestChain},
             .group = OptionGroup::Advanced,
             .applies = methodIs({"geometric"})},
            {.name = "steady_gain",
             .label = "Steady-state gain",
             .type = item::flag,
             .help = "The Kalman filter starts with its steady-state covariance when it runs on readings.",
             .fallback = false,
             .applies = methodIs({"kalman"})}};
}

OptionSpecs filterReadingOptions() {
    const Condition isLogged = isGiven("data");
    const Condition hasEnd = isGiven("until");
    const Condition isSimulated = [=](const OptionContext& context) { return !isLogged(context) && hasEnd(context); };
    const Condition hasReadings = [=](const OptionContext& context) { return isLogged(context) || hasEnd(context); };
    OptionSpecs specs = inputOptions();
    specs.front().first = shownData;
    specs.front().onEdit = [](OptionValues& edited, const OptionContext&) {
        const NameList ofPlant{"until", "every", "plant", "plant_noise", "periods"};
        const NameList ofLog{"inputs", "lab", "reported", "columns", "truth", "stamped"};
        std::ranges::for_each(edited.contains("data") ? ofPlant : ofLog, [&](const auto& name) { edited.erase(name); });
    };
    specs.front().help = "This data holds the readings and inputs. Each measurement comes from the column of its name.";
    std::transform(specs.begin() + 1, specs.end(), specs.begin() + 1,
                   [&](const OptionSpec& spec) { return onlyIf(isLogged, spec); });
    specs[indexOfName(specs, "time_unit")].group = OptionGroup::Data;
    OptionSpec until = untilOption();
    until.first = [ofPage = until.first](const AnalysisOrigin& origin) {
        return origin.isDataShown ? std::nullopt : ofPage(origin);
    };
    until.help = "Without data, the estimator runs against a simulated plant up to this time.";
    until.automatic = "design the gain only";
    const OptionSpecs more{
        onlyIf(isLogged, {.name = "columns",
                          .label = "Measurement columns",
                          .type = tableOf(NameSource::Quantities, item::numericColumn),
                          .help = "Each of these measurements is read from the given column.",
                          .automatic = "the column of the same name",
                          .group = OptionGroup::Data}),
        onlyIf(isLogged, {.name = "lab",
                          .label = "Laboratory data",
                          .type = item::data,
                          .help = "This data holds further readings with their own times, such as laboratory analyses.",
                          .automatic = "none",
                          .group = OptionGroup::Data,
                          .role = OptionRole::AddsColumns,
                          .voids = {"reported"}}),
        onlyIf(isGiven("lab"), {.name = "reported",
                                .label = "Report time column",
                                .type = item::column,
                                .help = "This column of the laboratory data tells when each result became known.",
                                .automatic = "the sample time plus the delay",
                                .group = OptionGroup::Data}),
        onlyIf(std::not_fn(isLogged), until),
        onlyIf(isSimulated, {.name = "plant",
                             .label = "Plant values",
                             .type = tableOf(NameSource::Quantities, item::number),
                             .help = "The simulated plant has these parameters and initial states, unlike the model.",
                             .automatic = "initial states one standard deviation off"}),
        onlyIf(hasReadings, {.name = "compare",
                             .label = "Compare all methods",
                             .type = item::flag,
                             .help = "All other methods are run too, each observer with its own tuned speed.",
                             .fallback = false}),
        onlyIf(isSimulated, {.name = "every",
                             .label = "Sampling interval",
                             .help = "The simulated plant is measured at this interval.",
                             .automatic = "1/400 of the run",
                             .unit = "time",
                             .limits = {1e-100, 1e100},
                             .group = OptionGroup::Advanced}),
        onlyIf(isSimulated,
               numberTable("periods", "Slow sensor intervals", NameSource::Outputs, {1e-100, 1e100},
                           "These sensors are read at their own interval, a multiple of the sampling interval.",
                           "the sampling interval", "time")),
        onlyIf(hasReadings,
               numberTable("delays", "Measurement delays", NameSource::Outputs, {0, 1e100},
                           "A reading becomes known this long after its sample is taken.", "none", "time")),
        onlyIf(isLogged, {.name = "stamped",
                          .label = "Time stamp",
                          .type = item::choice,
                          .help = "A delayed reading is logged at the time of its sampling, or of its arrival.",
                          .fallback = std::string("sampling"),
                          .group = OptionGroup::Advanced,
                          .words = {"sampling", "arrival"}}),
        onlyIf(isLogged, {.name = "truth",
                          .label = "True values",
                          .type = tableOf(NameSource::Quantities, item::numericColumn),
                          .help = "These columns hold true values. They are used only to judge the estimates.",
                          .automatic = "none",
                          .group = OptionGroup::Advanced}),
        onlyIf(isSimulated,
               numberTable("plant_noise", "Plant process noise", NameSource::Quantities, {0, 1e200},
                           "Noise of this spectral density disturbs the simulated plant's states.", "none")),
        onlyIf(isSimulated, seedOption())};
    std::ranges::copy(more, std::back_inserter(specs));
    return specs;
}

} // namespace

OptionSpecs estimatorOptions() {
    OptionSpecs specs = methodOptions();
    std::ranges::copy(filterReadingOptions(), std::back_inserter(specs));
    OptionSpec show = showOption();
    show.group = OptionGroup::Advanced;
    const OptionSpecs more{
        numberTable("process_noise", "Process noise", NameSource::Quantities, {0, 1e200},
                    "Each listed state or parameter has noise of this spectral density. The others have none.",
                    "from each state's scale"),
        numberTable("measurement_noise", "Measurement noise", NameSource::Outputs, {1e-200, 1e200},
                    "This is the variance of one reading, or a spectral density if there are no readings.",
                    "estimated from the readings"),
        numberTable("initial_variance", "Initial variance", NameSource::Quantities, {0, 1e200},
                    "This is the variance of the initial guess of each state and estimated parameter.",
                    "each state's scale, squared"),
        show,
        setOption(),
        signalsOption()};
    std::ranges::copy(more, std::back_inserter(specs));
    return specs;
}

} // namespace retort
