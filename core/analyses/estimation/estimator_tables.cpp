#include "analyses/api/shared_parts.h"
#include "analyses/estimation/estimator_study.h"

namespace retort {
namespace {

/// The mean of `term` over the settled rows in which it has a value.
template <class Term>
double settledMean(const EstimatorStudy& study, const Estimation& estimation, int index, const Term& term) {
    double sum = 0;
    int count = 0;
    for (int row = firstSettledRow(*study.log); !estimation.failure && row < sizeOf(study.truth[index]); ++row) {
        if (const double error = estimation.values[index][row] - study.truth[index][row]; !std::isnan(error)) {
            sum += term(error, estimation.deviations[index][row]);
            ++count;
        }
    }
    return count == 0 ? notANumber : sum / count;
}

Table estimatesTable(const EstimatorStudy& study, const std::string& timeUnit) {
    const Estimation& estimation = study.runs.front().estimation;
    const auto reached = [&estimation](const Numbers& values) {
        return Numbers(values.begin(), values.begin() + estimation.rowCount());
    };
    Table table{"estimates", {{"t", timeUnit, reached(study.log->times)}}};
    const auto addColumns = [&](const std::string& suffix, const std::vector<Numbers>& columns) {
        for (int i = 0; i < sizeOf(columns); ++i) {
            if (!columns[i].empty() || suffix.empty()) {
                table.columns.push_back({study.reported(i).name + suffix, study.reported(i).unit, reached(columns[i])});
            }
        }
    };
    addColumns("", estimation.values);
    addColumns("_sd", estimation.deviations);
    addColumns("_true", study.truth);
    if (study.firstDate) {
        Column dates =
            columnOf("date", "", reached(study.log->times), [&study](double time) { return study.dateAt(time); });
        dates.isDate = true;
        table.columns.push_back(std::move(dates));
    }

    return table;
}

Table innovationsTable(const EstimatorStudy& study, const std::string& timeUnit) {
    const ObservationLog& log = *study.log;
    const std::vector<Innovation>& innovations = study.runs.front().estimation.innovations;
    return {"innovations",
            {columnOf("t", timeUnit, log.observations, [&log](const Observation& one) { return log.times[one.row]; }),
             columnOf<Texts>("sensor", "", log.observations,
                             [&study](const Observation& one) { return study.observed.sensor(one.sensor).name; }),
             columnOf("reading", "", log.observations, &Observation::value),
             columnOf("known_at", timeUnit, log.observations, &Observation::knownAt),
             columnOf("innovation", "", innovations, &Innovation::value),
             columnOf("sd", "", innovations, &Innovation::deviation)}};
}

Table consistencyTable(const EstimatorStudy& study) {
    std::vector<InnovationTest> tests(study.observed.sensorCount());
    Texts names(tests.size());
    for (int sensor = 0; sensor < sizeOf(tests); ++sensor) {
        tests[sensor] = testInnovations(*study.log, study.runs.front().estimation, sensor);
        names[sensor] = study.observed.sensor(sensor).name;
    }
    return {
        "consistency",
        {{"sensor", "", names},
         columnOf<Texts>("verdict", "", tests, [](const InnovationTest& test) { return wordOf(test.verdict); }),
         columnOf("count", "", tests, &InnovationTest::count),
         columnOf("mean", "", tests, &InnovationTest::mean),
         columnOf("mean_square", "", tests, &InnovationTest::meanSquare),
         columnOf("mean_square_low", "", tests, [](const InnovationTest& test) { return test.meanSquareLimits.low; }),
         columnOf("mean_square_high", "", tests, [](const InnovationTest& test) { return test.meanSquareLimits.high; }),
         columnOf("ljung_box", "", tests, &InnovationTest::portmanteau),
         columnOf("ljung_box_limit", "", tests, &InnovationTest::portmanteauLimit),
         {"variance", "", toValues(study.noise.measurement)}}};
}

Table methodsTable(const EstimatorStudy& study, const std::string& timeUnit) {
    const std::vector<MethodRun>& runs = study.runs;
    Table table{"methods",
                {columnOf<Texts>("method", "", runs,
                                 [](const MethodRun& run) { return std::string(nameOf(run.design.method).word); }),
                 columnOf("speed", perTime("1", timeUnit), runs, [](const MethodRun& run) {
                     return run.design.hasSpeed() && run.refusal.empty() ? run.design.speed : notANumber;
                 })}};
    std::get<Texts>(table.columns.front().cells).emplace_back("model_alone");
    const auto addColumn = [&](const Variable& output, const std::string& suffix, const auto& measure) {
        Column column = columnOf(output.name + suffix, output.unit, runs, [&](const MethodRun& run) {
            return run.refusal.empty() ? measure(run.estimation) : notANumber;
        });
        std::get<Numbers>(column.cells).push_back(measure(study.modelAlone));
        table.columns.push_back(std::move(column));
    };
    for (int i = 0; i < sizeOf(study.truth); ++i) {
        if (!study.truth[i].empty()) {
            addColumn(study.reported(i), "_rmse",
                      [&](const Estimation& estimation) { return study.errorOf(estimation, i); });
        }
    }
    for (int sensor = 0; sensor < study.observed.sensorCount(); ++sensor) {
        addColumn(study.observed.sensor(sensor), "_miss",
                  [&](const Estimation& estimation) { return study.missOf(estimation, sensor); });
    }
    table.columns.push_back(columnOf<Texts>("note", "", runs, [](const MethodRun& run) {
        return run.estimation.failure ? run.estimation.failure->message : run.refusal;
    }));
    return table;
}

} // namespace

double EstimatorStudy::errorOf(const Estimation& estimation, int index) const {
    return std::sqrt(settledMean(*this, estimation, index, [](double error, double) { return error * error; }));
}

double EstimatorStudy::coverageOf(const Estimation& estimation, int index) const {
    return settledMean(*this, estimation, index,
                       [](double error, double deviation) { return std::abs(error) <= 2 * deviation ? 1 : 0; });
}

double EstimatorStudy::missOf(const Estimation& estimation, int sensor) const {
    const std::vector<Innovation> settled = settledInnovations(*log, estimation, sensor);
    double squares = 0;
    for (const Innovation& one : settled) {
        squares += one.value * one.value;
    }
    return estimation.failure || settled.empty() ? notANumber : std::sqrt(squares / sizeOf(settled));
}

void addEstimatorTables(Result& result, const EstimatorStudy& study) {
    const std::string& timeUnit = study.timeUnit;
    result.tables = {estimatesTable(study, timeUnit), innovationsTable(study, timeUnit), consistencyTable(study),
                     methodsTable(study, timeUnit)};
}

} // namespace retort
