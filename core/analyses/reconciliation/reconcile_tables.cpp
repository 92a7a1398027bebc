#include "analyses/reconciliation/reconcile_report.h"

#include "analyses/api/shared_parts.h"
#include "support/text.h"

#include <numeric>

namespace retort {
namespace {

std::vector<int> numbersBelow(int count) {
    std::vector<int> numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0);
    return numbers;
}

/// For each quantity the meter that stands for it: the first in use, or else the first; -1 if it has none.
std::vector<int> leadingMeters(const ReconcileReport& report) {
    std::vector<int> leading(report.study.system.quantities().size(), -1);
    const auto rank = [&report](int meter) {
        return std::pair(report.meters()[meter].isPrior, report.meters()[meter].isSetAside);
    };
    for (int meter = 0; meter < sizeOf(report.meters()); ++meter) {
        int& leader = leading[report.meters()[meter].quantity];
        leader = leader < 0 || rank(meter) < rank(leader) ? meter : leader;
    }
    return leading;
}

Table variableTable(const ReconcileReport& report) {
    const std::vector<Variable>& variables = report.study.system.quantities();
    const std::vector<Estimate>& estimates = report.found.last.estimates;
    const std::vector<int> leading = leadingMeters(report);
    const auto ofMeter = [&](const std::string& name, double Meter::*member) {
        return columnOf(name, "", leading,
                        [&](int meter) { return meter < 0 ? notANumber : report.meters()[meter].*member; });
    };
    return {"variables",
            {columnOf<Texts>("name", "", variables, &Variable::name),
             columnOf<Texts>("class", "", estimates, [](const Estimate& estimate) { return nameOf(estimate.kind); }),
             ofMeter("measured", &Meter::value), ofMeter("measured_sigma", &Meter::sigma),
             columnOf("reconciled", "", estimates, &Estimate::value),
             columnOf("sigma", "", estimates, &Estimate::sigma),
             columnOf<Texts>("unit", "", variables, &Variable::unit),
             columnOf<Texts>("description", "", variables, &Variable::description)}};
}

std::string statusOf(const ReconcileReport& report, int meter) {
    if (std::isnan(report.meters()[meter].value)) {
        return "no reading";
    }
    if (!std::isnan(report.compensatedReading(meter))) {
        return "compensated";
    }
    if (report.meters()[meter].isSetAside) {
        return report.isAccused(meter) ? "eliminated" : "set aside";
    }
    if (report.isAccused(meter)) {
        return "outlier";
    }
    if (std::isnan(report.found.last.tests[meter].z)) {
        return "unchecked";
    }
    return report.fails(meter) ? "fails" : "passes";
}

Table meterTable(const ReconcileReport& report) {
    const std::vector<Meter>& meters = report.meters();
    const std::vector<int> all = numbersBelow(sizeOf(meters));
    const std::vector<MeterTest>& tests = report.found.last.tests;
    std::map<int, int> twinCounts;
    for (const MeterTest& test : tests) {
        ++twinCounts[test.twinOf];
    }
    Table table{"meters",
                {columnOf<Texts>("name", "", meters, &Meter::name),
                 columnOf<Texts>("variable", "", meters,
                                 [&](const Meter& meter) { return report.study.variableOf(meter).name; }),
                 columnOf<Texts>("status", "", all, [&](int meter) { return statusOf(report, meter); }),
                 columnOf("measured", "", meters, &Meter::value), columnOf("sigma", "", meters, &Meter::sigma),
                 columnOf("adjustment", "", all,
                          [&](int meter) { return report.estimateOf(meter).value - meters[meter].value; }),
                 columnOf("z", "", tests, &MeterTest::z),
                 columnOf("bias", "", all, [&](int meter) { return report.biasOf(meter).bias; }),
                 columnOf("bias_sigma", "", all, [&](int meter) { return report.biasOf(meter).biasSigma; }),
                 columnOf<Texts>("twin_of", "", tests, [&](const MeterTest& test) {
                     return test.twinOf >= 0 && twinCounts[test.twinOf] > 1 ? meters[test.twinOf].name : "";
                 })}};
    if (report.compensates) {
        table.columns.push_back(
            columnOf("compensated", "", all, [&](int meter) { return report.compensatedReading(meter); }));
    }
    return table;
}

Table suspectTable(const ReconcileReport& report) {
    struct Row {
        double step = 0;
        int meter = 0;
        double z = 0;
        double chi2 = 0;
    };
    std::vector<Row> rows;
    double step = 0;
    for (const Accusation& accusation : report.found.accusations) {
        ++step;
        for (int i = 0; i < sizeOf(accusation.meters); ++i) {
            rows.push_back({step, accusation.meters[i], accusation.tests[i].z, accusation.chi2});
        }
    }
    return {"suspects",
            {columnOf("step", "", rows, &Row::step),
             columnOf<Texts>("name", "", rows, [&](const Row& row) { return report.meters()[row.meter].name; }),
             columnOf("z", "", rows, &Row::z),
             columnOf("bias", "", rows, [&](const Row& row) { return report.biasOf(row.meter).bias; }),
             columnOf("bias_sigma", "", rows, [&](const Row& row) { return report.biasOf(row.meter).biasSigma; }),
             columnOf("chi2_before", "", rows, &Row::chi2)}};
}

/// The residuals with the readings as they are; NaN for a balance with an unknown that is not measured.
Numbers measuredImbalances(const BalanceSystem& system, const Measurements& measurements) {
    const FitProblem problem(system, measurements);
    Vector readings(system.unknownCount());
    for (int i = 0; i < readings.size(); ++i) {
        readings[i] = problem.meterOn(i) == nullptr ? notANumber : problem.meterOn(i)->value;
    }
    return toValues(system.at(readings).values.head(system.equationCount()));
}

Table balanceTable(const ReconcileReport& report) {
    const std::vector<BalanceSystem::Equation>& equations = report.study.system.equations();
    const Closure& last = report.found.last;
    Flags isDependent(equations.size());
    std::ranges::for_each(last.dependentBalances, [&isDependent](int row) { isDependent[row] = true; });
    const auto plainName = [](const BalanceSystem::Equation& equation) {
        std::string name = equation.name;
        std::erase(name, '\'');
        return name;
    };
    return {
        "balances",
        {columnOf<Texts>("balance", "", equations, plainName),
         columnOf("line", "", equations, [](const BalanceSystem::Equation& equation) { return equation.place.line; }),
         {"as_measured", "", measuredImbalances(report.study.system, report.given)},
         {"as_reconciled", "", toValues(last.fit.point.values.head(sizeOf(equations)))},
         {"dependent", "", isDependent}}};
}

Table windowTable(const std::vector<MeterReading>& meters) {
    return {
        "window",
        {columnOf<Texts>("name", "", meters, &MeterReading::name), columnOf("count", "", meters, &MeterReading::count),
         columnOf("value", "", meters, &MeterReading::value), columnOf("sigma", "", meters, &MeterReading::sigma),
         columnOf("drift", "", meters, [](const MeterReading& meter) { return meter.steadiness.drift; }),
         columnOf("drift_limit", "", meters, [](const MeterReading& meter) { return meter.steadiness.limit; }),
         columnOf<Flags>("drifts", "", meters, [](const MeterReading& meter) { return meter.steadiness.drifts(); })}};
}

} // namespace

bool ReconcileReport::isAccused(int meter) const {
    return std::ranges::any_of(found.accusations, [meter](const Accusation& accusation) {
        return std::ranges::binary_search(accusation.meters, meter);
    });
}

MeterTest ReconcileReport::biasOf(int meter) const {
    if (meters()[meter].isSetAside && !isRobust && !std::isnan(found.last.tests[meter].bias)) {
        return found.last.tests[meter];
    }
    if (meters()[meter].isSetAside && !std::isnan(estimateOf(meter).value)) {
        return {.bias = meters()[meter].value - estimateOf(meter).value,
                .biasSigma = std::hypot(meters()[meter].sigma, estimateOf(meter).sigma)};
    }
    for (const Accusation& accusation : found.accusations) {
        if (const auto place = std::ranges::find(accusation.meters, meter); place != accusation.meters.end()) {
            return accusation.tests[place - accusation.meters.begin()];
        }
    }
    return {};
}

double ReconcileReport::compensatedReading(int meter) const {
    const bool isCompensated = compensates && meters()[meter].isSetAside && isAccused(meter);
    return isCompensated ? meters()[meter].value - found.last.tests[meter].bias : notANumber;
}

void addReconcileTables(Result& result, const ReconcileReport& report) {
    if (report.found.last.fit.isClosed()) {
        result.tables.insert(result.tables.end(), {variableTable(report), meterTable(report), suspectTable(report)});
    }
    if (report.study.system.equationCount() > 0) {
        result.tables.push_back(balanceTable(report));
    }
    if (report.study.readings.form == ReadingForm::Window) {
        result.tables.push_back(windowTable(report.study.readings.meters));
    }
}

} // namespace retort
