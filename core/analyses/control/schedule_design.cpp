#include "analyses/control/schedule_design.h"

#include "analyses/api/shared_parts.h"
#include "analyses/control/design_views.h"
#include "analyses/control/margin_options.h"
#include "control/schedule_tracer.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostAsked = 1000;

} // namespace

OptionSpecs leadingScheduleOptions() {
    return {setOption(),
            {.name = "parameter",
             .type = item::parameter,
             .help = "The measured disturbance that the schedule follows.",
             .voids = {"range", "at"},
             .first = fromModelPage("parameter")},
            {.name = "range",
             .type = item::range,
             .help = "The values that it takes.",
             .automatic = "the slider's range",
             .first = fromModelPage("range")},
            {.name = "manipulated", .type = listOf(item::parameter), .help = "The parameters that the schedule sets."}};
}

OptionSpec rampOption() {
    return {.name = "ramp_time",
            .label = "ramp time",
            .help = "How long the trial takes to ramp the parameter through the schedule.",
            .automatic = "slowly",
            .unit = "time",
            .limits = {1e-100, 1e100},
            .group = OptionGroup::Advanced};
}

OptionSpecs trailingScheduleOptions() {
    return {{.name = "limits",
             .type = tableOf(NameSource::Quantities, item::range),
             .help = "Ranges for handles, states and lets. An end may be inf or -inf.",
             .automatic = "none",
             .offers = outputsAnd("manipulated")},
            showOption(),
            {.name = "at",
             .type = listOf(item::number),
             .help = "The tables also have rows at exactly these values.",
             .fallback = NumberList(),
             .group = OptionGroup::Advanced},
            {.name = "sample_time",
             .label = "sample time",
             .help = "The closed loop samples the parameter this often, and acts on each sample one period later.",
             .automatic = "at once",
             .unit = "time",
             .limits = {1e-100, 1e100},
             .group = OptionGroup::Advanced},
            rampOption()};
}

ScheduleDemand demandOf(const Request& request, const Model& model) {
    const Options& options = request.options;
    const int parameter = parameterIndex(request, "parameter");
    ScheduleDemand demand{
        .parameter = {parameter, options.range("range").value_or(rangeOrAround(model.parameters()[parameter]))},
        .at = options.get<NumberList>("at")};
    if (model.stateCount() > mostScheduledStates) {
        throw options.error("", "the model has " + counted(model.stateCount(), "state") +
                                    "; a schedule has a limit of " + std::to_string(mostScheduledStates));
    }
    if (sizeOf(demand.at) > mostAsked ||
        !std::ranges::all_of(demand.at, [&demand](double value) { return demand.parameter.range.contains(value); })) {
        throw options.error("at", "'at' takes up to " + counted(mostAsked, "value") + ", all within the range");
    }
    NamedRanges limits = options.find<NamedRanges>("limits").value_or(NamedRanges());
    for (const int handle : listedParameters(request, "manipulated")) {
        if (handle == parameter) {
            throw options.error("manipulated", inQuotes(model.parameters()[handle].name) +
                                                   " cannot be a handle and the schedule's parameter too");
        }
        const auto entry = limits.extract(model.parameters()[handle].name);
        demand.handles.push_back({handle, entry.empty() ? Range() : Range{entry.mapped()[0], entry.mapped()[1]}});
    }
    for (const auto& [name, ends] : limits) {
        const int output = indexOfName(model.outputs(), name);
        if (output < 0) {
            throw options.error("limits." + name,
                                inQuotes(name) + " has limits, but is not among the handles in 'manipulated'");
        }
        demand.limits.push_back({name, model.outputs()[output].node, {ends[0], ends[1]}});
    }
    return demand;
}

ScheduleDesign designSchedule(const Request& request, const Model& model, const ScheduleDemand& demand,
                              const NameList& usualShow, const std::string& goal) {
    const Options& options = request.options;
    ScheduleDesign design{.plant = {request.source,
                                    request.model,
                                    options.get<NamedValues>("set"),
                                    traceSchedule(model, request.setting, demand, request.monitor),
                                    {},
                                    options.find<double>("sample_time")},
                          .asked = demand.parameter.range,
                          .show = shownNames(options).empty() ? usualShow : shownNames(options),
                          .rampTime = options.find<double>("ramp_time")};
    if (design.plant.schedule.points.empty()) {
        throw options.error("", "nowhere in the range of " + inQuotes(options.get<std::string>("parameter")) +
                                    " was a steady state found that " + goal);
    }
    std::ranges::transform(demand.handles, std::back_inserter(design.plant.limits), &FreeParameter::range);
    return design;
}

ClosedLoop scheduledLoop(const ScheduleDesign& design, std::string text) {
    const Model& model = *design.plant.model;
    const Schedule& schedule = design.plant.schedule;
    NameList show = design.show;
    for (const int handle : schedule.handles) {
        show.push_back(model.parameters()[handle].name);
    }
    show.resize(std::min(sizeOf(show), mostPanels));
    return {std::move(text),
            {{"parameter", model.parameters()[schedule.parameter].name},
             {"range", NumberList{schedule.range().low, schedule.range().high}},
             {"show", show},
             {"diagram_y", show.front()}},
            design};
}

} // namespace retort
