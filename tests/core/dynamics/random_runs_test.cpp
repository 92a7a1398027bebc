#include "dynamics/simulation/simulation.h"
#include "tests/support/models.h"
#include "tests/support/process_models.h"
#include "tests/support/suite.h"

namespace retort::test {
namespace {

constexpr int usualModelCount = 260;

/// Relative to each output's greatest magnitude. A var that is the root of a level has only half its digits.
constexpr double agreement = 2e-5;

double greatestSizeIn(const std::vector<double>& values) {
    return std::abs(std::ranges::max(values, {}, [](double value) { return std::abs(value); }));
}

/// A warning tells of a state outside its range, or of an output without a value.
std::string messagesOf(const Simulation& run) {
    return run.failure ? run.failure->message : withKinds(run.warnings);
}

std::string brokenInvariantOf(const ProcessModel& process, const Model& model, const Simulation& run) {
    const Setting setting = model.setting();
    for (int i = 0; i < model.stateCount(); ++i) {
        if (const double lowest = std::ranges::min(run.path.outputs[i]); lowest < setting.bounds[i].low) {
            return model.states()[i].name + " falls to " + briefNumber(lowest);
        }
    }
    if (!process.hasTotal) {
        return {};
    }
    const std::vector<double>& totals = run.path.outputs[indexOfName(model.outputs(), "total")];
    // A narrow peak of the heat capacity magnifies the error of the temperature that is on it.
    const std::string drift = mismatch(totals.back(), totals.front(), agreement * totals.front());
    return drift.empty() ? "" : "total: " + drift;
}

std::string disagreementOf(const Model& model, const Simulation& run, const Simulation& reference) {
    for (int i = 0; i < model.withVars().stateCount(); ++i) {
        const double tolerance = agreement * greatestSizeIn(reference.path.outputs[i]);
        for (int row = 0; row < sizeOf(reference.atTimes.time); ++row) {
            const std::string fault =
                mismatch(run.atTimes.outputs[i][row], reference.atTimes.outputs[i][row], tolerance);
            if (!fault.empty()) {
                return model.outputs()[i].name + " at t = " + briefNumber(reference.atTimes.time[row]) + ": " + fault;
            }
        }
    }
    return {};
}

std::string faultOfRuns(const ProcessModel& process) {
    const auto model = modelOf(process.text);
    SimulationOptions options{.until = process.until};
    for (const double fraction : {0.003, 0.02, 0.06, 0.15, 0.3, 0.6, 1.0}) {
        options.times.push_back(fraction * process.until);
    }
    // The method is given explicitly, so that BDF does not take over if Rodas4 fails.
    options.method = fasterMethod(*model, options.relativeTolerance);
    const Simulation run = simulate(*model, model->setting(), options);
    options.method = Method::Bdf;
    options.relativeTolerance = 1e-11;
    const Simulation reference = simulate(*model, model->setting(), options);
    for (const auto& [name, one] : {std::pair("the default run: ", &run), {"the tight run: ", &reference}}) {
        if (const std::string fault =
                messagesOf(*one).empty() ? brokenInvariantOf(process, *model, *one) : messagesOf(*one);
            !fault.empty()) {
            return name + fault;
        }
    }
    return disagreementOf(*model, run, reference);
}

class RandomRunsTest : public QObject {
    Q_OBJECT

private slots:
    void defaultRunsAgreeWithTightOnesAndKeepTheirInvariants() {
        QCOMPARE(faultsAmongProcessModels(usualModelCount, faultOfRuns), 0);
    }
};

RETORT_SUITE(RandomRunsTest);

} // namespace
} // namespace retort::test

#include "random_runs_test.moc"
