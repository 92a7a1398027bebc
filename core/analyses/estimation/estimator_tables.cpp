#include "analyses/api/shared_parts.h"
#include "analyses/estimation/estimator_study.h"
#include "analyses/estimation/observation_options.h"

namespace retort {
namespace {

Table estimatesTable(const EstimatorStudy& study) {
    const Estimation& estimation = study.estimation();
    const auto reached = [&estimation](const Numbers& values) {
        return Numbers(values.begin(), values.begin() + estimation.rowCount());
    };
    Table table{"estimates", {{"t", study.timeUnit, reached(study.log->times)}}};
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
        const auto dateAt = [&study](double time) { return study.dateAt(time); };
        table.columns.emplace_back(columnOf("date", "", reached(study.log->times), dateAt)).isDate = true;
    }
    return table;
}

Table innovationsTable(const EstimatorStudy& study) {
    const ObservationLog& log = *study.log;
    const std::vector<Innovation>& innovations = study.estimation().innovations;
    return {
        "innovations",
        {columnOf("t", study.timeUnit, log.observations, [&log](const Observation& one) { return log.times[one.row]; }),
         columnOf<Texts>("sensor", "", log.observations,
                         [&study](const Observation& one) { return study.observed.sensor(one.sensor).name; }),
         columnOf("reading", "", log.observations, &Observation::value),
         columnOf("known_at", study.timeUnit, log.observations, &Observation::knownAt),
         columnOf("innovation", "", innovations, &Innovation::value),
         columnOf("sd", "", innovations, &Innovation::deviation)}};
}

Table consistencyTable(const EstimatorStudy& study) {
    const std::vector<InnovationTest>& tests = study.tests;
    return {
        "consistency",
        {{"sensor", "", outputNames(study.observed, study.observed.sensors)},
         columnOf<Texts>("verdict", "", tests, [](const InnovationTest& test) { return wordOf(test.verdict); }),
         columnOf("count", "", tests, &InnovationTest::count),
         columnOf("mean", "", tests, &InnovationTest::mean),
         columnOf("mean_square", "", tests, &InnovationTest::meanSquare),
         columnOf("mean_square_low", "", tests, [](const InnovationTest& test) { return test.meanSquareLimits.low; }),
         columnOf("mean_square_high", "", tests, [](const InnovationTest& test) { return test.meanSquareLimits.high; }),
         columnOf("ljung_box", "", tests, &InnovationTest::ljungBox),
         columnOf("ljung_box_limit", "", tests, &InnovationTest::ljungBoxLimit),
         {"variance", "", toValues(study.noise.measurement)}}};
}

Table methodsTable(const EstimatorStudy& study) {
    const std::vector<MethodRun>& runs = study.runs;
    Table table{"methods",
                {columnOf<Texts>("method", "", runs,
                                 [](const MethodRun& run) { return std::string(nameOf(run.design.method).word); }),
                 columnOf("speed", perTime("1", study.timeUnit), runs, [](const MethodRun& run) {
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
                      [&](const Estimation& estimation) { return study.accuracy(estimation, i).rmsError; });
        }
    }
    for (int sensor = 0; sensor < study.observed.sensorCount(); ++sensor) {
        addColumn(study.observed.sensor(sensor), "_miss",
                  [&](const Estimation& estimation) { return predictionErrorOf(*study.log, estimation, sensor); });
    }
    table.columns.push_back(columnOf<Texts>("note", "", runs, [](const MethodRun& run) {
        return run.estimation.failure ? run.estimation.failure->message : run.refusal;
    }));
    return table;
}

} // namespace

void addEstimatorTables(Result& result, const EstimatorStudy& study) {
    result.tables = {estimatesTable(study), innovationsTable(study), consistencyTable(study), methodsTable(study)};
}

} // namespace retort
