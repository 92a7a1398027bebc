#include "analyses/multivariate/contributions.h"

#include "analyses/data/data_figures.h"
#include "data/row_set.h"
#include "data/statistics.h"
#include "support/text.h"

#include <numeric>

namespace retort {
namespace {

constexpr int mostNamed = 3;
/// A variable that contributes less than this share of the first's is not worth naming.
constexpr double namedShare = 0.25;
/// A variable is called high or low if its mean makes up this share of its mean square.
constexpr double oneSidedShare = 0.6;

/// The rows that are to be explained.
struct Subject {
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

Subject selectedRows(const LatentStudy& study, const Selection& selection) {
    std::vector<const ProjectedBlock*> blocks{&study.watched()};
    if (study.watched().data->name != study.training.data->name) {
        blocks.push_back(&study.training);
    }
    Subject subject;
    std::vector<std::string> parts;
    for (const ProjectedBlock* block : blocks) {
        const auto flags = selection.find(block->data->name);
        const bool fits = flags != selection.end() && sizeOf(flags->second) == block->data->rowCount();
        if (fits && subject.add(study, *block, [&](int i) { return flags->second[block->rows[i]]; })) {
            parts.push_back(rowsText(subject.blocks.back(), "chosen "));
        }
    }
    subject.description = listed(parts);
    return subject;
}

Subject subjectOf(const LatentStudy& study, const Selection& selection) {
    Subject subject = selectedRows(study, selection);
    const ProjectedBlock& block = study.watched();
    if (subject.rowCount > 0) {
        return subject;
    }
    if (subject.add(study, block, [&](int i) { return study.isAlarm(block, i); })) {
        subject.description = subject.rowCount == 1 ? rowsText(subject.blocks.back(), "") + ", the one with an alarm"
                                                    : "the " + rowsText(subject.blocks.back(), "") + " with an alarm";
        return subject;
    }
    subject.add(study, block, [](int) { return true; });
    subject.description = "all " + rowsText(block, "");
    return subject;
}

Contributions contributionsIn(const Subject& subject, const LatentModel& model, const Monitor& monitor) {
    const Contribution none{Vector::Zero(model.loadings.rows()), Vector::Zero(model.loadings.rows())};
    Contributions whole{none, none};
    for (const SampleBlock& block : subject.blocks) {
        whole.add(contributionsOf(model, block.view(), monitor),
                  static_cast<double>(block.rows.size()) / subject.rowCount);
    }
    return whole;
}

std::vector<int> byFallingSize(const Vector& values) {
    std::vector<int> order(values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&values](int j) { return std::abs(values[j]); });
    return order;
}

/// T2 or SPE in the rows of a subject.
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
        const std::vector<int> order = byFallingSize(squares);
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
               (who.empty() ? "" : ", and owes most to " + who);
    }

    /// The signs of several rows may differ, so their bars are shares.
    Panel panel(int rowCount, const Labels& variables) const {
        const double total = std::max(parts.meanSquare.sum(), std::numeric_limits<double>::min());
        return rowCount == 1
                   ? barPanel({"to " + name}, toValues(parts.mean), variables, colour)
                   : barPanel({"% of " + name}, toValues(100 * (parts.meanSquare / total)), variables, colour);
    }
};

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
    const Contributions parts = contributionsIn(subject, study.model, monitor);
    std::vector<Statistic> statistics{{"T²", parts.toT2, subject.aboveT2, study.t2Limit, 0}};
    if (!std::isnan(study.speLimit)) {
        statistics.push_back({"SPE", parts.toSpe, subject.aboveSpe, study.speLimit, 2});
    }
    Figure bars = variableFigure("contributions", "Contributions", study.variables);
    for (const Statistic& statistic : statistics) {
        bars.panels.push_back(statistic.panel(subject.rowCount, study.variables));
    }
    std::ranges::sort(statistics, &Statistic::isWorseThan);
    std::vector<std::string> verdicts;
    for (const Statistic& statistic : statistics) {
        const bool matters = verdicts.empty() || 2 * statistic.rowsAbove > statistics.front().rowsAbove;
        verdicts.push_back(statistic.verdict(subject.rowCount, *study.variables, matters));
    }
    const auto picked = selection.find(variableLink);
    const std::vector<int> variables = picked == selection.end() || picked->second.size() != study.variables->size()
                                           ? std::vector<int>()
                                           : positionsOf(picked->second);
    const int variable =
        variables.empty() ? byFallingSize(statistics.front().parts.meanSquare).front() : variables.front();
    return {.summary = "In " + subject.description + ", " + joined(verdicts, "; ") + ".",
            .tables = {{"contributions",
                        {{"variable", "", *study.variables},
                         {"t2", "", toValues(parts.toT2.mean)},
                         {"spe", "", toValues(parts.toSpe.mean)},
                         {"t2_squared", "", toValues(parts.toT2.meanSquare)},
                         {"spe_squared", "", toValues(parts.toSpe.meanSquare)}}}},
            .figures = {bars, variableTrend(study, subject.blocks.front(), variable)}};
}

} // namespace retort
