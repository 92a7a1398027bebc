#include "analyses/reconciliation/reconcile_report.h"

#include "analyses/api/amount_text.h"
#include "support/text.h"

namespace retort {
namespace {

constexpr int mostStepsDescribed = 8;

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

std::string testText(const BalanceSolution& solution) {
    return "χ² = " + briefNumber(solution.fit.objective, 3) +
           (solution.failsGlobalTest() ? " exceeds " : " is within ") + briefNumber(solution.chi2Limit, 3) +
           " at redundancy " + std::to_string(solution.redundancy) +
           (solution.activeBoundCount > 0 ? " with " + counted(solution.activeBoundCount, "bound") : "");
}

std::string equivalentsText(const ReconcileReport& report, const std::vector<int>& meters, int redundancy) {
    return redundancy == 1 && meters.size() > 2
               ? "all " + counted(sizeOf(meters), "redundant meter") + " are equally suspect"
               : listed(report.study.meterNames(meters)) + " cannot be told apart";
}

std::string alternativesText(const ReconcileReport& report, const GrossError& grossError) {
    const std::string names = joined(report.study.meterNames(grossError.alternatives), " or ");
    return names.empty() ? "" : " A fault of " + names + " would explain it nearly as well.";
}

/// The outcome of the tests on the measurements that remain in use.
std::string testVerdict(const ReconcileReport& report) {
    const BalanceSolution& last = report.found.last;
    const int worst = last.worstMeter();
    const bool standsOut = last.hasFailingMeter();
    if (std::isnan(last.chi2Limit)) {
        return "no measurement can be checked, since the redundancy is 0.";
    }
    if (!last.failsGlobalTest()) {
        return "the measurements agree with the model: " + testText(last) + "." +
               (standsOut ? " Yet the test of " + listed(report.study.meterNames(last.equivalentsOf(worst))) + " fails."
                          : "");
    }
    const std::string verdict = "the measurements contradict the model: " + testText(last) + ". ";
    if (!standsOut) {
        return verdict + "No meter stands out: the sigmas may be too small, or the model or its bounds wrong.";
    }
    const GrossError suspect = grossErrorAt(FitProblem(report.study.system, report.found.measurements), last, worst);
    if (suspect.meters.size() > 1) {
        return verdict +
               "The error is detected but not located: " + equivalentsText(report, suspect.meters, last.redundancy) +
               ".";
    }
    return verdict + "Most likely " + readsText(report, worst, last.tests[worst]) + "." +
           alternativesText(report, suspect);
}

std::string reconciliationSummary(const ReconcileReport& report) {
    const std::vector<GrossError>& grossErrors = report.found.grossErrors;
    NameList setAside;
    for (const Meter& meter : report.study.measurements.meters) {
        if (meter.isSetAside) {
            setAside.push_back(meter.name);
        }
    }
    if (grossErrors.empty()) {
        const std::string verdict = testVerdict(report);
        return setAside.empty() ? capitalised(verdict) : "Without " + listed(setAside) + ", " + verdict;
    }
    NameList faults(grossErrors.size());
    std::ranges::transform(grossErrors, faults.begin(), [&report](const GrossError& grossError) {
        const int meter = grossError.meters.front();
        return grossError.meters.size() == 1
                   ? readsText(report, meter, report.found.biasOf(meter))
                   : "one of " + listed(report.study.meterNames(grossError.meters)) + " is faulty";
    });
    const std::string found = grossErrors.front().meters.size() == 1 ? listed(faults) : capitalised(listed(faults));
    const bool hasEquivalents =
        std::ranges::any_of(grossErrors, [](const GrossError& one) { return one.meters.size() > 1; });
    if (report.found.isRobust) {
        return found + (hasEquivalents
                            ? ". A robust fit cannot choose between equivalent meters, so they are set aside."
                            : ". The robust fit gives such readings little or no weight.");
    }
    const bool isOne = grossErrors.size() == 1 && grossErrors.front().meters.size() == 1;
    const std::string without = isOne ? ". Without it, " : ". Without them, ";
    return found + (report.compensates && !hasEquivalents ? ". With that compensated, " : without) +
           testVerdict(report);
}

void describeSteps(Result& result, const ReconcileReport& report) {
    const std::vector<GrossError>& grossErrors = report.found.grossErrors;
    if (!grossErrors.empty()) {
        result.findings.push_back("By least squares with every meter, " + testText(report.found.first) + ".");
    }
    for (int step = 0; step < std::min(sizeOf(grossErrors), mostStepsDescribed); ++step) {
        const GrossError& grossError = grossErrors[step];
        const std::string lead = "Step " + std::to_string(step + 1) + ": ";
        if (grossError.meters.size() > 1) {
            result.findings.push_back(lead + equivalentsText(report, grossError.meters, 0) +
                                      ", so all are set aside, and what only they determined is unobservable.");
        } else if (!grossError.alternatives.empty()) {
            result.findings.push_back(lead + report.meters()[grossError.meters.front()].name + " had the largest z." +
                                      alternativesText(report, grossError));
        }
    }
    for (int meter = 0; meter < sizeOf(report.meters()) && sizeOf(result.findings) < 2 * mostStepsDescribed; ++meter) {
        if (const MeterTest test = report.found.biasOf(meter);
            !report.found.hasGrossError(meter) && !std::isnan(test.bias)) {
            result.findings.push_back("By the other meters, " + readsText(report, meter, test) + ".");
        }
    }
}

void describeClasses(Result& result, const ReconcileReport& report) {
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
    result.findings.push_back("The variables are classified as " + listed(counts) + ".");
    if (names.contains(VariableClass::Unobservable)) {
        result.findings.back() +=
            " These measurements do not determine " + listed(names.at(VariableClass::Unobservable)) + ".";
    }
    if (names.contains(VariableClass::Nonredundant) && report.found.last.redundancy > 0) {
        result.findings.push_back("No fault is detectable in " + listed(names.at(VariableClass::Nonredundant)) + ".");
    }
    if (const std::vector<int>& dependent = report.found.last.dependentBalances; !dependent.empty()) {
        result.findings.push_back("No redundancy comes from " + balancesText(system, dependent) +
                                  ", which the other balances imply.");
    }
}

void describeWindow(Result& result, const MeterReadings& readings) {
    NameList drifting;
    for (const MeterReading& meter : readings.meters) {
        if (meter.steadiness.drifts()) {
            drifting.push_back(meter.name);
        }
    }
    const bool areEnough = sizeOf(readings.rows) >= fewestForSteadiness;
    result.values.push_back({"steady", areEnough && drifting.empty()});
    if (!drifting.empty()) {
        result.warnings.emplace_back("not-steady",
                                     "the window is not steady, so the balances need not hold in it: the level of " +
                                         listed(drifting) + " moves by more than noise explains");
    } else if (!areEnough) {
        result.warnings.emplace_back("too-little-data", "steadiness was not checked, since that needs " +
                                                            counted(fewestForSteadiness, "row"));
    } else {
        result.findings.push_back("No meter drifts in the window of " + counted(sizeOf(readings.rows), "row") + ".");
    }
}

} // namespace

void addReconcileWords(Result& result, const ReconcileReport& report) {
    const BalanceSolution& last = report.found.last;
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
        describeSteps(result, report);
        describeClasses(result, report);
    }
    if (readings.form == ReadingForm::Window) {
        describeWindow(result, readings);
    }
    if (!readings.unusedColumns.empty()) {
        result.findings.push_back("These columns match no variable: " + listed(readings.unusedColumns) + ".");
    }
}

} // namespace retort
