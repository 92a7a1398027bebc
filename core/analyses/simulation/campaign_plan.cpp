#include "analyses/simulation/campaign_plan.h"

#include "analyses/api/shared_parts.h"
#include "analyses/data/data_units.h"
#include "data/row_set.h"
#include "dynamics/studies/design.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr double mostValues = 5e7;
constexpr int mostDraws = 100'000;
constexpr int usualSamples = 100;
constexpr int usualGridLevels = 5;
constexpr int usualSweepLevels = 21;

void requireRoomForRuns(double runs, const Options& options, const std::string& option) {
    if (runs > mostRuns) {
        throw options.error(option, briefNumber(runs) + " runs exceed the limit of " + counted(mostRuns, "run"));
    }
}

Matrix designedSamples(const Request& request, CampaignPlan& plan) {
    const Options& options = request.options;
    static const std::map<std::string, Design> designs{{"normal", Design::Normal},
                                                       {"uniform", Design::Uniform},
                                                       {"latin", Design::Latin},
                                                       {"grid", Design::Grid},
                                                       {"sweep", Design::Sweep}};
    const Design design = designs.at(options.get<std::string>("design"));
    std::vector<Range> ranges;
    NumberList usual;
    for (const auto& [name, ends] : options.find<NamedRanges>("ranges").value_or(NamedRanges())) {
        if (!std::isfinite(ends[1] - ends[0])) {
            throw options.error("ranges." + name, "the range of " + inQuotes(name) + " must be finite");
        }
        plan.inputs.push_back(name);
        ranges.push_back({ends[0], ends[1]});
        usual.push_back(inputValue(*request.model, request.setting, name));
    }
    if (ranges.empty()) {
        throw options.error(
            "", "give 'ranges' to sample the inputs from, or 'data' and 'inputs' to take them from a table");
    }
    plan.isSweep = design == Design::Sweep;
    const int usualLevels = plan.isSweep ? usualSweepLevels : usualGridLevels;
    const auto count = static_cast<int>(
        options.find<double>("samples").value_or(plan.isSweep || design == Design::Grid ? usualLevels : usualSamples));
    requireRoomForRuns(designSize(design, sizeOf(ranges), count), options, "samples");
    return sampleDesign(design, ranges, toVector(usual), count,
                        static_cast<std::uint64_t>(options.get<double>("seed")));
}

Matrix tabledSamples(const Request& request, const std::vector<int>& rows, CampaignPlan& plan) {
    const InputColumns inputs = inputColumnsOf(request);
    if (request.options.find<NamedRanges>("ranges")) {
        throw request.options.error("ranges", "the inputs come from 'ranges' or from 'data', not from both");
    }
    Matrix samples(sizeOf(rows), sizeOf(inputs));
    for (const auto& [name, column] : inputs) {
        samples.col(sizeOf(plan.inputs)) = toVector(*column->numbers())(rows);
        plan.inputs.push_back(name);
    }
    return samples;
}

/// Data that has repetitions of its own keeps their numbers.
void numberRuns(CampaignPlan& plan, const Dataset* data, const std::vector<int>& rows, int repetitions) {
    const auto perRun = [&](const std::string& name, const auto& valueAt) {
        const SharedColumn own = data != nullptr && repetitions == 1 && name != "row" ? data->find(name) : nullptr;
        Numbers values(plan.inputValues.rows());
        for (int run = 0; run < sizeOf(values); ++run) {
            values[run] = own && own->isQuantity() ? (*own->numbers())[rows[run]] : valueAt(run);
        }
        plan.indices.push_back({name, "", std::move(values)});
    };
    perRun("sample", [&plan](int run) { return run % plan.samples + 1; });
    perRun("repetition", [&plan](int run) { return run / plan.samples + 1; });
    if (data != nullptr) {
        perRun("row", [&](int run) { return rows[run % plan.samples] + 1; });
    }
}

CampaignNoise campaignNoiseOf(const Request& request) {
    const Options& options = request.options;
    // A model that reruns a sampled plant's inputs must not get the plant's noise as well.
    const auto seed =
        static_cast<std::uint64_t>(options.find<double>("noise_seed").value_or(options.get<double>("seed")));
    CampaignNoise noise{options.find<NamedValues>("process_noise").value_or(NamedValues()),
                        options.find<double>("noise_hold").value_or(infinity),
                        options.find<NamedValues>("measurement_noise").value_or(NamedValues()),
                        2 * seed + request.data.count("data")};
    if (options.get<double>("until") / noise.hold > mostDraws) {
        throw options.error("noise_hold", "process noise has a limit of " + counted(mostDraws, "draw") + " a run");
    }
    return noise;
}

/// All that can be refused. Its batch has the times, and no values yet.
CampaignPlan planOfOneBatch(const Request& request) {
    const Options& options = request.options;
    const Dataset* data = request.data.contains("data") ? request.data.at("data").get() : nullptr;
    Flags isIncluded = data != nullptr ? data->isExcluded : Flags();
    isIncluded.flip();
    const std::vector<int> rows = positionsOf(isIncluded);
    if (options.find<NamedTexts>("inputs").has_value() != (data != nullptr) || (data != nullptr && rows.empty())) {
        throw options.error("inputs", data == nullptr ? "'inputs' names columns, and so needs 'data'"
                                                      : "a campaign on data needs some rows, and 'inputs': the columns "
                                                        "that set parameters or initial states");
    }
    CampaignPlan plan;
    const Matrix samples = data != nullptr ? tabledSamples(request, rows, plan) : designedSamples(request, plan);
    const auto repetitions = static_cast<int>(options.get<double>("repetitions"));
    plan.samples = static_cast<int>(samples.rows());
    requireRoomForRuns(1.0 * plan.samples * repetitions, options, "repetitions");

    Campaign& campaign = plan.campaign;
    campaign = {.values = options.get<NamedValues>("set"),
                .relativeTolerance = options.get<double>("rtol"),
                .noise = campaignNoiseOf(request)};
    ModelSource source = request.source;
    source.driven = namesIn(campaign.noise.process);
    campaign.model = source.driven.empty() ? request.model : Model::compile(source);
    for (const std::string& output : options.find<NameList>("outputs").value_or(namesOf(request.model->states()))) {
        campaign.outputs.push_back(indexOfName(campaign.model->outputs(), output));
    }
    if (campaign.outputs.empty()) {
        throw options.error("outputs", "'outputs' names nothing to record");
    }
    NumberList times = requestedTimes(options);
    if (times.empty() || times.back() < options.get<double>("until")) {
        times.push_back(options.get<double>("until"));
    }
    if (1.0 * plan.samples * repetitions * sizeOf(times) * sizeOf(campaign.outputs) > mostValues) {
        throw options.error("", "the runs, times and outputs come to more than the limit of " +
                                    counted(std::lround(mostValues), "value"));
    }
    plan.inputValues = samples.replicate(repetitions, 1);
    numberRuns(plan, data, rows, repetitions);
    campaign.batches = {{.times = times}};
    return plan;
}

} // namespace

OptionSpecs noiseOptions() {
    return {{.name = "process_noise",
             .label = "process noise",
             .type = tableOf(NameSource::Parameters, item::number),
             .help = "The relative sd by which each of these parameters wanders; 0.01 is 1 %.",
             .automatic = "none",
             .limits = {0, 1}},
            {.name = "noise_hold",
             .label = "redrawn every",
             .help = "How long each draw of process noise lasts.",
             .automatic = "the whole run",
             .unit = "time",
             .limits = {1e-100, 1e100}},
            {.name = "measurement_noise",
             .label = "meter noise",
             .type = tableOf(NameSource::Outputs, item::number),
             .help = "The relative sd of the readings of each of these outputs.",
             .automatic = "none",
             .limits = {0, 1},
             .offers = chosenOutputs}};
}

void checkCampaign(const Request& request) {
    planOfOneBatch(request);
}

CampaignPlan campaignPlanOf(const Request& request) {
    CampaignPlan plan = planOfOneBatch(request);
    std::vector<Batch>& batches = plan.campaign.batches;
    batches.resize(plan.inputValues.rows(), Batch(batches.front()));
    for (int run = 0; run < sizeOf(batches); ++run) {
        for (int j = 0; j < sizeOf(plan.inputs); ++j) {
            batches[run].values[plan.inputs[j]] = plan.inputValues(run, j);
        }
    }
    return plan;
}

const Variable& inputVariable(const Model& model, const std::string& input) {
    if (const int parameter = indexOfName(model.parameters(), input); parameter >= 0) {
        return model.parameters()[parameter];
    }
    return model.states().at(indexOfName(model.states(), input));
}

double inputValue(const Model& model, const Setting& setting, const std::string& input) {
    const int parameter = indexOfName(model.parameters(), input);
    return parameter >= 0 ? setting.parameters[parameter] : setting.initial.at(indexOfName(model.states(), input));
}

} // namespace retort
