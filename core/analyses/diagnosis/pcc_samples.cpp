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
    return {
        optionalSpec("repetition", "Repetition column", item::column, "the column 'repetition', if any",
                     "In both tables, rows with the same value in this column form one repetition.", OptionGroup::Data),
        optionalSpec("samples", "Samples", item::rows, "all", "Only these samples of each repetition are used.",
                     OptionGroup::Data),
        optionalSpec("subset_by", "Filter column", item::column, "no filter",
                     "A sample is used only if its mean of this column in the model data is within the filter range.",
                     OptionGroup::Advanced),
        optionalSpec("subset_range", "Filter range", item::range, "no filter",
                     "A sample is used only if its mean of the filter column is within this range.",
                     OptionGroup::Advanced),
        optionalSpec("noise_screen", "Noise screen", item::column, "none",
                     "Only the samples and repetitions are used in which this column's mismatch exceeds its noise.",
                     OptionGroup::Data),
        defaultedSpec("resample", "Always bootstrap", item::flag, false,
                      "Repetitions are drawn from the samples with replacement, even if the tables have enough.",
                      OptionGroup::Advanced),
        defaultedSpec("resamples", "Bootstrap repetitions", item::wholeNumber, 100.0,
                      "This many repetitions are drawn when the samples are resampled.", OptionGroup::Advanced,
                      {10, 1000}),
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
