#include "analyses/api/analysis.h"
#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "analyses/data/data_inputs.h"
#include "analyses/simulation/campaign_plan.h"
#include "data/statistics.h"
#include "multivariate/pls.h"
#include "numerics/distributions.h"
#include "support/text.h"

#include <numeric>

namespace retort {
namespace {

constexpr int mostCampaignPanels = 6;
constexpr int mostDrawnRuns = 100;

constexpr int mostRankedInputs = 5;

/// How the inputs bear on one output.
struct Influence {
    std::string output;
    Vector vip;
    double explained = 0;       ///< The share of the output's variance.
    bool isSignificant = false; ///< By the F test of that share, at 1 %.
};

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

    /// Ranks the inputs for each output by that output alone.
    void addSelection(Result& result) const {
        std::vector<Influence> influences;
        for (int k = 0; k < ends_.cols() && plan_.inputs.size() > 1; ++k) {
            if (std::optional<Influence> influence = influenceOn(k)) {
                influences.push_back(std::move(*influence));
            }
        }
        if (!influences.empty()) {
            addInfluences(result, influences);
        }
    }

private:
    const Variable& output(int k) const { return plan_.campaign.model->outputs()[plan_.campaign.outputs[k]]; }
    int drawnOutputs() const { return std::min(static_cast<int>(ends_.cols()), mostCampaignPanels); }

    Axis inputAxis(int j) const {
        return {inputColumnName(*request_.model, plan_.inputs[j]),
                inputVariable(*request_.model, plan_.inputs[j]).unit};
    }

    /// Nothing if the output has too few values, or varies by no more than the integrator's error.
    std::optional<Influence> influenceOn(int k) const {
        // Repetitions of the same inputs are one point, at their mean: they tell nothing more of any input.
        std::map<Numbers, std::vector<int>> repetitions;
        for (int run = 0; run < ends_.rows(); ++run) {
            if (std::isfinite(ends_(run, k)) && plan_.inputValues.row(run).allFinite()) {
                repetitions[toValues(plan_.inputValues.row(run).transpose())].push_back(run);
            }
        }
        std::vector<int> runs;
        runs.reserve(repetitions.size());
        Vector values(sizeOf(repetitions));
        for (const auto& [inputs, same] : repetitions) {
            values[sizeOf(runs)] = ends_(same, k).mean();
            runs.push_back(same.front());
        }
        const double inputCount = sizeOf(plan_.inputs);
        const double degrees = sizeOf(runs) - inputCount - 1;
        if (degrees < 1 || values.maxCoeff() - values.minCoeff() <=
                               100 * plan_.campaign.relativeTolerance * values.cwiseAbs().maxCoeff()) {
            return std::nullopt;
        }
        const Pls pls =
            fitPls(plan_.inputValues(runs, Eigen::all), values,
                   {.components = static_cast<int>(request_.options.get<double>("components"))}, request_.monitor);
        if (pls.model.components() == 0) {
            return std::nullopt;
        }
        // The VIP of the one direction that predicts the output. That of the components' weights is the same for
        // uncorrelated inputs, but it credits an idle input with its chance correlation to one that matters.
        const double explained = pls.responseR2[0];
        return Influence{
            output(k).name, std::sqrt(inputCount) * pls.scaledCoefficients().col(0).cwiseAbs().normalized(), explained,
            explained * degrees > (1 - explained) * inputCount * fisherQuantile(0.99, inputCount, degrees)};
    }

    std::string rankingText(const Influence& influence) const {
        const std::string share = percent(influence.explained, 2) + " of its variance";
        if (!influence.isSignificant) {
            return "No input has a linear effect on " + influence.output +
                   " that stands out from chance; together they explain " + share + ".";
        }
        std::vector<int> order(plan_.inputs.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, std::greater(), [&influence](int j) { return influence.vip[j]; });
        NameList ranked(std::min(sizeOf(order), mostRankedInputs));
        for (int i = 0; i < sizeOf(ranked); ++i) {
            ranked[i] =
                plan_.inputs[order[i]] + " (" + briefNumber(std::round(100 * influence.vip[order[i]]) / 100) + ")";
        }
        return "For " + influence.output + ", VIP ranks " + listed(ranked) + ". Linear effects explain " + share + ".";
    }

    void addInfluences(Result& result, const std::vector<Influence>& influences) const {
        Matrix vip(sizeOf(plan_.inputs), sizeOf(influences));
        Table table{"vip", {{"input", "", plan_.inputs}}};
        Texts names;
        Vector largest = Vector::Zero(vip.rows());
        for (int k = 0; k < vip.cols(); ++k) {
            vip.col(k) = influences[k].vip;
            names.push_back(influences[k].output);
            table.columns.push_back({"vip_" + names.back(), "", toValues(vip.col(k))});
            if (influences[k].isSignificant) {
                largest = largest.cwiseMax(vip.col(k));
            }
        }
        Flags isSelected;
        NameList selected;
        NamedRanges ranges = request_.options.find<NamedRanges>("ranges").value_or(NamedRanges());
        for (int j = 0; j < vip.rows(); ++j) {
            isSelected.push_back(largest[j] >= 1 - 1e-6);
            if (isSelected.back()) {
                selected.push_back(plan_.inputs[j]);
            } else if (largest.maxCoeff() > 0 && ranges.erase(plan_.inputs[j]) > 0) {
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
        if (!selected.empty()) {
            result.findings.push_back("VIP is at least 1, for some output, for " + listed(selected) +
                                      ". It sees only effects that are about linear.");
        }
        for (const Influence& influence :
             std::span(influences).first(std::min(sizeOf(influences), mostCampaignPanels))) {
            result.findings.push_back(rankingText(influence));
        }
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
    OptionSpec until = untilOption();
    until.first = [ofPage = until.first](const AnalysisOrigin& origin) {
        return origin.isDataShown ? measuringTime(origin) : ofPage(origin);
    };
    const auto onRequest = [](OptionSpec spec) {
        spec.help = "Trajectories too. " + spec.help;
        spec.automatic = "end values only";
        return spec;
    };
    AnalysisKind kind{.name = "campaign",
                      .title = "Campaign",
                      .help = "Many runs on all cores, with inputs that are sampled or come from a table.",
                      .options = {setOption(),
                                  until,
                                  {.name = "outputs",
                                   .type = listOf(item::output),
                                   .help = "What is recorded of each run.",
                                   .automatic = "all states"},
                                  {.name = "ranges",
                                   .type = tableOf(NameSource::Inputs, item::range),
                                   .help = "The parameters and initial states that are sampled.",
                                   .automatic = "none"},
                                  {.name = "design",
                                   .type = item::choice,
                                   .help = "Normal has a sixth of the range as its sd. A sweep moves one input at a "
                                           "time, for sensitivity curves.",
                                   .fallback = std::string("normal"),
                                   .words = {"normal", "uniform", "latin", "grid", "sweep"}},
                                  {.name = "samples",
                                   .type = item::wholeNumber,
                                   .help = "How many; for a grid or a sweep, the levels of each input.",
                                   .automatic = "100; grid 5, sweep 21",
                                   .limits = {1, mostRuns}},
                                  {.name = "repetitions",
                                   .type = item::wholeNumber,
                                   .help = "How often each sample is run, with other noise.",
                                   .fallback = 1.0,
                                   .limits = {1, mostRuns}},
                                  {.name = "data",
                                   .type = item::data,
                                   .help = "In place of a design, a table with one run a row.",
                                   .automatic = "none",
                                   .group = OptionGroup::Data,
                                   .first = shownData,
                                   .onEdit =
                                       [](OptionValues& edited, const OptionContext&) {
                                           edited.erase(edited.contains("data") ? "ranges" : "inputs");
                                       }},
                                  {.name = "inputs",
                                   .type = tableOf(NameSource::Inputs, item::numericColumn),
                                   .help = "The column of `data` for each parameter or initial state.",
                                   .automatic = "none",
                                   .group = OptionGroup::Data,
                                   .first = inputsByName},
                                  onRequest(everyOption()),
                                  onRequest(timesOption()),
                                  seedOption(),
                                  {.name = "noise_seed",
                                   .label = "noise seed",
                                   .type = item::wholeNumber,
                                   .help = "Another gives the same samples other noise.",
                                   .automatic = "the seed",
                                   .limits = {0, 1e15},
                                   .group = OptionGroup::Advanced,
                                   .role = OptionRole::Seed},
                                  {.name = "components",
                                   .type = item::wholeNumber,
                                   .help = "Of the PLS model that ranks the inputs for each output.",
                                   .fallback = 3.0,
                                   .limits = {1, 100},
                                   .group = OptionGroup::Advanced},
                                  {.name = "rtol",
                                   .help = "The relative error allowed in one step.",
                                   .fallback = 1e-6,
                                   .limits = {1e-13, 0.01},
                                   .group = OptionGroup::Advanced}},
                      .run = performCampaign,
                      .check = checkCampaign};
    std::ranges::copy(noiseOptions(), std::back_inserter(kind.options));
    return kind;
}

} // namespace retort
