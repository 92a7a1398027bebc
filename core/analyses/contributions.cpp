#include "analyses/contributions.h"

#include "analyses/data_figures.h"
#include "data/row_set.h"
#include "data/statistics.h"
#include "support/text.h"

#include <numeric>

namespace retort {
namespace {

constexpr int mostNamed = 3;
/// A variable that contributes less than this share of the first's is not worth naming.
constexpr double namedShare = 0.25;

struct Subject {
    std::vector<SampleBlock> blocks;
    std::string description;
};

template <class Test>
SampleBlock partOf(const SampleBlock& block, const Test& isWanted) {
    SampleBlock part{block.data, block.columns};
    for (int i = 0; i < sizeOf(block.rows); ++i) {
        if (isWanted(i)) {
            part.rows.push_back(block.rows[i]);
        }
    }
    return part;
}

Subject selectedRows(const LatentStudy& study, const Selection& selection) {
    std::vector<const SampleBlock*> blocks{&study.watched()};
    if (study.watched().data->name != study.training.data->name) {
        blocks.push_back(&study.training);
    }
    Subject subject;
    std::vector<std::string> parts;
    for (const SampleBlock* block : blocks) {
        const auto flags = selection.find(block->data->name);
        SampleBlock part = partOf(*block, [&](int i) {
            return flags != selection.end() && block->rows[i] < sizeOf(flags->second) && flags->second[block->rows[i]];
        });
        if (!part.rows.empty()) {
            parts.push_back((part.rows.size() == 1 ? rowText(*part.data, part.rows.front())
                                                   : counted(sizeOf(part.rows), "chosen row")) +
                            " of " + inQuotes(part.data->name));
            subject.blocks.push_back(std::move(part));
        }
    }
    subject.description = listed(parts);
    return subject;
}

Subject subjectOf(const LatentStudy& study, const Selection& selection) {
    if (Subject selected = selectedRows(study, selection); !selected.blocks.empty()) {
        return selected;
    }
    const ProjectedBlock& block = study.watched();
    const SampleBlock alarms = partOf(block, [&](int i) { return study.isAlarm(block, i); });
    const std::string name = inQuotes(block.data->name);
    if (alarms.rows.empty()) {
        return {{block}, "all rows of " + name};
    }
    if (alarms.rows.size() == 1) {
        return {{alarms}, rowText(*block.data, alarms.rows.front()) + " of " + name + ", the one with an alarm"};
    }
    return {{alarms}, "the " + counted(sizeOf(alarms.rows), "row") + " of " + name + " with an alarm"};
}

Matrix stacked(const std::vector<SampleBlock>& blocks) {
    Matrix samples = blocks.front().matrix();
    for (const SampleBlock& block : std::span(blocks).subspan(1)) {
        samples.conservativeResize(samples.rows() + sizeOf(block.rows), Eigen::NoChange);
        samples.bottomRows(sizeOf(block.rows)) = block.matrix();
    }
    return samples;
}

std::vector<int> byFallingSize(const Vector& values) {
    std::vector<int> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&values](int j) { return std::abs(values[j]); });
    return order;
}

/// "SPE is above its limit, and owes most to a (40 %) and b (12 %)". One that is within it names nobody unless it
/// `leads`.
std::string verdictOn(const std::string& statistic, const Vector& contributions, double limit, const Texts& variables,
                      bool leads) {
    const double total = contributions.squaredNorm();
    const std::vector<int> order = byFallingSize(contributions);
    std::vector<std::string> named;
    for (const int j : std::span(order).first(std::min(mostNamed, sizeOf(order)))) {
        if (std::pow(contributions[j], 2) > namedShare * std::pow(contributions[order.front()], 2)) {
            named.push_back(variables[j] + " (" + percent(std::pow(contributions[j], 2) / total, 2) + ")");
        }
    }
    return statistic + (total > limit ? " is above its limit" : " is within its limit") +
           (named.empty() || (!leads && total <= limit) ? "" : ", and owes most to " + listed(named));
}

Figure variableTrend(const LatentStudy& study, const SampleBlock& block, int variable) {
    const RowAxis rows(*block.data);
    const SharedColumn& column = block.columns[variable];
    const SampleBlock own{study.training.data, {study.training.columns[variable]}, study.training.rows};
    const Statistics usual = statisticsOf(toValues(own.matrix()));
    Panel panel = trendPanel(*block.data, rows, column, 0);
    panel.series.push_back(levelAt({usual.mean - 3 * usual.sd, usual.mean + 3 * usual.sd}, "mean ± 3 sd in the fit"));
    return {.name = "variable",
            .title = "Trend of " + column->name,
            .x = rows.axis,
            .panels = {panel},
            .selectsSpans = true};
}

} // namespace

Result explain(const LatentStudy& study, const Selection& selection, const Monitor& monitor) {
    const Subject subject = subjectOf(study, selection);
    const Matrix samples = stacked(subject.blocks);
    const Contributions parts = contributionsOf(study.model, samples, monitor);
    const bool hasSpe = !std::isnan(study.speLimit);
    const bool isSpeWorse =
        hasSpe && parts.toSpe.squaredNorm() / study.speLimit > parts.toT2.squaredNorm() / study.t2Limit;

    const std::string mean = samples.rows() > 1 ? "the mean " : "";
    std::vector<std::string> verdicts{verdictOn(mean + "T²", parts.toT2, study.t2Limit, *study.variables, !isSpeWorse)};
    Figure bars = variableFigure("contributions", "Contributions", study.variables);
    bars.panels.push_back(barPanel({"to T²"}, toValues(parts.toT2), study.variables));
    if (hasSpe) {
        verdicts.insert(isSpeWorse ? verdicts.begin() : verdicts.end(),
                        verdictOn(mean + "SPE", parts.toSpe, study.speLimit, *study.variables, isSpeWorse));
        bars.panels.push_back(barPanel({"to SPE"}, toValues(parts.toSpe), study.variables, 2));
    }
    const auto picked = selection.find(variableLink);
    const std::vector<int> variables = picked == selection.end() || picked->second.size() != study.variables->size()
                                           ? std::vector<int>()
                                           : positionsOf(picked->second);
    const int variable =
        variables.empty() ? byFallingSize(isSpeWorse ? parts.toSpe : parts.toT2).front() : variables.front();
    return {.summary = "In " + subject.description + ", " + joined(verdicts, "; ") + ".",
            .tables = {{"contributions",
                        {{"variable", "", *study.variables},
                         {"t2", "", toValues(parts.toT2)},
                         {"spe", "", toValues(parts.toSpe)}}}},
            .figures = {bars, variableTrend(study, subject.blocks.front(), variable)}};
}

} // namespace retort
