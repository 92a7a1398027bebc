#include "analyses/reconciliation/reconcile_report.h"

#include "analyses/api/amount_text.h"
#include "reconciliation/fit_faults.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostStepsTold = 8;

/// "4.1 ± 1.3 t/h too high".
std::string biasText(const ReconcileReport& report, int meter, const MeterTest& test) {
    const std::string& own = report.study.variableOf(report.meters()[meter]).unit;
    const std::string unit = own == "%" ? "percentage points" : own;
    const int digits = static_cast<int>(std::clamp(
        2 + std::floor(std::log10(std::abs(test.bias))) - std::floor(std::log10(test.biasSigma)), 1.0, 12.0));
    return briefNumber(std::abs(test.bias), digits) + " ± " + amountText(test.biasSigma, unit, 2) +
           (test.bias > 0 ? " too high" : " too low");
}

std::string readsText(const ReconcileReport& report, int meter, const MeterTest& test) {
    return report.meters()[meter].name + (report.meters()[meter].isPrior ? " is " : " reads ") +
           biasText(report, meter, test);
}

std::string testText(const Closure& closure) {
    return "χ² = " + briefNumber(closure.fit.objective, 3) + (closure.failsGlobalTest() ? " exceeds " : " is within ") +
           briefNumber(closure.chi2Limit, 3) + " at redundancy " + std::to_string(closure.redundancy) +
           (closure.pressingBounds > 0 ? " with " + counted(closure.pressingBounds, "bound") : "");
}

std::string twinsText(const ReconcileReport& report, const std::vector<int>& twins, int redundancy) {
    return (redundancy == 1 && twins.size() > 2
                ? "all " + counted(sizeOf(twins), "redundant meter") + " are equally suspect"
                : listed(report.study.meterNames(twins)) + " cannot be told apart");
}

std::string runnersUpText(const ReconcileReport& report, const Accusation& accusation) {
    return accusation.runnersUp.empty()
               ? ""
               : " A fault of " + joined(report.study.meterNames(accusation.runnersUp), " or ") +
                     " would explain it nearly as well.";
}

/// Of the measurements that are left.
std::string closureVerdict(const ReconcileReport& report) {
    const Closure& last = report.found.last;
    const int worst = last.worstMeter();
    const bool standsOut = last.hasFailingMeter();
    if (std::isnan(last.chi2Limit)) {
        return "no measurement can be checked, since the redundancy is 0.";
    }
    if (!last.failsGlobalTest()) {
        return "the measurements agree with the model: " + testText(last) + "." +
               (standsOut ? " Yet the test of " + listed(report.study.meterNames(last.twinsOf(worst))) + " fails."
                          : "");
    }
    const std::string verdict = "the measurements contradict the model: " + testText(last) + ". ";
    if (!standsOut) {
        return verdict + "No meter stands out: the sigmas may be too small, or the model or its bounds wrong.";
    }
    const Accusation accusation = accusationOf(FitProblem(report.study.system, report.found.measurements), last, worst);
    if (accusation.meters.size() > 1) {
        return verdict +
               "The error is detected but not located: " + twinsText(report, accusation.meters, last.redundancy) + ".";
    }
    return verdict + "Most likely " + readsText(report, worst, last.tests[worst]) + "." +
           runnersUpText(report, accusation);
}

std::string reconciliationSummary(const ReconcileReport& report) {
    const std::vector<Accusation>& accusations = report.found.accusations;
    std::vector<int> setAside;
    for (int meter = 0; meter < sizeOf(report.meters()); ++meter) {
        if (report.study.measurements.meters[meter].isSetAside) {
            setAside.push_back(meter);
        }
    }
    if (accusations.empty()) {
        return setAside.empty()
                   ? capitalised(closureVerdict(report))
                   : "Without " + listed(report.study.meterNames(setAside)) + ", " + closureVerdict(report);
    }
    NameList faults(accusations.size());
    std::ranges::transform(accusations, faults.begin(), [&report](const Accusation& accusation) {
        const int meter = accusation.meters.front();
        return accusation.meters.size() == 1
                   ? readsText(report, meter, report.biasOf(meter))
                   : "one of " + listed(report.study.meterNames(accusation.meters)) + " is faulty";
    });
    const std::string found = accusations.front().meters.size() == 1 ? listed(faults) : capitalised(listed(faults));
    const bool hasTwins = std::ranges::any_of(accusations, [](const Accusation& one) { return one.meters.size() > 1; });
    if (report.isRobust) {

        return found + (hasTwins ? ". A robust fit cannot choose between such twins, so they are set aside."
                                 : ". The robust fit gives such readings little or no weight.");
    }
    const bool isOne = accusations.size() == 1 && accusations.front().meters.size() == 1;
    const std::string without = isOne ? ". Without it, " : ". Without them, ";
    return found + (report.compensates && !hasTwins ? ". With that compensated, " : without) + closureVerdict(report);
}

void tellSteps(Result& result, const ReconcileReport& report) {
    const std::vector<Accusation>& accusations = report.found.accusations;
    if (!accusations.empty()) {
        result.findings.push_back("By least squares with every meter, " + testText(report.found.first) + ".");
    }
    for (int step = 0; step < std::min(sizeOf(accusations), mostStepsTold); ++step) {
        const Accusation& accusation = accusations[step];
        const std::string lead = "Step " + std::to_string(step + 1) + ": ";
        if (accusation.meters.size() > 1) {
            result.findings.push_back(lead + twinsText(report, accusation.meters, 0) +
                                      ", so none of them counts, and what only they told is unknown.");
        } else if (!accusation.runnersUp.empty()) {
            result.findings.push_back(lead + report.meters()[accusation.meters.front()].name + " had the largest z." +
                                      runnersUpText(report, accusation));
        }
    }
    for (int meter = 0; meter < sizeOf(report.meters()) && sizeOf(result.findings) < 2 * mostStepsTold; ++meter) {
        if (const MeterTest test = report.biasOf(meter); !report.isAccused(meter) && !std::isnan(test.bias)) {
            result.findings.push_back("By the other meters, " + readsText(report, meter, test) + ".");
        }
    }
}

void tellClasses(Result& result, const ReconcileReport& report) {
    std::map<VariableClass, NameList> names;
    const BalanceSystem& system = report.study.system;
    for (int i = 0; i < sizeOf(system.quantities()); ++i) {
        names[report.found.last.estimates[i].kind].push_back(system.quantities()[i].name);
    }
    NameList counts;
    counts.reserve(names.size());
    for (const auto& [kind, members] : names) {
        counts.push_back(std::to_string(members.size()) + " " + nameOf(kind));
    }
    result.findings.push_back("Variables: " + listed(counts) + ".");
    if (names.contains(VariableClass::Unobservable)) {
        result.findings.back() +=
            " These measurements tell nothing of " + listed(names.at(VariableClass::Unobservable)) + ".";
    }
    if (names.contains(VariableClass::Nonredundant) && report.found.last.redundancy > 0) {
        result.findings.push_back("A fault would go unseen in " + listed(names.at(VariableClass::Nonredundant)) + ".");
    }
    const std::vector<int>& dependent = report.found.last.dependentBalances;
    NameList balances(dependent.size());
    std::ranges::transform(dependent, balances.begin(), [&system](int row) { return balanceText(system, row); });
    if (!balances.empty()) {
        result.findings.push_back("Implied by the other balances, and so no further check: " + listed(balances) + ".");
    }
}

void tellWindow(Result& result, const MeterReadings& readings) {
    NameList drifting;
    for (const MeterReading& meter : readings.meters) {
        if (meter.steadiness.drifts()) {
            drifting.push_back(meter.name);
        }
    }
    const bool areEnough = sizeOf(readings.rows) >= fewestForSteadiness;
    result.values.push_back({"steady", areEnough && drifting.empty()});
    if (!drifting.empty()) {
        result.warnings.push_back("the window is not steady, so the balances need not hold in it: the level of " +
                                  listed(drifting) + " moves by more than noise explains");
    } else if (!areEnough) {
        result.warnings.push_back("steadiness was not checked; that takes " + counted(fewestForSteadiness, "row"));
    } else {
        result.findings.push_back("No meter drifts in the window of " + counted(sizeOf(readings.rows), "row") + ".");
    }
}

} // namespace

void addReconcileWords(Result& result, const ReconcileReport& report) {
    const Closure& last = report.found.last;
    const MeterReadings& readings = report.study.readings;
    result.failure = last.failure;
    std::ranges::copy(readings.warnings, std::back_inserter(result.warnings));
    std::ranges::copy(last.warnings, std::back_inserter(result.warnings));
    if (last.fit.isClosed()) {
        result.summary = reconciliationSummary(report);
        result.values = {{"chi2", last.fit.objective},
                         {"redundancy", static_cast<double>(last.redundancy)},
                         {"chi2_limit", last.chi2Limit},
                         {"passes", !last.failsGlobalTest()},
                         {"z_limit", last.zLimit},
                         {"first_chi2", report.found.first.fit.objective},
                         {"first_redundancy", static_cast<double>(report.found.first.redundancy)}};
        tellSteps(result, report);
        tellClasses(result, report);
    }
    if (readings.form == ReadingForm::Window) {
        tellWindow(result, readings);
    }
    if (!readings.unusedColumns.empty()) {
        result.findings.push_back("Columns that measure nothing of the model: " + listed(readings.unusedColumns) + ".");
    }
}

} // namespace retort
