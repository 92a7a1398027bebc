#include "analyses/diagnosis/pcc_samples.h"

#include "analyses/api/shared_parts.h"
#include "analyses/data/data_units.h"
#include "data/row_set.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int fewestPccSamples = 8;
constexpr int fewestRepetitions = 3;
constexpr double mostArrangedRows = 5e6;

Eigen::Index rowsOfShortest(const PairedSamples& samples) {
    const auto fewest = [](const Repetitions& side) {
        return side.empty() ? 0 : std::ranges::min(side, {}, [](const Matrix& one) { return one.rows(); }).rows();
    };
    return std::min(fewest(samples.model), fewest(samples.process));
}

} // namespace

OptionSpecs samplingOptions() {
    return {{.name = "repetition",
             .type = item::column,
             .help = "The column, in both tables, that tells the repetitions apart.",
             .automatic = "'repetition', if any",
             .group = OptionGroup::Data},
            {.name = "samples",
             .type = item::rows,
             .help = "Which samples of each repetition are used.",
             .automatic = "all"},
            {.name = "subset_by",
             .label = "subset by",
             .type = item::column,
             .help = "Only the samples whose mean of this column, in the model's data, is within `subset_range`.",
             .automatic = "none",
             .group = OptionGroup::Advanced},
            {.name = "subset_range",
             .label = "subset range",
             .type = item::range,
             .help = "See `subset_by`.",
             .automatic = "all",
             .group = OptionGroup::Advanced},
            {.name = "noise_screen",
             .label = "noise screen",
             .type = item::column,
             .help = "Only the samples and repetitions in which this column's mismatch exceeds its noise.",
             .automatic = "none",
             .group = OptionGroup::Data},
            {.name = "resample",
             .type = item::flag,
             .help = "Draw repetitions from the samples, as is done anyway where a table has too few.",
             .fallback = false,
             .group = OptionGroup::Advanced},
            {.name = "resamples",
             .type = item::wholeNumber,
             .help = "How many are drawn.",
             .fallback = 100.0,
             .limits = {10, 1000},
             .group = OptionGroup::Advanced},
            seedOption()};
}

PccSampling::PccSampling(const Request& request, const Comparison& usual, Warnings& warnings)
    : request_(request), model_(layoutOf(*request.data.at("model_data"))),
      process_(layoutOf(*request.data.at("process_data"))) {
    chooseSamples();
    const PairedSamples samples = chosen(usual);
    const PairedSamples whole = samples.complete();
    const bool isNoiseFree =
        whole.model.size() > 1 && rowsOfShortest(whole) > 0 && whole.model.front() == whole.model.back();
    resamples_ = request.options.get<bool>("resample") || isNoiseFree ||
                 std::min(sizeOf(samples.model), sizeOf(samples.process)) < fewestRepetitions;
    if (resamples_) {
        warnings.push_back(std::string(isNoiseFree ? "the model's repetitions have no noise, so " : "") +
                           "the repetitions were resampled from the samples and are not real ones; a small mismatch "
                           "may pass unseen, and noise that the model's data lacks passes for one");
    }
    if (rowsOfShortest(whole) < rowsOfShortest(samples)) {
        warnings.push_back(
            counted(rowsOfShortest(samples) - rowsOfShortest(whole), "sample has", "samples have") +
            " gaps in some repetition, and " +
            (rowsOfShortest(finished(samples)) > rowsOfShortest(whole) ? "only those rows were" : "were") +
            " left out");
    }
    if (samples.model.front().rows() != samples.process.front().rows()) {
        warnings.emplace_back("the two tables differ in their number of samples; other inputs alone change the "
                              "correlations, and pass for a mismatch");
    }
}

PccSampling::Layout PccSampling::layoutOf(const Dataset& data) const {
    const SharedColumn repetition = data.find(request_.options.find<std::string>("repetition").value_or("repetition"));
    const SharedColumn sample = data.find("sample");
    std::map<std::string, int> repetitions;
    std::map<double, int> samples;
    const bool isNumbered = sample && sample->isQuantity() &&
                            std::ranges::none_of(*sample->numbers(), [](double value) { return std::isnan(value); });
    for (int row = 0; row < data.rowCount() && isNumbered; ++row) {
        samples[(*sample->numbers())[row]];
    }
    int position = 0;
    std::ranges::for_each(samples, [&position](auto& entry) { entry.second = position++; });
    Layout inOrder;
    for (int row = 0; row < data.rowCount(); ++row) {
        const auto [entry, isNew] = repetitions.try_emplace(repetition ? repetition->text(row) : "", sizeOf(inOrder));
        inOrder.resize(inOrder.size() + (isNew ? 1 : 0));
        inOrder[entry->second].push_back(row);
    }
    const std::size_t longest = inOrder.empty() ? 0 : std::ranges::max(inOrder, {}, &std::vector<int>::size).size();
    // The numbers of `sample` tell which is which only if the repetitions share them.
    const bool sharesNumbers = isNumbered && samples.size() >= longest && samples.size() < 2 * longest;
    if (inOrder.empty() || static_cast<double>(inOrder.size() * longest) > mostArrangedRows) {
        throw request_.options.error("repetition", "the repetitions of " + inQuotes(data.name) +
                                                       " must come to between 1 and " +
                                                       counted(std::lround(mostArrangedRows), "row"));
    }
    Layout layout(inOrder.size(), std::vector<int>(sharesNumbers ? samples.size() : longest, -1));
    for (int b = 0; b < sizeOf(inOrder); ++b) {
        for (int i = 0; i < sizeOf(inOrder[b]); ++i) {
            const int row = inOrder[b][i];
            layout[b][sharesNumbers ? samples.at((*sample->numbers())[row]) : i] = data.isExcluded[row] ? -1 : row;
        }
    }
    std::erase_if(layout, [](const std::vector<int>& rows) { return std::ranges::max(rows) < 0; });
    if (layout.empty()) {
        throw request_.options.error("", "every row of " + inQuotes(data.name) + " is excluded");
    }
    return layout;
}

PairedSamples PccSampling::arranged(const std::vector<SharedColumn>& model,
                                    const std::vector<SharedColumn>& process) const {
    const auto arrange = [](const Layout& layout, const std::vector<SharedColumn>& columns) {
        Repetitions repetitions;
        for (const std::vector<int>& rows : layout) {
            repetitions.emplace_back(
                Matrix::NullaryExpr(sizeOf(rows), sizeOf(columns), [&](Eigen::Index i, Eigen::Index j) {
                    return rows[i] < 0 ? notANumber : (*columns[j]->numbers())[rows[i]];
                }));
        }
        return repetitions;
    };
    return {arrange(model_, model), arrange(process_, process)};
}

std::pair<SharedColumn, SharedColumn> PccSampling::columnPair(const std::string& option) const {
    const auto& name = request_.options.get<std::string>(option);
    std::pair columns(request_.data.at("model_data")->find(name), request_.data.at("process_data")->findQuantity(name));
    if (!columns.second || !columns.first->isQuantity() || !columns.second->isQuantity()) {
        throw request_.options.error(option, inQuotes(name) + " must be a column of numbers in both tables");
    }
    columns.second =
        inUnitOf(request_, *request_.data.at("process_data"), columns.second, quantityOf(*columns.first), option);
    return columns;
}

void PccSampling::chooseSamples() {
    const Options& options = request_.options;
    const int count = std::max(sizeOf(model_.front()), sizeOf(process_.front()));
    const RowSet listed = *RowSet::parse(options.find<std::string>("samples").value_or(""));
    if (listed.end() > count) {
        throw options.error("samples", "'samples' lists number " + std::to_string(listed.end()) +
                                           ", but a repetition has " + std::to_string(count));
    }
    samples_ = positionsOf(listed.isEmpty() ? Flags(count, true) : listed.flags(count));
    if (options.find<std::string>("subset_by").has_value() != options.range("subset_range").has_value()) {
        throw options.error("subset_by", "'subset_by' and 'subset_range' go together");
    }
    if (const std::optional<Range> range = options.range("subset_range")) {
        const auto [model, process] = columnPair("subset_by");
        const Repetitions values = arranged({model}, {process}).model;
        std::erase_if(samples_, [&](int sample) {
            double sum = 0;
            double present = 0;
            for (const Matrix& repetition : values) {
                const bool isThere = sample < repetition.rows() && !std::isnan(repetition(sample, 0));
                sum += isThere ? repetition(sample, 0) : 0;
                present += isThere ? 1 : 0;
            }
            return !range->contains(sum / present);
        });
    }
}

PairedSamples PccSampling::chosen(const Comparison& comparison) const {
    if (!request_.options.find<std::string>("noise_screen")) {
        return arranged(comparison.model, comparison.process).subset(samples_);
    }
    if (model_.size() != process_.size() || model_.front().size() != process_.front().size() ||
        sizeOf(model_) < fewestRepetitions) {
        throw request_.options.error(
            "noise_screen", "the noise screen needs the same samples and several real repetitions in both tables");
    }
    Comparison wider = comparison;
    wider.model.push_back(columnPair("noise_screen").first);
    wider.process.push_back(columnPair("noise_screen").second);
    return arranged(wider.model, wider.process)
        .subset(samples_)
        .aboveNoise(sizeOf(comparison.names))
        .columns(positionsOf(Flags(comparison.names.size(), true)));
}

PairedSamples PccSampling::completed(const PairedSamples& samples) const {
    PairedSamples whole = samples.complete();
    if (!resamples_ && 2 * rowsOfShortest(whole) < rowsOfShortest(samples)) {
        whole = samples.eachComplete();
    }
    const Eigen::Index needed = std::max<Eigen::Index>(fewestPccSamples, samples.model.front().cols() + 2);
    if (rowsOfShortest(whole) < needed) {
        throw request_.options.error(
            "samples", "only " + counted(rowsOfShortest(whole), "complete sample is", "complete samples are") +
                           " left in a repetition, and at least " + std::to_string(needed) + " are needed");
    }
    return whole;
}

PairedSamples PccSampling::finished(const PairedSamples& samples) const {
    const PairedSamples whole = completed(samples);
    const Options& options = request_.options;
    return resamples_ ? whole.resampled(static_cast<int>(options.get<double>("resamples")),
                                        static_cast<std::uint64_t>(options.get<double>("seed")))
                      : whole;
}

} // namespace retort
