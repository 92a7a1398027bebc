#include "analyses/data/data_figures.h"
#include "analyses/multivariate/latent_study.h"
#include "data/row_set.h"
#include "data/statistics.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostNamed = 3;
/// A variable is named only if it contributes at least this fraction of the largest contribution.
constexpr double namedShare = 0.25;
/// A variable is called high or low if the square of its mean makes up this fraction of its mean square.
constexpr double oneSidedShare = 0.6;

/// The rows that are to be explained.
struct ExplainedRows {
    std::vector<SampleBlock> blocks;
    std::string description;
    int rowCount = 0;
    int aboveT2 = 0;
    int aboveSpe = 0;

    /// Adds the samples that pass the test, and returns whether any did.
    template <class Test>
    bool add(const LatentStudy& study, const ProjectedBlock& block, const Test& isWanted) {
        SampleBlock part{block.data, block.columns};
        for (int i = 0; i < sizeOf(block.rows); ++i) {
            if (isWanted(i)) {
                part.rows.push_back(block.rows[i]);
                aboveT2 += block.projection.t2[i] > study.t2Limit ? 1 : 0;
                aboveSpe += block.projection.spe[i] > study.speLimit ? 1 : 0;
            }
        }
        if (part.rows.empty()) {
            return false;
        }
        rowCount += sizeOf(part.rows);
        blocks.push_back(std::move(part));
        return true;
    }
};

std::string rowsText(const SampleBlock& block, const std::string& adjective) {
    return (block.rows.size() == 1 ? rowText(*block.data, block.rows.front())
                                   : counted(sizeOf(block.rows), adjective + "row")) +
           " of " + inQuotes(block.data->name);
}

ExplainedRows selectedRows(const LatentStudy& study, const Selection& selection) {
    std::vector<const ProjectedBlock*> blocks{&study.watched()};
    if (study.watched().data->name != study.training.data->name) {
        blocks.push_back(&study.training);
    }
    ExplainedRows explained;
    std::vector<std::string> parts;
    for (const ProjectedBlock* block : blocks) {
        const auto flags = selection.find(block->data->name);
        const bool fits = flags != selection.end() && sizeOf(flags->second) == block->data->rowCount();
        if (fits && explained.add(study, *block, [&](int i) { return flags->second[block->rows[i]]; })) {
            parts.push_back(rowsText(explained.blocks.back(), "selected "));
        }
    }
    explained.description = listed(parts);
    return explained;
}

ExplainedRows rowsOfSelectionOrAlarms(const LatentStudy& study, const Selection& selection) {
    ExplainedRows explained = selectedRows(study, selection);
    const ProjectedBlock& block = study.watched();
    if (explained.rowCount > 0) {
        return explained;
    }
    if (const Eigen::ArrayX<bool> alarms = study.alarms(block); explained.add(study, block, alarms)) {
        explained.description = explained.rowCount == 1
                                    ? rowsText(explained.blocks.back(), "") + ", the one with an alarm"
                                    : "the " + rowsText(explained.blocks.back(), "") + " with an alarm";
        return explained;
    }
    explained.add(study, block, [](int) { return true; });
    explained.description = "all " + rowsText(block, "");
    return explained;
}

/// T2 or SPE in the rows that are explained.
struct Statistic {
    std::string name;
    Contribution parts;
    int rowsAbove = 0;
    double limit = 0;
    int colour = 0;

    bool isWorseThan(const Statistic& other) const {
        return std::pair(rowsAbove, parts.meanSquare.sum() / limit) >
               std::pair(other.rowsAbove, other.parts.meanSquare.sum() / other.limit);
    }

    /// "a (40 %, high) and b (12 %)".
    std::string leaders(const Texts& variables) const {
        const Vector& squares = parts.meanSquare;
        const std::vector<int> order = descendingOrder(squares);
        std::vector<std::string> named;
        for (const int j : std::span(order).first(std::min(mostNamed, sizeOf(order)))) {
            const std::string side = parts.mean[j] > 0 ? ", high" : ", low";
            if (squares[j] > namedShare * squares[order.front()]) {
                named.push_back(variables[j] + " (" + percent(squares[j] / squares.sum(), 2) +
                                (std::pow(parts.mean[j], 2) > oneSidedShare * squares[j] ? side : "") + ")");
            }
        }
        return listed(named);
    }

    std::string verdict(int rowCount, const Texts& variables, bool namesLeaders) const {
        const std::string howOften = rowsAbove == rowCount ? "" : " in " + std::to_string(rowsAbove);
        const std::string who = namesLeaders ? leaders(variables) : "";
        return name + (rowsAbove == 0 ? " is within its limit" : " is above its limit" + howOften) +
               (who.empty() ? "" : ", with the largest contribution from " + who);
    }

    /// The signs of several rows may differ, so their bars show shares of the mean square.
    Panel panel(int rowCount, const Labels& variables) const {
        const double total = std::max(parts.meanSquare.sum(), std::numeric_limits<double>::min());
        return rowCount == 1
                   ? barPanel({"contribution to " + name}, toValues(parts.mean), variables, colour)
                   : barPanel({"% of " + name}, toValues(100 * (parts.meanSquare / total)), variables, colour);
    }
};

Figure variableTrend(const LatentStudy& study, const SampleBlock& block, int variable) {
    const RowAxis rows(*block.data);
    const SharedColumn& column = block.columns[variable];
    const SampleBlock own{study.training.data, {study.training.columns[variable]}, study.training.rows};
    const Statistics usual = statisticsOf(toValues(own.matrix()));
    Panel panel = trendPanel(*block.data, rows, column, 0);
    panel.series.push_back(levelAt({usual.mean - 3 * usual.sd, usual.mean + 3 * usual.sd}, "mean ± 3 sd in training"));
    return {.name = "variable",
            .title = "Trend of " + column->name,
            .x = rows.axis,
            .panels = {panel},
            .selectsSpans = true};
}

} // namespace

Result explain(const LatentStudy& study, const Selection& selection, const Monitor& monitor) {
    const ExplainedRows explained = rowsOfSelectionOrAlarms(study, selection);
    const Contributions parts = contributionsOf(study.model, explained.blocks, monitor);
    std::vector<Statistic> statistics{{"T²", parts.toT2, explained.aboveT2, study.t2Limit, 0}};
    if (!std::isnan(study.speLimit)) {
        statistics.push_back({"SPE", parts.toSpe, explained.aboveSpe, study.speLimit, 2});
    }
    Figure bars = variableFigure("contributions", "Contributions", study.variables);
    for (const Statistic& statistic : statistics) {
        bars.panels.push_back(statistic.panel(explained.rowCount, study.variables));
    }
    std::ranges::sort(statistics, &Statistic::isWorseThan);
    std::vector<std::string> verdicts;
    for (const Statistic& statistic : statistics) {
        const bool matters = verdicts.empty() || 2 * statistic.rowsAbove > statistics.front().rowsAbove;
        verdicts.push_back(statistic.verdict(explained.rowCount, *study.variables, matters));
    }
    const auto picked = selection.find(variableLink);
    const std::vector<int> variables = picked == selection.end() || picked->second.size() != study.variables->size()
                                           ? std::vector<int>()
                                           : positionsOf(picked->second);
    const int variable =
        variables.empty() ? descendingOrder(statistics.front().parts.meanSquare).front() : variables.front();
    return {.summary = "In " + explained.description + ", " + joined(verdicts, "; ") + ".",
            .tables = {{"contributions",
                        {{"variable", "", *study.variables},
                         {"t2", "", toValues(parts.toT2.mean)},
                         {"spe", "", toValues(parts.toSpe.mean)},
                         {"t2_squared", "", toValues(parts.toT2.meanSquare)},
                         {"spe_squared", "", toValues(parts.toSpe.meanSquare)}}}},
            .figures = {bars, variableTrend(study, explained.blocks.front(), variable)}};
}

} // namespace retort
