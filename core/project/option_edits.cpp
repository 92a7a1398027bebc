#include "project/option_edits.h"

namespace retort {

OptionValues withValues(const OptionValues& options, NamedValues values) {
    values.merge(optionOr<NamedValues>(options, "set"));
    return withOption(options, "set", values);
}

OptionValues withOption(OptionValues options, const std::string& name, const std::optional<OptionValue>& value) {
    options.erase(name);
    if (value && !isEmptyTable(*value) && *value != OptionValue(NameList())) {
        options[name] = *value;
    }
    return options;
}

namespace {

/// Takes out what an estimator's options say of a method, readings, sensors or parameters that the edit has done away
/// with.
void dropStaleEstimation(OptionValues& changed, const OptionValues& before, const std::string& edited) {
    if (edited == "data") {
        for (const char* option : changed.contains("data")
                                      ? std::array{"until", "every", "plant", "plant_noise", "periods"}
                                      : std::array{"lab", "reported", "columns", "truth", "stamped"}) {
            changed.erase(option);
        }
    }
    if (edited == "method" && changed != before) {
        changed.erase("poles");
        changed.erase("speed");
    }
    if (edited != "measured" && edited != "estimate") {
        return;
    }
    const auto now = optionOr<NameList>(changed, edited);
    const auto isDropped = [&now, old = optionOr<NameList>(before, edited)](const auto& entry) {
        return std::ranges::count(old, entry.first) > std::ranges::count(now, entry.first);
    };
    const auto prune = [&]<class Entries>(const std::string& option, Entries entries) {
        std::erase_if(entries, isDropped);
        changed = withOption(std::move(changed), option, entries);
    };
    for (const char* option : edited == "measured" ? std::array{"measurement_noise", "delays", "periods"}
                                                   : std::array{"process_noise", "initial_variance", "plant_noise"}) {
        prune(option, optionOr<NamedValues>(changed, option));
    }
    const std::string columns = edited == "measured" ? "columns" : "truth";
    prune(columns, optionOr<NamedTexts>(changed, columns));
}

/// Without `kc` a PID is SIMC's PI, and with `kc` alone it is a P controller. Whoever changes only the gain keeps the
/// PI.
void keepIntegralTime(OptionValues& changed, const OptionValues& before) {
    if (!changed.contains("kc") || changed.contains("ti")) {
        changed.erase("tune_ti");
    } else if (!before.contains("kc")) {
        changed["tune_ti"] = true;
    }
}

} // namespace

OptionValues withDependentOption(const OptionValues& options, const std::string& name,
                                 const std::optional<OptionValue>& value) {
    static const std::map<std::string, NameList> dependents{
        {"parameter", {"range", "at"}},
        {"parameters", {"ranges"}},
        {"data", {"exclude_rows", "exclude_times", "explain", "colour", "time"}},
        {"measurements", {"readings", "rows", "between", "row", "tags"}},
        {"lab", {"reported"}},
        {"rows", {"row"}},
        {"between", {"row"}},
        {"monitor", {"explain"}},
        {"manipulated", {"feedback_on"}},
        {"y", {"response"}},
        {"propose", {"auxiliary", "parents", "add_links", "remove_links"}}};
    OptionValues changed = withOption(options, name, value);
    for (const std::string& dependent :
         dependents.contains(name) && changed != options ? dependents.at(name) : NameList()) {
        changed.erase(dependent);
    }
    if (name == "data" && !value) {
        changed.erase("inputs");
    }
    if (name == "data" && value) {
        changed.erase("ranges");
    }
    if (changed.contains("measured") && std::holds_alternative<NameList>(changed.at("measured"))) {
        dropStaleEstimation(changed, options, name);
    }
    if (name == "kc" || name == "ti") {
        keepIntegralTime(changed, options);
    }
    if (name == "y" && changed.contains("x")) {
        std::erase_if(std::get<NameList>(changed["x"]),
                      [responses = optionOr<NameList>(changed, "y")](const std::string& column) {
                          return std::ranges::count(responses, column) > 0;
                      });
    }
    return changed;
}

} // namespace retort
