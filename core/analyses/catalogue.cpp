#include "analyses/catalogue.h"

#include "analyses/data_options.h"
#include "analyses/desk.h"
#include "support/text.h"

namespace retort {
namespace {

std::string referenceSection(const std::string& heading, const std::string& help,
                             const std::vector<OptionSpec>& specs) {
    std::string text =
        "\n## " + heading + "\n\n" + help + "\n\n| Option | Type | Default | Meaning |\n|---|---|---|---|\n";
    for (const OptionSpec& spec : specs) {
        const std::string absent = spec.isRequired() ? "required" : spec.automatic;
        text += "| " +
                joined({"`" + spec.name + "`", describeType(spec) + (spec.unit.empty() ? "" : " (" + spec.unit + ")"),
                        spec.fallback ? "`" + toToml(*spec.fallback) + "`" : absent, spec.help},
                       " | ") +
                " |\n";
    }
    return text;
}

} // namespace

const std::vector<AnalysisKind>& catalogue() {
    static const std::vector<AnalysisKind> kinds{
        simulateKind(),   steadyStatesKind(), bifurcationKind(),     regimeMapKind(),    describeKind(),
        pcaKind(),        plsKind(),          campaignKind(),        fitKind(),          locateKind(),
        mrlrKind(),       pccKind(),          diagnoseKind(),        stepTestKind(),     pidKind(),
        washoutKind(),    tailorKind(),       optimalScheduleKind(), feedbackKind(),     marginKind(),
        transitionKind(), reduceKind(),       reconcileKind(),       placeSensorsKind(), observabilityKind(),
        estimatorKind(),  softSensorKind(),   applySensorKind(),
    };
    return kinds;
}

const AnalysisKind* findKind(std::string_view name) {
    const int index = indexOfName(catalogue(), name);
    return index < 0 ? nullptr : &catalogue()[index];
}

std::string optionReference() {
    std::string text = "# Options\n\nThis page is the output of `retort options`.\n";
    for (const AnalysisKind& kind : catalogue()) {
        text += referenceSection("`" + kind.name + "`", kind.help, kind.options);
    }
    return text + referenceSection("`[model.desk]`", "How a model's exploration desk was left.", deskOptions()) +
           referenceSection("`[[data]]` with `file`", "How the file is read.", importOptions()) +
           referenceSection("`[[data]]` with `result`", "A table of the analysis that `result` names.",
                            resultOptions()) +
           referenceSection("`[[data]]` with `from`", "The data that `from` names, brought to other times.",
                            combiningOptions()) +
           referenceSection("Any `[[data]]`", "What is done last, whatever the source.", finishingOptions());
}

} // namespace retort
