#include "analyses/api/shared_parts.h"
#include "analyses/data/data_units.h"
#include "analyses/diagnosis/pcc_parts.h"
#include "support/text.h"

namespace retort {
namespace {

/// The column that the option names, from both tables and in one unit. Empty if the option is left out.
PairedColumns columnPairOf(const Request& request, const std::string& option) {
    if (!request.options.has(option)) {
        return {};
    }
    const auto& name = request.options.get<std::string>(option);
    const Dataset& processData = *request.data.at("process_data");
    const SharedColumn model = request.data.at("model_data")->find(name);
    const SharedColumn process = processData.findQuantity(name);
    if (!process || !model->isQuantity() || !process->isQuantity()) {
        throw request.options.error(option, "not-numeric", inQuotes(name) + " must hold numbers in both tables");
    }
    return {{model}, {inUnitOf(request, processData, process, quantityOf(*model), option)}};
}

} // namespace

OptionSpecs samplingOptions() {
    return {{.name = "repetition",
             .label = "Repetition column",
             .type = item::column,
             .help = "In both tables, rows with the same value in this column form one repetition.",
             .automatic = "the column 'repetition', if any",
             .group = OptionGroup::Data},
            {.name = "samples",
             .label = "Samples",
             .type = item::rows,
             .help = "Only these samples of each repetition are used.",
             .automatic = "all",
             .group = OptionGroup::Data},
            {.name = "subset_by",
             .label = "Filter column",
             .type = item::column,
             .help = "A sample is used only if its mean of this column in the model data is within the filter range.",
             .automatic = "no filter",
             .group = OptionGroup::Advanced},
            {.name = "subset_range",
             .label = "Filter range",
             .type = item::range,
             .help = "A sample is used only if its mean of the filter column is within this range.",
             .automatic = "no filter",
             .group = OptionGroup::Advanced},
            {.name = "noise_screen",
             .label = "Noise screen",
             .type = item::column,
             .help = "Only the samples and repetitions are used in which this column's mismatch exceeds its noise.",
             .automatic = "none",
             .group = OptionGroup::Data},
            {.name = "resample",
             .label = "Always bootstrap",
             .type = item::flag,
             .help = "Repetitions are drawn from the samples with replacement, even if the tables have enough.",
             .fallback = false,
             .group = OptionGroup::Advanced},
            {.name = "resamples",
             .label = "Bootstrap repetitions",
             .type = item::wholeNumber,
             .help = "This many repetitions are drawn when the samples are resampled.",
             .fallback = 100.0,
             .limits = {10, 1000},
             .group = OptionGroup::Advanced},
            seedOption()};
}

PccSampling samplingOf(const Request& request, const PairedColumns& variables, Warnings& warnings) {
    const Options& options = request.options;
    if (options.has("subset_by") != options.has("subset_range")) {
        throw options.error("subset_by", "missing-option", "give both 'subset_by' and 'subset_range', or neither");
    }
    const PccSamplingOptions sampling{
        .repetitionColumn = options.find<std::string>("repetition").value_or("repetition"),
        .samples = *RowSet::parse(options.find<std::string>("samples").value_or("")),
        .filter = columnPairOf(request, "subset_by"),
        .filterRange = options.range("subset_range").value_or(Range()),
        .noiseScreen = columnPairOf(request, "noise_screen"),
        .alwaysResamples = options.get<bool>("resample"),
        .resampleCount = static_cast<int>(options.get<double>("resamples")),
        .seed = static_cast<std::uint64_t>(options.get<double>("seed")),
        .places = {options.place("repetition"), options.place("samples"), options.place("noise_screen")}};
    return {*request.data.at("model_data"), *request.data.at("process_data"), variables, sampling, warnings};
}

} // namespace retort
