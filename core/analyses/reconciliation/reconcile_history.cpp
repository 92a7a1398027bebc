#include "analyses/reconciliation/reconcile_history.h"

#include "analyses/api/shared_parts.h"
#include "analyses/data/data_figures.h"
#include "support/parallel.h"
#include "support/text.h"

#include <numeric>

namespace retort {
namespace {

constexpr double mostHistoryCells = 2e7;
constexpr int trendsInFigure = 4;
constexpr int mostTrendFigures = 15;
/// Chance seldom fails so many rows one after the other.
constexpr int lastingFailure = 5;

struct RowOutcome {

    double chi2 = notANumber; ///< With all meters.
    double limit = notANumber;
    double redundancy = notANumber;
    std::vector<int> suspects;
    Numbers reconciled;
    Numbers adjustments;

    std::optional<Diagnostic> failure;

    bool fails() const { return chi2 > limit; }
};

RowOutcome outcomeOfRow(const BalanceStudy& study, int row, const ReconciliationOptions& options,
                        const Monitor& monitor) {
    const Reconciliation found = reconcile(study.system, measurementsInRow(study, row), options, monitor);
    RowOutcome outcome{.failure = found.last.failure};
    if (outcome.failure) {
        return outcome;
    }
    const Closure& first = found.first;
    outcome.chi2 = first.fit.objective;
    outcome.limit = first.chi2Limit;
    outcome.redundancy = first.redundancy;
    for (const Accusation& accusation : found.accusations) {
        std::ranges::copy(accusation.meters, std::back_inserter(outcome.suspects));
    }
    if (outcome.suspects.empty() && outcome.fails() && first.hasFailingMeter()) {
        outcome.suspects = first.twinsOf(first.worstMeter());
    }
    outcome.reconciled = std::get<Numbers>(columnOf("", "", found.last.estimates, &Estimate::value).cells);
    outcome.adjustments = std::get<Numbers>(columnOf("", "", found.measurements.meters, [&outcome](const Meter& meter) {
                                                return outcome.reconciled[meter.quantity] - meter.value;
                                            }).cells);
    return outcome;
}

class HistoryReport {
public:
    HistoryReport(const BalanceStudy& study, const Dataset& data, const std::vector<RowOutcome>& outcomes)
        : study_(study), data_(data), rows_(study.readings.rows), outcomes_(outcomes), axis_(data),
          blames_(study.measurements.meters.size()) {
        for (const RowOutcome& outcome : outcomes) {
            std::ranges::for_each(outcome.suspects, [this](int meter) { ++blames_[meter]; });
        }
    }

    std::vector<Table> tables() const {
        Table history = rowTable("history");
        history.columns.insert(history.columns.end(),
                               {columnOf("chi2", "", outcomes_, &RowOutcome::chi2),
                                columnOf("chi2_limit", "", outcomes_, &RowOutcome::limit),
                                columnOf("redundancy", "", outcomes_, &RowOutcome::redundancy),
                                columnOf<Flags>("fails", "", outcomes_, &RowOutcome::fails),
                                columnOf<Texts>("suspects", "", outcomes_, [this](const RowOutcome& outcome) {
                                    return joined(study_.meterNames(outcome.suspects), " ");
                                })});
        Table adjustments = rowTable("adjustments");
        for (int i = 0; i < sizeOf(study_.readings.meters); ++i) {
            const Meter& meter = study_.measurements.meters[i];
            adjustments.columns.push_back(
                {meter.name, study_.variableOf(meter).unit, across(&RowOutcome::adjustments, i)});
        }
        Table reconciled = rowTable("reconciled");
        for (int i = 0; i < sizeOf(study_.system.quantities()); ++i) {
            const Variable& variable = study_.system.quantities()[i];
            reconciled.columns.push_back({variable.name, variable.unit, across(&RowOutcome::reconciled, i)});
        }
        return {history, adjustments, reconciled};
    }

    std::vector<Figure> figures(int shownRow) const {
        Series limit = trendOf(std::get<Numbers>(columnOf("", "", outcomes_, &RowOutcome::limit).cells), 0);
        limit.style = Style::Limit;
        limit.label = "limit";
        const Series shown{.label = "row shown",
                           .style = Style::Event,
                           .x = share({(*axis_.positions)[shownRow]}),
                           .y = share({notANumber})};
        const Series chi2 = trendOf(std::get<Numbers>(columnOf("", "", outcomes_, &RowOutcome::chi2).cells), 0);
        std::vector<Figure> drawn{{"history", "Global test, row by row", axis_.axis, {{{"χ²"}, {chi2, limit, shown}}}}};
        std::vector<int> meters(study_.readings.meters.size());
        std::iota(meters.begin(), meters.end(), 0);
        std::ranges::stable_sort(meters, std::greater(), [this](int meter) { return blames_[meter]; });
        for (int i = 0; i < std::min(sizeOf(meters), trendsInFigure * mostTrendFigures); ++i) {
            const Meter& meter = study_.measurements.meters[meters[i]];
            if (i % trendsInFigure == 0) {
                drawn.push_back({"adjustments_" + std::to_string(1 + i / trendsInFigure), "Adjustments:", axis_.axis});
            }
            drawn.back().title += (i % trendsInFigure == 0 ? " " : ", ") + meter.name;
            drawn.back().panels.push_back(
                {{meter.name, study_.variableOf(meter).unit},
                 {trendOf(across(&RowOutcome::adjustments, meters[i]), i % trendsInFigure), levelAt({0}, "")}});
        }
        return drawn;
    }

    std::string summary(double confidence) const {
        const auto failed = std::ranges::count_if(outcomes_, &RowOutcome::fails);
        const auto tested =
            std::ranges::count_if(outcomes_, [](const RowOutcome& outcome) { return outcome.limit > 0; });
        if (tested == 0) {
            return "No row can be checked, since none has any redundancy.";
        }
        const double byChance = (1 - confidence) * static_cast<double>(tested);
        std::string text = "The global test fails in " + std::to_string(failed) + " of " + counted(tested, "row") +
                           "; chance alone fails " + percent(1 - confidence) + ".";
        if (static_cast<double>(failed) <= byChance + 3 * std::sqrt(byChance * confidence)) {
            return text;
        }
        const int most = *std::ranges::max_element(blames_);
        std::vector<int> blamed;
        for (int meter = 0; meter < sizeOf(blames_) && most > 0; ++meter) {
            if (blames_[meter] == most) {
                blamed.push_back(meter);
            }
        }
        const auto run = std::ranges::search_n(outcomes_, lastingFailure, true, {}, &RowOutcome::fails);
        if (!run.empty()) {
            text +=
                " The first run of failures starts at " + rowText(data_, rows_[run.begin() - outcomes_.begin()]) + ".";
        }
        return blamed.empty() ? text
                              : text + " Most often suspect: " + listed(study_.meterNames(blamed)) + ", in " +
                                    counted(most, "row") + ".";
    }

private:
    Table rowTable(std::string name) const {
        Table table{std::move(name), {columnOf("row", "", rows_, [](int row) { return row + 1; })}};
        if (const SharedColumn time = data_.time()) {
            table.columns.push_back(
                columnOf(time->name, time->unit, rows_, [&time](int row) { return (*time->numbers())[row]; }));
            table.columns.back().isDate = time->isDate;
        }
        return table;
    }

    Numbers across(Numbers RowOutcome::*member, int index) const {
        Numbers values(outcomes_.size());
        std::ranges::transform(outcomes_, values.begin(), [&](const RowOutcome& outcome) {
            return (outcome.*member).empty() ? notANumber : (outcome.*member)[index];
        });
        return values;
    }

    Series trendOf(const Numbers& values, int colour) const {
        Numbers inRows(data_.rowCount(), notANumber);
        for (int i = 0; i < sizeOf(rows_); ++i) {
            inRows[rows_[i]] = values[i];
        }
        return axis_.trend(share(std::move(inRows)), colour);
    }

    const BalanceStudy& study_;
    const Dataset& data_;
    const std::vector<int>& rows_;
    const std::vector<RowOutcome>& outcomes_;
    RowAxis axis_;
    std::vector<int> blames_;
};

void addRowPicking(Result& result, const std::shared_ptr<const Dataset>& data, const std::vector<int>& rows) {
    result.pick = [other = result.pick, data, rows, positions = RowAxis(*data).positions](const Click& click) {
        if (click.figure != "history" && !click.figure.starts_with("adjustments")) {
            return other ? other(click) : std::nullopt;
        }
        const int row = *std::ranges::min_element(rows, {}, [&](int one) {
            return std::isnan((*positions)[one]) ? infinity : std::abs((*positions)[one] - click.x);
        });
        return std::optional(Pick{.actions = {{"Show " + rowText(*data, row), {{"row", row + 1.0}}}}});
    };
}

} // namespace

Measurements measurementsInRow(const BalanceStudy& study, int row) {
    Measurements measurements = study.measurements;
    for (int i = 0; i < sizeOf(study.readings.meters); ++i) {
        const MeterReading& reading = study.readings.meters[i];
        Meter& meter = measurements.meters[i];
        meter.value = (*reading.column->numbers())[row] - reading.bias;
        meter.isSetAside = meter.isSetAside || std::isnan(meter.value);
        // A reading of 0 keeps the sigma of the usual one.
        meter.sigma = reading.share * std::abs(meter.value) > 0 ? reading.share * std::abs(meter.value) : meter.sigma;
    }
    return measurements;
}

int shownRowOf(const Options& options, const BalanceStudy& study) {
    const std::vector<int>& rows = study.readings.rows;
    if (static_cast<double>(rows.size() * (study.system.quantities().size() + study.measurements.meters.size())) >
        mostHistoryCells) {
        throw options.error("readings", "a history has a limit of " + briefNumber(mostHistoryCells) +
                                            " values in its tables; choose fewer rows");
    }
    if (const std::optional<double> asked = options.find<double>("row")) {
        if (!std::ranges::binary_search(rows, static_cast<int>(*asked) - 1)) {
            throw options.error("row", "row " + briefNumber(*asked) + " is not among those of the history");
        }
        return static_cast<int>(*asked) - 1;
    }
    return *std::find_if(rows.rbegin(), rows.rend(), [&study](int row) {
        return std::ranges::any_of(study.readings.meters,
                                   [row](const MeterReading& meter) { return !meter.column->isMissing(row); });
    });
}

void addHistory(Result& result, const Request& request, const BalanceStudy& study, ReconciliationOptions options) {
    const std::shared_ptr<const Dataset>& data = request.data.at("measurements");
    const std::vector<int>& rows = study.readings.rows;
    // Every row starts from the same solution, so that the order of the threads does not matter.
    const BestFit usual = findBestFit(FitProblem(study.system, study.measurements), nullptr, false, request.monitor);
    options.start = usual.isClosed() ? std::optional(usual.point.unknowns) : std::nullopt;
    std::vector<RowOutcome> outcomes(rows.size());
    const bool isWhole = forEachInParallel(
        usual.conflicts.empty() ? sizeOf(rows) : 0, request.monitor, [&](int index, const Monitor& monitor) {
            try {
                outcomes[index] = outcomeOfRow(study, rows[index], options, monitor.withoutProgress());
            } catch (const Cancelled&) {
                outcomes[index] = {};
            }
        });
    const auto hasFailed = [](const RowOutcome& outcome) { return outcome.failure.has_value(); };
    if (const auto first = std::ranges::find_if(outcomes, hasFailed); first != outcomes.end()) {
        result.warnings.push_back(counted(std::ranges::count_if(outcomes, hasFailed), "row") +
                                  " could not be reconciled; in " + rowText(*data, rows[first - outcomes.begin()]) +
                                  ", " + first->failure.value_or(Diagnostic()).message);
    }
    if (!isWhole) {
        result.failure = {{}, "the history was cancelled; the rows that were done are kept"};
    }
    const HistoryReport report(study, *data, outcomes);
    const int shownRow = shownRowOf(request.options, study);
    if (!result.summary.empty()) {
        result.findings.insert(result.findings.begin(),
                               "The other plots and tables show " + rowText(*data, shownRow) + ". " + result.summary);
    }
    result.summary = report.summary(options.confidence);
    result.values.insert(result.values.end(),
                         {{"rows", static_cast<double>(rows.size())},
                          {"failing_rows", static_cast<double>(std::ranges::count_if(outcomes, &RowOutcome::fails))}});
    const std::vector<Table> tables = report.tables();
    result.tables.insert(result.tables.begin(), tables.begin(), tables.end());
    const std::vector<Figure> figures = report.figures(shownRow);
    result.figures.insert(result.figures.begin(), figures.begin(), figures.end());
    result.linkage->tiles = {"history", "adjustments_1"};
    result.chosen["row"] = shownRow + 1.0;
    addRowPicking(result, data, rows);
}

} // namespace retort
