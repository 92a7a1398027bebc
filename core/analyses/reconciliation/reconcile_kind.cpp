#include "analyses/api/analysis.h"
#include "analyses/reconciliation/reconcile_history.h"
#include "analyses/reconciliation/reconcile_report.h"
#include "support/text.h"

namespace retort {
namespace {

const NameList& objectiveNames() {
    static const NameList names{"least_squares", "huber", "welsch"};
    return names;
}

ReconciliationOptions methodOf(const Options& options) {
    const auto objective = std::ranges::find(objectiveNames(), options.get<std::string>("objective"));
    return {.confidence = options.get<double>("confidence"),
            .eliminates = options.get<bool>("eliminate") || options.get<bool>("compensate"),
            .objective = static_cast<Objective>(objective - objectiveNames().begin())};
}

Result runReconciliation(const Request& request) {
    const BalanceStudy study = balanceStudyOf(request);
    const ReconciliationOptions method = methodOf(request.options);
    const bool isHistory = study.readings.form == ReadingForm::History;
    const Measurements measurements =
        isHistory ? measurementsInRow(study, shownRowOf(request.options, study)) : study.measurements;
    const auto report = std::make_shared<const ReconcileReport>(ReconcileReport{
        study, measurements,
        reconcile(study.system, measurements, method, isHistory ? request.monitor.withoutProgress() : request.monitor),
        request.model->equations().flowsheet, request.options.get<bool>("compensate"),
        method.objective != Objective::LeastSquares});
    Result result{.linkage = Linkage{},
                  .chosen = {{"readings", nameOf(study.readings.form)}},
                  .offered = {{"set_aside", namesOf(study.measurements.meters)}}};
    addReconcileWords(result, *report);
    addReconcileTables(result, *report);
    if (report->found.last.fit.isClosed()) {
        addReconcileFigures(result, report);
        addBlackBoxViews(result, *report);
    }
    if (isHistory) {
        addHistory(result, request, study, method);
    }
    return result;
}

void checkReconciliation(const Request& request) {
    if (const BalanceStudy study = balanceStudyOf(request); study.readings.form == ReadingForm::History) {
        shownRowOf(request.options, study);
    }
}

} // namespace

AnalysisKind reconcileKind() {
    AnalysisKind kind{.name = "reconcile",
                      .title = "Reconciliation",
                      .help = "Adjusts measurements as little as it takes to meet the model's balances, estimates what "
                              "is not measured, and tests for faulty meters.",
                      .options = balanceStudyOptions(),
                      .run = runReconciliation,
                      .check = checkReconciliation,
                      .demand = ModelDemand::Balances};
    kind.options.insert(
        kind.options.end(),
        {{.name = "eliminate",
          .type = item::flag,
          .help = "While the global test fails, set the meter with the largest z aside and solve again.",
          .fallback = false},
         {.name = "compensate",
          .type = item::flag,
          .help = "The same, but each such meter stays, with its reading corrected by its bias.",
          .fallback = false},
         {.name = "objective",
          .type = item::choice,
          .help = "Huber's objective limits the pull of a wild reading; Welsch's lets it go.",
          .fallback = objectiveNames().front(),
          .words = objectiveNames()},
         {.name = "confidence",
          .help = "Of the global test, and of the tests of all meters together.",
          .fallback = 0.95,
          .limits = {0.5, 0.999999},
          .group = OptionGroup::Advanced},
         {.name = "row",
          .type = item::wholeNumber,
          .help = "The row of a history that is shown in full.",
          .automatic = "the last",
          .limits = {1, 1e9},
          .group = OptionGroup::Advanced}});
    return kind;
}

} // namespace retort
