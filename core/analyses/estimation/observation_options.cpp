#include "analyses/estimation/observation_options.h"

#include "support/text.h"

namespace retort {
namespace {

/// For OptionSpec::onEdit of a list of names: removes from the `tables` the entries of names that the list has lost.
auto dropEntriesOfRemoved(const std::string& list, const NameList& tables) {
    return [list, tables](OptionValues& edited, const OptionContext& before) {
        const auto now = optionOr<NameList>(edited, list);
        const auto old = optionOr<NameList>(before.values, list);
        const auto wasRemoved = [&](const auto& entry) {
            return std::ranges::count(old, entry.first) > std::ranges::count(now, entry.first);
        };
        for (const std::string& name : tables) {
            OptionValue table = edited.contains(name) ? edited.at(name) : NamedValues();
            if (auto* numbers = std::get_if<NamedValues>(&table)) {
                std::erase_if(*numbers, wasRemoved);
            } else {
                std::erase_if(std::get<NamedTexts>(table), wasRemoved);
            }
            edited = withOption(std::move(edited), name, table);
        }
    };
}

} // namespace

OptionSpec measuredOption(const NameList& tables) {
    return {.name = "measured",
            .label = "Measured variables",
            .type = listOf(item::output),
            .help = "These states and algebraic variables are measured.",
            .onEdit = dropEntriesOfRemoved("measured", tables)};
}

OptionSpec estimateOption() {
    return {.name = "estimate",
            .label = "Estimated parameters",
            .type = listOf(item::parameter),
            .help = "These unknown parameters are estimated along with the states.",
            .automatic = "none",
            .onEdit = dropEntriesOfRemoved("estimate", {"process_noise", "initial_variance", "plant_noise", "truth"})};
}

ObservationPlan observationPlanOf(const Request& request, int mostStates) {
    const Options& options = request.options;
    const auto namesOnce = [&options](const std::string& option) {
        NameList names = options.find<NameList>(option).value_or(NameList());
        for (const std::string& name : names) {
            if (std::ranges::count(names, name) > 1) {
                throw options.error(option, "named-twice",
                                    inQuotes(name) + " in " + inQuotes(option) + " is named twice");
            }
        }
        return names;
    };
    ObservationPlan plan{namesOnce("measured"), namesOnce("estimate")};
    const int size = request.model->stateCount() + sizeOf(plan.estimated);
    if (std::max(size, sizeOf(plan.measured)) > mostStates) {
        throw options.error("", "size-limit",
                            "there are " + counted(size, "state") + " to estimate and " +
                                counted(sizeOf(plan.measured), "measurement") + "; the limit for each is " +
                                std::to_string(mostStates) + ". A coarser grid or 'reduce' makes a model smaller");
    }
    return plan;
}

ObservedModel observedModelOf(const Request& request, const Setting& setting, const ObservationPlan& plan) {
    try {
        return observedModelOf(*request.model, setting, plan);
    } catch (const Unsuitable& why) {
        throw request.options.error("", why.kind, why.what());
    }
}

int indexIn(const Options& options, const std::string& option, const std::string& key, const NameList& names,
            const std::string& what) {
    const auto found = std::ranges::find(names, key);
    if (found == names.end()) {
        throw options.error(option + "." + key, "unknown-name",
                            inQuotes(key) + " in " + inQuotes(option) + " is not " + what +
                                suggestionOrChoices(key, names));
    }
    return static_cast<int>(found - names.begin());
}

Vector numbersFor(const Options& options, const std::string& option, const NameList& names, Vector defaults,
                  const std::string& what) {
    for (const auto& [name, number] : options.find<NamedValues>(option).value_or(NamedValues())) {
        defaults[indexIn(options, option, name, names, what)] = number;
    }
    return defaults;
}

void offerNumbers(Result& result, const std::string& option, const NameList& names, const Vector& numbers) {
    NamedValues inUse;
    for (int i = 0; i < sizeOf(names); ++i) {
        inUse[names[i]] = parseNumber(briefNumber(numbers[i])).value_or(0);
    }
    result.offered[option] = names;
    result.chosen[option] = inUse;
}

NameList outputNames(const ObservedModel& observed, const std::vector<int>& outputs) {
    NameList names(outputs.size());
    std::ranges::transform(outputs, names.begin(),
                           [&observed](int output) { return observed.model->outputs()[output].name; });
    return names;
}

} // namespace retort
