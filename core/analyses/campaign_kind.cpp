#include "analyses/analysis.h"
#include "analyses/campaign_plan.h"
#include "analyses/data_figures.h"
#include "analyses/shared_parts.h"
#include "data/statistics.h"
#include "multivariate/pls.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostCampaignPanels = 6;
constexpr int mostDrawnRuns = 100;

/// The runs of a campaign, as tables and figures.
class CampaignReport {
public:
    CampaignReport(const Request& request, const CampaignPlan& plan, const std::vector<BatchResult>& results)
        : request_(request), plan_(plan), results_(results), ends_(sizeOf(results), sizeOf(plan.campaign.outputs)) {
        for (int run = 0; run < ends_.rows(); ++run) {
            ends_.row(run) = results[run].outputs.bottomRows(1);
        }
    }

    Table runTable() const {
        Table table{"runs", {{"run", "", *counting(sizeOf(results_))}}};
        for (int k = 0; k < ends_.cols(); ++k) {
            table.columns.push_back({output(k).name, output(k).unit, toValues(ends_.col(k))});
        }
        for (int j = 0; j < sizeOf(plan_.inputs); ++j) {
            table.columns.push_back({inputAxis(j).name, inputAxis(j).unit, toValues(plan_.inputValues.col(j))});
        }
        table.columns.insert(table.columns.end(), plan_.indices.begin(), plan_.indices.end());
        table.columns.push_back(columnOf<Texts>(
            "failure", "", results_, [](const BatchResult& run) { return run.failure ? run.failure->message : ""; }));
        return table;
    }

    Table trajectoryTable() const {
        const Vector times = toVector(plan_.campaign.batches.front().times);
        const auto spread = [&](const Vector& perRun) {
            return toValues(perRun.transpose().replicate(times.size(), 1).reshaped());
        };
        Table table{"trajectories",
                    {{"run", "", spread(toVector(*counting(sizeOf(results_))))},
                     {"t", request_.timeUnit, toValues(times.replicate(ends_.rows(), 1))}}};
        for (int k = 0; k < ends_.cols(); ++k) {
            Numbers values;
            for (const BatchResult& run : results_) {
                values.insert(values.end(), run.outputs.col(k).begin(), run.outputs.col(k).end());
            }
            table.columns.push_back({output(k).name, output(k).unit, std::move(values)});
        }
        for (int j = 0; j < sizeOf(plan_.inputs); ++j) {
            table.columns.push_back({inputAxis(j).name, inputAxis(j).unit, spread(plan_.inputValues.col(j))});
        }
        return table;
    }

    Figure trajectoryFigure() const {
        Figure figure{"trajectories", "Trajectories", {"t", request_.timeUnit}};
        const std::vector<double>& times = plan_.campaign.batches.front().times;
        for (int k = 0; k < drawnOutputs(); ++k) {
            SeriesBuilder lines;
            for (const BatchResult& run : std::span(results_).first(std::min(sizeOf(results_), mostDrawnRuns))) {
                for (int i = 0; i <= sizeOf(times); ++i) {
                    lines.add(times[std::min(i, sizeOf(times) - 1)],
                              i < sizeOf(times) ? run.outputs(i, k) : notANumber);
                }
            }
            lines.moveInto(figure.panels.emplace_back(Panel{axisOf(output(k))}), {.style = Style::MinorCurve});
        }
        return figure;
    }

    /// For a sweep, the sensitivity curves.
    Figure figureAgainst(int input) const {
        Figure figure{"against_" + std::to_string(input + 1), "Against " + inputAxis(input).name, inputAxis(input)};
        const int count = plan_.isSweep ? plan_.samples / sizeOf(plan_.inputs) : sizeOf(results_);
        const int first = plan_.isSweep ? input * count : 0;
        const Samples x = share(toValues(plan_.inputValues.col(input).segment(first, count)));
        for (int k = 0; k < drawnOutputs(); ++k) {
            const Series series{.style = plan_.isSweep ? Style::Curve : Style::Sample,
                                .colour = k,
                                .x = x,
                                .y = share(toValues(ends_.col(k).segment(first, count)))};
            figure.panels.push_back({axisOf(output(k)), {series}});
        }
        return figure;
    }

    void addHistograms(Result& result) const {
        for (int k = 0; k < std::min<int>(mostPanels, static_cast<int>(ends_.cols())); ++k) {
            const Column column{output(k).name, output(k).unit, toValues(ends_.col(k))};
            result.figures.push_back(
                histogramFigure({.isExcluded = Flags(results_.size())}, column, "histogram_" + std::to_string(k + 1)));
        }
    }

    /// Ranks the inputs by PLS of the end values on them.
    void addSelection(Result& result) const {
        std::vector<int> runs;
        for (int run = 0; run < ends_.rows(); ++run) {
            if (ends_.row(run).allFinite() && plan_.inputValues.row(run).allFinite()) {
                runs.push_back(run);
            }
        }
        if (sizeOf(runs) <= sizeOf(plan_.inputs) + 1 || plan_.inputs.size() < 2) {
            return;
        }
        const std::vector<int> responses = varyingColumns(ends_(runs, Eigen::all));
        const Pls pls = responses.empty()
                            ? Pls()
                            : fitPls(plan_.inputValues(runs, Eigen::all), ends_(runs, responses),
                                     {.components = static_cast<int>(request_.options.get<double>("components"))},
                                     request_.monitor);
        if (pls.model.components() > 0) {
            addInfluence(result, pls, responses);
        }
    }

private:
    const Variable& output(int k) const { return plan_.campaign.model->outputs()[plan_.campaign.outputs[k]]; }
    int drawnOutputs() const { return std::min(static_cast<int>(ends_.cols()), mostCampaignPanels); }

    Axis inputAxis(int j) const {
        return {inputColumnName(*request_.model, plan_.inputs[j]),
                inputVariable(*request_.model, plan_.inputs[j]).unit};
    }

    /// Those that vary by more than the integrator's error.
    std::vector<int> varyingColumns(const Matrix& values) const {
        std::vector<int> varying;
        for (int k = 0; k < values.cols(); ++k) {
            if (values.col(k).maxCoeff() - values.col(k).minCoeff() >
                100 * plan_.campaign.relativeTolerance * values.col(k).cwiseAbs().maxCoeff()) {
                varying.push_back(k);
            }
        }
        return varying;
    }

    void addInfluence(Result& result, const Pls& pls, const std::vector<int>& responses) const {
        Matrix vip(sizeOf(plan_.inputs), sizeOf(responses));
        Table table{"vip", {{"input", "", plan_.inputs}}};
        Texts names;
        for (int k = 0; k < vip.cols(); ++k) {
            vip.col(k) = pls.vip(k);
            names.push_back(output(responses[k]).name);
            table.columns.push_back({"vip_" + names.back(), "", toValues(vip.col(k))});
        }
        Flags isSelected;
        NameList selected;
        NamedRanges ranges = request_.options.find<NamedRanges>("ranges").value_or(NamedRanges());
        for (int j = 0; j < vip.rows(); ++j) {
            isSelected.push_back((vip.row(j).array() >= 1 - 1e-12).any());
            if (isSelected.back()) {
                selected.push_back(plan_.inputs[j]);
            } else if (ranges.erase(plan_.inputs[j]) > 0) {
                result.actions = {{"Keep only the inputs that matter", {{"ranges", ranges}}}};
            }
        }
        table.columns.push_back({"selected", "", isSelected});
        result.tables.push_back(std::move(table));
        result.figures.insert(result.figures.begin(),
                              heatMap("vip", "VIP of the inputs",
                                      axisOfNames("input", std::make_shared<const Texts>(plan_.inputs)),
                                      axisOfNames("output", std::make_shared<const Texts>(names)),
                                      toValues(vip.transpose().reshaped()), "VIP"));
        result.findings.push_back("VIP is at least 1, for some output, for " + listed(selected) +
                                  ". The PLS model behind it, of " + counted(pls.model.components(), "component") +
                                  ", explains " + percent(pls.responseR2.mean(), 2) +
                                  " of the outputs' variance; it sees only effects that are about linear.");
    }

    const Request& request_;
    const CampaignPlan& plan_;
    const std::vector<BatchResult>& results_;
    Matrix ends_;
};

void reportFailures(Result& result, const std::vector<BatchResult>& results) {
    const auto hasFailed = [](const BatchResult& run) { return run.failure.has_value(); };
    const long failed = std::ranges::count_if(results, hasFailed);
    const auto first = std::ranges::find_if(results, hasFailed);
    result.values = {{"runs", static_cast<double>(results.size())}, {"failed", static_cast<double>(failed)}};
    result.summary =
        failed == 0 ? (results.size() == 1 ? "The run" : "All " + counted(sizeOf(results), "run")) + " reached the end."
                    : std::to_string(failed) + " of " + counted(sizeOf(results), "run") +
                          " failed; their end values are missing.";
    if (failed == sizeOf(results)) {
        result.failure = {first->failure->place, "every run failed; in the first, " + first->failure->message};
    } else if (failed > 0) {
        result.warnings.push_back(counted(failed, "run") + " failed, as the column 'failure' tells; in run " +
                                  std::to_string(first - results.begin() + 1) + ", " + first->failure->message);
    }
}

Result performCampaign(const Request& request) {
    const CampaignPlan plan = campaignPlanOf(request);
    const std::vector<BatchResult> results = runCampaign(plan.campaign, {}, request.monitor);
    const CampaignReport report(request, plan, results);
    Result result{.tables = {report.runTable()}};
    reportFailures(result, results);
    if (plan.campaign.batches.front().times.size() > 1) {
        result.tables.push_back(report.trajectoryTable());
        result.figures.push_back(report.trajectoryFigure());
    }
    for (int j = 0; j < std::min(sizeOf(plan.inputs), mostPanels); ++j) {
        result.figures.push_back(report.figureAgainst(j));
    }
    if (request.monitor.isCancelled()) {
        result.failure = {{}, "the campaign was cancelled; the runs that had ended are kept"};
    } else if (!plan.isSweep) {
        report.addSelection(result);
    }
    if (!plan.isSweep) {
        report.addHistograms(result);
    }
    NameList tiles = namesOf(result.figures);
    tiles.resize(std::min(sizeOf(tiles), 2));
    result.linkage = Linkage{.tiles = tiles};
    return result;
}

} // namespace

AnalysisKind campaignKind() {
    using enum OptionType;
    const auto onRequest = [](OptionSpec spec) {
        spec.help = "Trajectories too. " + spec.help;
        spec.automatic = "end values only";
        return spec;
    };
    AnalysisKind kind{.name = "campaign",
                      .title = "Campaign",
                      .help = "Many runs on all cores, with inputs that are sampled or come from a table.",
                      .options = {setOption(),
                                  untilOption(),
                                  {.name = "outputs",
                                   .type = Outputs,
                                   .help = "What is recorded of each run.",
                                   .automatic = "all states"},
                                  {.name = "ranges",
                                   .type = InputRanges,
                                   .help = "The parameters and initial states that are sampled.",
                                   .automatic = "none"},
                                  {.name = "design",
                                   .type = Choice,
                                   .help = "Normal has a sixth of the range as its sd. A sweep moves one input at a "
                                           "time, for sensitivity curves.",
                                   .fallback = std::string("normal"),
                                   .words = {"normal", "uniform", "latin", "grid", "sweep"}},
                                  {.name = "samples",
                                   .type = WholeNumber,
                                   .help = "How many; for a grid or a sweep, the levels of each input.",
                                   .automatic = "100; grid 5, sweep 21",
                                   .limits = {1, mostRuns}},
                                  {.name = "repetitions",
                                   .type = WholeNumber,
                                   .help = "How often each sample is run, with other noise.",
                                   .fallback = 1.0,
                                   .limits = {1, mostRuns}},
                                  {.name = "data",
                                   .type = Data,
                                   .help = "In place of a design, a table with one run a row.",
                                   .automatic = "none"},
                                  {.name = "inputs",
                                   .type = Inputs,
                                   .help = "The column of `data` for each parameter or initial state.",
                                   .automatic = "none"},
                                  onRequest(everyOption()),
                                  onRequest(timesOption()),
                                  seedOption(),
                                  {.name = "noise_seed",
                                   .type = WholeNumber,
                                   .help = "Another gives the same samples other noise.",
                                   .automatic = "the seed",
                                   .limits = {0, 1e15},
                                   .isRare = true,
                                   .label = "noise seed"},
                                  {.name = "components",
                                   .type = WholeNumber,
                                   .help = "Of the PLS model that ranks the inputs.",
                                   .fallback = 3.0,
                                   .limits = {1, 100},
                                   .isRare = true},
                                  {.name = "rtol",
                                   .help = "The relative error allowed in one step.",
                                   .fallback = 1e-6,
                                   .limits = {1e-13, 0.01},
                                   .isRare = true}},
                      .run = performCampaign,
                      .check = checkCampaign,
                      .optionalData = OptionalData::Runs};
    std::ranges::copy(noiseOptions(), std::back_inserter(kind.options));
    return kind;
}

} // namespace retort
